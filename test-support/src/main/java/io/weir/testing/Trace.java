package io.weir.testing;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Writes a benchmark capture: pcap, Ethernet, snap length 96.
 *
 * <ul>
 *   <li>mixed: heavy-tailed flow sizes, about 20 packets a flow, flows arriving and dying throughout
 *   <li>few: 1,000 long flows, so parsing dominates
 *   <li>churn: every packet starts a flow, so insertion, expiry and export dominate
 *   <li>varied: whole frames of every kind, as {@link VariedTrace} describes
 * </ul>
 *
 * Trace time runs at 200,000 packets a second. One flow in five is IPv6, one in four UDP, one in
 * eight VLAN-tagged.
 */
public final class Trace {
    private static final int SNAP_LENGTH = 96;
    static final int MICROS_PER_PACKET = 5;
    static final long START_SECONDS = 1_700_000_000L;
    private static final int CONCURRENT_MIXED_FLOWS = 1 << 18;
    private static final int[] PAYLOAD_SIZES = {6, 6, 6, 6, 6, 6, 6, 536, 536, 536, 536, 1400};

    /** What a meter must find in a trace. */
    public record Totals(long packets, long octets, long flowKeys) {}

    private Trace() {}

    /** Writes {@code mixed}, {@code few}, {@code churn} or {@code varied} to a file. */
    public static Totals write(String kind, int packets, Path path) throws IOException {
        try (var file = FileChannel.open(path, CREATE, WRITE, TRUNCATE_EXISTING)) {
            return write(kind, packets, file);
        }
    }

    /** The same to a channel, which stays open. */
    public static Totals write(String kind, int packets, WritableByteChannel file) throws IOException {
        if (kind.equals("varied")) {
            return new VariedTrace().write(packets, file);
        }
        long seed = 1;
        var random = new SplittableRandom(seed);
        var flowsSeen = new BitSet();
        long octets = 0;
        ByteBuffer out = ByteBuffer.allocateDirect(1 << 20);
        out.order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0xa1b2c3d4)
                .putShort((short) 2)
                .putShort((short) 4);
        out.putLong(0).putInt(SNAP_LENGTH).putInt(1);
        ByteBuffer frame = ByteBuffer.allocate(128);
        for (int packet = 0; packet < packets; packet++) {
            int flow = switch (kind) {
                case "few" -> random.nextInt(1000);
                case "churn" -> packet;
                case "mixed" -> mixedFlow(packet, random);
                default -> throw new IllegalArgumentException("there is no trace called " + kind);
            };
            flowsSeen.set(flow);
            int payload = PAYLOAD_SIZES[random.nextInt(PAYLOAD_SIZES.length)];
            octets += writeHeaders(frame.clear(), flow, seed, packet, payload);
            int wireLength = frame.position() + payload;
            int captured = Math.min(wireLength, SNAP_LENGTH);
            while (frame.position() < captured) {
                frame.put((byte) (packet >>> (frame.position() % 4 * 8)));
            }
            long micros = (long) packet * MICROS_PER_PACKET;
            out.putInt((int) (START_SECONDS + micros / 1_000_000)).putInt((int) (micros % 1_000_000));
            out.putInt(captured).putInt(wireLength).put(frame.array(), 0, captured);
            if (out.remaining() < 256 || packet == packets - 1) {
                for (out.flip(); out.hasRemaining(); ) {
                    file.write(out);
                }
                out.clear();
            }
        }
        return new Totals(packets, octets, flowsSeen.cardinality());
    }

    /** Picks a log-uniform rank; each rank's flow is replaced now and then, the small ones sooner. */
    private static int mixedFlow(int packet, SplittableRandom random) {
        int rank = (int) Math.pow(CONCURRENT_MIXED_FLOWS, random.nextDouble());
        int lifetimeInPackets = rank < 1024 ? 16_000_000 : 4_000_000;
        long generation = (packet + Math.floorMod(mix(rank), (long) lifetimeInPackets)) / lifetimeInPackets;
        return (int) (generation * CONCURRENT_MIXED_FLOWS + rank);
    }

    /** Writes Ethernet, IP and transport headers and returns the IP packet's length. */
    private static int writeHeaders(ByteBuffer frame, int flow, long seed, int packet, int payload) {
        long traits = mix(flow + seed * 0x9e3779b97f4a7c15L);
        long addresses = mix(traits);
        boolean ipv6 = Long.remainderUnsigned(traits, 5) == 0;
        boolean udp = ((traits >>> 8) & 3) == 0;
        int transportLength = (udp ? 8 : 20) + payload;
        byte protocol = (byte) (udp ? 17 : 6);
        frame.putShort((short) 0x0200).putInt(2).putShort((short) 0x0200).putInt(1);
        if (((traits >>> 10) & 7) == 0) {
            frame.putShort((short) 0x8100).putShort((short) (1 + ((traits >>> 13) & 15)));
        }
        if (ipv6) {
            frame.putShort((short) 0x86dd).putInt(0x60000000).putShort((short) transportLength);
            frame.put(protocol).put((byte) 64);
            frame.putLong(0x20010db800010000L).putLong(addresses);
            frame.putLong(0x20010db800020000L).putLong(traits >>> 44);
        } else {
            frame.putShort((short) 0x0800).putShort((short) 0x4500).putShort((short) (20 + transportLength));
            frame.putShort((short) packet)
                    .putShort((short) 0x4000)
                    .put((byte) 64)
                    .put(protocol)
                    .putShort((short) 0);
            frame.putInt(0x0a000000 | (int) (addresses & 0xffffff));
            frame.putInt(0xc6120000 | (int) ((addresses >>> 24) & 0x1ffff));
        }
        frame.putShort((short) (32768 + (addresses >>> 49))).putShort((short) (udp ? 5004 : 8443));
        if (udp) {
            frame.putShort((short) transportLength).putShort((short) 0);
        } else {
            frame.putInt(packet)
                    .putInt(1)
                    .putShort((short) 0x5018)
                    .putShort((short) 65535)
                    .putInt(0);
        }
        return (ipv6 ? 40 : 20) + transportLength;
    }

    static long mix(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
