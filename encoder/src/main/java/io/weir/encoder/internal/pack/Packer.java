package io.weir.encoder.internal.pack;

import io.weir.api.Destination;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.BatchQueue;
import io.weir.encoder.internal.batch.Definition;
import io.weir.encoder.internal.batch.ExportClock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fills the batch of one observation domain, and queues it when the next record would not fit. */
final class Packer {
    /** What the packers of one destination share. */
    static final class Shared {
        /** Domains that take turns each keep a batch open, but not without bound. */
        private static final int MAX_OPEN = 64;

        final StandingRecords standing = new StandingRecords();
        private final List<Packer> open = new ArrayList<>();
        private final BatchQueue queue;
        private final ExportClock clock;
        private final Losses losses;
        private final int maxMessage;

        /** Where a batch counts as full. A small spool must be able to hold several. */
        private final int fullAt;

        /** Whether each message is a session, and so must leave room for its definitions. */
        private final boolean selfContained;

        private final boolean optionsApart;
        private long serial;

        /** Whether to queue without waiting, which the sender's own thread and the last flush must. */
        boolean squeeze;

        Shared(Destination destination, BatchQueue queue, ExportClock clock, Losses losses) {
            this.queue = queue;
            this.clock = clock;
            this.losses = losses;
            maxMessage = destination.maxMessage();
            fullAt = queue.isDurable() ? (int) Math.min(maxMessage, destination.spoolSize() / 8) : maxMessage;
            selfContained = queue.isSelfContained();
            optionsApart = Batch.keepsOptionsApart(destination);
        }

        void sealAll() {
            while (!open.isEmpty()) {
                open.get(0).seal();
            }
        }

        /** Seals all but the batches of only withdrawals, which more withdrawals may join. */
        void sealContent() {
            for (int i = open.size() - 1; i >= 0; i--) {
                Packer packer = open.get(i);
                if (packer.batch != null && packer.batch.hasContent()) {
                    packer.seal();
                }
            }
        }
    }

    final Dictionary dictionary;

    /** Those of the latest record. */
    final References references = new References();

    private final Shared shared;
    private @Nullable Batch batch;

    /** The length that the open batch may reach. */
    private int limit;

    /** The template of the open set, if that holds flows and the latest record. */
    private @Nullable Template run;

    /** The first few templates of the open batch that have neither a scope nor lists. */
    private final Binding[] flat = new Binding[16];

    private int flatCount;

    /** The ID of the open batch's latest set if that holds options, and otherwise 0. */
    private int optionsSet;

    private long dropped;

    Packer(Dictionary dictionary, Shared shared) {
        this.dictionary = dictionary;
        this.shared = shared;
    }

    /** The path of most records: one more of a kind that the batch has. Returns false, having done nothing, for any other. */
    boolean tryAppend(RecordView record) {
        Batch open = batch;
        int length = record.end() - record.start();
        if (open == null || (record.template() != run && !resume(record.template(), open, length))) {
            return false;
        }
        if (length > limit - open.length()) {
            return false;
        }
        if (!record.layout().hasLists()) {
            open.append(record.array(), record.start(), length, 1);
        } else if (references.repeatIn(record)) {
            references.patch(open.array(), open.append(record.array(), record.start(), length, 1));
        } else {
            return false;
        }
        return true;
    }

    /** Opens another set for a template without lists that the batch already has, as IPv4 and IPv6 take turns. */
    private boolean resume(Template template, Batch open, int length) {
        for (int i = 0; i < flatCount; i++) {
            if (flat[i].template == template && open.lengthWith(flat[i].id, length) <= limit) {
                open.enterSet(flat[i].id);
                run = template;
                return true;
            }
        }
        return false;
    }

    private void noteFlat(Binding binding) {
        for (int i = 0; i < flatCount; i++) {
            if (flat[i].equals(binding)) {
                return;
            }
        }
        if (flatCount < flat.length) {
            flat[flatCount++] = binding;
        }
    }

    /** Gives IDs to a record's templates, and makes it the latest record. */
    Binding resolve(RecordView record) {
        run = null;
        dictionary.expect(record.template());
        references.resolve(record, dictionary);
        Binding binding = dictionary.bind(record.template());
        references.addNeeds(binding);
        return binding;
    }

    /** The longest record with the needs of the latest that a message can hold. */
    int capacity() {
        return shared.maxMessage - Batch.MESSAGE_HEADER - Batch.SET_HEADER - missingWeight(null, references.needs);
    }

    /** Adds the latest record, which is within the {@link #capacity}. */
    void add(RecordView record, Binding binding, int flows) {
        int length = record.end() - record.start();
        int set = binding.template.scopeCount() == 0 ? 0 : binding.id;
        if (shared.optionsApart && set != optionsSet && batch != null && batch.dataRecords() > 0) {
            seal();
        }
        optionsSet = set;
        Batch open = batch;
        if (open != null
                && open.hasContent()
                && open.lengthWith(binding.id, length) > limit - missingWeight(open, references.needs)) {
            seal();
        }
        open = require(references.needs);
        open.enterSet(binding.id);
        references.patch(open.array(), open.append(record.array(), record.start(), length, flows));
        run = binding.template.scopeCount() == 0 ? binding.template : null;
        if (run != null && !record.layout().hasLists()) {
            noteFlat(binding);
        }
    }

    /** Has a definition sent though no record needs it. */
    void announce(Definition definition) {
        List<Definition> needs = List.of(definition);
        if (batch != null && batch.length() > limit - missingWeight(batch, needs)) {
            seal();
        }
        require(needs);
    }

    /** Has a definition withdrawn before any further record. What was added earlier must have been sealed. */
    void withdraw(Definition definition) {
        open().withdraw(definition);
    }

    private Batch require(List<Definition> needs) {
        Batch open = open();
        limit -= missingWeight(open, needs);
        for (int i = 0; i < needs.size(); i++) {
            if (open.lacks(needs.get(i))) {
                open.require(needs.get(i));
            }
        }
        return open;
    }

    private int missingWeight(@Nullable Batch open, List<Definition> needs) {
        long weight = 0;
        for (int i = 0; shared.selfContained && i < needs.size(); i++) {
            weight += open == null || open.lacks(needs.get(i)) ? needs.get(i).weight() : 0;
        }
        return (int) Math.min(weight, shared.maxMessage);
    }

    private Batch open() {
        Batch open = batch;
        if (open == null) {
            if (shared.open.size() == Shared.MAX_OPEN) {
                shared.open.get(0).seal();
            }
            open = shared.queue.borrow();
            open.open(dictionary.domain, ++shared.serial);
            limit = shared.fullAt - (shared.selfContained ? Math.min(shared.standing.weight(), shared.fullAt / 4) : 0);
            shared.open.add(this);
            batch = open;
        }
        return open;
    }

    private void seal() {
        Batch full = batch;
        if (full == null) {
            return;
        }
        batch = null;
        run = null;
        flatCount = 0;
        shared.open.remove(this);
        full.seal(shared.clock.millis(), shared.standing.snapshot(), dropped);
        if (shared.queue.put(full, shared.squeeze)) {
            dropped = 0;
        } else {
            dropped += full.dataRecords();
            shared.losses.add(full, dictionary);
            shared.queue.giveBack(full);
        }
    }
}
