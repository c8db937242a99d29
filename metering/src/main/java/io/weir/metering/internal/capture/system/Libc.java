package io.weir.metering.internal.capture.system;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The calls of Linux's C library that capture needs, under their own names but in camel case. */
public final class Libc {
    public static final int EPERM = 1;
    public static final int EINTR = 4;
    public static final int EACCES = 13;
    public static final int ENODEV = 19;
    public static final int SOCK_CLOEXEC = 0x80000;

    static {
        Native.register(Libc.class, NativeLibrary.getProcess(SnakeCase.OPTIONS));
    }

    private Libc() {}

    public static native int socket(int domain, int type, int protocol);

    public static native int bind(int socket, byte[] address, int length);

    public static native int getsockname(int socket, byte[] address, int[] length);

    public static native int setsockopt(int socket, int level, int name, byte[] value, int length);

    public static native int getsockopt(int socket, int level, int name, int[] value, int[] length);

    public static native int ioctl(int descriptor, NativeLong request, byte[] argument);

    public static native int poll(int[] descriptors, int count, int timeoutMillis);

    public static native Pointer mmap(
            @Nullable Pointer address, NativeLong length, int protection, int flags, int descriptor, NativeLong offset);

    public static native int munmap(Pointer address, NativeLong length);

    public static native int close(int descriptor);

    public static native @Nullable Pointer ifNameindex();

    public static native void ifFreenameindex(Pointer list);

    public static native int ifNametoindex(String name);

    public static native @Nullable String ifIndextoname(int index, Pointer name);

    private static native String strerror(int errno);

    /** Memory for a C structure. */
    public static ByteBuffer struct(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    }

    /** What this thread's last native call left in {@code errno}. */
    public static int errno() {
        return Native.getLastError();
    }

    /** Passes on a call's result, unless it says that the call failed. */
    public static int check(int result, String purpose) throws IOException {
        if (result < 0) {
            throw failure(purpose);
        }
        return result;
    }

    public static IOException failure(String purpose) {
        return new IOException("cannot " + purpose + ": " + strerror(errno()));
    }
}
