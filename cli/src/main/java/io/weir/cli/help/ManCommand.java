package io.weir.cli.help;

import io.weir.cli.call.Call;
import io.weir.cli.call.Catalog;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** {@code weir man}: the manual page, in troff, from the same words as the help. */
public final class ManCommand implements Command {
    private final StringBuilder page = new StringBuilder();
    private final Catalog catalog;

    public ManCommand(Catalog catalog) {
        this.catalog = catalog;
    }

    @Override
    public Syntax syntax() {
        return new Syntax("man", "Print the manual page.").example("weir man | man -l -", "Read it.");
    }

    @Override
    public void run(Call call) throws IOException {
        page.append(".TH WEIR 1 \"\" \"Weir " + Help.version() + "\" \"User Commands\"\n.ad l\n.nh\n");
        page.append(".SH NAME\nweir \\- meter packets into flows and export them as IPFIX\n.SH SYNOPSIS\n");
        List<Syntax> commands = catalog.all();
        for (Syntax command : commands) {
            page.append(troff(command.usage())).append("\n.br\n");
        }
        page.append("weir \\-\\-version\n.SH DESCRIPTION\n" + Help.PURPOSE);
        page.append("\nData goes to standard output, and all else to standard error.\n.SH COMMANDS\n");
        commands.forEach(this::describe);
        page.append(".SH EXIT STATUS\n" + Help.EXIT_STATUS + "\n.SH ENVIRONMENT\n");
        entry("JAVA_HOME", "The Java to use, 17 or later. Without it, the one on the PATH.");
        entry("JAVA_OPTS", "Options for the JVM, such as -Xmx2g. They override Weir's own.");
        entry("WEIR_DEBUG", "If set, errors come with stack traces, and the library's debug log is shown.");
        page.append(".SH FILES\n");
        entry("/etc/weir/weir.toml", "The options of the systemd service that the Debian package installs.");
        entry("/usr/share/doc/weir", "The manual, which describes destinations, records and extensions.");
        call.out().write(page.toString().getBytes(StandardCharsets.UTF_8));
    }

    private void describe(Syntax command) {
        page.append(".SS " + troff(command.usage()) + "\n" + troff(command.summary) + "\n");
        if (command.operands.most() > 0) {
            entry(command.operands.label(), command.operands.help());
        }
        for (Option option : command.withPlugin()) {
            String names = option.letter().isEmpty() ? option.name() : option.letter() + ", " + option.name();
            entry((names + " " + option.label()).strip(), option.help());
        }
        page.append(".PP\nExamples:\n");
        for (Syntax.Example example : command.examples) {
            entry(example.line(), example.purpose());
        }
    }

    private void entry(String term, String text) {
        page.append(".TP\n\\fB" + troff(term) + "\\fR\n" + troff(text) + "\n");
    }

    /** The leading mark keeps a line that starts with a dot from being a request. A long list may break at its commas. */
    private static String troff(String text) {
        return "\\&"
                + text.replace("\\", "\\e")
                        .replace("-", "\\-")
                        .replaceAll(",(?=\\S)", ",\\\\:")
                        .replace("'", "\\(aq")
                        .replace("\"", "\\(dq");
    }
}
