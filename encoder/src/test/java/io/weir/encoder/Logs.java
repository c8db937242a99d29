package io.weir.encoder;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Collects what the encoder logs, in place of printing it. */
final class Logs extends Handler implements AutoCloseable {
    private final Logger logger = Logger.getLogger("io.weir.encoder");
    final List<String> lines = new CopyOnWriteArrayList<>();

    Logs() {
        logger.setUseParentHandlers(false);
        logger.addHandler(this);
    }

    @Override
    public void publish(LogRecord record) {
        lines.add(record.getMessage());
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
    }
}
