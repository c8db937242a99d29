package io.weir.cli.console;

import io.weir.api.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Ends a command early but in good order. The JVM answers SIGINT and SIGTERM by running its shutdown hooks; ours starts
 * the one deadline, hands it to every part of the command, waits, and leaves with the command's status.
 */
public final class Stop implements Runnable {
    private static final Duration DEFAULT_LIMIT = Duration.ofSeconds(10);

    private static final long TICK_MILLIS = 500;

    private final List<Consumer<Deadline>> actions = new ArrayList<>();
    private final CountDownLatch ended = new CountDownLatch(1);
    private final Thread hook = new Thread(this, "weir-stop");
    private Duration limit = DEFAULT_LIMIT;
    private volatile @Nullable Deadline deadline;
    private volatile int status;
    private volatile Runnable overdue = () -> {};

    /** Sets how long after the request the deadline lies. */
    public synchronized void allow(Duration time) {
        limit = time;
    }

    /** Until the first action is added a signal ends the process at once, as there is nothing to flush. */
    public synchronized void add(Consumer<Deadline> action) {
        if (actions.isEmpty()) {
            try {
                Runtime.getRuntime().addShutdownHook(hook);
            } catch (IllegalStateException signalled) {
                request();
            }
        }
        actions.add(action);
        Deadline running = deadline;
        if (running != null) {
            action.accept(running);
        }
    }

    /** Starts the deadline, unless it runs already. */
    public synchronized Deadline request() {
        Deadline running = deadline;
        if (running == null) {
            running = Deadline.after(limit);
            deadline = running;
            for (Consumer<Deadline> action : List.copyOf(actions)) {
                action.accept(running);
            }
        }
        return running;
    }

    public synchronized boolean hasActions() {
        return !actions.isEmpty();
    }

    public boolean requested() {
        return deadline != null;
    }

    /** Has the action run twice a second, once the deadline after a signal has passed. */
    void whileOverdue(Runnable action) {
        overdue = action;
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
        Deadline running = request();
        try {
            while (!ended.await(TICK_MILLIS, TimeUnit.MILLISECONDS)) {
                if (running.hasPassed()) {
                    overdue.run();
                }
            }
            Runtime.getRuntime().halt(status);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
