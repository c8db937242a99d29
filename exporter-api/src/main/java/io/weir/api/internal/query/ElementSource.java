package io.weir.api.internal.query;

import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.internal.ListView;
import io.weir.api.internal.RecordView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An element's value in a flow record or, if it has none of its own, all that the element has in the record's lists. */
final class ElementSource implements CellSource {
    private final InformationElement wanted;
    private final Place[] lists;
    private final QueryColumn column;

    private ElementSource(InformationElement wanted, Place[] lists, QueryColumn column) {
        this.wanted = wanted;
        this.lists = lists;
        this.column = column;
    }

    static CellSource of(QueryColumn column, InformationElement element, Places places, boolean reverse) {
        Place own = reverse ? mirrored(element, places) : null;
        CellSource icmp = own == null ? IcmpSource.of(element, places) : null;
        if (icmp != null) {
            return icmp;
        }
        for (Place place : places.all()) {
            own = own == null && is(place.element(), element) ? place : own;
        }
        if (own != null && !own.element().type().isList()) {
            return column.masked(own);
        }
        Place[] lists = own != null
                ? new Place[] {own}
                : places.all().stream()
                        .filter(place -> place.element().type().isList())
                        .toArray(Place[]::new);
        return new ElementSource(element, lists, column);
    }

    /** What stands for an element in the other direction: its reverse twin, or the same element of the other end. */
    private static @Nullable Place mirrored(InformationElement element, Places places) {
        String name = element.name();
        String twin = "reverse" + Character.toUpperCase(name.charAt(0)) + name.substring(1);
        String otherEnd = name.contains("ource")
                ? name.replace("source", "destination").replace("Source", "Destination")
                : name.replace("destination", "source").replace("Destination", "Source");
        for (String candidate : List.of(twin, otherEnd)) {
            for (Place place : places.all()) {
                if (place.element().name().equals(candidate)) {
                    return place;
                }
            }
        }
        return null;
    }

    /** Weir's own elements keep their names under any enterprise number, and their numbers without a type record. */
    private static boolean is(InformationElement found, InformationElement wanted) {
        return found.name().equals(wanted.name())
                || (found.id() == wanted.id() && found.enterprise() == wanted.enterprise());
    }

    @Override
    public void read(RecordView record, Cells into) {
        for (Place place : lists) {
            gather(place.holder(record).list(place.field()), is(place.element(), wanted), into);
        }
    }

    /** With {@code whole}, the list itself is the column, and all that it holds is taken. */
    private void gather(ListView list, boolean whole, Cells into) {
        FieldSpecifier values = list.element();
        if (whole || (values != null && is(values.element(), wanted))) {
            into.markAsList();
        }
        while (list.next()) {
            RecordView item = list.item();
            List<FieldSpecifier> fields = item.template().fields();
            for (int field = 0; field < fields.size(); field++) {
                InformationElement element = fields.get(field).element();
                boolean taken = whole || is(element, wanted);
                if (element.type().isList()) {
                    gather(item.list(field), taken, into);
                } else if (taken) {
                    into.markAsList();
                    into.add(item, field);
                    column.maskLast(into);
                }
            }
        }
    }
}
