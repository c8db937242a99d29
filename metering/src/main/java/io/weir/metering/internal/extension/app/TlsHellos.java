package io.weir.metering.internal.extension.app;

import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.u32;
import static io.weir.api.internal.Octets.u8;

import io.weir.metering.Flow;
import org.jspecify.annotations.Nullable;

/** Lists the hellos of TLS (RFC 8446 section 4.1), in its own records or in QUIC's. Results are those of a {@link Stream}. */
final class TlsHellos {
    static final int CHANGE_CIPHER_SPEC = 20;
    static final int HANDSHAKE = 22;

    private static final int NOT_QUIC = 0;
    private static final int RECORD_HEADER = 5;
    private static final int MAX_RECORD = 1 << 14;
    private static final int CLIENT_HELLO = 1;
    private static final int SERVER_HELLO = 2;
    private static final int MESSAGE_HEADER = 4;
    private static final int VERSION_END = MESSAGE_HEADER + 2;
    private static final int RANDOM_END = VERSION_END + 32;

    private static final int SUPPORTED_VERSIONS = 43;

    private final Listing listing;
    private final byte[] message = new byte[Reassembly.WINDOW];

    /** Made for the first hello, as loading its hash function takes time. */
    private @Nullable Ja4 ja4;

    // The hello being read, and where the data of the extension last found ends.
    private byte[] octets = message;
    private int extensions;
    private int end;
    private int dataEnd;

    TlsHellos(Listing listing) {
        this.listing = listing;
    }

    /** Reads the records that hold a hello, or the ChangeCipherSpec that may come before a second one. */
    int readRecords(Flow flow, byte[] stream, int from, int to, boolean last) {
        int at = from;
        int length = 0;
        while (at + RECORD_HEADER <= to && length < message.length) {
            int recordLength = u16(stream, at + 3);
            if (stream[at + 1] != 3 || recordLength == 0 || recordLength > MAX_RECORD) {
                return Stream.UNKNOWN;
            }
            if (stream[at] != HANDSHAKE) {
                return at == from && recordLength == 1 ? RECORD_HEADER + 1 : Stream.UNKNOWN;
            }
            at += RECORD_HEADER;
            int copied = Math.min(Math.min(recordLength, to - at), message.length - length);
            System.arraycopy(stream, at, message, length, copied);
            length += copied;
            at += recordLength;
            int result = readHello(flow, NOT_QUIC, message, 0, length, false);
            if (result != Stream.INCOMPLETE) {
                return result == Stream.UNKNOWN ? result : at - from;
            }
        }
        return last && readHello(flow, NOT_QUIC, message, 0, length, true) > 0 ? at - from : Stream.INCOMPLETE;
    }

    /** Reads a handshake message that is a hello. */
    int readHello(Flow flow, int quicVersion, byte[] hello, int from, int to, boolean last) {
        if (to - from < VERSION_END) {
            return Stream.INCOMPLETE;
        }
        int type = hello[from];
        int length = MESSAGE_HEADER + (int) (u32(hello, from) & 0xff_ffff);
        int version = u16(hello, from + MESSAGE_HEADER);
        // Drafts of TLS 1.3 had versions 0x7fNN. The tests are strict since encrypted handshake records come here too.
        boolean known = (version >= 0x0300 && version <= 0x0304) || version >>> 8 == 0x7f;
        if ((type != CLIENT_HELLO && type != SERVER_HELLO) || !known || length <= RANDOM_END || length > 0xffff) {
            return Stream.UNKNOWN;
        }
        if (to - from < length && !last) {
            return Stream.INCOMPLETE;
        }
        octets = hello;
        end = Math.min(to, from + length);
        Draft draft = listing.draft();
        if (quicVersion != NOT_QUIC) {
            draft.number(Integer.toUnsignedLong(quicVersion));
        }
        if (type == CLIENT_HELLO) {
            boolean quic = quicVersion != NOT_QUIC;
            int offered = clientHello(draft, version, from + RANDOM_END);
            if (end == from + length && fingerprint(draft, quic, offered, from + RANDOM_END)) {
                listing.addMessage(flow, quic ? Item.QUIC_WHOLE_CLIENT_HELLO : Item.TLS_WHOLE_CLIENT_HELLO);
            } else {
                listing.addMessage(flow, quic ? Item.QUIC_CLIENT_HELLO : Item.TLS_CLIENT_HELLO);
            }
        } else {
            serverHello(draft, version, from + RANDOM_END);
            listing.addMessage(flow, quicVersion == NOT_QUIC ? Item.TLS_SERVER_HELLO : Item.QUIC_SERVER_HELLO);
        }
        return length;
    }

    /** Returns the highest version that it offers. */
    private int clientHello(Draft draft, int legacyVersion, int sessionId) {
        int cipherSuites = skipVector(sessionId, 1);
        int compressionMethods = skipVector(cipherSuites, 2);
        extensions = skipVector(compressionMethods, 1) + 2;

        int highest = 0;
        for (int at = find(SUPPORTED_VERSIONS) + 1; at + 2 <= dataEnd; at += 2) {
            int version = u16(octets, at);
            highest = !Ja4.isGrease(version) && rank(version) > rank(highest) ? version : highest;
        }
        int offered = highest == 0 ? legacyVersion : highest;
        draft.number(offered);

        // A list's length, the type host_name, and the name's length.
        int name = find(Ja4.SERVER_NAME) + 5;
        boolean named = name <= dataEnd && octets[name - 3] == 0 && name + u16(octets, name - 2) <= dataEnd;
        draft.text(octets, name, named ? name + u16(octets, name - 2) : name);
        protocols(draft);
        return offered;
    }

    /** Adds the JA4 of the client hello just read, unless its lengths do not add up. */
    private boolean fingerprint(Draft draft, boolean quic, int version, int sessionId) {
        // A hello may end before the length of its extensions.
        int cipherSuites = skipVector(sessionId, 1);
        int compressionMethods = skipVector(cipherSuites, 2);
        boolean bare = compressionMethods < end && extensions == end + 2;
        if (!bare && (extensions > end || extensions + u16(octets, extensions - 2) != end)) {
            return false;
        }
        if (ja4 == null) {
            ja4 = new Ja4();
        }
        return ja4.write(quic, version, octets, cipherSuites, Math.min(extensions, end), end, draft.fingerprint());
    }

    /** Puts the drafts of TLS 1.3, whose numbers are high, between 1.2 and 1.3. */
    private static int rank(int version) {
        return version >>> 8 > 3 ? (0x0303 << 16) + version : version << 16;
    }

    private void serverHello(Draft draft, int legacyVersion, int sessionId) {
        boolean earlyDraft = legacyVersion >>> 8 == 0x7f;
        int cipherSuite = earlyDraft ? sessionId : skipVector(sessionId, 1);
        extensions = cipherSuite + (earlyDraft ? 4 : 5);
        int selected = find(SUPPORTED_VERSIONS);
        draft.number(selected + 2 <= dataEnd ? u16(octets, selected) : legacyVersion);
        draft.number(cipherSuite + 2 <= end ? u16(octets, cipherSuite) : 0);
        protocols(draft);
    }

    private void protocols(Draft draft) {
        for (int at = find(Ja4.ALPN) + 2; at < dataEnd && at + u8(octets, at) < dataEnd; at += 1 + u8(octets, at)) {
            draft.text(octets, at + 1, at + 1 + u8(octets, at));
        }
    }

    private int skipVector(int at, int lengthOctets) {
        if (at + lengthOctets > end) {
            return end;
        }
        return at + lengthOctets + (lengthOctets == 1 ? u8(octets, at) : u16(octets, at));
    }

    /** Returns where an extension's data starts, and notes where it ends. One that is absent has no data. */
    private int find(int type) {
        for (int at = extensions; at + 4 <= end; at += 4 + u16(octets, at + 2)) {
            if (u16(octets, at) == type) {
                dataEnd = Math.min(end, at + 4 + u16(octets, at + 2));
                return at + 4;
            }
        }
        dataEnd = 0;
        return 0;
    }
}
