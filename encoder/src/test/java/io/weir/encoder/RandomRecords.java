package io.weir.encoder;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** Writes random nested records, and tells what it wrote as a flat list of words. */
final class RandomRecords {
    /** Every type, with IANA's element where the list needs one and otherwise with an enterprise's. */
    private static final List<InformationElement> SCALARS = new ArrayList<>();

    private static final List<InformationElement> LISTS = List.of(
            Iana.BASIC_LIST,
            Iana.SUB_TEMPLATE_LIST,
            Iana.SUB_TEMPLATE_MULTI_LIST,
            Iana.BGP_SOURCE_COMMUNITY_LIST,
            own(DataType.SUB_TEMPLATE_LIST));

    static {
        for (DataType type : DataType.values()) {
            if (!type.isList()) {
                SCALARS.add(own(type));
            }
        }
        SCALARS.addAll(List.of(Iana.EGRESS_INTERFACE, Iana.INTERFACE_NAME, Iana.OCTET_DELTA_COUNT.reverse()));
    }

    private final Random random;
    private final List<Template> templates = new ArrayList<>();

    /** Whether to keep to what ipfixDump 2.4.1 reads and prints faithfully. */
    private final boolean tame;

    private List<String> words = new ArrayList<>();

    RandomRecords(long seed, boolean tame) {
        random = new Random(seed);
        this.tame = tame;
        for (int i = 0; i < 5; i++) {
            Template.Builder builder = Template.builder();
            for (int field = random.nextInt(5); field >= 0; field--) {
                builder.field(field(false));
            }
            templates.add(builder.build());
        }
    }

    private static InformationElement own(DataType type) {
        return InformationElement.builder(32473, 100 + type.code(), "my_" + type, type)
                .build();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private FieldSpecifier field(boolean inBasicList) {
        if (random.nextInt(3) == 0) {
            FieldSpecifier list = any(LISTS).specifier();
            return random.nextInt(4) == 0 ? list.shortPrefix() : list;
        }
        InformationElement element = any(SCALARS);
        DataType type = element.type();
        boolean integer = type.isUnsigned() || type.isSigned();
        if (tame
                && !(integer
                        ? type != DataType.UNSIGNED256
                        : type == DataType.IPV4_ADDRESS || type == DataType.STRING)) {
            return field(inBasicList);
        }
        if (random.nextBoolean() || (tame && (inBasicList || !type.isUnsigned()))) {
            return element.specifier();
        }
        if (type.length() == FieldSpecifier.VARIABLE_LENGTH) {
            return random.nextBoolean() ? element.specifier().longPrefix() : element.withLength(1 + random.nextInt(9));
        }
        return element.withLength(
                integer ? 1 + random.nextInt(type.length()) : type == DataType.FLOAT64 ? 4 : type.length());
    }

    /** Writes a record, all but the commit. */
    List<String> write(RecordWriter out) {
        words = new ArrayList<>();
        Template template = any(templates);
        writeFields(out.begin(template), template, 0);
        return words;
    }

    private void writeFields(RecordWriter out, Template template, int depth) {
        for (FieldSpecifier field : template.fields()) {
            if (field.element().type().isList()) {
                writeList(out, field, depth + 1);
            } else {
                words.add(field.element() + "=" + writeScalar(out, field));
            }
        }
    }

    private void writeList(RecordWriter out, FieldSpecifier field, int depth) {
        ListSemantic semantic = any(List.of(ListSemantic.values()));
        DataType type = field.element().type();
        words.add(type + " " + semantic);
        if (type == DataType.SUB_TEMPLATE_MULTI_LIST) {
            out.beginMultiList(semantic);
        }
        for (int blocks = type == DataType.SUB_TEMPLATE_MULTI_LIST ? random.nextInt(3) : 1; blocks > 0; blocks--) {
            Template items = type == DataType.BASIC_LIST ? field(true).asTemplate() : any(templates);
            switch (type) {
                case BASIC_LIST -> out.beginBasicList(semantic, items.fields().get(0));
                case SUB_TEMPLATE_LIST -> out.beginSubTemplateList(semantic, items);
                default -> out.beginBlock(items);
            }
            words.add("block " + items.fields());
            for (int count = words.size() > 200 ? 0 : random.nextInt(Math.max(1, 6 - depth)); count > 0; count--) {
                writeFields(out, items, depth);
            }
        }
        words.add("end");
        out.endList();
    }

    private Object writeScalar(RecordWriter out, FieldSpecifier field) {
        int length = field.length();
        long bits = random.nextLong();
        long nanos = random.nextLong(4_000_000_000_000_000_000L);
        DataType type = field.element().type();
        switch (type) {
            case OCTET_ARRAY, UNSIGNED256, IPV6_ADDRESS -> {
                if (type == DataType.UNSIGNED256 && length <= Long.BYTES) {
                    break;
                }
                byte[] octets = new byte[length == FieldSpecifier.VARIABLE_LENGTH ? variableLength() : length];
                random.nextBytes(octets);
                out.octets(octets);
                return HexFormat.of().formatHex(octets);
            }
            case STRING -> {
                String text = length != FieldSpecifier.VARIABLE_LENGTH
                        ? "f".repeat(random.nextInt(length + 1))
                        : (tame ? "" : any(List.of("", "é", "水", "\uD83C\uDF0A"))) + "v".repeat(variableLength());
                out.string(text);
                return text;
            }
            case FLOAT32, FLOAT64 -> {
                double value = length == Float.BYTES ? (double) random.nextFloat() : random.nextGaussian();
                out.floating(value);
                return value;
            }
            case BOOLEAN -> {
                out.bool(bits < 0);
                return bits < 0;
            }
            case MAC_ADDRESS -> {
                out.macAddress(bits >>> 16);
                return bits >>> 16;
            }
            case IPV4_ADDRESS -> {
                out.ipv4((int) bits);
                return ((bits >>> 24) & 255) + "." + ((bits >>> 16) & 255) + "." + ((bits >>> 8) & 255) + "."
                        + (bits & 255);
            }
            case DATE_TIME_SECONDS, DATE_TIME_MILLISECONDS, DATE_TIME_MICROSECONDS, DATE_TIME_NANOSECONDS -> {
                out.epochNanos(nanos);
                return nanos - nanos % (long) Math.pow(1000, DataType.DATE_TIME_NANOSECONDS.code() - type.code());
            }
            default -> {}
        }
        int shift = Long.SIZE - Byte.SIZE * length;
        if (type.isSigned()) {
            out.signed(bits >> shift);
            return bits >> shift;
        }
        out.unsigned(bits >>> shift);
        return Long.toUnsignedString(bits >>> shift);
    }

    private int variableLength() {
        return random.nextInt(20) == 0 ? 250 + random.nextInt(10) : random.nextInt(8);
    }

    /** The words of a record that was read. */
    static List<String> wordsOf(DataRecord record) {
        List<String> words = new ArrayList<>();
        for (int i = 0; i < record.template().fields().size(); i++) {
            InformationElement element = record.template().fields().get(i).element();
            if (!element.type().isList()) {
                words.add(element + "=" + scalar(record, i, element.type()));
                continue;
            }
            RecordList list = record.list(i);
            words.add(list.type() + " " + list.semantic());
            while (list.nextBlock()) {
                words.add("block " + list.template().fields());
                while (list.nextInBlock()) {
                    words.addAll(wordsOf(list.item()));
                }
            }
            words.add("end");
        }
        return words;
    }

    private static Object scalar(DataRecord record, int field, DataType type) {
        if (type.isSigned()) {
            return record.signed(field);
        }
        if ((type.isUnsigned() || type == DataType.MAC_ADDRESS) && record.length(field) <= Long.BYTES) {
            return Long.toUnsignedString(record.unsigned(field));
        }
        return switch (type) {
            case OCTET_ARRAY, UNSIGNED256, IPV6_ADDRESS -> HexFormat.of().formatHex(record.octets(field));
            case STRING -> record.string(field);
            case FLOAT32, FLOAT64 -> record.floating(field);
            case BOOLEAN -> record.bool(field);
            case IPV4_ADDRESS -> record.address(field).getHostAddress();
            default -> record.epochNanos(field);
        };
    }
}
