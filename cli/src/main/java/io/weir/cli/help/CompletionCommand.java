package io.weir.cli.help;

import io.weir.cli.call.Call;
import io.weir.cli.call.Catalog;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** {@code weir completion}: a script for bash, which zsh runs too. */
public final class CompletionCommand implements Command {
    private static final String SCRIPT = """
            # Completion of the weir command, for bash and zsh: source <(weir completion)
            if [ -n "${ZSH_VERSION-}" ]; then
              autoload -U +X compinit bashcompinit && compinit && bashcompinit
            fi

            _weir() {
              local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} offers=
              if [ "$COMP_CWORD" = 1 ] || [ "${COMP_WORDS[1]}" = help ]; then
                offers='%s --help --version'
              elif [[ $word == -* ]]; then
                case ${COMP_WORDS[1]} in
            %s    esac
              else
                case "${COMP_WORDS[1]} $before" in
            %s    esac
              fi
              # Where nothing is offered, the shell offers file names.
              # shellcheck disable=SC2207
              COMPREPLY=($(compgen -W "$offers" -- "$word"))
            }
            complete -o default -F _weir weir ./weir
            """;
    private final Catalog catalog;

    public CompletionCommand(Catalog catalog) {
        this.catalog = catalog;
    }

    @Override
    public Syntax syntax() {
        return new Syntax("completion", "Print a script that teaches bash or zsh to complete weir's words.")
                .operands("SHELL", 0, 1, "bash or zsh; one script serves both.")
                .example("source <(weir completion)", "Switch it on in this shell.");
    }

    @Override
    public void run(Call call) throws IOException {
        if (!List.of("bash", "zsh").containsAll(call.operands())) {
            throw new WrongCall("there is no completion for '" + call.operands().get(0) + "'; choose bash or zsh");
        }
        StringBuilder options = new StringBuilder();
        StringBuilder values = new StringBuilder();
        for (Syntax command : catalog.all()) {
            List<String> names = new ArrayList<>();
            for (Option option : command.withPlugin()) {
                names.add(option.name());
                String offers = option.label().equals("IFACE")
                        ? "any $(ls /sys/class/net 2>/dev/null)"
                        : String.join(" ", option.choices());
                for (String name : List.of(option.name(), option.letter())) {
                    if (!offers.isEmpty() && !name.isEmpty()) {
                        values.append(branch(command.name + " " + name, offers));
                    }
                }
            }
            names.add("--help");
            options.append(branch(command.name, String.join(" ", names)));
        }
        String script = SCRIPT.formatted(String.join(" ", catalog.names()), options, values);
        call.out().write(script.getBytes(StandardCharsets.UTF_8));
    }

    private static String branch(String pattern, String offers) {
        return "      '" + pattern + "') offers=\"" + offers + "\" ;;\n";
    }
}
