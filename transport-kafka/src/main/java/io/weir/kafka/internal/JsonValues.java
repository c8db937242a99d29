package io.weir.kafka.internal;

import io.weir.api.DataRecord;
import io.weir.collector.IpfixReader;
import io.weir.collector.RecordPrinter;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Turns a message into one JSON object for each of its records. */
final class JsonValues {
    private static final int REMEMBERED_OPTIONS = 4096;

    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final RecordPrinter printer = RecordPrinter.json(line);
    private final IpfixReader.Builder readers = IpfixReader.builder().forwarding(true);

    /** Every message repeats the options records so as to decode alone, which JSON does anyway. */
    private final Set<ByteBuffer> sentOptions = new HashSet<>();

    private final List<byte[]> values = new ArrayList<>();

    /** The list is valid until the next call. */
    List<byte[]> of(byte[] message) {
        values.clear();
        // One reader would take messages whose options differ for two exporters, and give one of them another domain.
        readers.build(this::add).newSession("Kafka's JSON").read(message, 0, message.length);
        return values;
    }

    void forgetOptions() {
        sentOptions.clear();
    }

    private boolean add(DataRecord record) {
        line.reset();
        printer.export(record);
        printer.flush();
        byte[] value = Arrays.copyOf(line.toByteArray(), line.size() - 1); // Without the line feed.
        if (sentOptions.size() == REMEMBERED_OPTIONS) {
            forgetOptions();
        }
        if (record.template().scopeCount() == 0 || sentOptions.add(ByteBuffer.wrap(value))) {
            values.add(value);
        }
        return true;
    }
}
