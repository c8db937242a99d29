package io.weir.collector.internal.print;

import io.weir.api.internal.Octets;
import io.weir.api.internal.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** UTF-8 text that is built from numbers, addresses, times and untrusted strings without allocating. */
public final class TextBuffer {
    private static final long SECONDS_PER_DAY = 86_400;

    private byte[] octets = new byte[1024];
    private int size;

    public int size() {
        return size;
    }

    public byte octetAt(int index) {
        return octets[index];
    }

    public void truncate(int newSize) {
        size = newSize;
    }

    /** Exchanges the two texts without copying. */
    void swap(TextBuffer other) {
        byte[] ownOctets = octets;
        int ownSize = size;
        octets = other.octets;
        size = other.size;
        other.octets = ownOctets;
        other.size = ownSize;
    }

    public byte[] toArray() {
        return Arrays.copyOf(octets, size);
    }

    /** Writes the text and forgets it, even if the write fails. */
    public void drainTo(OutputStream out) throws IOException {
        int length = size;
        size = 0;
        out.write(octets, 0, length);
    }

    public TextBuffer put(char ascii) {
        reserve(1);
        octets[size++] = (byte) ascii;
        return this;
    }

    public TextBuffer put(String ascii) {
        reserve(ascii.length());
        for (int i = 0; i < ascii.length(); i++) {
            octets[size++] = (byte) ascii.charAt(i);
        }
        return this;
    }

    public TextBuffer put(byte[] text) {
        return put(text, 0, text.length);
    }

    public TextBuffer put(TextBuffer text) {
        return put(text.octets, 0, text.size);
    }

    private TextBuffer put(byte[] text, int offset, int length) {
        reserve(length);
        System.arraycopy(text, offset, octets, size, length);
        size += length;
        return this;
    }

    public TextBuffer spaces(int count) {
        reserve(count);
        Arrays.fill(octets, size, size + count, (byte) ' ');
        size += count;
        return this;
    }

    public TextBuffer signed(long value) {
        return value < 0 ? put('-').unsigned(-value) : unsigned(value);
    }

    public TextBuffer unsigned(long value) {
        if (value < 0) {
            long tens = (value >>> 1) / 5;
            return unsigned(tens).digits(value - tens * 10, 1);
        }
        int count = 1;
        for (long bound = 10; count < 19 && value >= bound; bound *= 10) {
            count++;
        }
        return digits(value, count);
    }

    private TextBuffer digits(long value, int count) {
        reserve(count);
        long rest = value;
        for (int at = size + count - 1; at >= size; at--) {
            long tens = rest / 10;
            octets[at] = (byte) ('0' + (rest - tens * 10));
            rest = tens;
        }
        size += count;
        return this;
    }

    public TextBuffer hex(byte[] source, int offset, int length) {
        for (int i = 0; i < length; i++) {
            hexDigits(source[offset + i], 2);
        }
        return this;
    }

    private TextBuffer hexDigits(int value, int count) {
        reserve(count);
        for (int shift = 4 * (count - 1); shift >= 0; shift -= 4) {
            octets[size++] = (byte) "0123456789abcdef".charAt((value >> shift) & 15);
        }
        return this;
    }

    public TextBuffer mac(byte[] source, int offset) {
        for (int i = 0; i < 5; i++) {
            hexDigits(source[offset + i], 2).put(':');
        }
        return hexDigits(source[offset + 5], 2);
    }

    public TextBuffer address(InetAddress address) {
        byte[] source = address.getAddress();
        return source.length == Integer.BYTES ? ipv4(source, 0) : ipv6(source, 0);
    }

    /** An address and a port; only the address if the port is 0. */
    public TextBuffer endpoint(InetAddress address, int port) {
        boolean brackets = port != 0 && address instanceof Inet6Address;
        put(brackets ? "[" : "").address(address).put(brackets ? "]" : "");
        return port == 0 ? this : put(':').unsigned(port);
    }

    public TextBuffer ipv4(byte[] source, int offset) {
        for (int i = 0; i < 3; i++) {
            unsigned(Octets.u8(source, offset + i)).put('.');
        }
        return unsigned(Octets.u8(source, offset + 3));
    }

    /** As RFC 5952 has it: the first longest run of two or more zero groups is left out. */
    public TextBuffer ipv6(byte[] source, int offset) {
        if (Octets.i64(source, offset) == 0 && Octets.u32(source, offset + 8) == 0xffff) {
            return put("::ffff:").ipv4(source, offset + 12);
        }
        int gapEnd = -1;
        int gapLength = 1;
        for (int i = 0, run = 0; i < 8; i++) {
            run = Octets.u16(source, offset + 2 * i) == 0 ? run + 1 : 0;
            if (run > gapLength) {
                gapLength = run;
                gapEnd = i + 1;
            }
        }
        for (int i = 0; i < 8; i++) {
            if (i == gapEnd - gapLength) {
                put("::");
            } else if (i < gapEnd - gapLength || i >= gapEnd) {
                if (i > 0 && i != gapEnd) {
                    put(':');
                }
                int group = Octets.u16(source, offset + 2 * i);
                hexDigits(group, (35 - Integer.numberOfLeadingZeros(group | 1)) / 4);
            }
        }
        return this;
    }

    /** RFC 3339 in UTC, for the years 1970 to 9999, with this many digits of the fraction. */
    public TextBuffer time(long epochSeconds, long fraction, int fractionDigits) {
        // Years that start in March end with the leap day, and repeat every 400.
        long days = epochSeconds / SECONDS_PER_DAY + 719_468;
        int dayOfEra = (int) (days % 146_097);
        int yearOfEra = (dayOfEra - dayOfEra / 1460 + dayOfEra / 36_524 - dayOfEra / 146_096) / 365;
        int dayOfYear = dayOfEra - (365 * yearOfEra + yearOfEra / 4 - yearOfEra / 100);
        int monthFromMarch = (5 * dayOfYear + 2) / 153;
        long second = epochSeconds % SECONDS_PER_DAY;
        digits(days / 146_097 * 400 + yearOfEra + monthFromMarch / 10, 4).put('-');
        digits((monthFromMarch + 2) % 12 + 1, 2).put('-');
        digits(dayOfYear - (153 * monthFromMarch + 2) / 5 + 1, 2).put('T');
        digits(second / 3600, 2).put(':').digits(second / 60 % 60, 2).put(':').digits(second % 60, 2);
        return (fractionDigits == 0 ? this : put('.').digits(fraction, fractionDigits)).put('Z');
    }

    public TextBuffer quoted(String text) {
        return put('"').escaped(text).put('"');
    }

    public TextBuffer escaped(String text) {
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        return escaped(encoded, 0, encoded.length);
    }

    /** The inside of a JSON string, in which nothing can steer a terminal either. What is ill-formed becomes U+FFFD. */
    public TextBuffer escaped(byte[] text, int start, int end) {
        return escaped(text, start, end, true);
    }

    /** The same outside JSON, where quotes and backslashes stay as they are. */
    public TextBuffer printable(byte[] text, int start, int end) {
        return escaped(text, start, end, false);
    }

    private TextBuffer escaped(byte[] text, int start, int end, boolean json) {
        for (int at = start, length; at < end; at += Math.max(length, 1)) {
            length = Utf8.characterLength(text, at, end);
            int character = length == 0 ? 0xfffd : text[at] & (length == 1 ? 0x7f : 0x7f >> length);
            for (int i = 1; i < length; i++) {
                character = (character << 6) | (text[at + i] & 0x3f);
            }
            if (json && (character == '"' || character == '\\')) {
                put('\\').put((char) character);
            } else if (length == 0 || Character.isISOControl(character) || rearrangesText(character)) {
                put("\\u").hexDigits(character, 4);
            } else {
                put(text, at, length);
            }
        }
        return this;
    }

    /** Line separators, and the marks that change the direction of writing. */
    private static boolean rearrangesText(int character) {
        return (character >= 0x2028 && character <= 0x202e) || (character >= 0x2066 && character <= 0x2069);
    }

    private void reserve(int length) {
        if (length > octets.length - size) {
            octets = Arrays.copyOf(octets, 2 * (size + length));
        }
    }

    @Override
    public String toString() {
        return new String(octets, 0, size, StandardCharsets.UTF_8);
    }
}
