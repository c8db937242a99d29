package io.weir.api.internal.query;

import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.ListView;
import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/** The interfaces through which a flow left: its egress list if that has any, or else its plain egress interfaces. */
final class InterfaceSource implements CellSource {
    private static final int MOST_DIGITS = 20;

    private final Place[] lists;
    private final Place[] plain;
    private final boolean reverse;
    private final @Nullable ExporterFacts names;
    private final byte[] digits = new byte[MOST_DIGITS];

    private InterfaceSource(Places places, boolean reverse, @Nullable ExporterFacts names) {
        this.reverse = reverse;
        this.names = names;
        InformationElement egress = CommonColumn.inDirection(Iana.EGRESS_INTERFACE, reverse);
        lists = places.all().stream()
                .filter(place -> place.element().type() == DataType.BASIC_LIST)
                .toArray(Place[]::new);
        plain = places.all().stream()
                .filter(place -> is(place.element(), egress))
                .toArray(Place[]::new);
    }

    /** Gives names if there are {@code names} to look in, with the number for an interface that has none. */
    static CellSource egress(Places places, boolean reverse, @Nullable ExporterFacts names) {
        return new InterfaceSource(places, reverse, names);
    }

    static CellSource ingressName(Places places, boolean reverse, ExporterFacts names) {
        Place ingress = places.take(CommonColumn.inDirection(Iana.INGRESS_INTERFACE, reverse));
        InterfaceSource namer = new InterfaceSource(places, reverse, names);
        return ingress == null ? NOTHING : (record, into) -> namer.add(record, ingress.unsigned(record), into);
    }

    @Override
    public void read(RecordView record, Cells into) {
        int before = into.size();
        readList(record, into);
        if (into.size() == before) {
            for (Place place : plain) {
                into.markAsList();
                // Interface 0 is what exporters write for none.
                if (place.unsigned(record) != 0) {
                    add(record, place.unsigned(record), into);
                }
            }
        }
    }

    /** A biflow has two egress lists, and the forward one comes first. */
    private void readList(RecordView record, Cells into) {
        int toSkip = reverse ? 1 : 0;
        for (Place place : lists) {
            ListView list = place.holder(record).list(place.field());
            FieldSpecifier values = list.element();
            if (values != null && is(values.element(), Iana.EGRESS_INTERFACE) && toSkip-- == 0) {
                into.markAsList();
                while (list.next()) {
                    add(record, list.item().unsigned(0), into);
                }
                return;
            }
        }
    }

    private void add(RecordView record, long number, Cells into) {
        if (names == null) {
            into.add(DataType.UNSIGNED64, number);
            return;
        }
        byte[] name = names.interfaceName(record.domain(), number);
        if (name != null) {
            into.add(DataType.STRING, name, 0, name.length);
            return;
        }
        int at = digits.length;
        long rest = number;
        do {
            digits[--at] = (byte) ('0' + Long.remainderUnsigned(rest, 10));
            rest = Long.divideUnsigned(rest, 10);
        } while (rest != 0);
        into.add(DataType.STRING, digits, at, digits.length - at);
    }

    private static boolean is(InformationElement found, InformationElement wanted) {
        return found.id() == wanted.id()
                && found.enterprise() == wanted.enterprise()
                && found.type().isUnsigned();
    }
}
