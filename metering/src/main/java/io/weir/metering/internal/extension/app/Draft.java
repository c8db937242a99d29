package io.weir.metering.internal.extension.app;

import static io.weir.api.internal.Octets.put16;
import static io.weir.api.internal.Octets.put64;
import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.unsigned;

import io.weir.api.DataType;
import io.weir.api.internal.Utf8;

/**
 * The values of an item in the making: its numbers in the order of its template, and its texts likewise. Texts left
 * over go into the template's basicList. Each is made valid UTF-8, and the longest are cut until all fit.
 */
final class Draft {
    static final int MAX_TEXT = 1000;

    /** A server name and 32 protocol names. */
    private static final int MAX_TEXTS = 33;

    /** The most octets of an encoded item: its texts, their lengths, its numbers and its fingerprint. */
    static final int MAX_ITEM = MAX_TEXT + (2 * MAX_TEXTS) + 66 + Ja4.LENGTH;

    /** The length and header of a basicList of an enterprise's element. */
    private static final int LIST_OCTETS = 12;

    /** How much longer than its encoding an item can be in a record. */
    static final int MOST_ADDED = MAX_TEXTS + LIST_OCTETS + 1;

    /** From here on, a text's length takes three octets in a record. */
    private static final int LONG_TEXT = 255;

    private static final byte[] REPLACEMENT = {(byte) 0xef, (byte) 0xbf, (byte) 0xbd};

    private final long[] numbers = new long[8];
    private final byte[][] texts = new byte[MAX_TEXTS][MAX_TEXT];
    private final int[] lengths = new int[MAX_TEXTS];
    private final byte[] fingerprint = new byte[Ja4.LENGTH];
    private int numberCount;
    private int textCount;

    Draft clear() {
        numberCount = 0;
        textCount = 0;
        return this;
    }

    /** Adds a number, an IPv4 address or half an IPv6 address. */
    Draft number(long value) {
        numbers[numberCount++] = value;
        return this;
    }

    /** Where the fingerprint of an item that has one is to be put. */
    byte[] fingerprint() {
        return fingerprint;
    }

    /** Adds a text, unless there are too many. An octet that is no part of a character becomes U+FFFD. */
    Draft text(byte[] octets, int from, int to) {
        if (textCount == MAX_TEXTS) {
            return this;
        }
        byte[] text = texts[textCount];
        int length = 0;
        for (int at = from; at < to && length < MAX_TEXT; ) {
            if (octets[at] >= 0) {
                text[length++] = octets[at++];
                continue;
            }
            int valid = characterLength(octets, at, to);
            int written = valid == 0 ? REPLACEMENT.length : valid;
            if (length + written > MAX_TEXT) {
                break;
            }
            System.arraycopy(valid == 0 ? REPLACEMENT : octets, valid == 0 ? 0 : at, text, length, written);
            length += written;
            at += Math.max(1, valid);
        }
        lengths[textCount++] = length;
        return this;
    }

    /** The length of the character of several octets that starts here (RFC 3629 section 4), or 0. */
    private static int characterLength(byte[] octets, int at, int to) {
        int length = Integer.numberOfLeadingZeros(~octets[at] << 24);
        return length <= Math.min(4, to - at) && Utf8.isWellFormed(octets, at, length) ? length : 0;
    }

    /** Encodes the item for {@link Listing#write}, with at most so many octets of text, and returns its length. */
    int encode(Item item, int textRoom, byte[] out) {
        int longest = longestWithin(textRoom);
        int at = 0;
        int number = 0;
        int text = 0;
        out[at++] = (byte) item.number;
        for (DataType type : item.types) {
            switch (type) {
                case STRING -> at = encodeText(text++, longest, out, at);
                case BASIC_LIST -> {
                    out[at++] = (byte) (textCount - text);
                    while (text < textCount) {
                        at = encodeText(text++, longest, out, at);
                    }
                }
                case IPV6_ADDRESS -> {
                    put64(out, at, numbers[number++]);
                    put64(out, at + Long.BYTES, numbers[number++]);
                    at += type.length();
                }
                default -> {
                    put64(out, at, numbers[number++] << (Long.SIZE - (Byte.SIZE * type.length())));
                    at += type.length();
                }
            }
        }
        if (item.hasFingerprint) {
            System.arraycopy(fingerprint, 0, out, at, Ja4.LENGTH);
            at += Ja4.LENGTH;
        }
        return at;
    }

    /** Takes up an item that was encoded, and returns where it ends. */
    int decode(Item item, byte[] in, int from) {
        clear();
        int at = from + 1;
        for (DataType type : item.types) {
            if (type == DataType.STRING || type == DataType.BASIC_LIST) {
                for (int left = type == DataType.STRING ? 1 : in[at++]; left > 0; left--) {
                    text(in, at + 2, at + 2 + u16(in, at));
                    at += 2 + u16(in, at);
                }
            } else {
                for (int end = at + type.length(); at < end; at = Math.min(end, at + Long.BYTES)) {
                    number(unsigned(in, at, Math.min(Long.BYTES, type.length())));
                }
            }
        }
        if (item.hasFingerprint) {
            System.arraycopy(in, at, fingerprint, 0, Ja4.LENGTH);
            at += Ja4.LENGTH;
        }
        return at;
    }

    /** The most octets that the item takes in a record beside those of its texts. */
    int besideText(Item item) {
        int octets = item.hasFingerprint ? 1 + Ja4.LENGTH : 0;
        for (DataType type : item.types) {
            octets += type == DataType.STRING ? 0 : type == DataType.BASIC_LIST ? LIST_OCTETS : type.length();
        }
        for (int i = 0; i < textCount; i++) {
            octets += lengths[i] < LONG_TEXT ? 1 : 3;
        }
        return octets;
    }

    /** The greatest length to which texts can be cut so that all fit in the room. */
    private int longestWithin(int room) {
        int low = 0;
        int high = room;
        for (int probe = high; low < high; probe = (low + high + 1) >>> 1) {
            int sum = 0;
            for (int i = 0; i < textCount; i++) {
                sum += Math.min(lengths[i], probe);
            }
            if (sum <= room) {
                low = probe;
            } else {
                high = probe - 1;
            }
        }
        return low;
    }

    private int encodeText(int index, int longest, byte[] out, int at) {
        byte[] text = texts[index];
        int length = Math.min(lengths[index], longest);
        while (length < lengths[index] && (text[length] & 0xc0) == 0x80) {
            length--;
        }
        put16(out, at, length);
        System.arraycopy(text, 0, out, at + 2, length);
        return at + 2 + length;
    }
}
