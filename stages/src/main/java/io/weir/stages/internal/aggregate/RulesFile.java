package io.weir.stages.internal.aggregate;

import io.weir.api.DataType;
import io.weir.api.ElementRegistry;
import io.weir.api.ElementSemantics;
import io.weir.api.InformationElement;
import io.weir.api.internal.Suggestions;
import io.weir.stages.internal.aggregate.Rule.Modifier;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Reads rules from TOML. It keeps track of the line that it is looking at, which any mistake is then reported with. */
public final class RulesFile {
    private static final List<String> SECTIONS = List.of("rule", "element");
    private static final List<String> RULE_KEYS =
            List.of("name", "after", "match", "keep", "mask", "aggregate", "discard");
    private static final List<String> ELEMENT_KEYS = List.of("name", "enterprise", "id", "type", "semantics");

    private ElementRegistry registry;
    private int line = 1;

    private RulesFile(ElementRegistry registry) {
        this.registry = registry;
    }

    /** The rules of a file, in the order in which they apply. */
    public static List<Rule> parse(String file, String text, ElementRegistry registry) throws IOException {
        RulesFile reader = new RulesFile(registry);
        try {
            return reader.read(Toml.parse(text));
        } catch (IllegalArgumentException e) {
            throw new IOException(Suggestions.printable(file + ":" + reader.line + ": " + e.getMessage()), e);
        }
    }

    private List<Rule> read(TomlParseResult toml) {
        if (toml.hasErrors()) {
            TomlParseError error = toml.errors().get(0);
            visit(error.position());
            throw new IllegalArgumentException(
                    "this is not valid TOML: " + error.getMessage() + "; check the line's quotes, commas and brackets");
        }
        checkKeys(toml, SECTIONS);
        TomlArray elements = tables(toml, "element");
        for (int i = 0; i < elements.size(); i++) {
            visit(elements.inputPositionOf(i));
            declare(elements.getTable(i));
        }
        TomlArray tables = tables(toml, "rule");
        RuleChains chains = new RuleChains();
        List<Rule> rules = new ArrayList<>();
        for (int i = 0; i < tables.size(); i++) {
            visit(tables.inputPositionOf(i));
            rules.add(rule(tables.getTable(i), i + 1, chains));
        }
        for (int i = 0; i < tables.size(); i++) {
            get(tables.getTable(i), "after");
            chains.check(rules.get(i));
        }
        for (int i = 0; i < tables.size(); i++) {
            visit(tables.inputPositionOf(i));
            rules.get(i).check();
        }
        return chains.inOrder();
    }

    private Rule rule(TomlTable table, int number, RuleChains chains) {
        checkKeys(table, RULE_KEYS);
        Rule rule = new Rule(table.contains("name") ? text(table, "name") : "rule" + number);
        chains.add(rule);
        for (String key : table.keySet()) {
            switch (key) {
                case "after" -> rule.after(text(table, key));
                case "match" -> readPatterns(rule, table(table, key, "{ protocolIdentifier = 6 }"));
                case "mask" -> readMasks(rule, table(table, key, "{ sourceIPv4Address = 24 }"));
                case "keep" -> readNames(rule, table, Modifier.KEEP);
                case "aggregate" -> readNames(rule, table, Modifier.AGGREGATE);
                case "discard" -> readNames(rule, table, Modifier.DISCARD);
                default -> {}
            }
        }
        return rule;
    }

    private void readPatterns(Rule rule, TomlTable patterns) {
        for (String name : patterns.keySet()) {
            Object value = get(patterns, name);
            InformationElement element = element(name);
            List<String> alternatives = new ArrayList<>();
            for (Object item : value instanceof TomlArray array ? array.toList() : List.of(value)) {
                if (!(item instanceof String || item instanceof Long || item instanceof Boolean)) {
                    throw new IllegalArgumentException(
                            "the pattern of " + name + " must be a whole number, a text in quotes, or a list of them");
                }
                alternatives.add(item.toString());
            }
            rule.match(element, alternatives);
        }
    }

    private void readMasks(Rule rule, TomlTable masks) {
        for (String name : masks.keySet()) {
            String bits = String.valueOf(get(masks, name));
            InformationElement element = element(name);
            if (!bits.matches("[-/]?[0-9]{1,18}")) {
                throw new IllegalArgumentException("the mask of " + name + " must be a prefix length, such as 24");
            }
            rule.mask(element, Long.parseLong(bits.replace("/", "")));
        }
    }

    private void readNames(Rule rule, TomlTable table, Modifier modifier) {
        Object value = get(table, modifier.word());
        List<?> names = value instanceof TomlArray array ? array.toList() : List.of(value);
        for (int i = 0; i < names.size(); i++) {
            if (value instanceof TomlArray array) {
                visit(array.inputPositionOf(i));
            }
            if (!(names.get(i) instanceof String name)) {
                throw new IllegalArgumentException(
                        "'" + modifier.word() + "' takes names of elements in quotes; write it like [\"vlanId\"]");
            }
            rule.modify(element(name), modifier);
        }
    }

    private InformationElement element(String name) {
        InformationElement element = registry.find(name.strip());
        if (element != null) {
            return element;
        }
        if (RULE_KEYS.contains(name)) {
            throw new IllegalArgumentException("'" + name + "' belongs to the rule itself; move it up, under [[rule]]");
        }
        List<String> names = new ArrayList<>();
        for (InformationElement known : registry.elements()) {
            names.add(known.name());
            if (known.isReversible()) {
                names.add(known.reverse().name());
            }
        }
        String nearest = Suggestions.nearest(name, names);
        throw new IllegalArgumentException("unknown element '" + name + "'; "
                + (nearest == null
                        ? "use IANA's name, such as sourceIPv4Address, or declare it in an [[element]]"
                        : "did you mean '" + nearest + "'?"));
    }

    /** Makes a vendor's element known. */
    private void declare(TomlTable table) {
        checkKeys(table, ELEMENT_KEYS);
        for (String key : ELEMENT_KEYS) {
            if (!table.contains(key) && !key.equals("semantics")) {
                throw new IllegalArgumentException("this [[element]] lacks '" + key + "'; add it");
            }
        }
        InformationElement.Builder element = InformationElement.builder(
                number(table, "enterprise", 1, 0xffffffffL),
                (int) number(table, "id", 0, Short.MAX_VALUE),
                text(table, "name"),
                choice(table, "type", DataType.values()));
        if (table.contains("semantics")) {
            element.semantics(choice(table, "semantics", ElementSemantics.values()));
        }
        InformationElement declared = element.build();
        InformationElement namesake = registry.find(text(table, "name"));
        if (namesake != null && !namesake.equals(declared)) {
            throw new IllegalArgumentException("another element is named '" + namesake + "'; choose a new name");
        }
        registry = registry.with(List.of(declared));
    }

    private void checkKeys(TomlTable table, List<String> known) {
        for (Map.Entry<String, Object> entry : table.entrySet()) {
            String key = entry.getKey();
            if (!known.contains(key)) {
                get(table, key);
                boolean headless = known.equals(SECTIONS) && RULE_KEYS.contains(key);
                throw new IllegalArgumentException(
                        headless
                                ? "'" + key + "' stands outside a rule; begin each rule with [[rule]]"
                                : "unknown key '" + key + "'; " + Suggestions.hint(key, known));
            }
        }
    }

    private TomlArray tables(TomlTable toml, String key) {
        if (toml.contains(key)
                && !(get(toml, key) instanceof TomlArray array
                        && array.toList().stream().allMatch(TomlTable.class::isInstance))) {
            throw new IllegalArgumentException("begin each " + key + " with [[" + key + "]], in double brackets");
        }
        return toml.getArrayOrEmpty(key);
    }

    private TomlTable table(TomlTable table, String key, String example) {
        if (get(table, key) instanceof TomlTable inner) {
            return inner;
        }
        throw new IllegalArgumentException("'" + key + "' takes a table; write it like " + key + " = " + example);
    }

    private String text(TomlTable table, String key) {
        if (get(table, key) instanceof String text) {
            return text;
        }
        throw new IllegalArgumentException("'" + key + "' takes one text; write it in quotes");
    }

    private long number(TomlTable table, String key, long least, long most) {
        if (get(table, key) instanceof Long number && number >= least && number <= most) {
            return number;
        }
        throw new IllegalArgumentException("'" + key + "' takes a number from " + least + " to " + most);
    }

    private <T> T choice(TomlTable table, String key, T[] choices) {
        String text = text(table, key);
        List<String> names = new ArrayList<>();
        for (T choice : choices) {
            if (choice.toString().equals(text)) {
                return choice;
            }
            names.add(choice.toString());
        }
        throw new IllegalArgumentException("unknown " + key + " '" + text + "'; " + Suggestions.hint(text, names));
    }

    /** The value of a key, or an empty text, and moves to its line. */
    private Object get(TomlTable table, String key) {
        visit(table.inputPositionOf(List.of(key)));
        Object value = table.get(List.of(key));
        return value == null ? "" : value;
    }

    private void visit(@Nullable TomlPosition position) {
        if (position != null) {
            line = position.line();
        }
    }
}
