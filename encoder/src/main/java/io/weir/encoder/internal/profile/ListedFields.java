package io.weir.encoder.internal.profile;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.internal.ListView;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.List;

/** What the basicLists of one record say that plain fields can say too: a single egress port, and MPLS labels. */
public final class ListedFields {
    private static final List<InformationElement> LABELS = List.of(
            Iana.MPLS_TOP_LABEL_STACK_SECTION,
            Iana.MPLS_LABEL_STACK_SECTION2,
            Iana.MPLS_LABEL_STACK_SECTION3,
            Iana.MPLS_LABEL_STACK_SECTION4,
            Iana.MPLS_LABEL_STACK_SECTION5,
            Iana.MPLS_LABEL_STACK_SECTION6,
            Iana.MPLS_LABEL_STACK_SECTION7,
            Iana.MPLS_LABEL_STACK_SECTION8,
            Iana.MPLS_LABEL_STACK_SECTION9,
            Iana.MPLS_LABEL_STACK_SECTION10);
    private static final int LABEL_LENGTH = 3;

    /** The number of different sets of fields. */
    static final int VARIANTS = 2 * (LABELS.size() + 1);

    private final long[] labels = new long[LABELS.size()];
    private int labelCount;
    private long egress;
    private boolean hasEgress;

    /** How many lists of each element are still to come, up to the one that counts. */
    private int egressLists;

    private int labelLists;

    /** Starts on a record, which wants only what it has no field for already. */
    void clear(boolean wantsEgress, boolean wantsLabels) {
        clear(wantsEgress ? 1 : 0, wantsLabels ? 1 : 0);
    }

    /** Starts on one direction of a record. A biflow has each list twice, forward first. */
    public void clearFor(boolean reverse) {
        clear(reverse ? 2 : 1, reverse ? 2 : 1);
    }

    private void clear(int egressLists, int labelLists) {
        this.egressLists = egressLists;
        this.labelLists = labelLists;
        labelCount = 0;
        hasEgress = false;
    }

    /** Looks at the record's next basicList. */
    public void read(ListView list) {
        FieldSpecifier values = list.element();
        if (values == null || list.semantic() == ListSemantic.NONE_OF) {
            return;
        }
        if (values.element().equals(Iana.EGRESS_INTERFACE) && --egressLists == 0) {
            if (list.next() && list.item().length(0) <= Integer.BYTES) {
                egress = bits(list.item());
                hasEgress = !list.next();
            }
        } else if (values.element().equals(Iana.MPLS_TOP_LABEL_STACK_SECTION) && --labelLists == 0) {
            while (labelCount < labels.length && list.next() && list.item().length(0) == LABEL_LENGTH) {
                labels[labelCount++] = bits(list.item());
            }
        }
    }

    private static long bits(RecordView item) {
        return Octets.unsigned(item.array(), item.offset(0), item.length(0));
    }

    /** The only port in the list, or else 0. */
    public long egress() {
        return hasEgress ? egress : 0;
    }

    public int labelCount() {
        return labelCount;
    }

    /** An entry of the label stack, top first. */
    public long label(int index) {
        return labels[index];
    }

    int variant() {
        return 2 * labelCount + (hasEgress ? 1 : 0);
    }

    void declare(WireTemplate wire) {
        if (hasEgress) {
            wire.add(Iana.EGRESS_INTERFACE.specifier());
        }
        for (int i = 0; i < labelCount; i++) {
            wire.add(LABELS.get(i).withLength(LABEL_LENGTH));
        }
    }

    void write(RecordBuffer out) {
        if (hasEgress) {
            out.put(egress, Integer.BYTES);
        }
        for (int i = 0; i < labelCount; i++) {
            out.put(labels[i], LABEL_LENGTH);
        }
    }
}
