package io.weir.testing;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Made-up packets on their way past observation points, with what truly happened on each hop. */
public final class Journeys {
    public static final long SECOND = 1_000_000;
    public static final long EPOCH_MICROS = 1_700_000_000 * SECOND;

    private final Map<String, List<Glimpse>> points = new LinkedHashMap<>();
    private final Map<String, List<Integer>> delays = new TreeMap<>();
    private final Map<String, Integer> lost = new TreeMap<>();

    /** An IP packet at a point. The time counts from {@link #EPOCH_MICROS}. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Glimpse(long micros, byte[] packet) {}

    /** A UDP packet of IPv4 or IPv6 with this much payload, which its number tells from all others. */
    public static byte[] udp(String source, String destination, int port, int number, int payload) {
        boolean ipv6 = source.contains(":");
        ByteBuffer packet = ByteBuffer.allocate((ipv6 ? 48 : 28) + payload);
        if (ipv6) {
            packet.putInt(6 << 28)
                    .putShort((short) (8 + payload))
                    .put((byte) 17)
                    .put((byte) 64);
        } else {
            packet.putInt(0x4500_0000 | packet.capacity())
                    .putInt(number << 16 | 0x4000)
                    .putInt(0x4011_0000);
        }
        packet.put(address(source)).put(address(destination));
        packet.putShort((short) port)
                .putShort((short) 5004)
                .putShort((short) (8 + payload))
                .putShort((short) 0);
        return packet.putInt(number).array();
    }

    private static byte[] address(String text) {
        try {
            return InetAddress.getByName(text).getAddress();
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Eight flows through the points a to e, half of them the other way. Every hop delays, and all but c to d lose. */
    public static Journeys chain(int packets, long gapMicros) {
        Journeys journeys = new Journeys();
        Random random = new Random(1);
        for (int n = 0; n < packets; n++) {
            int flow = n % 8;
            List<String> route = List.of((flow < 4 ? "abcde" : "edcba").split("", 0));
            String prefix = flow % 2 == 0 ? "192.0.2." : "2001:db8::";
            byte[] packet = udp(prefix + (1 + flow), prefix + (21 + flow), 4000 + flow, n, 12);
            long time = n * gapMicros;
            journeys.see(route.get(0), time, packet);
            // Near either end of a capture no loss can be told.
            boolean mayBeLost = time > SECOND && time < packets * gapMicros - SECOND;
            for (int i = 1; i < route.size() && time >= 0; i++) {
                boolean drop = mayBeLost && !route.get(i - 1).equals("c") && random.nextInt(100) < i;
                time = journeys.travel(
                        route.get(i - 1), route.get(i), time, drop ? -1 : 1000 * i + random.nextInt(20_000), packet);
            }
        }
        return journeys;
    }

    public void see(String point, long micros, byte[] packet) {
        points.computeIfAbsent(point, name -> new ArrayList<>()).add(new Glimpse(micros, packet));
    }

    /** Takes a packet over a hop, and returns when it arrives. With a negative delay it is lost, and that gives -1. */
    public long travel(String from, String to, long sent, int delay, byte[] packet) {
        List<Integer> all = delays.computeIfAbsent(from + ">" + to, hop -> new ArrayList<>());
        lost.merge(from + ">" + to, delay < 0 ? 1 : 0, Integer::sum);
        if (delay < 0) {
            return -1;
        }
        all.add(delay);
        see(to, sent + delay, packet);
        return sent + delay;
    }

    /** For each hop, as {@code from>to}: the packets that arrived, those that were lost, and the least and most delay. */
    public Map<String, List<Long>> truth() {
        Map<String, List<Long>> truth = new TreeMap<>();
        delays.forEach((hop, all) -> {
            List<Integer> sorted = delays(hop);
            truth.put(hop, List.of((long) all.size(), (long) lost.getOrDefault(hop, 0), (long) sorted.get(0), (long)
                    sorted.get(all.size() - 1)));
        });
        return truth;
    }

    /** In ascending order. */
    public List<Integer> delays(String hop) {
        return delays.getOrDefault(hop, List.of()).stream().sorted().toList();
    }

    /** In the order of time. */
    public List<Glimpse> at(String point) {
        return points.getOrDefault(point, List.of()).stream()
                .sorted(Comparator.comparingLong(Glimpse::micros))
                .toList();
    }

    /** Writes a capture of raw IP for each point, named after it. */
    public List<Path> write(Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String point : points.keySet()) {
            Path file = folder.resolve(point + ".pcap");
            try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
                for (int word : new int[] {0xa1b2c3d4, 0x00020004, 0, 0, 65_535, 101}) {
                    out.writeInt(word);
                }
                for (Glimpse seen : at(point)) {
                    out.writeInt((int) ((EPOCH_MICROS + seen.micros) / SECOND));
                    out.writeInt((int) ((EPOCH_MICROS + seen.micros) % SECOND));
                    out.writeInt(seen.packet.length);
                    out.writeInt(seen.packet.length);
                    out.write(seen.packet);
                }
            }
            files.add(file);
        }
        return files;
    }
}
