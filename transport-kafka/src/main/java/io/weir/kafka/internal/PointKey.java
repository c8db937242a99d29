package io.weir.kafka.internal;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.collector.IpfixReader;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Gives the messages of an export with packet digests one key, and so one partition. An observation point's reports of
 * progress mean something only in their order among its samples.
 */
final class PointKey {
    /** A probe names its point in every message, but a collector may begin to forward one at any time. */
    private static final long LOOK_NANOS = TimeUnit.SECONDS.toNanos(1);

    private byte @Nullable [] key;
    private long nextLook = System.nanoTime();

    /** The name of the first point that the export had, or null. */
    byte @Nullable [] of(byte[] message) {
        if (key == null && System.nanoTime() - nextLook >= 0) {
            nextLook = System.nanoTime() + LOOK_NANOS;
            IpfixReader.builder()
                    .onProblem(problem -> {})
                    .build(this::look)
                    .newSession("")
                    .read(message, 0, message.length);
        }
        return key;
    }

    private boolean look(DataRecord record) {
        int name = record.indexOf(Iana.OBSERVATION_DOMAIN_NAME);
        if (key == null
                && name >= 0
                && record.template().scopeCount() > 0
                && record.indexOf(Iana.METERING_PROCESS_ID) >= 0) {
            key = record.octets(name);
        }
        return true;
    }
}
