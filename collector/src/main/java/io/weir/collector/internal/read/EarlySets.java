package io.weir.collector.internal.read;

import io.weir.collector.ReadProblem.Kind;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Data sets that came over UDP before their template, and wait for it. All sessions of a reader share the bound. */
final class EarlySets {
    private static final long PATIENCE_MILLIS = TimeUnit.MINUTES.toMillis(1);
    private static final int MAX_WEIGHT = 8 << 20;

    /** Also keeps the sets few enough to search. */
    private static final int OVERHEAD = 512;

    private final Set<Early> oldestFirst = new LinkedHashSet<>();
    private int weight;

    /** A set, with what its message's header said. */
    static final class Early {
        final int templateId;
        final byte[] octets;
        final long exportMillis;
        final long uptime;

        private final Domain domain;
        private final long offset;
        private long arrivedAt;

        Early(Domain domain, int templateId, byte[] octets, Conversion.Workspace header, long offset) {
            this.domain = domain;
            this.templateId = templateId;
            this.octets = octets;
            this.offset = offset;
            exportMillis = header.exportMillis;
            uptime = header.uptime;
        }
    }

    /** @param elapsed the reader's {@linkplain ReaderClock#elapsed elapsed time} */
    void keep(Early set, long elapsed) {
        set.arrivedAt = elapsed;
        oldestFirst.add(set);
        set.domain.early.add(set);
        weight += set.octets.length + OVERHEAD;
        while (weight > MAX_WEIGHT) {
            giveUp(oldestFirst.iterator().next());
        }
    }

    /** Takes out the sets of a domain whose templates have come; options first, as they say what the flows mean. */
    List<Early> takeReady(Domain domain) {
        List<Early> options = new ArrayList<>();
        List<Early> flows = new ArrayList<>();
        for (Early set : domain.early) {
            ReceivedTemplate definition = domain.definition(set.templateId);
            if (definition != null) {
                (definition.presented().scopeCount > 0 ? options : flows).add(set);
            }
        }
        options.addAll(flows);
        options.forEach(this::remove);
        return options;
    }

    void expire(long elapsed) {
        while (!oldestFirst.isEmpty() && elapsed - oldestFirst.iterator().next().arrivedAt > PATIENCE_MILLIS) {
            giveUp(oldestFirst.iterator().next());
        }
    }

    void giveUp(Domain domain) {
        List.copyOf(domain.early).forEach(this::giveUp);
    }

    void giveUpAll() {
        List.copyOf(oldestFirst).forEach(this::giveUp);
    }

    private void giveUp(Early set) {
        remove(set);
        set.domain.session.report(Kind.NO_TEMPLATE, set.offset, set.domain.lacks(set.templateId, set.octets.length));
    }

    private void remove(Early set) {
        oldestFirst.remove(set);
        set.domain.early.remove(set);
        weight -= set.octets.length + OVERHEAD;
    }
}
