package io.weir.cli.console;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Ends a command early but in good order. The JVM answers SIGINT and SIGTERM by running its shutdown hooks; ours asks
 * the command to stop, waits for it, and leaves with the command's status and not the signal's.
 */
public final class Stop implements Runnable {
    private static final long NOT_WRITING = Long.MIN_VALUE;
    private static final int PATIENCE_SECONDS = 5;

    private final List<Runnable> actions = new CopyOnWriteArrayList<>();
    private final CountDownLatch ended = new CountDownLatch(1);
    private final Thread hook = new Thread(this, "weir-stop");
    private volatile boolean requested;
    private volatile int status;
    private volatile long writeBegan = NOT_WRITING;

    /** Until the first action is added a signal ends the process at once, as there is nothing to flush. */
    public synchronized void add(Runnable action) {
        if (actions.isEmpty()) {
            try {
                Runtime.getRuntime().addShutdownHook(hook);
            } catch (IllegalStateException signalled) {
                requested = true;
            }
        }
        actions.add(action);
        if (requested) {
            action.run();
        }
    }

    public synchronized void request() {
        if (!requested) {
            requested = true;
            actions.forEach(Runnable::run);
        }
    }

    public boolean requested() {
        return requested;
    }

    /** A write to standard output cannot be interrupted, so a reader that takes nothing could keep us for ever. */
    void beginWrite() {
        writeBegan = System.nanoTime();
    }

    void endWrite() {
        writeBegan = NOT_WRITING;
    }

    /** Ends the process. */
    public void exit(int exitStatus) {
        status = exitStatus;
        ended.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException signalled) {
            return;
        }
        System.exit(exitStatus);
    }

    @Override
    public void run() {
        request();
        try {
            while (!ended.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                long began = writeBegan;
                if (began != NOT_WRITING && System.nanoTime() - began > TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)) {
                    Stderr.error("the rest of the output is lost, as nothing reads standard output");
                    Runtime.getRuntime().halt(1);
                }
            }
            Runtime.getRuntime().halt(status);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
