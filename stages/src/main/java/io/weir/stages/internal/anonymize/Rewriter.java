package io.weir.stages.internal.anonymize;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.api.internal.ListNames;
import io.weir.api.internal.ListView;
import io.weir.api.internal.ListVisitor;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.stages.internal.aggregate.Prefix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Makes the anonymous twin of a record. No length changes, so it copies the octets and patches them in place. */
final class Rewriter implements ListVisitor {
    private static final int IPV6_LENGTH = 16;

    /** Stands in for a list's template that is not known, whose items could hold anything and are erased. */
    private static final Template ERASED =
            Template.builder().field(Iana.PADDING_OCTETS.withLength(1)).build();

    private final CryptoPan pseudonyms;
    private final MacPseudonyms macs;
    private final CommunityIds ids = new CommunityIds();
    private final Anonymization plans;
    private final ListNames names = new ListNames();
    private final RecordView twin = new RecordView();
    private byte[] octets = new byte[256];

    /** What to add to an index in the original's array to get that in the twin's. */
    private int shift;

    Rewriter(CryptoPan pseudonyms, MacPseudonyms macs, Anonymization plans) {
        this.pseudonyms = pseudonyms;
        this.macs = macs;
        this.plans = plans;
    }

    /** The twin, which is valid until the next call. */
    RecordView rewrite(RecordView record, Plan plan) {
        int length = record.end() - record.start();
        if (octets.length < length) {
            octets = new byte[2 * length];
        }
        System.arraycopy(record.array(), record.start(), octets, 0, length);
        shift = -record.start();
        names.clear();
        names.adoptLongLengths(record.context(), record.start(), record.end(), shift);
        record.visitLists(this);
        patch(record, plan);
        twin.wrap(plan.output, octets, 0, length, names, record.domain());
        twin.exportedWith(record);
        for (Plan.Step step : plan.steps) {
            // Only now are the pseudonyms in place. An ID inside a list has no flow of its own, and stays erased.
            if (step.treatment() == Treatment.COMMUNITY_ID) {
                ids.replace(twin, step.field());
            }
        }
        return twin;
    }

    @Override
    public void onTemplate(int position, @Nullable Template template) {
        Octets.put16(octets, position + shift, names.add(template == null ? ERASED : plans.of(template).output));
    }

    @Override
    public void onElement(FieldSpecifier element) {
        names.add(element);
    }

    private void patch(RecordView record, Plan plan) {
        for (Plan.Step step : plan.steps) {
            int at = record.offset(step.field()) + shift;
            int end = at + record.length(step.field());
            switch (step.treatment()) {
                case IPV4 -> {
                    long mask = Prefix.leadingOnes(prefixLength(record, step)) >>> Integer.SIZE;
                    Octets.put32(octets, at, pseudonyms.ipv4((int) Octets.u32(octets, at)) & mask);
                }
                case IPV6 -> patchIpv6(at, end, prefixLength(record, step));
                case MAC -> macs.replace(octets, at);
                case LIST -> patch(record.list(step.field()));
                default -> Arrays.fill(octets, at, end, (byte) 0);
            }
        }
    }

    private void patchIpv6(int start, int end, int prefixLength) {
        int at = start;
        for (; end - at >= IPV6_LENGTH; at += IPV6_LENGTH) {
            long high = Octets.i64(octets, at);
            long low = prefixLength <= Long.SIZE ? 0 : pseudonyms.ipv6Low(high, Octets.i64(octets, at + Long.BYTES));
            Octets.put64(octets, at, pseudonyms.ipv6High(high) & Prefix.leadingOnes(prefixLength));
            Octets.put64(octets, at + Long.BYTES, low & Prefix.leadingOnes(prefixLength - Long.SIZE));
        }
        Arrays.fill(octets, at, end, (byte) 0);
    }

    private void patch(ListView list) {
        while (list.nextBlock()) {
            Template items = list.template();
            if (items == null) {
                Arrays.fill(octets, list.position() + shift, list.blockEnd() + shift, (byte) 0);
                continue;
            }
            Plan plan = plans.of(items);
            while (plan.steps.length > 0 && list.nextInBlock()) {
                patch(list.item(), plan);
            }
        }
    }

    /** How many bits of the pseudonym to keep, so that a prefix stays a prefix. */
    private static int prefixLength(RecordView record, Plan.Step step) {
        return step.lengthField() < 0 ? Byte.SIZE * IPV6_LENGTH : (int) record.unsigned(step.lengthField());
    }
}
