package io.weir.metering.internal.capture.bpf;

/**
 * The instruction set of classic BPF, with Linux's extensions. A program is an {@code int[]} with four numbers for each
 * instruction: its code, the jumps if true and if false, and its constant.
 */
public final class Bpf {
    public static final int WIDTH = 4;

    public static final int CLASS = 0x07;
    public static final int LD = 0x00;
    public static final int LDX = 0x01;
    public static final int ST = 0x02;
    public static final int STX = 0x03;
    public static final int ALU = 0x04;
    public static final int JMP = 0x05;
    public static final int RET = 0x06;
    public static final int TAX = 0x07;
    public static final int TXA = 0x87;

    public static final int SIZE = 0x18;
    public static final int W = 0x00;
    public static final int H = 0x08;
    public static final int B = 0x10;

    public static final int MODE = 0xe0;
    public static final int IMM = 0x00;
    public static final int ABS = 0x20;
    public static final int IND = 0x40;
    public static final int MEM = 0x60;
    public static final int LEN = 0x80;
    public static final int MSH = 0xa0;

    public static final int OPERATION = 0xf0;
    public static final int ADD = 0x00;
    public static final int SUB = 0x10;
    public static final int MUL = 0x20;
    public static final int DIV = 0x30;
    public static final int OR = 0x40;
    public static final int AND = 0x50;
    public static final int LSH = 0x60;
    public static final int RSH = 0x70;
    public static final int NEG = 0x80;
    public static final int MOD = 0x90;
    public static final int XOR = 0xa0;

    public static final int JA = 0x00;
    public static final int JEQ = 0x10;
    public static final int JGT = 0x20;
    public static final int JGE = 0x30;
    public static final int JSET = 0x40;

    /** The operand is the index register, and not the constant. */
    public static final int X = 0x08;

    /** The result is the accumulator, and not the constant. */
    public static final int A = 0x10;

    /** Loads from these offsets give what the kernel knows about a frame. */
    public static final int PACKET_TYPE = -0x1000 + 4;

    public static final int INTERFACE_INDEX = -0x1000 + 8;
    public static final int HARDWARE_TYPE = -0x1000 + 28;

    /** Added to an offset, these make it count from the network header and from the link header. */
    public static final int NETWORK_HEADER = -0x100000;

    public static final int LINK_HEADER = -0x200000;

    /** The {@link #PACKET_TYPE} of a frame that is being sent. */
    public static final int OUTGOING = 4;

    private Bpf() {}

    /** Whether an instruction loads octets of the frame. */
    static boolean readsFrame(int code, int k) {
        int mode = code & MODE;
        return (code & CLASS) <= LDX && k >= 0 && (mode == ABS || mode == IND || mode == MSH);
    }
}
