package io.weir.metering;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** The meter's warnings, from now until it is closed. */
public final class Warned extends Handler implements AutoCloseable {
    public final List<String> messages = new CopyOnWriteArrayList<>();

    private final Logger logger = Logger.getLogger("io.weir.metering");

    public Warned() {
        logger.addHandler(this);
        logger.setUseParentHandlers(false);
    }

    @Override
    public void publish(LogRecord record) {
        messages.add(record.getMessage());
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
        logger.setUseParentHandlers(true);
    }
}
