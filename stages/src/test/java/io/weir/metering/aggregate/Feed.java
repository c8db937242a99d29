package io.weir.metering.aggregate;

import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.function.Consumer;

/** Writes records from lines of values. */
public final class Feed {
    private Feed() {}

    /** A template of elements and field specifiers. */
    public static Template template(Object... fields) {
        Template.Builder template = Template.builder();
        for (Object field : fields) {
            template.field(field instanceof InformationElement element ? element.specifier() : (FieldSpecifier) field);
        }
        return template.build();
    }

    /** Commits a record for each line, whose values are separated by spaces. Times are in milliseconds. */
    public static void send(RecordWriter out, Template template, String... lines) {
        for (String line : lines) {
            out.begin(template);
            String[] values = line.split(" ", -1);
            for (int i = 0; i < values.length; i++) {
                write(out, template.fields().get(i).element(), values[i]);
            }
            out.commit();
        }
    }

    @SuppressWarnings("AddressSelection")
    public static InetAddress ip(String literal) {
        try {
            return InetAddress.getByName(literal);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What the rules make of some records. */
    static Lines aggregate(Rules.Builder rules, Consumer<RecordWriter> records) {
        return aggregate(rules.build(), records);
    }

    static Lines aggregate(Rules rules, Consumer<RecordWriter> records) {
        Lines lines = new Lines();
        try (Exporter aggregator = Aggregator.builder(rules).build(lines)) {
            aggregator.advanceTo(0);
            records.accept(aggregator.newWriter());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return lines;
    }

    private static void write(RecordWriter out, InformationElement element, String value) {
        switch (element.type()) {
            case IPV4_ADDRESS, IPV6_ADDRESS -> out.address(ip(value));
            case STRING -> out.string(value);
            case BOOLEAN -> out.bool(Boolean.parseBoolean(value));
            case FLOAT32, FLOAT64 -> out.floating(Double.parseDouble(value));
            case SIGNED8, SIGNED16, SIGNED32, SIGNED64 -> out.signed(Long.parseLong(value));
            case OCTET_ARRAY, UNSIGNED256, MAC_ADDRESS ->
                out.octets(HexFormat.of().parseHex(value));
            case DATE_TIME_SECONDS, DATE_TIME_MILLISECONDS, DATE_TIME_MICROSECONDS, DATE_TIME_NANOSECONDS ->
                out.epochMillis(Long.parseLong(value));
            default -> out.unsigned(Long.parseUnsignedLong(value));
        }
    }
}
