package io.weir.cli;

import io.weir.api.internal.Failures;
import io.weir.cli.call.Arguments;
import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Plugins;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.StandardOutput;
import io.weir.cli.console.Stderr;
import io.weir.cli.console.Stop;
import io.weir.cli.help.Help;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Runs one command, and turns whatever ends it into a line of text and an exit status. */
public final class Main implements Thread.UncaughtExceptionHandler {
    /** Adds stack traces and the library's debug log, for a bug report. */
    static final boolean DEBUG = System.getenv("WEIR_DEBUG") != null;

    private static final int SUCCESS = 0;
    private static final int FAILURE = 1;
    private static final int WRONG_CALL = 2;

    private final Commands commands = new Commands();
    private final Stop stop = new Stop();
    private final StandardOutput descriptor = new StandardOutput(stop);
    private final OutputStream out = descriptor.buffered();
    private volatile boolean threadDied;

    public static void main(String[] words) {
        Main main = new Main();
        Thread.setDefaultUncaughtExceptionHandler(main);
        main.exit(main.run(words));
    }

    void exit(int status) {
        stop.exit(status);
    }

    int run(String... words) {
        for (String word : words) {
            Stderr.hideSecretsIn(word);
        }
        try (out) {
            if (words.length == 0) {
                System.err.print(Help.overview(commands));
                return WRONG_CALL;
            }
            if (Plugins.areLoaded()) {
                Plugins.check();
            } else {
                List<Path> plugins = Plugins.namedBy(words);
                if (!plugins.isEmpty()) {
                    startAfresh(Plugins.loaderWith(plugins), words);
                    return SUCCESS;
                }
            }
            dispatch(words[0], Arrays.copyOfRange(words, 1, words.length));
            return threadDied ? FAILURE : SUCCESS;
        } catch (WrongCall e) {
            Stderr.error(describe(e));
            return WRONG_CALL;
        } catch (IOException | RuntimeException | Error e) {
            report(e);
            return descriptor.readerLeft() ? SUCCESS : FAILURE;
        }
    }

    @Override
    public void uncaughtException(Thread thread, Throwable failure) {
        threadDied = true;
        report(failure);
        stop.request();
    }

    /** Runs the loader's own copy of this class, which exits by itself. */
    private static void startAfresh(ClassLoader loader, String... words) {
        Thread.currentThread().setContextClassLoader(loader);
        try {
            LibraryLog.successor = loader.loadClass(LibraryLog.class.getName())
                    .asSubclass(System.LoggerFinder.class)
                    .getConstructor()
                    .newInstance();
            loader.loadClass(Main.class.getName())
                    .getMethod("main", String[].class)
                    .invoke(null, (Object) words);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot start with the plug-ins", e);
        }
    }

    private void dispatch(String first, String[] rest) throws IOException {
        if (first.equals("--version") || first.equals("-V")) {
            out.write(("weir " + Help.version() + "\n").getBytes(StandardCharsets.UTF_8));
            return;
        }
        Command command = commands.named(first.equals("--help") || first.equals("-h") ? "help" : first);
        Syntax syntax = command.syntax();
        Arguments arguments = Arguments.parse(syntax, rest);
        if (arguments.help()) {
            out.write(Help.of(syntax).getBytes(StandardCharsets.UTF_8));
        } else {
            command.run(new Call(commands, syntax, arguments, descriptor, stop));
        }
    }

    private static void report(Throwable failure) {
        String text = describe(failure);
        for (Throwable other : failure.getSuppressed()) {
            String more = describe(other);
            if (!text.contains(more) && !more.contains(text)) {
                text += "\n" + more;
            }
        }
        Stderr.error(text);
        if (DEBUG) {
            failure.printStackTrace(System.err);
        }
    }

    private static String describe(Throwable failure) {
        String message = failure.getMessage();
        Throwable cause = failure.getCause();
        if (cause != null && cause.toString().equals(message)) {
            return describe(cause);
        }
        if (failure instanceof FileSystemException named) {
            return named.getFile() + ": " + Failures.reason(named);
        }
        if (failure instanceof OutOfMemoryError) {
            return "out of memory (" + message + "); give Java more, as in JAVA_OPTS=-Xmx4g";
        }
        boolean foreseen = failure instanceof IOException
                || failure instanceof UncheckedIOException
                || failure instanceof WrongCall;
        if (!foreseen && Plugins.areLoaded()) {
            return "error in a plug-in or in Weir: " + Plugins.describe(failure)
                    + "; a run with WEIR_DEBUG=1 shows where";
        }
        return foreseen && message != null
                ? message
                : "internal error: " + failure + "; please report it, with the output of a run with WEIR_DEBUG=1";
    }
}
