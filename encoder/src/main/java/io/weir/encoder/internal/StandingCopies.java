package io.weir.encoder.internal;

import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.api.internal.MalformedRecordException;
import io.weir.api.internal.RecordView;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The standing records as the exporter was given them, for a destination that is added later. The other destinations
 * hold them only as their profiles have translated them.
 */
final class StandingCopies {
    private static final int MAX_RECORDS = 1 << 16;
    private static final int MAX_OCTETS = 8 << 20;

    /** Common properties have no template here, as their ID alone tells them apart. */
    private record Scope(long domain, @Nullable Template template, Object values) {
        // The methods that a record is given are slow to link, and each run that names an interface would wait for it.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Scope that
                    && domain == that.domain
                    && Objects.equals(template, that.template)
                    && values.equals(that.values);
        }

        @Override
        public int hashCode() {
            return Objects.hash(domain, template, values);
        }
    }

    private final Map<Scope, RecordView> copies = new LinkedHashMap<>();
    private long octets;

    /** Takes note of an options record. */
    void offer(RecordView record) {
        Template template = record.template();
        boolean properties = template.scopeCount() == 1
                && template.indexOf(Iana.COMMON_PROPERTIES_ID) == 0
                && template.fields().get(0).element().type().isUnsigned();
        if (!properties && !template.isStanding()) {
            return;
        }
        Scope scope = properties
                ? new Scope(record.domain(), null, record.unsigned(0))
                : new Scope(record.domain(), template, scopeValues(record));
        RecordView old = copies.remove(scope);
        octets -= old == null ? 0 : length(old);
        boolean withdrawal = properties && template.fields().size() == 1;
        if (withdrawal || copies.size() >= MAX_RECORDS || octets >= MAX_OCTETS) {
            return;
        }
        try {
            copies.put(scope, record.copy());
            octets += length(record);
        } catch (MalformedRecordException damaged) {
            // Each destination has refused and counted it.
        }
    }

    private static ByteBuffer scopeValues(RecordView record) {
        int end = record.fieldEnd(record.template().scopeCount() - 1);
        return ByteBuffer.wrap(Arrays.copyOfRange(record.array(), record.start(), end));
    }

    private static int length(RecordView record) {
        return record.end() - record.start();
    }

    void withdraw(Predicate<Template> withdrawn) {
        copies.values().removeIf(copy -> {
            boolean gone = withdrawn.test(copy.template());
            octets -= gone ? length(copy) : 0;
            return gone;
        });
    }

    List<RecordView> all() {
        return List.copyOf(copies.values());
    }
}
