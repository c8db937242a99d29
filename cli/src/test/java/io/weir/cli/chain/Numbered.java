package io.weir.cli.chain;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** Takes records that carry their own number, so that a test can tell which are missing and which came twice. */
final class Numbered implements Exporter {
    static final Template TEMPLATE = Template.builder()
            .key(Iana.SOURCE_IPV4_ADDRESS)
            .key(Iana.FLOW_ID)
            .field(Iana.PACKET_DELTA_COUNT)
            .build();

    private final List<Long> numbers = new ArrayList<>();

    /** Exports the records from one number up to another, which is left out. */
    static void write(Exporter exporter, long from, long to) {
        RecordWriter writer = exporter.newWriter();
        for (long number = from; number < to; number++) {
            writer.begin(TEMPLATE).ipv4(0xc0000201).unsigned(number).unsigned(1).commit();
        }
    }

    static List<Long> range(long from, long to) {
        return LongStream.range(from, to).boxed().toList();
    }

    @Override
    public synchronized boolean export(DataRecord record) {
        int field = record.indexOf(Iana.FLOW_ID);
        if (field >= 0) {
            numbers.add(record.unsigned(field));
        }
        return true;
    }

    synchronized int count() {
        return numbers.size();
    }

    synchronized List<Long> sorted() {
        return numbers.stream().sorted().toList();
    }
}
