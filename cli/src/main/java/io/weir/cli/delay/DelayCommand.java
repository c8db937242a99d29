package io.weir.cli.delay;

import io.weir.api.internal.Failures;
import io.weir.api.internal.Quantities;
import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.console.Stderr;
import io.weir.collector.DelayMatcher;
import io.weir.collector.DelayReport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** {@code weir delay}. */
public final class DelayCommand implements Command {
    private static final Option JSON = Option.flag("--json", "Print the report as one JSON object, with every flow.");
    private static final Option HTML =
            Option.of("--html", "FILE", "Also write the report as one self-contained page, with charts.");
    private static final Option OFFSET = Option.of(
            "--offset", "TIME", "How far SECOND's clock is ahead of FIRST's, such as 1.5ms or -2s. Default: 0.");
    private static final Option WINDOW = Option.of(
            "--window",
            "TIME",
            "The longest delay to look for. Identical packets within this time count as ambiguous. Default: 5s.");

    @Override
    public Syntax syntax() {
        return new Syntax("delay", "Measure one-way delay, jitter and loss between two observation points.")
                .operands(
                        "FIRST SECOND",
                        2,
                        2,
                        "Each a capture, or an IPFIX file exported --with delay. Forward is from FIRST to SECOND.")
                .options(JSON, HTML, OFFSET, WINDOW)
                .options(ObservationPoints.OPTIONS)
                .options(ObservationPoints.TEMP)
                .example("weir delay client.pcap server.pcap", "See the delay and loss of each flow.")
                .example("weir delay a.ipfix b.ipfix --html delay.html", "Make a page for a ticket, from two exports.");
    }

    @Override
    public void run(Call call) throws IOException {
        ObservationPoints points = new ObservationPoints(call);
        ObservationPoint first = points.get(0);
        ObservationPoint second = points.get(1);
        Path page = call.output(HTML);
        boolean pageOnly = call.text(HTML, "").equals("-") && !call.flag(JSON);
        if (!pageOnly) {
            call.writes("-");
        }
        DelayMatcher.Builder settings = DelayMatcher.builder();
        call.apply(WINDOW, text -> settings.window(Quantities.duration(WINDOW.key(), text)));
        call.apply(OFFSET, text -> settings.clockOffset(signedDuration(text)));
        call.apply(ObservationPoints.TEMP, text -> settings.temporaryFolder(Path.of(text)));

        try (points;
                DelayMatcher matcher = settings.build()) {
            points.open();
            points.readInto(index -> index == 0 ? matcher.first() : matcher.second());
            DelayReport report = matcher.match();
            if (page != null) {
                ByteArrayOutputStream html = new ByteArrayOutputStream();
                report.writeHtml(html, first.shortName(second), second.shortName(first));
                if (pageOnly) {
                    html.writeTo(call.out());
                } else {
                    save(html, page);
                }
            }
            if (call.flag(JSON)) {
                report.writeJson(call.out());
            } else if (!pageOnly) {
                DelayTable.print(report, call.out());
            }
            call.out().flush();
            report.warnings().forEach(Stderr::warning);
            points.requireWhole();
        }
    }

    private static Duration signedDuration(String text) {
        Duration size = Quantities.duration(OFFSET.key(), text.replaceFirst("^[-+]", ""));
        return text.startsWith("-") ? size.negated() : size;
    }

    private static void save(ByteArrayOutputStream html, Path page) throws IOException {
        try {
            Files.write(page, html.toByteArray());
        } catch (IOException e) {
            throw new IOException("cannot write " + page + ": " + Failures.reason(e), e);
        }
    }
}
