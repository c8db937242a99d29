package io.weir.metering.internal.capture.system;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls of libpcap, under their own names but in camel case. None may be made before {@link #require}. */
public final class Libpcap {
    public static final int ERROR_BUFFER_SIZE = 256;

    /** Gives the library's name or path. It is named as in pcap4j, so that one setting serves a program that has both. */
    private static final String NAME_PROPERTY = "org.pcap4j.core.pcapLibName";

    private static boolean loaded;

    private Libpcap() {}

    /** Loads the library, or says how to get it. */
    public static synchronized void require(String purpose) throws IOException {
        if (loaded) {
            return;
        }
        Jna.require();
        String chosen = System.getProperty(NAME_PROPERTY);
        String usual = Platform.isWindows() ? "wpcap" : "pcap";
        // Without the development package there is no libpcap.so.
        List<String> names = chosen != null ? List.of(chosen) : List.of(usual, "libpcap.so.1", "libpcap.so.0.8");
        UnsatisfiedLinkError failure = null;
        for (String name : names) {
            try {
                Native.register(Libpcap.class, NativeLibrary.getInstance(name, SnakeCase.OPTIONS));
                loaded = true;
                return;
            } catch (UnsatisfiedLinkError e) {
                failure = e;
            }
        }
        throw new IOException(
                purpose + " needs libpcap, which cannot be loaded (tried " + String.join(", ", names) + ");\n"
                        + "install it (Debian: apt install libpcap0.8, Fedora: dnf install libpcap, Windows: Npcap), or"
                        + " name it with the Java option -D" + NAME_PROPERTY + "=PATH",
                failure);
    }

    public static native Pointer pcapOpenDead(int dataLinkType, int snapLength);

    public static native @Nullable Pointer pcapOpenLive(
            String device, int snapLength, int promiscuous, int timeoutMillis, byte[] error);

    public static native @Nullable Pointer pcapCreate(String device, byte[] error);

    public static native int pcapSetSnaplen(Pointer handle, int snapLength);

    public static native int pcapSetBufferSize(Pointer handle, int octets);

    public static native int pcapSetPromisc(Pointer handle, int promiscuous);

    public static native int pcapSetTimeout(Pointer handle, int millis);

    public static native int pcapSetTstampPrecision(Pointer handle, int precision);

    public static native int pcapActivate(Pointer handle);

    public static native String pcapStatustostr(int status);

    public static native int pcapSetnonblock(Pointer handle, int on, byte[] error);

    public static native int pcapSetDatalink(Pointer handle, int dataLinkType);

    public static native int pcapDatalink(Pointer handle);

    public static native int pcapSetdirection(Pointer handle, int direction);

    public static native int pcapSetfilter(Pointer handle, Pointer program);

    public static native int pcapFindalldevs(Pointer list, byte[] error);

    public static native void pcapFreealldevs(Pointer list);

    public static native int pcapCompile(Pointer handle, Pointer program, String expression, int optimize, int netmask);

    public static native void pcapFreecode(Pointer program);

    public static native int pcapNextEx(Pointer handle, Pointer header, Pointer data);

    public static native int pcapStats(Pointer handle, int[] statistics);

    public static native int pcapFileno(Pointer handle);

    public static native String pcapGeterr(Pointer handle);

    public static native void pcapClose(Pointer handle);
}
