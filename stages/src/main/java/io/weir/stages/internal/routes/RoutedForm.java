package io.weir.stages.internal.routes;

import io.weir.api.DataRecord;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.Octets;
import io.weir.stages.internal.template.DerivedTemplates;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;

/**
 * A template with the routes' fields added, and how its records are written. A field that the exporter sent too moves
 * to the end, where it has its full size, and keeps the exporter's value if there is no route.
 */
final class RoutedForm {
    private static final FieldSpecifier LARGE_COMMUNITY = Iana.BGP_LARGE_COMMUNITY.withLength(12);

    /** @param replaced the input's field with the same element, or -1 */
    private record Added(FieldSpecifier field, FlowEnd end, int replaced, BiConsumer<RecordWriter, IntLists> value) {}

    final Template output;

    private final Template input;
    private final FlowEnd destination;
    private final List<Added> added = new ArrayList<>();
    private final BitSet dropped = new BitSet();
    private final byte[] largeCommunity = new byte[LARGE_COMMUNITY.length()];

    /** The form for what the two ends have last looked up. */
    RoutedForm(Template input, FlowEnd source, FlowEnd destination, RouteTable.Detail detail, boolean ipv6NextHop) {
        this.input = input;
        this.destination = destination;
        List<FlowEnd> ends =
                List.of(source, destination).stream().filter(FlowEnd::isPresent).toList();
        for (FlowEnd end : ends) {
            add(end.asNumber(), end, (out, lists) -> out.unsigned(unsigned(end.value(lists, Route.ORIGIN_AS))));
        }
        for (FlowEnd end : ends) {
            // Beside a prefix, the length is that of the prefix.
            if (!has(end.prefix().network())) {
                add(end.prefix().length(), end, (out, lists) -> {
                    out.unsigned(end.route == IntLists.EMPTY ? 0 : end.prefixLength);
                });
            }
        }
        if (destination.isPresent() && detail != RouteTable.Detail.NONE) {
            addBgp(detail, ipv6NextHop);
        }
        Template.Builder builder = DerivedTemplates.from(input, i -> !dropped.get(i), UnaryOperator.identity());
        added.forEach(field -> builder.field(field.field));
        output = builder.build();
    }

    void write(RecordWriter out, DataRecord record, IntLists lists) {
        out.domain(record.domain()).begin(output);
        for (int i = dropped.nextClearBit(0); i < input.fields().size(); i = dropped.nextClearBit(i + 1)) {
            out.copy(record, i);
        }
        for (int i = 0; i < added.size(); i++) {
            Added field = added.get(i);
            if (field.replaced >= 0 && field.end.route == IntLists.EMPTY) {
                out.copy(record, field.replaced);
            } else {
                field.value.accept(out, lists);
            }
        }
    }

    private void addBgp(RouteTable.Detail detail, boolean ipv6NextHop) {
        if (ipv6NextHop) {
            add(Iana.BGP_NEXT_HOP_IPV6_ADDRESS, destination, (out, lists) -> out.ipv6(hop(lists, 0), hop(lists, 2)));
        } else {
            add(Iana.BGP_NEXT_HOP_IPV4_ADDRESS, destination, (out, lists) -> out.ipv4(hopWord(lists, 0)));
        }
        add(Iana.BGP_DESTINATION_AS_PATH_LIST, destination, (out, lists) -> {
            ListSemantic order =
                    destination.value(lists, Route.HAS_SET) == 0 ? ListSemantic.ORDERED : ListSemantic.ALL_OF;
            numbers(out.beginBasicList(order, Iana.BGP_DESTINATION_AS_NUMBER), lists, Route.AS_PATH);
        });
        add(Iana.BGP_DESTINATION_COMMUNITY_LIST, destination, (out, lists) -> {
            numbers(out.beginBasicList(ListSemantic.ALL_OF, Iana.BGP_COMMUNITY), lists, Route.COMMUNITIES);
        });
        if (detail == RouteTable.Detail.BGP_WITH_LARGE_COMMUNITIES) {
            add(Iana.BGP_DESTINATION_LARGE_COMMUNITY_LIST, destination, this::largeCommunities);
        }
    }

    /** A flow key or a fixed value says what the exporter counted by, so it stays as it is. */
    private void add(InformationElement element, FlowEnd end, BiConsumer<RecordWriter, IntLists> value) {
        int field = input.indexOf(element);
        if (field < 0 ? has(element) : DerivedTemplates.isKey(input, field)) {
            return;
        }
        boolean readable = field >= 0 && input.fields().get(field).element().type() == element.type();
        if (field >= 0) {
            dropped.set(field);
        }
        FieldSpecifier specifier = element.type().isList() ? element.specifier().splittable() : element.specifier();
        added.add(new Added(specifier, end, readable ? field : -1, value));
    }

    private boolean has(InformationElement element) {
        DataRecord fixed = input.fixedValues();
        return input.indexOf(element) >= 0 || (fixed != null && fixed.indexOf(element) >= 0);
    }

    private long hop(IntLists lists, int word) {
        return ((long) hopWord(lists, word) << Integer.SIZE) | unsigned(hopWord(lists, word + 1));
    }

    private int hopWord(IntLists lists, int word) {
        int nextHop = destination.value(lists, Route.NEXT_HOP);
        return nextHop == IntLists.EMPTY ? 0 : lists.get(nextHop, word);
    }

    private void numbers(RecordWriter out, IntLists lists, int position) {
        int list = destination.value(lists, position);
        for (int i = 0; i < lists.size(list); i++) {
            out.unsigned(unsigned(lists.get(list, i)));
        }
        out.endList();
    }

    private void largeCommunities(RecordWriter out, IntLists lists) {
        out.beginBasicList(ListSemantic.ALL_OF, LARGE_COMMUNITY);
        int list = destination.value(lists, Route.LARGE_COMMUNITIES);
        for (int i = 0; i < lists.size(list); ) {
            for (int at = 0; at < largeCommunity.length; at += Integer.BYTES) {
                Octets.put32(largeCommunity, at, lists.get(list, i++));
            }
            out.octets(largeCommunity);
        }
        out.endList();
    }

    private static long unsigned(int word) {
        return Integer.toUnsignedLong(word);
    }
}
