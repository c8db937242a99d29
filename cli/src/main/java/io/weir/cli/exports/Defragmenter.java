package io.weir.cli.exports;

import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import io.weir.metering.Packet;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Joins IP fragments into frames of raw IP. A packet with a part missing comes out as if cut by a snap length. */
final class Defragmenter {
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final int MAX_PACKETS = 256;
    private static final int MAX_LENGTH = 65_535;
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int FRAGMENT_HEADER = 44;

    private final Map<Endpoints, Unfinished> oldestFirst = new LinkedHashMap<>();
    private final Endpoints key = new Endpoints();
    private final Consumer<Frame> next;

    private static final class Unfinished {
        final BitSet arrived = new BitSet();
        final long beganNanos;
        final int header;
        byte[] octets;
        int protocol;
        int length = -1;

        /** Where the first fragment that was cut by the snap length breaks off. */
        int captured = MAX_LENGTH;

        Unfinished(Frame frame, Packet fragment) {
            beganNanos = frame.timeNanos();
            header = fragment.isIpv6() ? IPV6_HEADER : IPV4_HEADER;
            octets = new byte[header];
            frame.buffer().get(frame.offset() + fragment.ipOffset(), octets);
        }

        /** Whether a piece differs from what is there, as when the identification is used again. */
        boolean contradicts(int offset, ByteBuffer piece) {
            for (int at = arrived.nextSetBit(offset);
                    at >= 0 && at < Math.min(captured, offset + piece.limit());
                    at = arrived.nextSetBit(at + 1)) {
                if (octets[header + at] != piece.get(at - offset)) {
                    return true;
                }
            }
            return false;
        }

        void put(int offset, int size, ByteBuffer piece) {
            octets = Arrays.copyOf(octets, Math.max(octets.length, header + offset + size));
            piece.get(0, octets, header + offset, piece.limit());
            arrived.set(offset, offset + size);
            captured = piece.limit() < size ? Math.min(captured, offset + piece.limit()) : captured;
        }

        Frame toFrame(long timeNanos) {
            int size = length < 0 ? MAX_LENGTH - header : length;
            ByteBuffer packet = ByteBuffer.wrap(octets);
            if (header == IPV6_HEADER) {
                packet.putChar(4, (char) size).put(6, (byte) protocol);
            } else {
                packet.put(0, (byte) 0x45).putChar(2, (char) (header + size)).putChar(6, (char) 0);
            }
            return new Frame()
                    .wrap(packet, 0, header + Math.min(captured, arrived.nextClearBit(0)))
                    .wireLength(header + size)
                    .linkType(LinkType.RAW)
                    .timeNanos(timeNanos);
        }
    }

    Defragmenter(Consumer<Frame> next) {
        this.next = next;
    }

    /** The packet is not used any more once a whole one is handed on. */
    void add(Frame frame, Packet fragment) {
        ByteBuffer in = frame.buffer();
        int ip = frame.offset() + fragment.ipOffset();
        if (!fragment.isIpv6()) {
            int flags = in.getChar(ip + 6);
            int protocol = in.get(ip + 9) & 0xff;
            key.of(fragment, protocol, in.getChar(ip + 4));
            add(frame, fragment, ip + (in.get(ip) & 0xf) * 4, (flags & 0x1fff) * 8, (flags & 0x2000) == 0, protocol);
            return;
        }
        // The parser has walked this chain, so it lies within the capture.
        int at = ip + IPV6_HEADER;
        for (int type = in.get(ip + 6) & 0xff; type != FRAGMENT_HEADER; at += ((in.get(at + 1) & 0xff) + 1) * 8) {
            type = in.get(at) & 0xff;
        }
        int flags = in.getChar(at + 2);
        key.of(fragment, FRAGMENT_HEADER, in.getInt(at + 4));
        add(frame, fragment, at + 8, flags & ~7, (flags & 1) == 0, in.get(at) & 0xff);
    }

    private void add(Frame frame, Packet fragment, int start, int offset, boolean last, int protocol) {
        int size = frame.offset() + fragment.ipOffset() + fragment.length() - start;
        int captured = Math.min(size, frame.offset() + frame.capturedLength() - start);
        if (captured < 0 || offset + size > MAX_LENGTH - (fragment.isIpv6() ? 0 : IPV4_HEADER)) {
            return;
        }
        ByteBuffer piece = frame.buffer().slice(start, captured);
        Unfinished packet = oldestFirst.get(key);
        Unfinished replaced = packet != null && packet.contradicts(offset, piece) ? oldestFirst.remove(key) : null;
        if (packet == null || replaced != null) {
            packet = new Unfinished(frame, fragment);
            oldestFirst.put(key.copy(), packet);
        }
        packet.put(offset, size, piece);
        packet.protocol = offset == 0 ? protocol : packet.protocol;
        packet.length = last ? offset + size : packet.length;
        if (packet.length >= 0 && packet.arrived.nextClearBit(0) >= packet.length) {
            oldestFirst.remove(key);
            next.accept(packet.toFrame(frame.timeNanos()));
        }
        if (replaced != null) {
            giveUp(replaced);
        }
    }

    /** Gives up the packets that have waited too long, or are too many. */
    void expire(long nowNanos) {
        while (!oldestFirst.isEmpty()
                && (oldestFirst.size() > MAX_PACKETS
                        || nowNanos - oldestFirst.values().iterator().next().beganNanos > PATIENCE_NANOS)) {
            giveUpOldest();
        }
    }

    void giveUpAll() {
        while (!oldestFirst.isEmpty()) {
            giveUpOldest();
        }
    }

    private void giveUpOldest() {
        Iterator<Unfinished> packets = oldestFirst.values().iterator();
        Unfinished oldest = packets.next();
        packets.remove();
        giveUp(oldest);
    }

    private void giveUp(Unfinished packet) {
        if (packet.arrived.get(0)) {
            next.accept(packet.toFrame(packet.beganNanos));
        }
    }
}
