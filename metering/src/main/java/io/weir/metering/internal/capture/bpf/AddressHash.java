package io.weir.metering.internal.capture.bpf;

import static io.weir.metering.internal.capture.bpf.Bpf.ADD;
import static io.weir.metering.internal.capture.bpf.Bpf.ALU;
import static io.weir.metering.internal.capture.bpf.Bpf.IND;
import static io.weir.metering.internal.capture.bpf.Bpf.JEQ;
import static io.weir.metering.internal.capture.bpf.Bpf.LD;
import static io.weir.metering.internal.capture.bpf.Bpf.LDX;
import static io.weir.metering.internal.capture.bpf.Bpf.RET;

import io.weir.metering.internal.capture.system.Device;
import java.util.List;

/**
 * The program by which Linux divides frames among sockets: a hash of the sum of the two IP addresses. The kernel's own
 * hash reads ports, and so parts a flow's fragments from its whole packets unless it reassembles them.
 *
 * <p>Frames in which it finds no IP all go to the first socket. The index register points at the header that is being
 * read.
 */
public final class AddressHash {
    private static final int MAX_TAGS = 4;
    private static final int MAX_LABELS = 16;
    private static final int MAX_LENGTH_FIELD = 1500;
    private static final int CONTROL_WORD = 4;
    private static final int IPV4 = 0x0800;
    private static final int IPV6 = 0x86dd;

    /** @param octets from its EtherType to the next one */
    private record LongTag(int etherType, int octets) {}

    /** VN-Tag, 802.1BR, Cisco metadata, FabricPath and 802.1ah. */
    private static final List<LongTag> LONG_TAGS = List.of(
            new LongTag(0x8926, 6),
            new LongTag(0x893f, 8),
            new LongTag(0x8909, 8),
            new LongTag(0x8903, 16),
            new LongTag(0x88e7, 18));

    private final Assembler code = new Assembler();

    private AddressHash() {}

    public static int[] program() {
        AddressHash hash = new AddressHash();
        hash.findIp();
        hash.hashAddresses();
        return hash.code.program();
    }

    private void findIp() {
        code.emit(LDX, Bpf.LINK_HEADER + 8).emit(LD | Bpf.ABS, Bpf.HARDWARE_TYPE);
        code.jumpIf(JEQ, Device.ETHERNET, "tag0").jumpIf(JEQ, Device.LOOPBACK, "tag0");
        code.emit(LDX, Bpf.NETWORK_HEADER).jump("ip");

        for (int tags = 0; tags <= MAX_TAGS; tags++) {
            stepOverTag(tags);
        }
        code.label("tag" + (MAX_TAGS + 1)).emit(RET, 0);

        code.label("type").jumpIf(JEQ, 0x8847, "mpls").jumpIf(JEQ, 0x8848, "mpls");
        code.jumpIf(JEQ, 0x8864, "pppoe or snap").jumpUnless(Bpf.JGT, MAX_LENGTH_FIELD, "pppoe or snap");
        code.emit(RET, 0);

        code.label("mpls");
        for (int labels = 0; labels < MAX_LABELS; labels++) {
            advance(4).emit(LD | Bpf.B | IND, 0).jumpIf(Bpf.JSET, 1, "bottom");
        }
        code.label("bottom");
        advance(2);
        findPseudowire();

        code.label("pppoe or snap");
        advance(8);
        code.label("ip type");
        advance(2);
    }

    /** The index register points four octets before an EtherType. */
    private void stepOverTag(int tags) {
        String next = "tag" + (tags + 1);
        code.label("tag" + tags);
        advance(4).emit(LD | Bpf.H | IND, 0).jumpIf(JEQ, IPV4, "ip type").jumpIf(JEQ, IPV6, "ip type");
        jumpIfVlan(next);
        for (LongTag tag : LONG_TAGS) {
            String other = next + " is not " + tag.etherType;
            code.jumpUnless(JEQ, tag.etherType, other);
            advance(tag.octets - 4).jump(next).label(other);
        }
        code.jump("type");
    }

    private void jumpIfVlan(String label) {
        code.jumpIf(JEQ, 0x8100, label).jumpIf(JEQ, 0x88a8, label).jumpIf(JEQ, 0x9100, label);
    }

    /**
     * Without a control word, a MAC address may start like IP. The "addresses" behind it would then differ from packet to
     * packet, and scatter a flow.
     */
    private void findPseudowire() {
        code.emit(LD | Bpf.B | IND, 0).jumpIf(JEQ, 0x45, "ip").emit(Bpf.STX, 0);
        findEthernet("bare");
        code.emit(LDX | Bpf.MEM, 0).emit(LD | Bpf.B | IND, 0).jumpIf(Bpf.JSET, 0xf0, "ip");
        advance(CONTROL_WORD);
        findEthernet("behind a control word");
        code.emit(RET, 0);
    }

    /** Goes on behind itself unless an Ethernet header starts here, and what that announces follows it. */
    private void findEthernet(String name) {
        advance(8);
        for (int tags = 0; tags <= MAX_TAGS; tags++) {
            code.label(name + tags);
            advance(4)
                    .emit(LD | IND, 0)
                    .jumpIf(JEQ, 0x8864_1100, "pppoe or snap")
                    .emit(ALU | Bpf.RSH, 12);
            code.jumpIf(JEQ, IPV4 << 4 | 4, "ip type").jumpIf(JEQ, IPV6 << 4 | 6, "ip type");
            code.emit(ALU | Bpf.RSH, 4);
            jumpIfVlan(name + (tags + 1));
            code.jump(name + (MAX_TAGS + 1));
        }
        code.label(name + (MAX_TAGS + 1));
    }

    private void hashAddresses() {
        code.label("ip").emit(Bpf.STX, 0).emit(LD | Bpf.B | IND, 0).emit(ALU | Bpf.RSH, 4);
        code.jumpIf(JEQ, 4, "ipv4").jumpIf(JEQ, 6, "ipv6").emit(RET, 0);
        code.label("ipv4");
        sumWords(12, 20);
        code.jump("mix").label("ipv6");
        sumWords(8, 40);
        code.label("mix").emit(ALU | Bpf.MUL, 0x9e37_79b1).emit(ALU | Bpf.RSH, 16);
        code.emit(RET | Bpf.A, 0);
    }

    /** Memory cell 0 holds the index register, and cell 1 the sum so far. */
    private void sumWords(int from, int to) {
        code.emit(LD | IND, from);
        for (int offset = from + 4; offset < to; offset += 4) {
            code.emit(Bpf.ST, 1).emit(LDX | Bpf.MEM, 0).emit(LD | IND, offset);
            code.emit(LDX | Bpf.MEM, 1).emit(ALU | ADD | Bpf.X, 0);
        }
    }

    private Assembler advance(int octets) {
        return code.emit(Bpf.TXA, 0).emit(ALU | ADD, octets).emit(Bpf.TAX, 0);
    }
}
