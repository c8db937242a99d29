package io.weir.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** {@code weir help}. */
final class HelpCommand implements Command {
    @Override
    public Syntax syntax() {
        return new Syntax("help", "Show the commands, or the options of one.")
                .operands("COMMAND", 0, 1, "The command to explain.")
                .example("weir help probe", "The same as weir probe --help.");
    }

    @Override
    public void run(Call call) throws IOException {
        String text = call.operands().isEmpty()
                ? Help.overview()
                : Help.of(Commands.named(call.operands().get(0)).syntax());
        call.out().write(text.getBytes(StandardCharsets.UTF_8));
    }
}
