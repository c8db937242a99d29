package io.weir.api.internal;

/** Well-formed UTF-8, checked and written without allocating. */
public final class Utf8 {
    private Utf8() {}

    /** The encoded length of a text, or -1 if it holds a lone surrogate. */
    public static int length(CharSequence text) {
        int length = 0;
        for (int i = 0; i < text.length(); ) {
            int character = Character.codePointAt(text, i);
            if (character >= Character.MIN_SURROGATE && character <= Character.MAX_SURROGATE) {
                return -1;
            }
            length += length(character);
            i += Character.charCount(character);
        }
        return length;
    }

    public static void encode(CharSequence text, byte[] octets, int offset) {
        int at = offset;
        for (int i = 0; i < text.length(); ) {
            int character = Character.codePointAt(text, i);
            int more = length(character) - 1;
            octets[at++] = (byte) (more == 0 ? character : (0xff80 >> more) | (character >> (6 * more)));
            while (more-- > 0) {
                octets[at++] = (byte) (0x80 | ((character >> (6 * more)) & 0x3f));
            }
            i += Character.charCount(character);
        }
    }

    /** The length of the character that starts here, or 0 if it is ill-formed or runs past the end. */
    public static int characterLength(byte[] octets, int at, int end) {
        int first = octets[at] & 0xff;
        if (first < 0x80) {
            return 1;
        }
        int length = Integer.numberOfLeadingZeros(~first << 24);
        if (length < 2 || length > 4 || length > end - at) {
            return 0;
        }
        int character = first & (0x7f >> length);
        for (int i = 1; i < length; i++) {
            if ((octets[at + i] & 0xc0) != 0x80) {
                return 0;
            }
            character = character << 6 | (octets[at + i] & 0x3f);
        }
        boolean surrogate = character >= Character.MIN_SURROGATE && character <= Character.MAX_SURROGATE;
        return length(character) == length && !surrogate && character <= Character.MAX_CODE_POINT ? length : 0;
    }

    public static boolean isWellFormed(byte[] octets, int offset, int length) {
        int end = offset + length;
        for (int at = offset, step; at < end; at += step) {
            step = characterLength(octets, at, end);
            if (step == 0) {
                return false;
            }
        }
        return true;
    }

    private static int length(int character) {
        return character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    }
}
