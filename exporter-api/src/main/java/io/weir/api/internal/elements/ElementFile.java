package io.weir.api.internal.elements;

import io.weir.api.InformationElement;
import io.weir.api.internal.Failures;
import io.weir.api.internal.Suggestions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads elements from a file in either of the forms in which IANA publishes its registry. */
public final class ElementFile {
    private static final int MAX_OCTETS = 16 << 20;

    private ElementFile() {}

    public static List<InformationElement> read(Path file) throws IOException {
        byte[] octets;
        try (InputStream in = Files.newInputStream(file)) {
            octets = in.readNBytes(MAX_OCTETS + 1);
        } catch (IOException e) {
            throw new IOException(Suggestions.printable(file + ": cannot read elements: " + Failures.reason(e)), e);
        }
        try {
            return parse(octets);
        } catch (IllegalArgumentException e) {
            throw new IOException(Suggestions.printable(file + ": " + e.getMessage()), e);
        }
    }

    static List<InformationElement> parse(byte[] octets) {
        if (octets.length > MAX_OCTETS) {
            throw new IllegalArgumentException("this is too large for a file of elements, which has at most 16 MiB");
        }
        String text = decode(octets);
        List<RegistryRow> rows = text.stripLeading().startsWith("<") ? XmlRows.parse(text) : CsvRows.parse(text);
        List<InformationElement> elements = new ArrayList<>();
        for (RegistryRow row : rows) {
            row.addTo(elements);
        }
        if (elements.isEmpty()) {
            throw new IllegalArgumentException(
                    "it defines no element. Each needs an element ID, a name and a data type");
        }
        return elements;
    }

    /** Spreadsheets save with a byte-order mark, some as UTF-16; or in Windows's own encoding. */
    private static String decode(byte[] octets) {
        boolean utf16 = octets.length >= 2 && octets[0] + octets[1] == (byte) 0xfe + (byte) 0xff;
        String text = new String(octets, utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        if (text.startsWith("\ufeff")) {
            return text.substring(1);
        }
        boolean wellFormed = utf16 || Arrays.equals(text.getBytes(StandardCharsets.UTF_8), octets);
        return wellFormed ? text : new String(octets, Charset.forName("windows-1252"));
    }
}
