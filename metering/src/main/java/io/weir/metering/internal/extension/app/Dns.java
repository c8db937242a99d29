package io.weir.metering.internal.extension.app;

import static io.weir.api.internal.Octets.i64;
import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.u32;
import static io.weir.api.internal.Octets.u8;

import io.weir.metering.Flow;

/** Lists the questions and answers of DNS messages (RFC 1035), whose format mDNS and LLMNR share. */
final class Dns {
    private static final int HEADER = 12;
    private static final int RESPONSE = 0x8000;
    private static final int OPCODE_AND_RESERVED = 0x7840;
    private static final int INTERNET = 1;
    private static final int MAX_OPCODE = 6;
    private static final int MAX_NAME = 255;
    private static final int MAX_POINTERS = 127;
    private static final int POINTER = 0xc0;
    private static final int BAD = -1;

    private static final int A = 1;
    private static final int NS = 2;
    private static final int CNAME = 5;
    private static final int SOA = 6;
    private static final int PTR = 12;
    private static final int MX = 15;
    private static final int TXT = 16;
    private static final int AAAA = 28;
    private static final int SRV = 33;

    private final Listing listing;
    private final byte[] text = new byte[Draft.MAX_TEXT];
    private int textLength;

    // The message being read.
    private byte[] octets = text;
    private int start;
    private int end;

    Dns(Listing listing) {
        this.listing = listing;
    }

    static boolean usesPortOf(Flow flow) {
        return isPort(flow.sourcePort()) || isPort(flow.destinationPort());
    }

    private static boolean isPort(int port) {
        return port == 53 || port == 5353 || port == 5355;
    }

    /** Whether a datagram on some other port is a plain query, or the response to one, for a name in the Internet. */
    boolean isRecognisable(byte[] message, int from, int to) {
        if (to - from < HEADER || u16(message, from + 4) != 1 || (u16(message, from + 2) & OPCODE_AND_RESERVED) != 0) {
            return false;
        }
        octets = message;
        start = from;
        end = to;
        int at = readName(from + HEADER);
        // NetBIOS has the same format, with names of 32 letters.
        return at > from + HEADER + 2
                && at + 4 <= to
                && u16(message, at + 2) == INTERNET
                && message[from + HEADER] != 32;
    }

    /** Reads a message behind the length that TCP gives it. The result is as {@link Stream} explains. */
    int readFromStream(Flow flow, byte[] stream, int from, int to, boolean last) {
        if (to - from < 2 + HEADER) {
            return Stream.INCOMPLETE;
        }
        int length = u16(stream, from);
        if (!isHeader(stream, from + 2, length) || u16(stream, from + 6) > 1) {
            return Stream.UNKNOWN;
        }
        if (to - from < 2 + length && !last) {
            return Stream.INCOMPLETE;
        }
        return read(flow, stream, from + 2, Math.min(to, from + 2 + length), length) ? 2 + length : Stream.UNKNOWN;
    }

    /** Lists a message of this length as far as it is there and well-formed, and tells whether it is DNS at all. */
    boolean read(Flow flow, byte[] message, int from, int to, int length) {
        if (to - from < HEADER || !isHeader(message, from, length)) {
            return false;
        }
        octets = message;
        start = from;
        end = to;
        int flags = u16(octets, start + 2);
        int questions = u16(octets, start + 4);
        int answers = u16(octets, start + 6);
        if (questions + answers > 0 && to - from == length && readName(start + HEADER) == BAD) {
            return false;
        }
        draft().number(flags / RESPONSE).number(flags & 0xf);
        if (listing.addMessage(flow, flags >= RESPONSE ? Item.DNS_RESPONSE : Item.DNS_QUERY)) {
            int at = start + HEADER;
            for (int i = 0; i < questions + answers && at != BAD; i++) {
                at = i < questions ? question(flow, at) : answer(flow, at);
            }
        }
        return true;
    }

    /** Other protocols borrow port 53. Their octets seldom give a known opcode and counts that could fit. */
    private static boolean isHeader(byte[] message, int at, int length) {
        int records = u16(message, at + 6) + u16(message, at + 8) + u16(message, at + 10);
        boolean truncated = (message[at + 2] & 0x02) != 0;
        int least = HEADER + (5 * u16(message, at + 4)) + (truncated ? 0 : 11 * records);
        return ((message[at + 2] >> 3) & 0xf) <= MAX_OPCODE && least <= length;
    }

    private Draft draft() {
        return listing.draft().number(u16(octets, start));
    }

    private int question(Flow flow, int nameAt) {
        int at = readName(nameAt);
        if (at == BAD || at + 4 > end) {
            return BAD;
        }
        draft().text(text, 0, textLength).number(u16(octets, at));
        return listing.addPart(flow, Item.DNS_QUESTION) ? at + 4 : BAD;
    }

    private int answer(Flow flow, int nameAt) {
        int at = readName(nameAt);
        if (at == BAD || at + 10 > end) {
            return BAD;
        }
        int type = u16(octets, at);
        int data = at + 10;
        int next = data + u16(octets, at + 8);
        Draft draft = draft().text(text, 0, textLength).number(type).number(u32(octets, at + 4));
        Item item = next <= end ? readData(draft, type, data, next) : Item.DNS_OTHER_ANSWER;
        return listing.addPart(flow, item) ? next : BAD;
    }

    private Item readData(Draft draft, int type, int from, int to) {
        int length = to - from;
        if (type == A && length == 4) {
            draft.number(u32(octets, from));
            return Item.DNS_A;
        } else if (type == AAAA && length == 16) {
            draft.number(i64(octets, from)).number(i64(octets, from + Long.BYTES));
            return Item.DNS_AAAA;
        } else if (type == TXT) {
            readStrings(from, to);
            draft.text(text, 0, textLength);
            return Item.DNS_TXT;
        } else if (type == MX && length > 2) {
            return withName(draft.number(u16(octets, from)), Item.DNS_MX, from + 2, to);
        } else if (type == SRV && length > 6) {
            return withName(draft.number(u16(octets, from + 4)), Item.DNS_SRV, from + 6, to);
        }
        return switch (type) {
            case NS -> withName(draft, Item.DNS_NS, from, to);
            case CNAME -> withName(draft, Item.DNS_CNAME, from, to);
            case SOA -> withName(draft, Item.DNS_SOA, from, to);
            case PTR -> withName(draft, Item.DNS_PTR, from, to);
            default -> Item.DNS_OTHER_ANSWER;
        };
    }

    private Item withName(Draft draft, Item item, int from, int to) {
        int after = readName(from);
        if (after == BAD || after > to) {
            return Item.DNS_OTHER_ANSWER;
        }
        draft.text(text, 0, textLength);
        return item;
    }

    /** Joins the strings of a TXT record by spaces. */
    private void readStrings(int from, int to) {
        textLength = 0;
        for (int at = from; at < to && textLength < text.length; at += 1 + u8(octets, at)) {
            if (at > from) {
                text[textLength++] = ' ';
            }
            append(at + 1, Math.min(Math.min(u8(octets, at), to - at - 1), text.length - textLength));
        }
    }

    /** Spells out a name, following its pointers, and returns where it ends. The root is a dot. */
    private int readName(int from) {
        textLength = 0;
        int after = BAD;
        int pointers = 0;
        for (int at = from; at < end; ) {
            int length = u8(octets, at);
            if (length == 0) {
                if (textLength == 0) {
                    text[textLength++] = '.';
                }
                return after == BAD ? at + 1 : after;
            } else if (length >= POINTER && at + 2 <= end && pointers++ < MAX_POINTERS) {
                after = after == BAD ? at + 2 : after;
                at = start + (u16(octets, at) & 0x3fff);
            } else if ((length & POINTER) == 0 && at + length < end && textLength + length < MAX_NAME) {
                if (textLength > 0) {
                    text[textLength++] = '.';
                }
                append(at + 1, length);
                at += 1 + length;
            } else {
                break;
            }
        }
        return BAD;
    }

    private void append(int from, int length) {
        System.arraycopy(octets, from, text, textLength, length);
        textLength += length;
    }
}
