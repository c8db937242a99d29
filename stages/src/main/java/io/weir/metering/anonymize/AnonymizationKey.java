package io.weir.metering.anonymize;

import io.weir.api.internal.TextFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;

/** The secret of Crypto-PAn: 32 octets. One key always gives an address the same pseudonym. Immutable. */
public final class AnonymizationKey {
    private static final int LENGTH = 32;

    private final byte[] octets;

    private AnonymizationKey(byte[] octets) {
        this.octets = octets;
    }

    /** The key with these 32 octets. */
    public static AnonymizationKey of(byte[] octets) {
        if (octets.length != LENGTH) {
            throw new IllegalArgumentException("a Crypto-PAn key has 32 octets, but this one has " + octets.length);
        }
        return new AnonymizationKey(octets.clone());
    }

    /**
     * Reads a key file: 32 raw octets, a line of 32 characters, or 32 octets in hex or Base64.
     *
     * @throws IOException if the file is unreadable or holds no key; the message does not show its content
     */
    public static AnonymizationKey load(Path file) throws IOException {
        byte[] content = TextFiles.octets(file);
        byte[] key = content.length == LENGTH ? content : fromText(content);
        if (key.length != LENGTH) {
            throw new IOException(file + " holds no key: it has " + content.length
                    + " octets, and a key is 32 octets, raw or in hex or Base64.\n"
                    + "Make one with: openssl rand -hex 32 > FILE");
        }
        return new AnonymizationKey(key);
    }

    /** The octets that the text stands for, or none. */
    private static byte[] fromText(byte[] content) {
        String text;
        try {
            text = TextFiles.decode("", content);
        } catch (IOException notText) {
            return new byte[0];
        }
        // Spaces at either end may belong to a line of 32 characters.
        for (String line : new String[] {text.replaceAll("^\n+|\n+$", ""), text.strip()}) {
            byte[] literal = line.getBytes(StandardCharsets.UTF_8);
            if (literal.length == LENGTH) {
                return literal;
            }
        }
        String compact = text.replaceAll("[\\s:]", "");
        if (compact.matches("(0[xX])?\\p{XDigit}{64}")) {
            return HexFormat.of().parseHex(compact, compact.length() - 2 * LENGTH, compact.length());
        }
        if (compact.matches("[\\w+/-]{43}=?")) {
            return Base64.getDecoder().decode(compact.replace('-', '+').replace('_', '/'));
        }
        return new byte[0];
    }

    byte[] octets() {
        return octets.clone();
    }
}
