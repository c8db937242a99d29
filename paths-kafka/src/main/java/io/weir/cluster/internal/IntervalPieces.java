package io.weir.cluster.internal;

import io.weir.paths.IntervalResult;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.KeyValue;

/** Cuts an interval into records, whose keys are their numbers, and joins them again. Other records may lie between. */
final class IntervalPieces {
    private final ByteArrayOutputStream octets = new ByteArrayOutputStream();
    private long start;
    private boolean open;

    static List<KeyValue<String, byte[]>> of(IntervalResult interval) {
        List<byte[]> pieces = Parcels.pieces(Parcels.pack(out -> Intervals.write(out, interval)));
        return IntStream.range(0, pieces.size())
                .mapToObj(i -> KeyValue.pair(Integer.toString(i), pieces.get(i)))
                .toList();
    }

    /** Returns whether the record completes an interval. */
    boolean add(ConsumerRecord<String, byte[]> record) {
        if (record.key().equals("0")) {
            octets.reset();
            start = record.offset();
            open = true;
        }
        if (!open || !Character.isDigit(record.key().charAt(0))) {
            return false;
        }
        octets.writeBytes(record.value());
        open = !Parcels.isLast(record.value());
        return !open;
    }

    /** Whether more pieces are to come. */
    boolean isOpen() {
        return open;
    }

    /** The offset of the first piece. */
    long start() {
        return start;
    }

    IntervalResult whole() {
        return Parcels.unpack(octets.toByteArray(), Intervals::read);
    }
}
