package io.weir.cli.call;

import io.weir.api.Deadline;
import io.weir.api.internal.Quantities;
import io.weir.api.internal.Secrets;
import io.weir.api.internal.Suggestions;
import io.weir.api.internal.Url;
import io.weir.cli.console.StandardOutput;
import io.weir.cli.console.Stop;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of a command: its options, files, output and end. A bad value throws a {@link WrongCall} that names the
 * option, or the file and line.
 */
public final class Call {
    private final Map<String, List<OptionValue>> values;
    private final String command;
    private final List<String> operands;
    private final StandardOutput out;
    private final Stop stop;
    private final FileClaims files = new FileClaims();

    public Call(Catalog catalog, Syntax syntax, Arguments arguments, StandardOutput out, Stop stop) throws IOException {
        command = syntax.name;
        values = arguments.values();
        operands = arguments.operands();
        this.out = out;
        this.stop = stop;
        Path config = input(Syntax.CONFIG);
        if (config != null) {
            ConfigFile.read(config, syntax, catalog).forEach(values::putIfAbsent);
        }
    }

    public String command() {
        return command;
    }

    public List<String> operands() {
        return operands;
    }

    /** Whether the option has a value. Ask {@link #flag} about a flag, which can be given as false. */
    public boolean has(Option option) {
        return !values(option).isEmpty();
    }

    /** Whether the option's value stands in the configuration file, which may be meant for other calls as well. */
    public boolean isFromFile(Option option) {
        return has(option) && !values(option).get(0).place().isEmpty();
    }

    /** Gives an option a default of this call's own, and returns whether that holds. */
    public boolean assume(Option option, String text) {
        return values.putIfAbsent(option.name(), List.of(new OptionValue(text, ""))) == null;
    }

    public boolean flag(Option option) {
        return Boolean.parseBoolean(text(option, "false"));
    }

    public String text(Option option, String otherwise) {
        List<OptionValue> given = values(option);
        return given.isEmpty() ? otherwise : given.get(0).text();
    }

    /** One of the option's choices. */
    public String choice(Option option, String otherwise) {
        return parse(option, text -> oneOf(text, option.choices()), otherwise);
    }

    public long number(Option option, long least, long most, long otherwise) {
        return has(option)
                ? parse(option, text -> Quantities.number(option.key(), text, least, most), otherwise)
                : otherwise;
    }

    public Duration duration(Option option, Duration otherwise) {
        return has(option) ? parse(option, text -> Quantities.duration(option.key(), text), otherwise) : otherwise;
    }

    /** The option's value, by a parser that throws {@link IllegalArgumentException}. */
    public <T> T parse(Option option, Function<String, T> parser, T otherwise) {
        List<T> all = parseAll(option, parser);
        return all.isEmpty() ? otherwise : all.get(0);
    }

    /** The same for every value of an option that repeats. */
    public <T> List<T> parseAll(Option option, Function<String, T> parser) {
        List<T> parsed = new ArrayList<>();
        for (OptionValue value : values(option)) {
            try {
                parsed.add(parser.apply(value.text()));
            } catch (IllegalArgumentException e) {
                throw value.wrong(option, String.valueOf(e.getMessage()));
            }
        }
        return parsed;
    }

    /** Hands each value, if there is any, to a setter that throws {@link IllegalArgumentException}. */
    public void apply(Option option, Consumer<String> setter) {
        parseAll(option, text -> {
            setter.accept(text);
            return text;
        });
    }

    /** Refuses the value of an option that was given. */
    public WrongCall wrong(Option option, String reason) {
        return values(option).get(0).wrong(option, reason);
    }

    /** The file that the option names, declared as by {@link #reads}. */
    @Nullable
    public Path input(Option option) {
        return has(option) ? reads(text(option, "")) : null;
    }

    /** The file for a report that the option names, declared as by {@link #writes}. It may not replace an export. */
    @Nullable
    public Path output(Option option) {
        return has(option) ? files.report(path(text(option, ""))) : null;
    }

    /** Declares an input, where {@code -} is standard input, and refuses it if it is also an output. */
    public Path reads(String file) {
        return files.input(path(file));
    }

    /** Declares an output, where {@code -} is standard output, and refuses a capture or a file in use. It creates nothing. */
    public Path writes(String file) {
        return files.output(path(file));
    }

    /** Buffered standard output, which is flushed at the end. If its reader leaves, the command stops quietly. */
    public OutputStream out() {
        return out.buffered();
    }

    /** What lies under {@link #out}. */
    public StandardOutput standardOutput() {
        return out;
    }

    /**
     * Runs the action on SIGINT or SIGTERM, or when standard output fails. It must not block, and must make the
     * command flush and return, which the process then waits for.
     */
    public void onStop(Runnable action) {
        stop.add(deadline -> action.run());
    }

    /** As {@link #onStop}, for a part that takes the deadline which that event starts. All parts get the same. */
    public void onDeadline(Consumer<Deadline> part) {
        stop.add(part);
    }

    /** Whether some part has asked to hear of a stop. Until then a signal ends the process at once. */
    public boolean catchesSignals() {
        return stop.hasActions();
    }

    /** Sets how long the command may take to stop. */
    public void allowToStop(Duration time) {
        stop.allow(time);
    }

    /** Whether an input is a pipe, so that the command may run for as long as its writer does. */
    public boolean readsPipe() {
        return files.hasPipeInput();
    }

    /** Whether one of the events of {@link #onStop} has happened. */
    public boolean stopped() {
        return stop.requested();
    }

    public static String oneOf(String text, List<String> choices) {
        if (!choices.contains(text)) {
            throw new IllegalArgumentException("'" + text + "' is unknown; " + Suggestions.hint(text, choices));
        }
        return text;
    }

    private List<OptionValue> values(Option option) {
        List<OptionValue> given = values.getOrDefault(option.name(), List.of());
        return option.repeats() || given.size() < 2 ? given : given.subList(given.size() - 1, given.size());
    }

    static Path path(String file) {
        if (file.isEmpty()) {
            throw new WrongCall("a file name is empty; is a shell variable unset?");
        }
        if (Url.isUrl(file)) {
            throw new WrongCall(
                    "'" + Secrets.without(file) + "' is a URL, not a file; to export there, put --to before it");
        }
        try {
            return Path.of(file);
        } catch (InvalidPathException e) {
            throw new WrongCall("'" + file + "' cannot be a file name here; try the locale LC_ALL=C.UTF-8");
        }
    }
}
