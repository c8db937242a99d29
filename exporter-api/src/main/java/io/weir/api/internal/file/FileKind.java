package io.weir.api.internal.file;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** What a file holds, going by its first octets, and what to tell a user who gave it in place of something else. */
public enum FileKind {
    PCAP("a pcap capture", Remedy.METER, "a1b2c3d4 d4c3b2a1 a1b23c4d 4d3cb2a1 a1b2cd34 34cdb2a1"),
    PCAPNG("a pcapng capture", Remedy.METER, "0a0d0d0a"),
    IPFIX("an IPFIX file", Remedy.DUMP, "000a"),
    NETFLOW_5("NetFlow version 5", Remedy.DUMP, "0005"),
    NETFLOW_9("NetFlow version 9", Remedy.DUMP, "0009"),
    SFLOW(
            "sFlow",
            "it carries packet samples and no flows, so set the exporter to IPFIX or NetFlow",
            "0000000500000001 0000000500000002 0000000400000001 0000000200000001"),
    NFDUMP("an nfdump flow file", "read it with nfdump", "0ca5"),

    SNOOP("a snoop capture", Remedy.CONVERT, "736e6f6f70000000"),
    NETWORK_MONITOR("a Network Monitor capture", Remedy.CONVERT, "474d4255 52545353"),
    NETXRAY("a NetXRay capture", Remedy.CONVERT, "58435000"),
    SNIFFER("a Sniffer capture", Remedy.CONVERT, "5452534e494646"),
    OMNIPEEK("an OmniPeek capture", Remedy.CONVERT, "7f766572"),

    GZIP(Compression.GZIP, "1f8b"),
    BZIP2(Compression.BZIP2, "425a68"),
    XZ(Compression.XZ, "fd377a585a00"),
    /** The second mark is that of the skippable frame with which pzstd begins. */
    ZSTD(Compression.ZSTD, "28b52ffd 502a4d18"),
    LZ4(Compression.LZ4, "04224d18"),
    ZIP("a zip archive", Remedy.UNPACK, "504b0304 504b0506"),
    SEVEN_ZIP("a 7z archive", Remedy.UNPACK, "377abcaf271c"),
    RAR("a RAR archive", Remedy.UNPACK, "52617221"),
    TAR("a tar archive", Remedy.UNPACK, ""),

    PROGRAM("a program", "", "7f454c46"),
    PDF("a PDF document", "", "25504446"),
    PNG("a PNG image", "", "89504e47"),
    JPEG("a JPEG image", "", "ffd8ff"),
    JSON("JSON", "", "7b22"),
    LFS_POINTER("a Git LFS pointer", "fetch the file with: git lfs pull", ""),
    TEXT("text", "", ""),
    EMPTY("empty", "see whether the program that should have written it failed", ""),
    UNKNOWN("of an unknown kind", "", "");

    /** Enough to reach the mark of a tar archive. */
    static final int TELLING_OCTETS = 512;

    private static final int TAR_MARK_OFFSET = 257;

    private static final class Remedy {
        static final String METER = "meter it with: weir replay FILE";
        static final String DUMP = "it holds flows already, so read it with: weir dump FILE";
        static final String CONVERT = "convert it with: editcap -F pcapng IN OUT";
        static final String UNPACK = "unpack it first";
    }

    private final String description;
    private final String remedy;
    private final String marks;
    private final @Nullable Compression compression;

    /** The marks are first octets in hex, with spaces between the alternatives. */
    FileKind(String description, String remedy, String marks) {
        this.description = description;
        this.remedy = remedy;
        this.marks = marks;
        compression = null;
    }

    /** One layer is unpacked unasked, so a user hears of these kinds only when they lie inside another. */
    FileKind(Compression compression, String marks) {
        description = "compressed twice";
        remedy = Remedy.UNPACK;
        this.marks = marks;
        this.compression = compression;
    }

    /** Whether it holds packets, in a format that Weir reads or not. */
    public boolean isCapture() {
        return remedy.equals(Remedy.METER) || remedy.equals(Remedy.CONVERT);
    }

    /** Such as "a pcap capture". */
    public String description() {
        return description;
    }

    /** What to do with such a file, or empty if it is simply the wrong one. */
    String remedy() {
        return remedy;
    }

    @Nullable
    Compression compression() {
        return compression;
    }

    /** The kind whose mark the octets begin with, or null. */
    static @Nullable FileKind marked(byte[] head) {
        String hex = HexFormat.of().formatHex(head);
        for (FileKind kind : values()) {
            for (String mark : kind.marks.split(" ", 0)) {
                if (!mark.isEmpty() && hex.startsWith(mark)) {
                    return kind;
                }
            }
        }
        return null;
    }

    /** The kind of a file that begins with no mark, from its first {@link #TELLING_OCTETS}. */
    static FileKind unmarked(byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (text.isEmpty()) {
            return EMPTY;
        }
        if (text.startsWith("ustar", TAR_MARK_OFFSET)) {
            return TAR;
        }
        if (text.startsWith("version https://git-lfs")) {
            return LFS_POINTER;
        }
        return isText(head) ? TEXT : UNKNOWN;
    }

    /** A few octets that are no UTF-8 are allowed, as the text may be Latin-1 or end inside a character. */
    private static boolean isText(byte[] head) {
        int foreign = 0;
        for (char c : new String(head, StandardCharsets.UTF_8).toCharArray()) {
            if (c < ' ' && !Character.isWhitespace(c)) {
                return false;
            }
            foreign += c == 0xfffd ? 1 : 0;
        }
        return foreign * 8 < head.length;
    }
}
