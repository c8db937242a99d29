package io.weir.cli.call;

import io.weir.api.internal.Suggestions;
import io.weir.api.internal.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Options from a TOML file. One file can serve several commands, so each passes over the keys of the others. */
final class ConfigFile {
    private final Path file;
    private final Map<String, Option> known = new HashMap<>();

    private ConfigFile(Path file) {
        this.file = file;
    }

    private ConfigFile(Path file, Syntax command, Catalog catalog) {
        this(file);
        for (Syntax other : catalog.all()) {
            if (other.options.contains(Syntax.CONFIG)) {
                other.options.forEach(option -> known.put(option.key(), option));
            }
        }
        command.options.forEach(option -> known.put(option.key(), option));
        known.remove(Syntax.CONFIG.key());
        known.put(Plugins.OPTION.key(), Plugins.OPTION);
    }

    /** The values of the command's own options, by their long names. */
    static Map<String, List<OptionValue>> read(Path file, Syntax command, Catalog catalog) throws IOException {
        Map<String, List<OptionValue>> values = new ConfigFile(file, command, catalog).read();
        if (!values.getOrDefault(Plugins.OPTION.name(), List.of()).isEmpty() && !Plugins.areLoaded()) {
            throw new WrongCall(file + ": plugin cannot come through a pipe; give --plugin on the command line");
        }
        values.keySet().retainAll(command.options.stream().map(Option::name).toList());
        return values;
    }

    /** The values of one option, before it is known which others there are. */
    static List<String> peek(Path file, Option option) throws IOException {
        if (!TextFiles.read(file).contains(option.key())) {
            return List.of();
        }
        ConfigFile config = new ConfigFile(file);
        TomlTable table = config.parse();
        Object content = table.get(List.of(option.key()));
        if (content == null) {
            return List.of();
        }
        String place = config.place(Objects.requireNonNull(table.inputPositionOf(List.of(option.key()))));
        return config.values(option, content, place).stream()
                .map(OptionValue::text)
                .toList();
    }

    private Map<String, List<OptionValue>> read() throws IOException {
        TomlTable table = parse();
        Map<String, List<OptionValue>> values = new HashMap<>();
        for (String key : table.keySet()) {
            String place = place(Objects.requireNonNull(table.inputPositionOf(List.of(key))));
            Object content = Objects.requireNonNull(table.get(List.of(key)));
            Option option = known.get(key);
            if (content instanceof TomlTable) {
                throw new WrongCall(place + ": options stand at the top of the file; remove [" + key + "]");
            }
            if (option == null) {
                String hint = Suggestions.hint(
                        key.replaceFirst("^-+", ""),
                        known.keySet().stream().sorted().toList());
                throw new WrongCall(place + ": unknown key '" + key + "'; " + hint);
            }
            values.put(option.name(), values(option, content, place));
        }
        return values;
    }

    private TomlTable parse() throws IOException {
        TomlParseResult toml = Toml.parse(TextFiles.read(file));
        if (toml.hasErrors()) {
            TomlParseError first = toml.errors().get(0);
            throw new WrongCall(place(first.position()) + ": " + first.getMessage()
                    + "; a line reads like idle-timeout = \"30s\", with text in quotes");
        }
        return toml;
    }

    private List<OptionValue> values(Option option, Object content, String place) {
        if (!(content instanceof TomlArray array)) {
            return List.of(value(option, content, place));
        }
        if (!option.repeats()) {
            throw new OptionValue("", place).wrong(option, "takes one value, not a list");
        }
        List<OptionValue> values = new ArrayList<>();
        for (int i = 0; i < array.size(); i++) {
            values.add(value(option, array.get(i), place(array.inputPositionOf(i))));
        }
        return values;
    }

    private static OptionValue value(Option option, Object content, String place) {
        OptionValue value = new OptionValue(content.toString(), place);
        if (option.isFlag() && !value.text().equals("true") && !value.text().equals("false")) {
            throw value.wrong(option, option.key() + " must be true or false, but was '" + content + "'");
        }
        if (!option.isFlag() && !(content instanceof String || content instanceof Number)) {
            throw value.wrong(option, option.key() + " must be a number or text in quotes: " + option.label());
        }
        return value;
    }

    private String place(TomlPosition position) {
        return file + ":" + position.line();
    }
}
