package io.weir.cli.print;

import io.weir.api.Exporter;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.call.Option;
import io.weir.cli.call.Registrations;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The options that choose how flows are printed. */
public final class Printing {
    private static final Option FIELDS = Option.of(
            "--fields",
            "A,B",
            "The columns to print, such as source,destinationPort,octets,egress, or any element's name.");
    private static final List<OutputFormat> FORMATS = new ArrayList<>();

    static {
        ServiceLoader.load(OutputFormat.class, Registrations.of(OutputFormat.class))
                .forEach(FORMATS::add);
    }

    public static final List<Option> FLAGS = flags();
    public static final List<Option> OPTIONS = options();

    private final Call call;
    private @Nullable OutputFormat chosen;
    private List<QueryColumn> columns = List.of();

    /** A format on the command line wins over one in the configuration file. */
    public Printing(Call call) {
        this.call = call;
        for (OutputFormat format : FORMATS) {
            Option flag = format.flag();
            if (!call.flag(flag)) {
                continue;
            }
            if (chosen != null && call.isFromFile(chosen.flag()) == call.isFromFile(flag)) {
                throw call.wrong(flag, chosen.flag().name() + " is given too; choose one");
            }
            chosen = chosen == null || !call.isFromFile(flag) ? format : chosen;
        }
    }

    private static List<Option> flags() {
        List<Option> all = new ArrayList<>();
        for (OutputFormat format : FORMATS) {
            all.add(format.flag());
        }
        return List.copyOf(all);
    }

    private static List<Option> options() {
        List<Option> all = new ArrayList<>(FLAGS);
        all.add(FIELDS);
        return List.copyOf(all);
    }

    /** An option that asks for printing, from the command line if one there does. */
    public @Nullable Option asked() {
        boolean byFields = call.has(FIELDS) && (chosen == null || call.isFromFile(chosen.flag()));
        return byFields ? FIELDS : chosen == null ? null : chosen.flag();
    }

    public boolean isForPeople() {
        return format().equals(FORMATS.get(0));
    }

    /** The chosen format, or else the first, which is the one for people. */
    public OutputFormat format() {
        return chosen != null ? chosen : FORMATS.get(0);
    }

    public void loadColumns(ElementNames names) {
        if (call.has(FIELDS)) {
            columns = names.parse(call, FIELDS, QueryColumn::parseAll);
        }
    }

    public Exporter open(Function<OutputStream, Exporter> byDefault) {
        if (!columns.isEmpty()) {
            return new ColumnPrinter(call.out(), columns, format());
        }
        return chosen != null ? chosen.wholeRecords(call.out()) : byDefault.apply(call.out());
    }
}
