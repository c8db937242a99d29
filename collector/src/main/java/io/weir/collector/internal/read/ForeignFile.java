package io.weir.collector.internal.read;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Says what a file is that holds no IPFIX, and what to do about it. */
final class ForeignFile {
    static final int TELLING_OCTETS = 512;

    private static final String METER = "meter it with: weir replay FILE";
    private static final String UNPACK = "unpack it first";
    private static final String EXPECTED = "give a file as weir replay --to FILE writes it";

    /** A pattern for the first octets in hex, what they mark, and the remedy. */
    private static final String[][] MARKS = {
        {"a1b2(c3d4|3c4d|cd34)|(d4c3|4d3c|34cd)b2a1", "a pcap capture", METER},
        {"0a0d0d0a", "a pcapng capture", METER},
        {"0005", "NetFlow version 5", "set the exporter to IPFIX (version 10)"},
        {"0009", "NetFlow version 9", "set the exporter to IPFIX (version 10)"},
        {"0ca5", "an nfdump flow file", "read it with nfdump"},
        {"28b52ffd", "compressed with zstd", UNPACK},
        {"fd377a585a00", "compressed with xz", UNPACK},
        {"04224d18", "compressed with lz4", UNPACK},
        {"1f8b|425a68", "compressed twice", UNPACK},
        {"504b0304", "a zip archive", UNPACK},
        {".{514}7573746172", "a tar archive", UNPACK},
        {"7b22", "JSON", EXPECTED},
    };

    private ForeignFile() {}

    static String describe(byte[] head) {
        String hex = HexFormat.of().formatHex(head);
        for (String[] mark : MARKS) {
            if (hex.matches("(" + mark[0] + ").*")) {
                return sentence(mark[1], mark[2]);
            }
        }
        if (new String(head, StandardCharsets.UTF_8).matches("[\\s[^\\p{Cc}\\x{fffd}]]+\\x{fffd}?")) {
            return sentence("text", EXPECTED);
        }
        return sentence(
                "of an unknown kind (it starts with " + hex.substring(0, Math.min(hex.length(), 8)) + ")", EXPECTED);
    }

    private static String sentence(String kind, String remedy) {
        return "is " + kind + ", not an IPFIX file; " + remedy;
    }
}
