package io.weir.metering.internal.parse;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.Direction;
import io.weir.metering.LinkType;
import io.weir.metering.internal.frames.FrameBatch;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** The straight loops against the general parser, which is the definition of what is right. */
class StraightParserTest {
    private static final int FRAMES = FrameBatch.CAPACITY;
    private static final int LONGEST = 200;
    private static final List<Direction> DIRECTIONS = List.of(Direction.values());
    private static final int[] TAGS = {0x8100, 0x8100, 0x8100, 0x88a8, 0x9100};
    private static final int[] PAYLOAD_OCTETS = {PacketParser.NO_OCTETS, 0, 16, 2000};

    @Property(tries = 20, seed = "791", shrinking = ShrinkingMode.OFF)
    void takesEveryCommonFrame(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);

        assertThat(compare(batch(random, false), random)).isEqualTo(FRAMES);
    }

    @Property(tries = 400, seed = "8200", shrinking = ShrinkingMode.OFF)
    void agreesOnWhatItTakesOfCutOddAndDamagedFrames(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);

        assertThat(compare(batch(random, true), random)).isBetween(FRAMES / 16, FRAMES - FRAMES / 8);
    }

    /** Returns how many frames the straight loops took. */
    private static int compare(FrameBatch frames, SplittableRandom random) {
        int payloadOctets = PAYLOAD_OCTETS[random.nextInt(PAYLOAD_OCTETS.length)];
        boolean extended = payloadOctets != PacketParser.NO_OCTETS || random.nextBoolean();
        Interest interest = extended ? new Interest(Interest.ALL, payloadOctets, payloadOctets, false) : null;
        PacketRows straight = new PacketRows(FRAMES, FRAMES, interest);
        PacketRows general = new PacketRows(FRAMES, FRAMES, interest);
        Arrays.setAll(straight.words, word -> random.nextLong()); // Rows are used again without being wiped.
        long[] clocks = random.longs(FRAMES).toArray();
        BitSet unusual = new StraightParser(null).parse(frames, clocks, straight, straight.extend(FRAMES), 1000);
        PacketParser parser = new PacketParser(payloadOctets, List.of());
        ParsedPacket spare = new ParsedPacket();
        for (int i = unusual.nextClearBit(0); i < FRAMES; i = unusual.nextClearBit(i + 1)) {
            ParsedPacket expected = new ParsedPacket();
            expected.timeNanos = frames.times[i];
            expected.clock = clocks[i];
            expected.number = 1000L + i;
            assertThat(parser.parse(frames.show(i), expected)).isEqualTo(PacketParser.PARSED);
            general.set(i, expected);
            assertThat(words(straight, i)).isEqualTo(words(general, i));
            ParsedPacket shown = straight.packet(i, spare);
            assertThat(labels(shown)).isEqualTo(labels(expected));
            if (extended) {
                assertThat(seen(shown, payloadOctets)).isEqualTo(seen(expected, payloadOctets));
            }
        }
        assertThat(unusual.stream()).allMatch(straight::isGap);
        return FRAMES - unusual.cardinality();
    }

    private static List<Object> words(PacketRows rows, int row) {
        List<Object> words = new ArrayList<>();
        for (int column : new int[] {Row.KIND, Row.ADDRESSES, Row.PLACE, Row.TIME, Row.CLOCK}) {
            words.add(rows.words[row + column]);
        }
        long traits = rows.words[row + Row.TRAITS];
        words.add(traits & ~(Row.WHOLE | Row.KEPT));
        words.add((char) traits == 0 ? 0 : rows.sequenceNumber(row));
        for (int i = 0; (rows.words[row + Row.KIND] & Key.WIDE) != 0 && i < Row.WIDE_WORDS; i++) {
            words.add(rows.wideKeys()[rows.wideKeyAt(row) + i]);
        }
        return words;
    }

    private static List<Integer> labels(ParsedPacket packet) {
        return packet == null
                ? List.of()
                : IntStream.range(0, packet.mplsDepth())
                        .mapToObj(packet::mplsEntry)
                        .toList();
    }

    /** All else that an extension can see of a packet. */
    private static List<Object> seen(ParsedPacket packet, int payloadOctets) {
        return List.of(
                List.of(packet.sourceHigh, packet.sourceLow, packet.destinationHigh, packet.destinationLow),
                List.of(packet.kind, packet.place, packet.timeNanos, packet.clock, packet.number),
                List.of(packet.length(), packet.tcpControlBits(), packet.classOfService(), packet.isFragment()),
                List.of(packet.egressCount(), packet.isSelected(), packet.tunnelId()),
                payloadOctets == PacketParser.NO_OCTETS
                        ? List.of()
                        : List.of(
                                packet.ipOffset(),
                                packet.transportOffset(),
                                packet.payloadOffset(),
                                HexFormat.of().formatHex(packet.octets(), 0, packet.end())));
    }

    /** The buffer ends with the last frame, so that reading beyond a frame's end throws. */
    private static FrameBatch batch(SplittableRandom random, boolean odd) {
        FrameBatch frames = new FrameBatch(LinkType.ETHERNET, false);
        ByteBuffer octets = ByteBuffer.allocate(FRAMES * LONGEST);
        boolean plain = random.nextInt(4) == 0;
        for (int i = 0; i < FRAMES; i++) {
            byte[] frame = frame(random, odd);
            int captured = odd && random.nextInt(3) == 0 ? random.nextInt(frame.length) : frame.length;
            frames.set(i, octets.position(), captured, frame.length, random.nextLong());
            octets.put(frame, 0, captured);
            if (plain) {
                continue;
            }
            int link = odd && random.nextInt(20) == 0 ? LinkType.RAW : LinkType.ETHERNET;
            frames.observedOn(i, link, random.nextInt(), DIRECTIONS.get(random.nextInt(DIRECTIONS.size())));
            boolean stripped = random.nextInt(4) == 0
                    && (odd || !EtherTypes.isTag(ByteBuffer.wrap(frame).getChar(12)));
            frames.strippedVlans[i] = stripped ? random.nextInt(1 << 16) : FrameBatch.NO_TAG;
        }
        byte[] all = Arrays.copyOf(octets.array(), octets.position());
        ByteBuffer exact = random.nextBoolean()
                ? ByteBuffer.wrap(all)
                : ByteBuffer.allocateDirect(all.length).put(0, all);
        frames.handTo(frame -> {}, exact, FRAMES);
        return frames;
    }

    /** Random octets, of which those that make a frame common are then set, unless it is to be odd. */
    private static byte[] frame(SplittableRandom random, boolean odd) {
        byte[] octets = new byte[LONGEST];
        random.nextBytes(octets);
        ByteBuffer out = ByteBuffer.wrap(octets).position(12);
        for (int tags = pick(random, odd, random.nextInt(3), 3); tags > 0; tags--) {
            out.putChar((char) TAGS[random.nextInt(TAGS.length)]).putChar((char) random.nextInt());
        }
        int labels = random.nextInt(4) == 0 ? pick(random, odd, random.nextInt(1, 3), 3) : 0;
        boolean ipv6 = random.nextBoolean();
        int type = labels > 0 ? 0x8847 : ipv6 ? 0x86dd : 0x0800;
        out.putChar((char) pick(random, odd, type, 0x0800, 0x86dd, 0x8847, 0x0806));
        for (int left = labels; left > 0; left--) {
            int label = pick(random, odd, random.nextInt(16, 1 << 20), 0, 2);
            out.putInt(label << 12 | (random.nextInt() & 0xeff) | (left == 1 ? 0x100 : 0));
        }
        int ip = out.position();
        int header = ipv6 ? 40 : 20;
        int behind = random.nextInt(odd ? 0 : 14, 100);
        int stated = pick(random, odd, behind, random.nextInt(1500), 0, -header);
        byte protocol = (byte) pick(random, odd, random.nextBoolean() ? 6 : 17, 0, 1, 44, 58, 132);
        if (ipv6) {
            out.put(ip, (byte) (0x60 | random.nextInt(16))).putChar(ip + 4, (char) stated);
            out.put(ip + 6, protocol);
        } else {
            out.put(ip, (byte) pick(random, odd, 0x45, 0x44, 0x46)).putChar(ip + 2, (char) (header + stated));
            out.putChar(ip + 6, (char) pick(random, odd, random.nextInt(4) << 14, 0x2000, 1));
            out.put(ip + 9, protocol);
        }
        if (labels > 0) {
            // Addresses that cannot be taken for a pseudowire's Ethernet header, and some that can.
            out.putChar(ip + 12, (char) pick(random, odd, 0x0a00, 0x0800, 0x8100, 0x8847));
            vouchFor(out, ip, ipv6);
        }
        if (odd && random.nextInt(5) == 0) {
            octets[random.nextInt(12, ip + 10)] ^= (byte) (1 << random.nextInt(8));
        }
        return Arrays.copyOf(octets, ip + header + behind + random.nextInt(2) * 6);
    }

    /** Behind labels, random octets with the right length are not enough to pass for IP. */
    private static void vouchFor(ByteBuffer out, int ip, boolean ipv6) {
        if (ipv6) {
            out.putChar(ip + 8, (char) 0x2001).putChar(ip + 24, (char) 0x2001);
        } else {
            out.putChar(ip + 10, (char) 0);
            int sum = IntStream.range(0, 10).map(i -> out.getChar(ip + 2 * i)).sum();
            out.putChar(ip + 10, (char) (0xffff - sum % 0xffff));
        }
    }

    private static int pick(SplittableRandom random, boolean odd, int usual, int... others) {
        return odd && random.nextInt(10) == 0 ? others[random.nextInt(others.length)] : usual;
    }
}
