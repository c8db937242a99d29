package io.weir.testing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.SplittableRandom;

/**
 * Traffic that no fast path was shaped for: whole frames in both directions, TCP with options from handshake to FIN, and
 * UDP of which one datagram in sixteen is in two fragments. Of sixteen conversations, two have a VLAN tag, one has two
 * tags, and one has two MPLS labels.
 */
final class VariedTrace {
    private static final int CONVERSATIONS = 1 << 15;
    private static final int MTU = 1500;
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int FRAGMENT_HEADER = 44;
    private static final int FIN = 0x01;
    private static final int SYN = 0x02;
    private static final int ACK = 0x10;

    /** The octets of a datagram in its first fragment and in its second, both multiples of eight. */
    private static final int FIRST_PART = 1400;

    private static final int SECOND_PART = 600;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Conversation[] open = new Conversation[CONVERSATIONS];
    private final ByteBuffer out = ByteBuffer.allocate(1 << 20);
    private final byte[] payloads = new byte[1 << 16];
    private int begun;
    private int written;
    private long octets;
    private long flowKeys;

    private enum Part {
        WHOLE,
        FIRST,
        SECOND
    }

    private static final class Conversation {
        final int number;
        final long traits;
        final int length;
        final int[] nextSequence;
        int sent;

        Conversation(int number, int length) {
            this.number = number;
            this.length = length;
            traits = Trace.mix(number);
            nextSequence = new int[] {(int) traits, (int) (traits >>> 32)};
        }

        boolean isIpv6() {
            return Long.remainderUnsigned(traits, 5) == 0;
        }

        boolean isUdp() {
            return ((traits >>> 8) & 3) == 0;
        }
    }

    Trace.Totals write(int packets, WritableByteChannel file) throws IOException {
        random.nextBytes(payloads);
        out.putInt(0xa1b2c3d4).putInt(0x0002_0004).putLong(0).putInt(65_535).putInt(1);
        while (written < packets) {
            int rank = (int) Math.pow(CONVERSATIONS, random.nextDouble());
            if (open[rank] == null || open[rank].sent == open[rank].length) {
                open[rank] = new Conversation(begun++, 6 + (int) Math.pow(300, random.nextDouble()));
            }
            step(open[rank], packets - written > 1);
            if (out.remaining() < 4 * MTU || written == packets) {
                for (out.flip(); out.hasRemaining(); ) {
                    file.write(out);
                }
                out.clear();
            }
        }
        return new Trace.Totals(packets, octets, flowKeys);
    }

    /** The client sends the first packet, the third, and then every third; the server all others. */
    private void step(Conversation talk, boolean mayFragment) {
        int step = talk.sent++;
        int left = talk.length - talk.sent;
        int server = step == 0 || left == 1 || (left > 1 && step % 3 == 2) ? 0 : 1;
        flowKeys += step < 2 ? 1 : 0;
        if (!talk.isUdp()) {
            int full = MTU - (talk.isIpv6() ? 72 : 52);
            int bits = (step < 2 ? SYN : 0) | (step > 0 ? ACK : 0) | (left < 2 ? FIN : 0);
            segment(talk, server, bits, bits == ACK && server == 1 ? full : 0);
        } else if (mayFragment && random.nextInt(16) == 0) {
            datagram(talk, server, Part.FIRST, FIRST_PART, FIRST_PART + SECOND_PART);
            headers(talk, server, UDP, Part.SECOND, SECOND_PART);
            payload(SECOND_PART);
        } else {
            int length = server == 1 ? 1208 : 48;
            datagram(talk, server, Part.WHOLE, length, length);
        }
    }

    private void segment(Conversation talk, int server, int bits, int data) {
        boolean syn = (bits & SYN) != 0;
        int header = syn ? 40 : 32;
        headers(talk, server, TCP, Part.WHOLE, header + data);
        ports(talk, server, 443);
        out.putInt(talk.nextSequence[server]).putInt(bits == SYN ? 0 : talk.nextSequence[1 - server]);
        out.putShort((short) (header << 10 | bits)).putShort((short) 65_535).putInt(0);
        if (syn) {
            out.putInt(0x0204_05b4).putInt(0x0103_0307); // Segment size and window scale.
        }
        out.putInt(0x0101_080a).putInt(written).putInt(0); // Timestamps.
        payload(data);
        talk.nextSequence[server] += data + Integer.bitCount(bits & (SYN | FIN));
    }

    private void datagram(Conversation talk, int server, Part part, int length, int wholeLength) {
        headers(talk, server, UDP, part, length);
        ports(talk, server, 9000);
        out.putShort((short) wholeLength).putShort((short) 0);
        payload(length - 8);
    }

    private void ports(Conversation talk, int server, int service) {
        out.putInt(Integer.rotateLeft((int) (32_768 + (talk.traits >>> 49)) << 16 | service, 16 * server));
    }

    private void payload(int length) {
        out.put(payloads, random.nextInt(payloads.length - MTU), length);
    }

    /** Writes all of a record up to the end of its IP headers. */
    private void headers(Conversation talk, int server, int protocol, Part part, int payload) {
        int length = payload + (!talk.isIpv6() ? 20 : part == Part.WHOLE ? 40 : 48);
        long micros = (long) written++ * Trace.MICROS_PER_PACKET;
        out.putInt((int) (Trace.START_SECONDS + micros / 1_000_000)).putInt((int) (micros % 1_000_000));
        int frame = out.putLong(0).position();
        link(talk, server);
        int frameLength = out.position() - frame + length;
        out.putInt(frame - 8, frameLength).putInt(frame - 4, frameLength);
        octets += length;

        int client = 0x0a00_0000 + talk.number;
        int host = 0xc612_0000 | ((int) (talk.traits >>> 20) & 0xfff);
        int source = server == 1 ? host : client;
        int destination = server == 1 ? client : host;
        int offset = part == Part.SECOND ? FIRST_PART : 0;
        if (talk.isIpv6()) {
            out.putInt(0x6000_0000).putShort((short) (length - 40));
            out.put((byte) (part == Part.WHOLE ? protocol : FRAGMENT_HEADER)).put((byte) 64);
            out.putLong(0x2001_0db8_0000_0000L).putInt(0).putInt(source);
            out.putLong(0x2001_0db8_0000_0000L).putInt(0).putInt(destination);
            if (part != Part.WHOLE) {
                out.putInt(protocol << 24 | offset | (part == Part.FIRST ? 1 : 0))
                        .putInt(talk.sent);
            }
        } else {
            out.putInt(0x4500_0000 | length).putShort((short) talk.sent);
            out.putShort((short) (offset / 8 | (part == Part.FIRST ? 0x2000 : 0)));
            out.putInt(64 << 24 | protocol << 16).putInt(source).putInt(destination);
        }
    }

    private void link(Conversation talk, int server) {
        out.putShort((short) 0x0200).putInt(2 - server).putShort((short) 0x0200).putInt(1 + server);
        int kind = (int) (talk.traits >>> 10) & 15;
        int number = 16 + ((int) (talk.traits >>> 14) & 15);
        if (kind == 3) {
            out.putShort((short) 0x8847).putInt(1000 << 12 | 64).putInt(number << 12 | 0x100 | 64);
            return;
        }
        if (kind == 2) {
            out.putInt(0x88a8_0064);
        }
        if (kind <= 2) {
            out.putInt(0x8100_0000 | number);
        }
        out.putShort((short) (talk.isIpv6() ? 0x86dd : 0x0800));
    }
}
