package io.weir.examples;

import io.weir.collector.IpfixListener;
import io.weir.collector.IpfixReader;
import io.weir.collector.RecordPrinter;
import java.io.IOException;

/** Prints as JSON what exporters send, until it is ended: {@code Listen udp://:4739}. */
public final class Listen {
    private Listen() {}

    public static void main(String[] args) throws IOException {
        RecordPrinter printer = RecordPrinter.json(System.out);
        try (IpfixListener listener = IpfixListener.open(args[0]);
                IpfixReader reader = IpfixReader.to(printer)) {
            System.err.println("listening on " + listener);
            listener.run(reader);
        }
    }
}
