package io.weir.metering.internal;

/** Waiting that an interrupt does not cut short, as flows would be lost. */
public final class Threads {
    private Threads() {}

    /** Waits for a thread to end. An interrupt is kept for the caller. */
    public static void join(Thread thread) {
        while (thread.isAlive()) {
            join(thread, 0);
        }
    }

    /** Waits up to a limit for a thread to end, and tells whether it has. An interrupt is kept for the caller. */
    public static boolean join(Thread thread, long millis) {
        boolean interrupted = Thread.interrupted();
        try {
            thread.join(millis);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }
}
