package io.weir.collector.internal.origin;

import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.HashMap;
import java.util.Map;

/** What an exporter has said about itself, as hashes of subjects and of their values. It is known again by this. */
final class Portrait {
    private static final int MAX_ENTRIES = 4096;

    private final Map<Long, Long> measures = new HashMap<>();
    private final Map<Long, Long> names = new HashMap<>();
    private final Map<Long, Long> types = new HashMap<>();
    private boolean complete = true;

    void addFact(RecordView options) {
        add(Facts.isMeasure(options.template()) ? measures : names, options);
    }

    void addType(RecordView typeRecord) {
        add(types, typeRecord);
    }

    /** Takes over what a later session of the same exporter has said. */
    void addAll(Portrait later) {
        names.putAll(later.names);
        types.putAll(later.types);
    }

    int size() {
        return measures.size() + names.size() + types.size();
    }

    /** Frees the memory. Nothing will be taken for this exporter again. */
    void blur() {
        complete = false;
        measures.clear();
        names.clear();
        types.clear();
    }

    /** Whether records of the later one keep their meaning where all that this one said still stands. */
    boolean isContinuedBy(Portrait later) {
        if (!complete
                || !later.complete
                || !measures.equals(later.measures)
                || !later.names.entrySet().containsAll(names.entrySet())) {
            return false;
        }
        for (Map.Entry<Long, Long> type : later.types.entrySet()) {
            if (!type.getValue().equals(types.getOrDefault(type.getKey(), type.getValue()))) {
                return false;
            }
        }
        return true;
    }

    private void add(Map<Long, Long> entries, RecordView record) {
        if (size() >= MAX_ENTRIES) {
            blur();
        }
        if (!complete) {
            return;
        }
        Template template = record.template();
        long subject = 0;
        long value = 0;
        for (int i = 0; i < template.fields().size(); i++) {
            InformationElement element = template.fields().get(i).element();
            subject = mix(subject, element.enterprise() << 16 | element.id());
            if (Facts.isKey(template, i)) {
                subject = mix(subject, record, i);
            } else if (!Facts.isPassing(element)) {
                value = mix(value, record, i);
            }
        }
        entries.put(subject, value);
    }

    private static long mix(long hash, RecordView record, int field) {
        long mixed = mix(hash, record.length(field));
        for (int at = record.offset(field); at < record.fieldEnd(field); at++) {
            mixed = mix(mixed, record.array()[at]);
        }
        return mixed;
    }

    private static long mix(long hash, long value) {
        long mixed = (hash + value + 1) * 0x9e3779b97f4a7c15L;
        return mixed ^ (mixed >>> 29);
    }
}
