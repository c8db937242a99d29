package io.weir.cli.top;

import io.weir.cli.console.Stderr;
import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Draws the table again and again on a terminal's second screen, and leaves the first as it was. */
final class Screen implements AutoCloseable {
    private static final String ENTER = "\033[?1049h";
    private static final String CLEAR = "\033[H\033[J";
    private static final String LEAVE = "\033[?1049l";
    private static final int MOST_ROWS = 200;
    private static final int LAST_WARNINGS = 3;
    private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** Ranking holds up the flows, so it gets no more than a tenth of the time. */
    private static final int REST_FACTOR = 9;

    private final OutputStream out;
    private final TopSums sums;
    private final CountDownLatch ended = new CountDownLatch(1);
    private boolean entered;

    Screen(OutputStream out, TopSums sums) {
        this.out = out;
        this.sums = sums;
    }

    void start() {
        Thread thread = new Thread(this::refresh, "weir-screen");
        thread.setDaemon(true);
        thread.start();
    }

    private void refresh() {
        try {
            long pause = PERIOD_NANOS;
            while (!ended.await(pause, TimeUnit.NANOSECONDS)) {
                long start = System.nanoTime();
                TextBuffer table = sums.screen(MOST_ROWS);
                pause = Math.max(PERIOD_NANOS, REST_FACTOR * (System.nanoTime() - start));
                draw(table);
            }
        } catch (IOException | UncheckedIOException e) {
            Stderr.warning("the table is no longer refreshed: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void draw(TextBuffer table) throws IOException {
        if (ended.getCount() > 0) {
            if (!entered) {
                entered = true;
                write(ENTER);
            }
            List<String> held = Stderr.hold();
            for (String line : held.subList(Math.max(0, held.size() - LAST_WARNINGS), held.size())) {
                table.put(line.getBytes(StandardCharsets.UTF_8)).put('\n');
            }
            new TextBuffer().put(CLEAR).put(table).drainTo(out);
            out.flush();
        }
    }

    @Override
    public synchronized void close() throws IOException {
        ended.countDown();
        if (entered) {
            try {
                write(LEAVE);
            } finally {
                Stderr.release();
            }
        }
    }

    private void write(String controls) throws IOException {
        new TextBuffer().put(controls).drainTo(out);
        out.flush();
    }
}
