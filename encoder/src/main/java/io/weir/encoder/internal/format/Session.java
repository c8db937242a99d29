package io.weir.encoder.internal.format;

import io.weir.api.Destination;
import io.weir.api.Iana;
import io.weir.api.MessageSink.Capability;
import io.weir.api.Template;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.Definition;
import io.weir.encoder.internal.batch.Definition.Kind;
import io.weir.encoder.internal.batch.Definition.Subject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * What the collector has learnt in the current transport session. Before each batch it is told what it lacks, and what
 * it must forget, by the rules of RFC 7011 section 8 and RFC 5473 sections 4 to 6.
 */
public final class Session {
    /** A clock that went back by this much has stepped, and the templates seem to come from the future. */
    private static final long STEP_BACK_MILLIS = 1000;

    private final MessageWriter out;
    private final Set<Capability> capabilities;

    /** Zero unless the transport may lose messages. */
    private final long refreshMillis;

    private final Map<Subject, Definition> known = new LinkedHashMap<>();
    private List<Definition> standing = List.of();
    private long refreshedAtNanos;
    private long refreshedAtMillis;

    public Session(Wire wire, Destination destination, Set<Capability> capabilities) {
        out = MessageWriter.of(destination, wire);
        this.capabilities = capabilities;
        refreshMillis =
                destination.refresh().isPresent() ? destination.refresh().get().toMillis() : 0;
    }

    public void begin() {
        out.beginSession();
        known.clear();
        standing = List.of();
    }

    public boolean isEmpty() {
        return out.isSessionEmpty();
    }

    public void send(Batch batch, long clockMillis) throws IOException {
        out.setTime(clockMillis);
        for (int i = 0; i < batch.withdrawals().size(); i++) {
            withdraw(batch.withdrawals().get(i));
        }
        if (capabilities.contains(Capability.SEQUENCE_GAPS) && batch.dropped() > 0) {
            // RFC 7011 section 10.2.2.
            out.flush();
            out.skip(batch.domain(), batch.dropped());
        }
        if (capabilities.contains(Capability.SELF_CONTAINED_MESSAGES)) {
            defineInOneMessage(batch);
        } else if (batch.hasContent()) {
            boolean first = isEmpty();
            refreshIfDue(clockMillis);
            defineStanding(batch.standing());
            define(batch.needs());
            if (first && capabilities.contains(Capability.DEFINITIONS_FIRST)) {
                out.flush();
            }
        }
        out.send(batch);
    }

    /** Keeps a collector's templates alive while there is no data. */
    public void idle(long clockMillis) throws IOException {
        if (refreshMillis > 0 && nanosUntilRefresh() <= 0) {
            out.setTime(clockMillis);
            refreshIfDue(clockMillis);
            out.flush();
        }
    }

    /** Makes a refresh due. */
    public void expire() {
        refreshedAtNanos = System.nanoTime() - TimeUnit.MILLISECONDS.toNanos(refreshMillis);
    }

    public long nanosUntilRefresh() {
        return refreshMillis == 0 || isEmpty()
                ? Long.MAX_VALUE
                : TimeUnit.MILLISECONDS.toNanos(refreshMillis) - (System.nanoTime() - refreshedAtNanos);
    }

    /** A collector restarts by the wall clock, and may age its templates by export times, so either clock counts. */
    private void refreshIfDue(long clockMillis) throws IOException {
        if (refreshMillis == 0) {
            return;
        }
        if (!isEmpty()) {
            long age = clockMillis - refreshedAtMillis;
            if (nanosUntilRefresh() > 0 && age < refreshMillis && age > -STEP_BACK_MILLIS) {
                return;
            }
            List<Definition> all = new ArrayList<>(known.values());
            known.clear();
            define(all);
        }
        refreshedAtNanos = System.nanoTime();
        refreshedAtMillis = clockMillis;
    }

    @SuppressWarnings("ReferenceEquality") // The list is the same object until a standing record changes.
    private void defineStanding(List<Definition> latest) throws IOException {
        if (latest != standing) {
            define(latest);
            standing = latest;
        }
    }

    /** The batch was packed to leave room for what it needs; standing options ride along as far as they fit. */
    private void defineInOneMessage(Batch batch) throws IOException {
        define(batch.needs());
        for (int i = 0; i < batch.standing().size() && batch.hasContent(); i++) {
            Definition options = batch.standing().get(i);
            if (options.subject().domain() == batch.domain()
                    && options.weight() + batch.length() - Batch.MESSAGE_HEADER <= out.room()) {
                define(options);
            }
        }
    }

    private void define(List<Definition> definitions) throws IOException {
        for (int i = 0; i < definitions.size(); i++) {
            define(definitions.get(i));
        }
    }

    private void define(Definition definition) throws IOException {
        Definition old = known.get(definition.subject());
        if (old != null) {
            if (old.saysTheSameAs(definition)) {
                return;
            }
            forget(old);
        }
        define(definition.needs());
        out.add(definition.subject().domain(), definition.setId(), definition.octets());
        known.put(definition.subject(), definition);
    }

    private void withdraw(Definition definition) throws IOException {
        standing = List.of();
        if (definition.kind() == Kind.ALL_TEMPLATES) {
            withdrawAll(definition);
            return;
        }
        // A file withdraws a template only when its ID is used again (RFC 5655 section 7.2).
        boolean deferred = capabilities.contains(Capability.FILE) && definition.kind() == Kind.TEMPLATE;
        Definition old = known.get(definition.subject());
        if (old != null && old.saysTheSameAs(definition) && !deferred) {
            forget(old);
        }
    }

    private void withdrawAll(Definition all) throws IOException {
        long domain = all.subject().domain();
        known.values()
                .removeIf(one -> one.kind() == Kind.TEMPLATE
                        && one.subject().domain() == domain
                        && one.withdrawalSet() == all.setId());
        if (refreshMillis == 0 && out.hasUsed(domain)) {
            out.add(domain, all.setId(), Arrays.copyOf(all.subject().name(), 4));
        }
    }

    /** Where messages may be lost nothing is withdrawn: it is no longer refreshed, and so expires. */
    private void forget(Definition definition) throws IOException {
        Subject subject = definition.subject();
        known.remove(subject);
        if (refreshMillis > 0) {
            return;
        }
        if (definition.kind() == Kind.TEMPLATE) {
            out.add(subject.domain(), definition.withdrawalSet(), Arrays.copyOf(subject.name(), 4));
        } else if (definition.kind() == Kind.COMMON_PROPERTIES) {
            withdrawProperties(subject);
        }
    }

    /** This takes an options template of only the scope. It borrows the highest ID, which is never assigned. */
    private void withdrawProperties(Subject subject) throws IOException {
        byte[] scopeOnly = {-1, -1, 0, 1, 0, 1, 0, (byte) Iana.COMMON_PROPERTIES_ID.id(), 0, Long.BYTES};
        Definition template =
                Definition.ofTemplate(subject.domain(), Definition.OPTIONS_TEMPLATE_SET, scopeOnly, List.of());
        Definition owner = known.get(template.subject());
        define(template);
        out.add(subject.domain(), Template.MAX_ID, subject.name());
        if (owner != null) {
            define(owner);
        }
    }

    /** Whether a batch from another run says something that this session has no way to take back. */
    public boolean cannotTake(Batch batch) {
        return contradicts(batch.needs()) || contradicts(batch.standing());
    }

    private boolean contradicts(List<Definition> definitions) {
        for (int i = 0; i < definitions.size(); i++) {
            Definition definition = definitions.get(i);
            Definition old = known.get(definition.subject());
            if (old != null && old.saysTheSameAs(definition)) {
                continue;
            }
            boolean lasting = definition.kind() == Kind.TYPE_RECORD
                    || (refreshMillis > 0 && definition.kind() != Kind.STANDING_OPTIONS);
            if ((old != null && lasting) || contradicts(definition.needs())) {
                return true;
            }
        }
        return false;
    }
}
