package io.weir.cli.console;

import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** A bar on the terminal with the rate and the time left. It appears only once a run has proved long. */
public final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 24;
    private static final long QUIET_MILLIS = 1000;
    private static final long PERIOD_MILLIS = 250;

    private final long start = System.nanoTime();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final DoubleSupplier fraction;
    private final LongSupplier frames;

    /** The fraction done is negative if the end is not known. */
    public ProgressBar(DoubleSupplier fraction, LongSupplier frames) {
        this.fraction = fraction;
        this.frames = frames;
        Thread thread = new Thread(this::draw, "weir-progress");
        thread.setDaemon(true);
        thread.start();
    }

    public static String line(double fraction, long frames, double seconds) {
        String pace = amount((double) frames) + " frames, " + amount(frames / seconds) + "/s";
        if (!(fraction > 0)) {
            return pace;
        }
        double done = Math.min(fraction, 1);
        int filled = (int) (done * WIDTH);
        long left = (long) Math.ceil(seconds * (1 - done) / done);
        String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
        return String.format(
                Locale.ROOT, "[%s] %3d%%  %s, %d:%02d left", bar, (int) (done * 100), pace, left / 60, left % 60);
    }

    @Override
    public synchronized void close() {
        closed.countDown();
        Stderr.status("");
    }

    private void draw() {
        try {
            for (long wait = QUIET_MILLIS; !closed.await(wait, TimeUnit.MILLISECONDS); wait = PERIOD_MILLIS) {
                show(line(fraction.getAsDouble(), frames.getAsLong(), (System.nanoTime() - start) / 1e9));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void show(String line) {
        if (closed.getCount() > 0) {
            Stderr.status(line);
        }
    }

    private static String amount(double value) {
        return value < 1e6
                ? String.format(Locale.ROOT, "%,.0f", value)
                : String.format(Locale.ROOT, "%,.1f M", value / 1e6);
    }
}
