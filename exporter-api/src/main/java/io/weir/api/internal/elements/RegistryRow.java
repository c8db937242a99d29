package io.weir.api.internal.elements;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.InformationElement;
import io.weir.api.Units;
import io.weir.api.internal.Suggestions;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One entry of a registry, as text. */
final class RegistryRow {
    /** The ID bit by which an enterprise marks its reverse elements (RFC 5103 section 6.2). */
    private static final int REVERSE_BIT = 0x4000;

    enum Column {
        ID,
        ENTERPRISE,
        NAME,
        TYPE,
        SEMANTICS,
        UNITS,
        RANGE,
        DESCRIPTION,
        REVERSIBLE;

        /** The column with this CSV heading or XML tag, or null if it is of no use here. */
        static @Nullable Column named(String heading) {
            return switch (heading.replaceAll("[\\h\\s_-]", "").toLowerCase(Locale.ROOT)) {
                case "elementid", "id" -> ID;
                case "enterpriseid", "enterprise", "enterprisenumber", "pen" -> ENTERPRISE;
                case "name" -> NAME;
                case "datatype", "abstractdatatype" -> TYPE;
                case "datatypesemantics", "semantics" -> SEMANTICS;
                case "units" -> UNITS;
                case "range" -> RANGE;
                case "description" -> DESCRIPTION;
                case "reversible" -> REVERSIBLE;
                default -> null;
            };
        }
    }

    private final int line;
    private final Map<Column, String> cells = new EnumMap<>(Column.class);

    RegistryRow(int line) {
        this.line = line;
    }

    void put(@Nullable Column column, String text) {
        if (column != null) {
            cells.put(column, text.replaceAll("[\\h\\s]+", " ").strip());
        }
    }

    /** Reserved and unassigned numbers have no type. */
    boolean definesAnElement() {
        return !cell(Column.TYPE).isEmpty() && !cell(Column.NAME).isEmpty();
    }

    /** Adds its element, and any reverse twin. */
    void addTo(List<InformationElement> elements) {
        try {
            long enterprise = cell(Column.ENTERPRISE).isEmpty() ? 0 : number("enterprise", cell(Column.ENTERPRISE));
            long id = number("element ID", cell(Column.ID));
            if (id != (int) id) {
                throw new IllegalArgumentException("the element ID " + cell(Column.ID) + " is too large");
            }
            String name = cell(Column.NAME);
            elements.add(element(enterprise, (int) id, name));
            if (enterprise != 0 && id < REVERSE_BIT && cell(Column.REVERSIBLE).equalsIgnoreCase("true")) {
                String reverseName = "reverse" + Character.toUpperCase(name.charAt(0)) + name.substring(1);
                elements.add(element(enterprise, (int) id | REVERSE_BIT, reverseName));
            }
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("line " + line + ": " + e.getMessage(), e);
        }
    }

    private InformationElement element(long enterprise, int id, String name) {
        DataType type = choice("data type", cell(Column.TYPE), DataType.values());
        InformationElement.Builder element =
                InformationElement.builder(enterprise, id, name, type).description(cell(Column.DESCRIPTION));
        if (!cell(Column.SEMANTICS).isEmpty()) {
            element.semantics(choice("semantics", cell(Column.SEMANTICS), ElementSemantics.values()));
        }
        // Units only inform, and IANA adds new ones.
        for (Units units : Units.values()) {
            if (units.toString().equalsIgnoreCase(cell(Column.UNITS))) {
                element.units(units);
            }
        }
        // A type record cannot state a range that starts below zero.
        String range = cell(Column.RANGE);
        int dash = range.indexOf('-');
        if (dash > 0) {
            element.range(number("range", range.substring(0, dash)), number("range", range.substring(dash + 1)));
        }
        return element.build();
    }

    private String cell(Column column) {
        return cells.getOrDefault(column, "");
    }

    private static long number(String what, String text) {
        // A column with empty cells is often saved as decimals. Three zeros might be a thousand.
        String digits = text.strip().replaceFirst("\\.00?$", "");
        try {
            return digits.regionMatches(true, 0, "0x", 0, 2)
                    ? Long.parseUnsignedLong(digits.substring(2), 16)
                    : Long.parseUnsignedLong(digits);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("the " + what + " needs a number, not '" + digits + "'", e);
        }
    }

    private static <T> T choice(String what, String text, T[] choices) {
        List<String> names = new ArrayList<>();
        for (T choice : choices) {
            if (choice.toString().equalsIgnoreCase(text)) {
                return choice;
            }
            names.add(choice.toString());
        }
        throw new IllegalArgumentException("unknown " + what + " '" + text + "'; " + Suggestions.hint(text, names));
    }
}
