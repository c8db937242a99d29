package io.weir.cli.chain;

import io.weir.api.Exporter;
import io.weir.collector.IpfixListener;
import io.weir.collector.IpfixReader;
import io.weir.testing.Await;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Weir's own collector, on a thread of the test. */
final class Listening implements AutoCloseable {
    private final IpfixListener listener;
    private final FutureTask<Boolean> run;

    Listening(IpfixListener listener, Exporter exporter) {
        this.listener = listener;
        run = new FutureTask<>(() -> {
            try (IpfixReader reader = IpfixReader.to(exporter)) {
                listener.run(reader);
            }
            return true;
        });
        new Thread(run, "test collector").start();
    }

    /** A port that was just closed may be held for a moment longer, as by a child process that is starting. */
    static Listening tcp(int port, Exporter exporter) {
        List<IpfixListener> opened = new ArrayList<>();
        Await.until("port " + port, () -> {
            try {
                return opened.add(IpfixListener.open("tcp://127.0.0.1:" + port));
            } catch (IOException inUse) {
                return false;
            }
        });
        return new Listening(opened.get(0), exporter);
    }

    int port() {
        return listener.address().getPort();
    }

    /** Reads what has arrived, as on SIGTERM. */
    @Override
    public void close() {
        listener.stop();
        try {
            run.get();
        } catch (InterruptedException | ExecutionException e) {
            throw new AssertionError(e);
        }
    }
}
