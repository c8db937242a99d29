package io.weir.cli.call;

import java.io.IOException;

/** One of the words that may follow {@code weir}. The {@link Catalog} lists them. */
public interface Command {
    /** What it takes, from which come the parser, the help, the manual page and the shell completion. */
    Syntax syntax();

    /**
     * Reads all its options, and only then creates anything. Returning means success.
     *
     * @throws WrongCall for exit status 2
     * @throws IOException for exit status 1, with a message that gives cause and remedy
     */
    void run(Call call) throws IOException;
}
