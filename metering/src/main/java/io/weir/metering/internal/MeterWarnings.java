package io.weir.metering.internal;

import io.weir.metering.Warning;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** The warnings that one meter gives only once, by their names. All of its threads share them. */
public final class MeterWarnings {
    private final Map<String, Warning> byName = new ConcurrentHashMap<>();

    public Warning named(String name) {
        return byName.computeIfAbsent(name, unused -> new Once());
    }

    private static final class Once implements Warning {
        private final AtomicBoolean given = new AtomicBoolean();

        @Override
        public boolean isDue() {
            return !given.get();
        }

        @Override
        public void give(String text) {
            if (given.compareAndSet(false, true)) {
                Warnings.warn(text);
            }
        }
    }
}
