package io.weir.cli.help;

import io.weir.cli.call.Call;
import io.weir.cli.call.Catalog;
import io.weir.cli.call.Command;
import io.weir.cli.call.Syntax;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** {@code weir help}. */
public final class HelpCommand implements Command {
    private final Catalog catalog;

    public HelpCommand(Catalog catalog) {
        this.catalog = catalog;
    }

    @Override
    public Syntax syntax() {
        return new Syntax("help", "Show the commands, or the options of one.")
                .operands("COMMAND", 0, 1, "The command to explain.")
                .example("weir help probe", "The same as weir probe --help.");
    }

    @Override
    public void run(Call call) throws IOException {
        String text = call.operands().isEmpty()
                ? Help.overview(catalog)
                : Help.of(catalog.named(call.operands().get(0)).syntax());
        call.out().write(text.getBytes(StandardCharsets.UTF_8));
    }
}
