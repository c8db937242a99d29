package io.weir.cli.report;

import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.Stderr;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.cli.page.Page;
import io.weir.cli.stage.StageOptions;
import io.weir.cli.sum.FlowInput;
import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code weir report}. */
public final class ReportCommand implements Command {
    private static final Option HTML = Option.of("--html", "FILE", "Where to write the page; - is standard output.");

    /** They add to a flow, and change no count. */
    private static final String EXTENSIONS = "app,media";

    private static final int NAMED_INPUTS = 3;

    @Override
    public Syntax syntax() {
        return FlowInput.describe(new Syntax("report", "Write one HTML page about the traffic.").options(HTML))
                .example(
                        "weir report office.pcap --html office.html",
                        "See traffic over time, talkers, ports and server names.")
                .example(
                        "weir report bridge.pcap --with egress --html bridge.html",
                        "See each multicast group's ports.");
    }

    @Override
    public void run(Call call) throws IOException {
        Path file = call.output(HTML);
        if (file == null) {
            throw new WrongCall("report needs --html FILE");
        }
        try (FlowInput input = new FlowInput(call)) {
            if (input.isMetered()) {
                call.assume(ExtensionOptions.WITH, EXTENSIONS);
            }
            ReportSums sums = new ReportSums(call, input.names());
            Page.checkWritable(file);
            IOException shortfall = null;
            try {
                input.drainTo(sums);
            } catch (IOException e) {
                shortfall = e;
            }
            if (shortfall == null || !sums.isEmpty()) {
                write(call, file, sums, shortfall);
            }
            if (shortfall != null) {
                throw shortfall;
            }
        }
    }

    private static void write(Call call, Path file, ReportSums sums, @Nullable IOException shortfall)
            throws IOException {
        List<String> warnings = sums.warnings();
        warnings.forEach(Stderr::warning);
        if (shortfall != null) {
            warnings.add("the input was not read in full: " + shortfall.getMessage());
        }
        TextBuffer data = new TextBuffer().put("{\"input\":").quoted(inputName(call));
        data.put(",\"where\":").quoted(call.text(StageOptions.WHERE, "")).put(",\"warnings\":[");
        for (int i = 0; i < warnings.size(); i++) {
            data.put(i == 0 ? "" : ",").quoted(warnings.get(i));
        }
        sums.putJson(data.put("],"));
        Page.write(Page.withChart(ReportCommand.class, "report", data.put('}').toString()), file, call.out());
    }

    /** A page is passed on, so it names no folder and no URL's settings. */
    private static String inputName(Call call) {
        List<String> names = call.operands().stream()
                .map(operand -> operand.contains("://")
                        ? operand.replaceFirst("[:].*", "") + " listener"
                        : operand.replaceFirst("(?s).*/(?=.)", ""))
                .map(name -> name.equals("-") ? "standard input" : name)
                .toList();
        if (names.isEmpty()) {
            return "live capture";
        }
        String first = String.join(", ", names.subList(0, Math.min(NAMED_INPUTS, names.size())));
        return names.size() > NAMED_INPUTS ? first + " and " + (names.size() - NAMED_INPUTS) + " more" : first;
    }
}
