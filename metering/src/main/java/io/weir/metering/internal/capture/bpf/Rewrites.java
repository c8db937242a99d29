package io.weir.metering.internal.capture.bpf;

import io.weir.metering.LinkType;
import io.weir.metering.internal.parse.Links;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Changes to libpcap's programs, for the places where they would not run as they are. */
final class Rewrites {
    /** How often the loops of a program may turn, all together. Each turn steps over one extension header. */
    private static final int TURNS = 10;

    private static final int ETHER_TYPE = 12;
    private static final int PAYLOAD = 14;
    private static final int NONE = -1;

    /** Where a link header has the parts of Ethernet's. */
    private record Offsets(int addresses, int etherType, int payload) {}

    private Rewrites() {}

    /**
     * Unrolls the loops of {@code protochain}, which the kernel refuses and a crafted packet could keep turning. Each
     * jump back leads into a further copy of the program, and from the last copy it rejects the frame.
     */
    static int[] withoutLoops(int[] program) {
        int length = program.length / Bpf.WIDTH;
        int[] unrolled = program;
        for (int at = 0; at < program.length; at += Bpf.WIDTH) {
            if (program[at] == (Bpf.JMP | Bpf.JA) && program[at + 3] < 0) {
                if (unrolled.length == program.length) {
                    unrolled = repeated(program);
                }
                for (int copy = at; copy < unrolled.length; copy += program.length) {
                    boolean last = copy + program.length >= unrolled.length;
                    unrolled[copy] = last ? Bpf.RET : unrolled[copy];
                    unrolled[copy + 3] = last ? 0 : unrolled[copy + 3] + length;
                }
            }
        }
        return unrolled;
    }

    private static int[] repeated(int[] program) {
        int[] copies = new int[program.length * (TURNS + 1)];
        Arrays.setAll(copies, i -> program[i % program.length]);
        return copies;
    }

    /** Whether frames of a link type have an EtherType at a fixed place. */
    static boolean isLikeEthernet(int linkType) {
        return offsets(linkType) != null;
    }

    /** A program for Ethernet, moved to such a link; null if it reads MAC addresses that are not there. */
    static int @Nullable [] fromEthernet(int[] ethernet, int linkType) {
        Offsets link = offsets(linkType);
        if (link == null) {
            return null;
        }
        int[] program = ethernet.clone();
        for (int at = 0; at < program.length; at += Bpf.WIDTH) {
            int k = program[at + 3];
            if (k == Bpf.PACKET_TYPE && linkType == LinkType.LINUX_SLL) {
                load(program, at, Bpf.H, 0);
            } else if (k == Bpf.PACKET_TYPE && linkType == LinkType.LINUX_SLL2) {
                load(program, at, Bpf.B, 10);
            } else if (k == Bpf.INTERFACE_INDEX && linkType == LinkType.LINUX_SLL2) {
                load(program, at, Bpf.W, 4);
            } else if (Bpf.readsFrame(program[at], k)) {
                // An indexed load has its place in the index, which counts from the start of a header further on.
                if (k >= PAYLOAD || (program[at] & Bpf.MODE) == Bpf.IND) {
                    program[at + 3] += link.payload - PAYLOAD;
                } else if (k >= ETHER_TYPE) {
                    program[at + 3] += link.etherType - ETHER_TYPE;
                } else if (link.addresses != NONE) {
                    program[at + 3] += link.addresses;
                } else {
                    return null;
                }
            }
        }
        return program;
    }

    private static void load(int[] program, int at, int size, int offset) {
        if ((program[at] & (Bpf.CLASS | Bpf.MODE)) == (Bpf.LD | Bpf.ABS)) {
            program[at] = Bpf.LD | Bpf.ABS | size;
            program[at + 3] = offset;
        }
    }

    private static @Nullable Offsets offsets(int linkType) {
        return switch (linkType) {
            case LinkType.LINUX_SLL -> new Offsets(NONE, 14, 16);
            case LinkType.LINUX_SLL2 -> new Offsets(NONE, 0, 20);
            case Links.IP_OVER_INFINIBAND -> new Offsets(NONE, 40, 44);
            case Links.DSA, Links.BROADCOM -> new Offsets(0, 16, 18);
            case Links.BROADCOM_IN_FRONT -> new Offsets(4, 16, 18);
            case Links.ETHERTYPE_DSA -> new Offsets(0, 20, 22);
            default -> null;
        };
    }
}
