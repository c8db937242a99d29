package io.weir.metering.internal.capture.live;

import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.capture.system.Device;
import io.weir.metering.internal.capture.system.Jna;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The life of a live capture, whatever its back end. One thread polls, and any may call the rest: a lock keeps native
 * memory from being freed while it is read.
 */
public abstract class Tap implements PacketSource {
    /** The longest that a poll waits. */
    public static final int WAIT_MILLIS = 100;

    private static final long CHECK_INTERVAL_NANOS = 90_000_000;

    final TapSettings settings;
    final InterfaceNames names = new InterfaceNames();

    private final ReentrantLock lock = new ReentrantLock();
    private final Presence presence;
    private volatile boolean stopWanted;
    private volatile boolean closeWanted;
    private volatile long drops;
    private boolean announced;
    private boolean stopped;
    private boolean released;
    private long lastCheck = System.nanoTime();

    /** @param warns false for all but one of the taps that share a capture */
    Tap(TapSettings settings, boolean warns) {
        this.settings = settings;
        presence = new Presence(settings.devices(), warns);
    }

    /** Hands over what is ready, or waits for it. After {@link #shut} it ends once all is handed over. */
    abstract int read(FrameHandler handler, int waitMillis) throws IOException;

    /**
     * Keeps the capture on these interfaces, and is called several times a second. One may have been removed and made again
     * under the same index, which is no change.
     */
    abstract void follow(List<Device> present, boolean changed) throws IOException;

    /** Lets no more frames in. */
    abstract void shut() throws IOException;

    /** The frames lost since the start. */
    abstract long countDrops();

    abstract void release();

    /** This tap and those that take over a share of its frames; only this one if the back end cannot do that. */
    public List<Tap> divide(int count) throws IOException {
        return List.of(this);
    }

    @Override
    public final int poll(FrameHandler handler) throws IOException {
        return poll(handler, WAIT_MILLIS);
    }

    public final int poll(FrameHandler handler, int waitMillis) throws IOException {
        if (closeWanted) {
            return END;
        }
        lock.lock();
        try {
            return released ? END : pollOpen(handler, waitMillis);
        } finally {
            unlock();
        }
    }

    private int pollOpen(FrameHandler handler, int waitMillis) throws IOException {
        if (!announced) {
            announced = true;
            for (Device device : settings.devices()) {
                handler.onInterface(device.index(), device.name());
            }
        }
        long now = System.nanoTime();
        if (now - lastCheck >= CHECK_INTERVAL_NANOS) {
            lastCheck = now;
            drops = countDrops();
            if (!stopWanted && Jna.isLinux() && !settings.devices().isEmpty()) {
                boolean changed = presence.refresh(handler);
                follow(presence.present(), changed);
                presence.report();
            }
        }
        stopIfWanted();
        int count = read(handler, waitMillis);
        if (count == END) {
            drops = countDrops();
        }
        return count;
    }

    private void stopIfWanted() throws IOException {
        if (stopWanted && !stopped && !released) {
            stopped = true;
            shut();
        }
    }

    @Override
    public final boolean live() {
        return true;
    }

    @Override
    public final void stop() throws IOException {
        stopWanted = true;
        if (lock.tryLock()) { // Otherwise the next poll does it.
            try {
                stopIfWanted();
            } finally {
                unlock();
            }
        }
    }

    @Override
    public final long kernelDrops() {
        if (lock.tryLock()) { // Otherwise the count is a moment old.
            try {
                if (!released) {
                    drops = countDrops();
                }
            } finally {
                unlock();
            }
        }
        return drops;
    }

    @Override
    public final void close() {
        closeWanted = true;
        lock.lock();
        try {
            releaseIfWanted();
        } finally {
            lock.unlock();
        }
    }

    private void unlock() {
        try {
            releaseIfWanted();
        } finally {
            lock.unlock();
        }
    }

    /** A handler that closes its source still has a frame in hand, so that waits until the poll ends. */
    private void releaseIfWanted() {
        if (closeWanted && !released && lock.getHoldCount() == 1) {
            released = true;
            drops = countDrops();
            release();
        }
    }
}
