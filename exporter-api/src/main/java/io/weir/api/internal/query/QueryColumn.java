package io.weir.api.internal.query;

import io.weir.api.DataType;
import io.weir.api.ElementRegistry;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Something to ask of each flow: a {@link CommonColumn} or an element, of which addresses may be cut to a prefix. */
public final class QueryColumn {
    /** In place of a prefix length: the address as it is. */
    static final int WHOLE = 255;

    private static final int DEFAULT_COLUMNS = 9;

    private final String name;
    private final @Nullable CommonColumn common;
    private final @Nullable InformationElement element;
    private final int ipv4Bits;
    private final int ipv6Bits;

    QueryColumn(
            String name,
            @Nullable CommonColumn common,
            @Nullable InformationElement element,
            int ipv4Bits,
            int ipv6Bits) {
        this.name = name;
        this.common = common;
        this.element = element;
        this.ipv4Bits = ipv4Bits;
        this.ipv6Bits = ipv6Bits;
    }

    public static List<QueryColumn> defaults() {
        List<QueryColumn> columns = new ArrayList<>();
        for (CommonColumn common : List.of(CommonColumn.values()).subList(0, DEFAULT_COLUMNS)) {
            columns.add(common.column());
        }
        return columns;
    }

    public static QueryColumn of(InformationElement element) {
        return new QueryColumn(element.name(), null, element, WHOLE, WHOLE);
    }

    /** Reads names with commas between them. */
    public static List<QueryColumn> parseAll(String text, ElementRegistry elements) {
        List<QueryColumn> columns = new ArrayList<>();
        List<String> seen = new ArrayList<>();
        int at = 0;
        for (String part : text.split(",", -1)) {
            String word = part.strip();
            int start = at + part.indexOf(word);
            if (seen.contains(word)) {
                throw new QueryMistake("'" + word + "' is named twice", text, start, word.length());
            }
            seen.add(word);
            columns.add(parse(text, start, word.length(), elements, List.of()));
            at += part.length() + 1;
        }
        return columns;
    }

    /**
     * Reads the part of a text that names a column, such as {@code source}, {@code source/24}, {@code source/24/64},
     * {@code vlanId} or {@code 9/12235}.
     *
     * @param otherWords what else would be right in this place
     */
    public static QueryColumn parse(
            String text, int start, int length, ElementRegistry elements, List<String> otherWords) {
        String word = text.substring(start, start + length);
        String[] parts = word.split("/", -1);
        if (parts.length == 2 && number(parts[0], 0xffff_ffffL) >= 0 && number(parts[1], Short.MAX_VALUE) >= 0) {
            long enterprise = Long.parseLong(parts[0]);
            int id = Integer.parseInt(parts[1]);
            InformationElement known = elements.find(enterprise, id);
            return new QueryColumn(
                    word, null, known != null ? known : InformationElement.unknown(enterprise, id), WHOLE, WHOLE);
        }
        QueryColumn plain = find(parts[0], elements);
        if (plain == null) {
            throw unknown(parts[0], text, start, elements, otherWords);
        }
        if (parts.length == 1) {
            return plain;
        }
        int ipv4 = (int) number(parts[1], parts.length == 2 ? 128 : 32);
        int ipv6 = (int) number(parts[parts.length - 1], 128);
        boolean isAddress = plain.type() == DataType.IPV4_ADDRESS || plain.type() == DataType.IPV6_ADDRESS;
        if (!isAddress || parts.length > 3 || ipv4 < 0 || ipv6 < 0) {
            String problem = isAddress
                    ? "write a prefix length such as /24, or /24/64 for IPv4 and IPv6"
                    : parts[0] + " is no address, and so has no prefix";
            throw new QueryMistake(problem, text, start + parts[0].length(), length - parts[0].length());
        }
        return new QueryColumn(word, plain.common, plain.element, ipv4, ipv6);
    }

    private static @Nullable QueryColumn find(String name, ElementRegistry elements) {
        for (CommonColumn common : CommonColumn.values()) {
            if (common.label.equals(name)) {
                return common.column();
            }
        }
        InformationElement element = elements.find(name);
        return element == null ? null : of(element);
    }

    private static QueryMistake unknown(
            String word, String text, int start, ElementRegistry elements, List<String> otherWords) {
        List<String> names = new ArrayList<>(otherWords);
        for (CommonColumn common : CommonColumn.values()) {
            names.add(common.label);
        }
        for (InformationElement element : elements.elements()) {
            names.add(element.name());
        }
        String nearest = Suggestions.nearest(inOurWords(word), names);
        String problem = word.isEmpty()
                ? "a column's name is missing"
                : "there is no column '" + word + "'; "
                        + (nearest == null
                                ? "try source, destinationPort, octets, or a name from 'weir elements'"
                                : "did you mean '" + nearest + "'?");
        return new QueryMistake(problem, text, start, word.length(), true);
    }

    /** Other tools' words, which no count of typing mistakes would lead to ours. */
    private static String inOurWords(String word) {
        return switch (word) {
            case "bytes" -> "octets";
            case "pkts" -> "packets";
            case "src", "srcip" -> "source";
            case "dst", "dstip" -> "destination";
            case "sport", "srcport" -> "sourcePort";
            case "dport", "dstport" -> "destinationPort";
            default -> word;
        };
    }

    private static long number(String digits, long most) {
        boolean plain = !digits.isEmpty() && digits.length() <= 10;
        for (int i = 0; i < digits.length(); i++) {
            plain &= digits.charAt(i) >= '0' && digits.charAt(i) <= '9';
        }
        return plain && Long.parseLong(digits) <= most ? Long.parseLong(digits) : -1;
    }

    /** As it was written. */
    public String name() {
        return name;
    }

    /** The type of its values. A column that has addresses of both versions gives that of IPv6. */
    public DataType type() {
        return common != null ? common.type : Objects.requireNonNull(element).type();
    }

    /** The same values under another name. */
    public QueryColumn named(String other) {
        return new QueryColumn(other, common, element, ipv4Bits, ipv6Bits);
    }

    public boolean isCount() {
        return type() == DataType.UNSIGNED64;
    }

    public boolean isProtocol() {
        return common == CommonColumn.PROTOCOL || Iana.PROTOCOL_IDENTIFIER.equals(element);
    }

    /** Whether its value can hang on options records, so that the exporters that sent those must be told apart. */
    public boolean needsOptions() {
        return common != null && (common.type == DataType.STRING || common.type == DataType.DATE_TIME_MILLISECONDS);
    }

    CellSource bind(Places places, boolean reverse, ExporterFacts facts) {
        return common != null
                ? masked(common.bind(places, reverse, facts))
                : ElementSource.of(this, Objects.requireNonNull(element), places, reverse);
    }

    /** For a source of one value at most. */
    CellSource masked(CellSource source) {
        if (ipv6Bits == WHOLE) {
            return source;
        }
        return (record, into) -> {
            int before = into.size();
            source.read(record, into);
            if (into.size() > before) {
                maskLast(into);
            }
        };
    }

    void maskLast(Cells cells) {
        if (ipv6Bits != WHOLE && cells.isAddress()) {
            cells.mask(cells.type() == DataType.IPV4_ADDRESS ? ipv4Bits : ipv6Bits);
        }
    }
}
