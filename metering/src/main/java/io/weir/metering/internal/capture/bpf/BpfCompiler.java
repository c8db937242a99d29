package io.weir.metering.internal.capture.bpf;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.weir.metering.LinkType;
import io.weir.metering.internal.capture.system.Libpcap;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Has libpcap turn one filter expression into a {@link Bpf} program for each kind of link. Any thread may call it. */
public final class BpfCompiler {
    /** Compiling was not reentrant before libpcap 1.8. */
    private static final Object LOCK = new Object();

    private static final int IEEE802_11_RADIOTAP = 127;

    /** With it, as in tcpdump, {@code ip broadcast} means the addresses of all ones and all zeros. */
    private static final int NETMASK = 0;

    private static final int LONGEST_QUOTE = 200;
    private static final int LARGEST_SNAP_LENGTH = 262_144;

    /** The terms that ask for a tag or label, with their numbers. */
    private static final Pattern TAGS =
            Pattern.compile("(?<![\\w.\\\\-])(vlan|mpls|pppoes|pppoed)(\\s+(0[xX]\\p{XDigit}+|\\d+))?(?![\\w.-])");

    private final String expression;
    private final Map<Integer, int[]> programs = new ConcurrentHashMap<>();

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
        return programs.computeIfAbsent(linkType, this::compileOrAdapt);
    }

    /** libpcap refuses a whole expression for one {@code vlan} on a link without tags, and knows no switch's tag. */
    private int[] compileOrAdapt(int linkType) {
        try {
            return compile(expression, linkType);
        } catch (IllegalArgumentException refusal) {
            int[] adapted = null;
            if (Rewrites.isLikeEthernet(linkType)) {
                adapted = Rewrites.fromEthernet(compile(expression, LinkType.ETHERNET), linkType);
            } else if (linkType != LinkType.ETHERNET && TAGS.matcher(expression).find()) {
                compile(expression, LinkType.ETHERNET); // What is wrong there must not pass here.
                adapted = compile(TAGS.matcher(expression).replaceAll("(0 = 1)"), linkType);
            }
            if (adapted == null || Arrays.equals(adapted, nothing())) {
                throw refusal;
            }
            return adapted;
        }
    }

    private int[] compile(String text, int linkType) {
        return compileAndClose(text, Libpcap.pcapOpenDead(dataLinkType(linkType), LARGEST_SNAP_LENGTH));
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
        return compileAndClose(expression, handle);
    }

    private int[] compileAndClose(String text, Pointer handle) {
        try {
            return LongFilter.compile(text, piece -> compilePiece(piece, handle));
        } finally {
            Libpcap.pcapClose(handle);
        }
    }

    private int[] compilePiece(String text, Pointer handle) {
        try (Memory compiled = new Memory(2L * Native.POINTER_SIZE)) {
            synchronized (LOCK) {
                if (Libpcap.pcapCompile(handle, compiled, text, 1, NETMASK) < 0) {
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
            return Rewrites.withoutLoops(program);
        }
    }

    private int[] refused(String reason) {
        if (reason.contains("rejects all packets")) { // Such as "arp" on a link that carries only IP.
            return nothing();
        }
        String quote =
                expression.length() > LONGEST_QUOTE ? expression.substring(0, LONGEST_QUOTE) + "..." : expression;
        throw new IllegalArgumentException(
                "the filter '" + quote + "' is not valid: " + reason + "; see man pcap-filter");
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
