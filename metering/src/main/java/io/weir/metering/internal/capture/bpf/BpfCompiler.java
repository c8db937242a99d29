package io.weir.metering.internal.capture.bpf;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.weir.metering.LinkType;
import io.weir.metering.internal.capture.system.Libpcap;
import java.io.IOException;
import java.lang.System.Logger.Level;

/** Has libpcap turn one filter expression into a {@link Bpf} program for each kind of link. Any thread may call it. */
public final class BpfCompiler {
    /** Compiling was not reentrant before libpcap 1.8. */
    private static final Object LOCK = new Object();

    private static final int IEEE802_11_RADIOTAP = 127;
    private static final int NETMASK_UNKNOWN = -1;
    private static final int LARGEST_SNAP_LENGTH = 262_144;

    private final String expression;

    /**
     * Makes sure that the expression has a meaning on some link.
     *
     * @throws IllegalArgumentException if it has none
     */
    public BpfCompiler(String expression) throws IOException {
        if (expression.indexOf(0) >= 0) {
            throw new IllegalArgumentException("a filter cannot hold a NUL character");
        }
        Libpcap.require("a capture filter");
        this.expression = expression;
        IllegalArgumentException first = null;
        for (int linkType : new int[] {LinkType.ETHERNET, LinkType.LINUX_SLL2, LinkType.PPP, IEEE802_11_RADIOTAP}) {
            try {
                compile(linkType);
                return;
            } catch (IllegalArgumentException e) {
                first = first == null ? e : first;
            }
        }
        throw first;
    }

    public String expression() {
        return expression;
    }

    /** A program that accepts nothing. */
    public static int[] nothing() {
        return new int[] {Bpf.RET, 0, 0, 0};
    }

    /**
     * The program for frames as a capture file holds them.
     *
     * @throws IllegalArgumentException if the expression has no meaning on such a link
     */
    public int[] compile(int linkType) {
        return compileAndClose(Libpcap.pcapOpenDead(dataLinkType(linkType), LARGEST_SNAP_LENGTH));
    }

    /** The same, but where the expression has no meaning it logs a warning, and accepts nothing. */
    public int[] compileOrWarn(int linkType) {
        try {
            return compile(linkType);
        } catch (IllegalArgumentException e) {
            System.getLogger(BpfCompiler.class.getName())
                    .log(Level.WARNING, "no frame of link type " + linkType + " passes, as there " + e.getMessage());
            return nothing();
        }
    }

    /** The program for the kernel. Only an open device makes libpcap look for VLAN tags where Linux keeps them. */
    public int[] compileFor(String device) throws IOException {
        byte[] error = new byte[Libpcap.ERROR_BUFFER_SIZE];
        Pointer handle = Libpcap.pcapOpenLive(device, LARGEST_SNAP_LENGTH, 0, 0, error);
        if (handle == null) {
            throw new IOException("cannot compile the filter for " + device + ": " + Native.toString(error));
        }
        return compileAndClose(handle);
    }

    private int[] compileAndClose(Pointer handle) {
        try (Memory compiled = new Memory(2L * Native.POINTER_SIZE)) {
            synchronized (LOCK) {
                if (Libpcap.pcapCompile(handle, compiled, expression, 1, NETMASK_UNKNOWN) < 0) {
                    return refused(Libpcap.pcapGeterr(handle));
                }
            }
            int[] program = new int[compiled.getInt(0) * Bpf.WIDTH];
            Pointer instructions = compiled.getPointer(Native.POINTER_SIZE);
            for (int at = 0; at < program.length; at += Bpf.WIDTH) {
                long offset = 2L * at;
                program[at] = instructions.getShort(offset) & 0xffff;
                program[at + 1] = instructions.getByte(offset + 2) & 0xff;
                program[at + 2] = instructions.getByte(offset + 3) & 0xff;
                program[at + 3] = instructions.getInt(offset + 4);
            }
            Libpcap.pcapFreecode(compiled);
            return program;
        } finally {
            Libpcap.pcapClose(handle);
        }
    }

    private int[] refused(String reason) {
        if (reason.contains("rejects all packets")) { // Such as "arp" on a link that carries only IP.
            return nothing();
        }
        throw new IllegalArgumentException(
                "the filter '" + expression + "' is not valid: " + reason + "; see man pcap-filter");
    }

    /** A few link types have another number in libpcap's interface than in files. */
    private static int dataLinkType(int linkType) {
        return switch (linkType) {
            case 100 -> 11; // ATM with LLC
            case LinkType.RAW, 14 -> 12;
            case 106 -> 19; // Classical IP over ATM
            default -> linkType;
        };
    }
}
