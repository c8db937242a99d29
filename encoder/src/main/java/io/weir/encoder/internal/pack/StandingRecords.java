package io.weir.encoder.internal.pack;

import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.Definition;
import io.weir.encoder.internal.batch.Definition.Kind;
import io.weir.encoder.internal.batch.Definition.Subject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest options record of each scope, for every new session to start with. */
final class StandingRecords {
    private static final int MAX_RECORDS = 1 << 16;
    private static final int MAX_OCTETS = 8 << 20;

    /** A record, with its template and those that its lists name. */
    record Entry(Definition definition, Binding template, List<Binding> named) {}

    private final Map<Subject, Entry> entries = new LinkedHashMap<>();
    private @Nullable List<Definition> snapshot;
    private int weight;

    /** An options record is told from others by its template and its scope, with which it starts. */
    static Subject subject(long domain, int templateId, byte[] record, int scopeLength) {
        byte[] name = new byte[Short.BYTES + scopeLength];
        Octets.put16(name, 0, templateId);
        System.arraycopy(record, 0, name, Short.BYTES, scopeLength);
        return new Subject(Kind.STANDING_OPTIONS, domain, name);
    }

    /** The same for a user's record, whose keys count too. */
    static Subject subject(RecordView record, int templateId, byte[] octets) {
        int scopeLength = record.fieldEnd(record.template().scopeCount() - 1) - record.start();
        byte[] name = subject(record.domain(), templateId, octets, scopeLength).name();
        for (long keys = record.template().flowKeys(); keys != 0; keys &= keys - 1) {
            int key = Long.numberOfTrailingZeros(keys);
            int length = record.fieldEnd(key) - record.fieldStart(key);
            name = Arrays.copyOf(name, name.length + length);
            System.arraycopy(record.array(), record.fieldStart(key), name, name.length - length, length);
        }
        return new Subject(Kind.STANDING_OPTIONS, record.domain(), name);
    }

    @Nullable
    Definition find(Subject subject) {
        Entry entry = entries.get(subject);
        return entry == null ? null : entry.definition();
    }

    boolean isFull() {
        return entries.size() >= MAX_RECORDS || weight >= MAX_OCTETS;
    }

    void put(Entry entry) {
        remove(entry.definition().subject());
        entries.put(entry.definition().subject(), entry);
        account(entry, 1);
    }

    void remove(Subject subject) {
        Entry entry = entries.remove(subject);
        if (entry != null) {
            account(entry, -1);
        }
    }

    /** Removes the records of a template, and adds them to what the collector must forget. */
    void removeAllOf(Binding template, List<Definition> withdrawn) {
        if (template.standingRecords == 0) {
            return;
        }
        for (Entry entry : new ArrayList<>(entries.values())) {
            if (template.equals(entry.template())) {
                remove(entry.definition().subject());
                withdrawn.add(entry.definition());
            }
        }
    }

    private void account(Entry entry, int change) {
        Binding.hold(entry.named(), change);
        entry.template().standingRecords += change;
        weight += change * entry.definition().weight();
        snapshot = null;
    }

    /** The most octets that all of them take. */
    int weight() {
        return weight;
    }

    /** The same list until a record changes. */
    List<Definition> snapshot() {
        if (snapshot == null) {
            snapshot = new ArrayList<>(entries.size());
            for (Entry entry : entries.values()) {
                snapshot.add(entry.definition());
            }
        }
        return snapshot;
    }
}
