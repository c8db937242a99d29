package io.weir.cli;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;

/**
 * Ends a command early but in good order. The JVM answers SIGINT and SIGTERM by running its shutdown hooks; ours asks
 * the command to stop, waits for it, and leaves with the command's status and not the signal's.
 */
final class Stop implements Runnable {
    private final List<Runnable> actions = new CopyOnWriteArrayList<>();
    private final CountDownLatch ended = new CountDownLatch(1);
    private final Thread hook = new Thread(this, "weir-stop");
    private volatile boolean requested;
    private volatile int status;

    /** Until the first action is added a signal ends the process at once, as there is nothing to flush. */
    synchronized void add(Runnable action) {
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

    synchronized void request() {
        if (!requested) {
            requested = true;
            actions.forEach(Runnable::run);
        }
    }

    boolean requested() {
        return requested;
    }

    /** Ends the process. */
    void exit(int exitStatus) {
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
            ended.await();
            Runtime.getRuntime().halt(status);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
