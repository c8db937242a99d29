package io.weir.metering.internal.capture.file;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Says what a file is that is no capture, and what to do about it. */
final class ForeignFormats {
    /** Enough to reach the mark of a tar archive. */
    static final int TELLING_OCTETS = 512;

    private static final String UNPACK = "unpack it first";
    private static final String CONVERT = "convert it with: editcap -F pcapng IN OUT";
    private static final String EXPECTED = "give a file as tcpdump -w or Wireshark writes it";

    /** The first octets in hex, what they mark, and the remedy. */
    private static final String[][] MARKS = {
        {"28b52ffd", "compressed with zstd", pipe("zstd")},
        {"fd377a585a00", "compressed with xz", pipe("xz")},
        {"425a68", "compressed with bzip2", pipe("bzip2")},
        {"04224d18", "compressed with lz4", pipe("lz4")},
        {"1f8b", "compressed with gzip twice", pipe("gzip")},
        {"504b0304", "a zip archive", UNPACK},
        {"504b0506", "a zip archive", UNPACK},
        {"377abcaf271c", "a 7z archive", UNPACK},
        {"52617221", "a RAR archive", UNPACK},
        {"736e6f6f70000000", "a snoop capture", CONVERT},
        {"474d4255", "a Network Monitor capture", CONVERT},
        {"52545353", "a Network Monitor capture", CONVERT},
        {"58435000", "a NetXRay capture", CONVERT},
        {"5452534e494646", "a Sniffer capture", CONVERT},
        {"7f766572", "an OmniPeek capture", CONVERT},
        {"0ca5", "an nfdump flow file", "read it with nfdump"},
        {"000a", "an IPFIX file", "it holds flows already, so read it with: weir dump FILE"},
        {"7f454c46", "a program", EXPECTED},
        {"25504446", "a PDF document", EXPECTED},
        {"89504e47", "a PNG image", EXPECTED},
        {"ffd8ff", "a JPEG image", EXPECTED},
    };

    private ForeignFormats() {}

    static CaptureFault describe(ByteBuffer buffer, int offset, int available) {
        if (available == 0) {
            return fault("empty", "see whether the program that should have written it failed");
        }
        byte[] head = new byte[Math.min(available, TELLING_OCTETS)];
        buffer.get(offset, head);
        String hex = HexFormat.of().formatHex(head);
        for (String[] mark : MARKS) {
            if (hex.startsWith(mark[0])) {
                return fault(mark[1], mark[2]);
            }
        }
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (text.startsWith("ustar", 257)) {
            return fault("a tar archive", UNPACK);
        }
        if (text.startsWith("version https://git-lfs")) {
            return fault("a Git LFS pointer", "fetch the file with: git lfs pull");
        }
        if (isText(head)) {
            return fault("text", EXPECTED);
        }
        return fault(
                "of an unknown kind (it starts with " + hex.substring(0, Math.min(hex.length(), 8)) + ")", EXPECTED);
    }

    private static boolean isText(byte[] head) {
        for (byte octet : head) {
            if (octet >= 0 && octet < ' ' && !Character.isWhitespace(octet)) {
                return false;
            }
        }
        return new String(head, StandardCharsets.UTF_8)
                                .chars()
                                .filter(c -> c == 0xfffd)
                                .count()
                        * 8
                < head.length;
    }

    private static String pipe(String program) {
        return "unpack it, or pipe it in: " + program + " -dc FILE | weir replay -";
    }

    private static CaptureFault fault(String kind, String remedy) {
        return new CaptureFault("is " + kind + ", not a pcap or pcapng capture; " + remedy);
    }
}
