package io.weir.encoder.internal.pack;

import io.weir.api.Destination;
import io.weir.api.Profile;
import io.weir.api.Template;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.BatchQueue;
import io.weir.encoder.internal.batch.Definition;
import io.weir.encoder.internal.batch.Definition.Kind;
import io.weir.encoder.internal.batch.Definition.Subject;
import io.weir.encoder.internal.batch.DomainMap;
import io.weir.encoder.internal.batch.ExportClock;
import io.weir.encoder.internal.classic.ClassicTranslator;
import io.weir.encoder.internal.profile.Refusal;
import io.weir.encoder.internal.profile.Translator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns records into the batches of one destination: translates, binds, splits and packs. One thread at a time. */
public final class Encoder {
    private static final int MAX_DOMAINS = 16_384;

    /** Past this many, all templates are withdrawn, and those still in use are defined anew. */
    private static final int MAX_TEMPLATES = 32_768;

    private final Destination destination;
    private final boolean flowKeys;
    private final Translator translator;
    private final Packer.Shared batches;
    private final StandingRecords standing;
    private final DomainMap<Packer> packers = new DomainMap<>();
    private @Nullable Splitter splitter;
    private @Nullable Packer packer;
    private int newTemplates;

    public Encoder(Destination destination, BatchQueue queue, ExportClock clock, Losses losses, boolean flowKeys) {
        this.destination = destination;
        this.flowKeys = flowKeys;
        translator = destination.profile() == Profile.CLASSIC
                ? new ClassicTranslator(destination, clock)
                : Translator.of(destination.profile());
        batches = new Packer.Shared(destination, queue, clock, losses);
        standing = batches.standing;
    }

    /**
     * Takes a record, whole or not at all.
     *
     * @throws Refusal if it cannot go to this destination
     */
    public void encode(RecordView source) {
        // A record whose own templates are in the open batch needs no translation.
        Packer latest = packer;
        if (latest == null || latest.dictionary.domain != source.domain() || !latest.tryAppend(source)) {
            translate(source);
        }
    }

    private void translate(RecordView source) {
        if (newTemplates >= MAX_TEMPLATES || translator.size() >= MAX_TEMPLATES) {
            evictTemplates();
        }
        RecordView record = translator.translate(source);
        if (record == null) {
            return;
        }
        Packer into = packer;
        if (into == null || into.dictionary.domain != record.domain()) {
            into = packerOf(record.domain());
        }
        // However many records stand for a flow, it counts once.
        for (int flows = 1; record != null; record = translator.next()) {
            boolean options = record.template().scopeCount() > 0;
            if (flows == 0 || !into.tryAppend(record)) {
                add(record, into, options ? 0 : flows);
            }
            flows = options ? flows : 0;
        }
    }

    private Packer packerOf(long domain) {
        Packer found = packers.get(domain);
        if (found == null) {
            if (packers.values().size() == MAX_DOMAINS) {
                throw new Refusal("an exporter serves at most " + MAX_DOMAINS + " observation domains");
            }
            found = new Packer(new Dictionary(domain, destination, flowKeys), batches);
            packers.add(domain, found);
        }
        packer = found;
        return found;
    }

    private void add(RecordView record, Packer into, int flows) {
        Binding binding = resolve(record, into);
        int capacity = into.capacity();
        if (record.end() - record.start() > capacity) {
            split(record, into, capacity, flows);
        } else if (!(binding.template.isStanding() || binding.scopesProperties) || !keep(record, binding, into)) {
            into.add(record, binding, flows);
        }
    }

    private Binding resolve(RecordView record, Packer into) {
        int before = into.dictionary.size();
        try {
            return into.resolve(record);
        } finally {
            newTemplates += into.dictionary.size() - before;
        }
    }

    private void split(RecordView record, Packer into, int capacity, int flows) {
        if (splitter == null) {
            splitter = new Splitter();
        }
        splitter.plan(record, capacity);
        for (int count = flows; splitter.hasNext(); count = 0) {
            RecordView part = splitter.next(record);
            into.add(part, resolve(part, into), count);
        }
    }

    /** Makes a record a standing one, unless there are too many. Common properties always are (RFC 5473 section 4). */
    private boolean keep(RecordView record, Binding binding, Packer into) {
        References references = into.references;
        byte[] octets = references.encode(record);
        Subject subject = subjectOf(record, binding, octets);
        Definition old = standing.find(subject);
        if (binding.scopesProperties && binding.template.fields().size() == 1) {
            if (old != null) {
                batches.sealContent();
                standing.remove(subject);
                into.withdraw(old);
            }
            return true;
        }
        Definition definition = new Definition(subject, binding.id, octets, references.needs);
        if (old == null && standing.isFull()) {
            return false;
        }
        if (old == null || !old.saysTheSameAs(definition)) {
            if (old != null) {
                // The records so far go with the old value.
                batches.sealContent();
            }
            standing.put(new StandingRecords.Entry(definition, binding, List.copyOf(references.named)));
            into.announce(definition);
        }
        return true;
    }

    private Subject subjectOf(RecordView record, Binding binding, byte[] octets) {
        if (!binding.scopesProperties) {
            return StandingRecords.subject(record, binding.id, octets);
        }
        if (!translator.reserveProperties(record.unsigned(0))) {
            throw new Refusal("its commonPropertiesId already stands for the fixed values of a template");
        }
        byte[] id = new byte[Long.BYTES];
        Octets.put64(id, 0, record.unsigned(0));
        return new Subject(Kind.COMMON_PROPERTIES, record.domain(), id);
    }

    /** Withdraws a template in all domains, unless fixed values or standing records still name it. */
    public void withdraw(Template template) {
        List<Template> wires = translator.wireTemplates(template);
        boolean gone = true;
        for (Packer from : packers.values()) {
            for (Template wire : wires) {
                Binding binding = from.dictionary.find(wire);
                gone &= binding == null || unbind(binding, from, true);
            }
        }
        if (gone) {
            translator.forget(template);
        }
    }

    /** Withdraws all templates, or all options templates, with one record in each domain. */
    public void withdrawAll(boolean options) {
        batches.sealContent();
        if (options) {
            translator.onOptionsWithdrawn();
        }
        for (Packer from : packers.values()) {
            for (Binding binding : List.copyOf(from.dictionary.bindings())) {
                if ((binding.template.scopeCount() > 0) == options) {
                    unbind(binding, from, false);
                }
            }
            int setId = options ? Definition.OPTIONS_TEMPLATE_SET : Definition.TEMPLATE_SET;
            from.withdraw(Definition.ofAllTemplates(from.dictionary.domain, setId));
        }
    }

    private void evictTemplates() {
        for (Packer from : packers.values()) {
            for (Binding binding : List.copyOf(from.dictionary.bindings())) {
                if (binding.standingRecords == 0) {
                    unbind(binding, from, true);
                }
            }
        }
        translator.forgetAll();
        newTemplates = 0;
    }

    private boolean unbind(Binding binding, Packer from, boolean singly) {
        if (binding.holders > 0) {
            return false;
        }
        batches.sealContent();
        int before = from.dictionary.size();
        List<Definition> withdrawn = new ArrayList<>();
        standing.removeAllOf(binding, withdrawn);
        from.dictionary.unbind(binding, withdrawn);
        newTemplates = Math.max(0, newTemplates + from.dictionary.size() - before);
        for (Definition definition : withdrawn) {
            if (singly || !definition.equals(binding.owned.get(0))) {
                from.withdraw(definition);
            }
        }
        return true;
    }

    /** Queues the open batches. */
    public void flush() {
        batches.sealAll();
    }

    /** Sets whether batches are queued without waiting, past the queue's bound. */
    public void squeeze(boolean squeeze) {
        batches.squeeze = squeeze;
    }

    /** The domain of the latest record. */
    public long domain() {
        return packer == null ? 0 : packer.dictionary.domain;
    }
}
