package io.weir.api.internal.query;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What options records have said of each observation domain: when it started, and what its interfaces are called. */
final class ExporterFacts {
    static final long UNKNOWN = -1;

    /** An uptime has 32 bits, and starts over after some 49 days. */
    private static final long UPTIME_PERIOD = 1L << Integer.SIZE;

    private static final int MOST_NAME_OCTETS = 255;

    private final Sorted<Long> startUps = new Sorted<>();
    private final Sorted<byte[]> names = new Sorted<>();
    private long now = UNKNOWN;

    void advanceTo(long epochMillis) {
        now = epochMillis;
    }

    void learn(RecordView options) {
        Template template = options.template();
        int startUp = template.indexOf(Iana.SYSTEM_INIT_TIME_MILLISECONDS);
        if (has(template, startUp, DataType.DATE_TIME_MILLISECONDS)) {
            startUps.put(options.domain(), options.epochMillis(startUp));
        }
        int name = template.indexOf(Iana.INTERFACE_NAME);
        for (InformationElement scope : List.of(Iana.INGRESS_INTERFACE, Iana.EGRESS_INTERFACE)) {
            int number = template.indexOf(scope);
            if (has(template, name, DataType.STRING)
                    && has(template, number, DataType.UNSIGNED32)
                    && options.length(name) <= MOST_NAME_OCTETS) {
                names.put(
                        key(options.domain(), options.unsigned(number)),
                        options.string(name).getBytes(StandardCharsets.UTF_8));
            }
        }
    }

    long startUp(long domain) {
        Long known = startUps.get(domain);
        return known == null ? UNKNOWN : known;
    }

    /** Of the times that an uptime can stand for, the nearest to the record's export. */
    long timeOf(RecordView record, long startUp, long uptime) {
        long millis = startUp + uptime;
        long sent = record.exportMillis(now);
        long periods = sent == UNKNOWN ? 0 : Math.floorDiv(sent - millis + UPTIME_PERIOD / 2, UPTIME_PERIOD);
        return Math.max(0, millis + periods * UPTIME_PERIOD);
    }

    byte @Nullable [] interfaceName(long domain, long number) {
        byte[] name = names.get(key(domain, number));
        return name == null || name.length == 0 ? null : name;
    }

    private static long key(long domain, long number) {
        return (domain << Integer.SIZE) | number;
    }

    private static boolean has(Template template, int field, DataType type) {
        return field >= 0 && template.fields().get(field).element().type() == type;
    }

    /** A bounded map that is read without boxing its keys. When it is full, further keys stay unknown. */
    private static final class Sorted<V> {
        private static final int MOST = 1 << 16;

        private final List<V> values = new ArrayList<>();
        private long[] keys = new long[16];

        @Nullable
        V get(long key) {
            int at = Arrays.binarySearch(keys, 0, values.size(), key);
            return at < 0 ? null : values.get(at);
        }

        void put(long key, V value) {
            int size = values.size();
            int at = Arrays.binarySearch(keys, 0, size, key);
            if (at >= 0) {
                values.set(at, value);
            } else if (size < MOST) {
                keys = size == keys.length ? Arrays.copyOf(keys, 2 * size) : keys;
                System.arraycopy(keys, ~at, keys, ~at + 1, size - ~at);
                keys[~at] = key;
                values.add(~at, value);
            }
        }
    }
}
