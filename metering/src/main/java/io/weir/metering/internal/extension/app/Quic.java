package io.weir.metering.internal.extension.app;

import static io.weir.api.internal.Octets.u32;
import static io.weir.api.internal.Octets.u8;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Series;
import io.weir.metering.StateField;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the Initial packets in a datagram (RFC 9000 section 17.2), and hands their CRYPTO frames to the stream. */
final class Quic {
    private static final int MAX_DECRYPTED = 64;
    private static final int MAX_CONNECTION_ID = 20;
    private static final int SHORTEST_HEADER = 8;
    private static final int INITIAL = 0;
    private static final int RETRY = 3;

    private static final int PADDING = 0;
    private static final int PING = 1;
    private static final int ACK = 2;
    private static final int ACK_WITH_ECN = 3;
    private static final int CRYPTO = 6;

    /** Where the ID starts in {@link #keyedBy}. */
    private static final int ID = Integer.BYTES;

    private final Stream stream;
    private final StateField versionNumber;
    private final StateField decrypted;
    private final StateField expectedNumber;

    /** The length of the connection ID from which the keys follow, that ID, and then the one before it. */
    private final Series keyedBy;

    private @Nullable InitialProtection protection;

    // The cursor of the varints.
    private int at;
    private int end;

    Quic(ExtensionSetup setup, Stream stream, StateField versionNumber) {
        this.stream = stream;
        this.versionNumber = versionNumber;
        decrypted = setup.field("decryptedPackets", 8);
        expectedNumber = setup.lastingField("expectedPacketNumber", 64);
        keyedBy = setup.lastingSeries();
    }

    static boolean isLongHeader(byte[] octets, int from, int to) {
        return from + SHORTEST_HEADER <= to
                && octets[from] < 0
                && QuicVersion.numbered((int) u32(octets, from + 1)) != null;
    }

    /** Reads a datagram, and tells whether it began with a long header of a known version. */
    boolean read(Flow flow, byte[] octets, int from, int to) {
        int packet = from;
        while (packet + SHORTEST_HEADER <= to && octets[packet] < 0) {
            QuicVersion version = QuicVersion.numbered((int) u32(octets, packet + 1));
            if (version == null || u8(octets, packet + 5) > MAX_CONNECTION_ID) {
                break;
            }
            int type = version.packetType(octets[packet]);
            end = to;
            at = packet + 6 + octets[packet + 5];
            skip(at < to ? 1 + u8(octets, at) : 0);
            skip(type == INITIAL ? varint(octets) : 0);
            long length = varint(octets);
            if (type == RETRY || length < InitialProtection.MIN_LENGTH || length > to - at) {
                break;
            }
            int next = at + (int) length;
            if (type == INITIAL && decrypted.get(flow) < MAX_DECRYPTED) {
                decrypted.add(flow, 1);
                initial(flow, version, octets, packet, at, next);
            }
            packet = next;
        }
        return packet > from;
    }

    private void initial(Flow flow, QuicVersion version, byte[] octets, int from, int number, int to) {
        if (protection == null) {
            protection = new InitialProtection();
        }
        // The keys of both ends stay those of the ID that the client first sent to, until a Retry or a new connection.
        boolean byServer = flow.isReverse();
        long expected = expectedNumber.get(flow);
        byte[] id = connectionId(flow.forward());
        byte[] frames = id == null ? null : protection.open(version, id, byServer, expected, octets, from, number, to);
        if (frames == null && byServer && (id = connectionId(flow)) != null) {
            // The client is the reverse direction where a capture begins with the server's packet.
            frames = protection.open(version, id, false, expected, octets, from, number, to);
        }
        if (frames == null) {
            id = Arrays.copyOfRange(octets, from + 6, from + 6 + octets[from + 5]);
            frames = protection.open(version, id, false, expected, octets, from, number, to);
        }
        if (frames == null || id == null || isGivenUp(flow, id)) {
            return;
        }
        stream.load(flow);
        if (!Arrays.equals(id, connectionId(flow))) {
            stream.start(flow, 0);
            keyBy(flow, id);
            expected = 0;
        }
        expectedNumber.set(flow, Math.max(expected, protection.packetNumber() + 1));
        versionNumber.set(flow, u32(octets, from + 1));
        readFrames(flow, frames);
        stream.store(flow);
    }

    private void keyBy(Flow flow, byte[] id) {
        byte[] former = connectionId(flow);
        keyedBy.setLength(flow, ID);
        keyedBy.putInt(flow, 0, id.length);
        keyedBy.append(flow, id, 0, id.length);
        if (former != null) {
            keyedBy.append(flow, former, 0, former.length);
        }
    }

    private byte @Nullable [] connectionId(Flow flow) {
        return keyedBy.length(flow) == 0 ? null : kept(flow, ID, keyedBy.getInt(flow, 0));
    }

    /** A packet from before a Retry may come late, and must not end the hello that has begun since. */
    private boolean isGivenUp(Flow flow, byte[] id) {
        int length = keyedBy.length(flow);
        int former = length == 0 ? 0 : ID + keyedBy.getInt(flow, 0);
        return former < length && Arrays.equals(id, kept(flow, former, length - former));
    }

    private byte[] kept(Flow flow, int from, int length) {
        byte[] id = new byte[length];
        keyedBy.get(flow, from, id, 0, length);
        return id;
    }

    private void readFrames(Flow flow, byte[] frames) {
        at = 0;
        end = frames.length;
        while (at < end) {
            long type = varint(frames);
            if (type == CRYPTO) {
                long offset = varint(frames);
                long length = varint(frames);
                if (length > end - at || offset > Reassembly.WINDOW) {
                    return;
                }
                stream.add(flow, (int) offset, frames, at, at + (int) length);
                skip(length);
            } else if (type == ACK || type == ACK_WITH_ECN) {
                varint(frames);
                varint(frames);
                long ranges = varint(frames);
                for (long left = 1 + (2 * ranges) + (type == ACK ? 0 : 3); left > 0 && at < end; left--) {
                    varint(frames);
                }
            } else if (type != PADDING && type != PING) {
                return;
            }
        }
    }

    /** RFC 9000 section 16. At the end it gives 0. */
    private long varint(byte[] octets) {
        int length = at < end ? 1 << (u8(octets, at) >>> 6) : 1;
        if (length > end - at) {
            at = end;
            return 0;
        }
        long value = octets[at++] & 0x3f;
        for (int i = 1; i < length; i++) {
            value = (value << 8) | u8(octets, at++);
        }
        return value;
    }

    private void skip(long length) {
        at = (int) Math.min(end, at + length);
    }
}
