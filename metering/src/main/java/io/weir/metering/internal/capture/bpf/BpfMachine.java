package io.weir.metering.internal.capture.bpf;

import io.weir.metering.Direction;
import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import io.weir.metering.internal.parse.Whereabouts;
import java.nio.ByteBuffer;

/** Runs the programs of {@link BpfCompiler} on frames, where they lie. One thread uses it at a time. */
public final class BpfMachine {
    private static final long OUTSIDE = -1;
    private static final int TAG_OFFSET = 12;
    private static final int TAG_LENGTH = 4;

    private final int[] memory = new int[16];
    private final Whereabouts whereabouts = new Whereabouts();

    /** Whether the program accepts the frame, of which it is not shown the first {@code skipped} octets. */
    public boolean accepts(int[] program, Frame frame, int skipped) {
        int a = 0;
        int x = 0;
        for (int at = 0; ; at += Bpf.WIDTH) {
            int code = program[at];
            int k = program[at + 3];
            int operand = (code & Bpf.X) == 0 ? k : x;
            switch (code & Bpf.CLASS) {
                case Bpf.LD, Bpf.LDX -> {
                    long value = load(code, k, x, frame, skipped);
                    if (value == OUTSIDE) {
                        return false;
                    }
                    if ((code & Bpf.CLASS) == Bpf.LD) {
                        a = (int) value;
                    } else {
                        x = (int) value;
                    }
                }
                case Bpf.ST -> memory[k] = a;
                case Bpf.STX -> memory[k] = x;
                case Bpf.ALU -> {
                    int operation = code & Bpf.OPERATION;
                    if (operand == 0 && (operation == Bpf.DIV || operation == Bpf.MOD)) {
                        return false;
                    }
                    a = calculate(operation, a, operand);
                }
                case Bpf.JMP -> {
                    int test = code & Bpf.OPERATION;
                    at += Bpf.WIDTH * (test == Bpf.JA ? k : program[at + (holds(test, a, operand) ? 1 : 2)]);
                }
                case Bpf.RET -> {
                    return ((code & Bpf.A) == 0 ? k : a) != 0;
                }
                default -> {
                    if (code == Bpf.TAX) {
                        x = a;
                    } else {
                        a = x;
                    }
                }
            }
        }
    }

    private long load(int code, int k, int x, Frame frame, int skipped) {
        long offset = Integer.toUnsignedLong(k) + skipped;
        int size = (code & Bpf.SIZE) == Bpf.W ? 4 : (code & Bpf.SIZE) == Bpf.H ? 2 : 1;
        return switch (code & Bpf.MODE) {
            case Bpf.ABS -> k < 0 ? ancillary(k, frame) : read(frame, offset, size);
            case Bpf.IND -> read(frame, offset + Integer.toUnsignedLong(x), size);
            case Bpf.MSH -> {
                long octet = read(frame, offset, 1);
                yield octet == OUTSIDE ? OUTSIDE : (octet & 0xf) * 4;
            }
            case Bpf.MEM -> Integer.toUnsignedLong(memory[k]);
            case Bpf.LEN -> (long) frame.wireLength() + (lacksTag(frame) ? TAG_LENGTH : 0);
            default -> Integer.toUnsignedLong(k);
        };
    }

    private long ancillary(int k, Frame frame) {
        Direction direction = k == Bpf.PACKET_TYPE ? whereabouts.direction(frame) : Direction.UNKNOWN;
        if (direction != Direction.UNKNOWN) {
            return direction == Direction.EGRESS ? Bpf.OUTGOING : 0;
        }
        return k == Bpf.INTERFACE_INDEX ? Integer.toUnsignedLong(whereabouts.interfaceIndex(frame)) : OUTSIDE;
    }

    private static long read(Frame frame, long offset, int size) {
        if (lacksTag(frame)) {
            return readWithTag(frame, offset, size);
        }
        if (offset + size > frame.capturedLength()) {
            return OUTSIDE;
        }
        ByteBuffer octets = frame.buffer();
        int at = frame.offset() + (int) offset;
        return size == 4
                ? Integer.toUnsignedLong(octets.getInt(at))
                : size == 2 ? octets.getChar(at) : octets.get(at) & 0xff;
    }

    private static boolean lacksTag(Frame frame) {
        return frame.strippedVlan() >= 0 && frame.linkType() == LinkType.ETHERNET;
    }

    /** Reads the frame as it was on the wire. */
    private static long readWithTag(Frame frame, long offset, int size) {
        if (frame.capturedLength() < TAG_OFFSET || offset + size - TAG_LENGTH > frame.capturedLength()) {
            return OUTSIDE;
        }
        int tag = 0x8100_0000 | frame.strippedVlan();
        long value = 0;
        for (int at = (int) offset; at < offset + size; at++) {
            int pastTag = at - TAG_OFFSET - TAG_LENGTH;
            int octet = at >= TAG_OFFSET && pastTag < 0
                    ? tag >>> (8 * (-1 - pastTag))
                    : frame.buffer().get(frame.offset() + (pastTag < 0 ? at : at - TAG_LENGTH));
            value = (value << 8) | (octet & 0xff);
        }
        return value;
    }

    private static int calculate(int operation, int a, int operand) {
        return switch (operation) {
            case Bpf.ADD -> a + operand;
            case Bpf.SUB -> a - operand;
            case Bpf.MUL -> a * operand;
            case Bpf.DIV -> Integer.divideUnsigned(a, operand);
            case Bpf.MOD -> Integer.remainderUnsigned(a, operand);
            case Bpf.OR -> a | operand;
            case Bpf.AND -> a & operand;
            case Bpf.XOR -> a ^ operand;
            case Bpf.LSH -> (operand >>> 5) == 0 ? a << operand : 0;
            case Bpf.RSH -> (operand >>> 5) == 0 ? a >>> operand : 0;
            case Bpf.NEG -> -a;
            default -> throw new IllegalStateException("BPF has no operation " + operation);
        };
    }

    private static boolean holds(int test, int a, int operand) {
        return switch (test) {
            case Bpf.JEQ -> a == operand;
            case Bpf.JGT -> Integer.compareUnsigned(a, operand) > 0;
            case Bpf.JGE -> Integer.compareUnsigned(a, operand) >= 0;
            case Bpf.JSET -> (a & operand) != 0;
            default -> throw new IllegalStateException("BPF has no test " + test);
        };
    }
}
