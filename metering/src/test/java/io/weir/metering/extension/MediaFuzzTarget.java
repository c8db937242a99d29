package io.weir.metering.extension;

import io.weir.metering.FlowMeter;
import io.weir.testing.Multiplex;
import io.weir.testing.StreamCapture;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/**
 * Whatever datagrams carry, {@code media} throws nothing, loses no record, and lists no more than came. The input is a
 * row of datagrams: options, a step in time, an octet that says where the capture ends, a length, that many octets of
 * header, and the first twelve octets of each transport packet. Or, by its first octet, it is {@link Damage} to a sound
 * stream.
 */
public final class MediaFuzzTarget {
    /** Read by {@code scripts/fuzz}. */
    static final String GUIDES = "io.weir.metering.internal.extension.**";

    private static final int PACKETS = 7;
    private static final int CUT = 8;
    private static final int REVERSE = 16;
    private static final int FRAGMENT = 32;
    private static final int SLOW = 64;
    private static final int HEADER = 4;
    private static final List<byte[]> SOUND = List.of(stream(false), stream(true));
    private static final List<byte[]> EMPTY =
            List.of(Wire.ipv4(1, 2, 17, Wire.udp(5004, 5004)), Wire.ipv4(2, 1, 17, Wire.udp(5004, 5004)));
    private static final List<LastingRig> RIGS = List.of(rig(true), rig(false));

    private MediaFuzzTarget() {}

    public static void fuzzerInitialize() {
        Damage.silenceWarnings();
    }

    public static void fuzzerTearDown() {
        RIGS.forEach(LastingRig::close);
    }

    private static LastingRig rig(boolean biflow) {
        FlowMeter.Builder builder = Rig.meterWith("media,link,id,sequence").maxFlows(1024);
        return new LastingRig(() -> new Rig(builder.biflow(biflow).activeTimeout(Duration.ofSeconds(3)), 484));
    }

    private static byte[] stream(boolean inRtp) {
        Multiplex multiplex = new Multiplex(100_000_000);
        byte[] input = {};
        for (int i = 0; i < 40; i++) {
            byte[] header = inRtp ? StreamCapture.rtp(33, 65_520 + i, i * 9000, 7, new byte[0]) : new byte[0];
            input = Wire.join(input, inputOf(header, multiplex.next()));
        }
        return input;
    }

    /** The input for a datagram that comes whole, 100 ms after the last. */
    private static byte[] inputOf(byte[] header, byte[] transportPackets) {
        byte[] input = Wire.join(new byte[] {(byte) (transportPackets.length / 188), 100, 0}, Wire.vector(1, header));
        for (int at = 0; at < transportPackets.length; at += 188) {
            input = Wire.join(input, Arrays.copyOfRange(transportPackets, at, at + 12));
        }
        return input;
    }

    public static void fuzzerTestOneInput(byte[] given) {
        int kind = given.length == 0 ? 0 : given[0] & 3;
        byte[] input = kind < SOUND.size() ? Damage.to(SOUND.get(kind), given) : given;
        Rig rig = RIGS.get(given.length % 2).next();
        ByteBuffer in = ByteBuffer.wrap(input);
        long micros = 0;
        int sent = 0;
        for (; in.remaining() >= HEADER; sent++) {
            int options = in.get();
            micros += in.get() * ((options & SLOW) != 0 ? 100_000L : 1000L);
            int captured = 28 + (in.get() & 0xff);
            int header = in.get() & 0xff;
            byte[] payload = new byte[header + 188 * (options & PACKETS)];
            in.get(payload, 0, Math.min(header, in.remaining()));
            for (int at = header; at < payload.length; at += 188) {
                in.get(payload, at, Math.min(12, in.remaining()));
            }
            byte[] packet = datagram(EMPTY.get((options & REVERSE) == 0 ? 0 : 1), payload);
            packet = (options & FRAGMENT) == 0 ? packet : Wire.fragment(packet, 0, 400);
            rig.at(micros).sendCut(packet, (options & CUT) == 0 ? packet.length : Math.min(packet.length, captured));
        }
        check(rig, sent);
    }

    private static byte[] datagram(byte[] empty, byte[] payload) {
        ByteBuffer packet = ByteBuffer.allocate(empty.length + payload.length);
        packet.put(empty).put(payload);
        return packet.putShort(2, (short) packet.capacity())
                .putShort(24, (short) (8 + payload.length))
                .array();
    }

    private static void check(Rig rig, int sent) {
        long counted = 0;
        for (Rig.Row row : rig.rows()) {
            counted += row.number("packetDeltaCount")
                    + Long.parseLong(row.fields().getOrDefault("reversePacketDeltaCount", "0"));
        }
        long inStreams = 0;
        for (String item : rig.items()) {
            String[] values = item.split(" ", -1);
            inStreams += values.length >= 8 ? Long.parseLong(values[2]) : 0;
            if (values.length == 3 && Long.parseLong(values[2]) > Long.parseLong(values[1])) {
                throw new AssertionError("a PID has more errors than packets: " + item);
            }
        }
        if (counted != sent || inStreams > sent) {
            throw new AssertionError(sent + " packets gave " + rig.rows());
        }
    }
}
