package io.weir.metering.internal.export;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.metering.FlowExtension;
import io.weir.metering.internal.ReservedIds;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The templates of flow records, each built when first needed from a shape and from the extensions' fields. */
final class FlowTemplates {
    // The bits of a shape.
    static final int IPV6 = 1;
    static final int ICMP = 2;
    static final int TWO_TAGS = 4;
    static final int DIRECTED = 8;
    static final int EGRESS = 16;
    static final int ANSWERED = 32;

    /** How far the reverse side's {@link #DIRECTED} and {@link #EGRESS} lie from the forward side's. */
    static final int REVERSE_SHIFT = 3;

    private static final int SHAPES = 256;
    private static final int MAX_COMBINATIONS = 65536;

    private final @Nullable Combination[] shapes = new Combination[SHAPES];
    private final boolean biflow;
    private final boolean keyedByInterface;
    private int combinations;

    FlowTemplates(boolean biflow, boolean keyedByInterface) {
        this.keyedByInterface = keyedByInterface;
        this.biflow = biflow;
    }

    Combination of(int shape) {
        Combination combination = shapes[shape];
        if (combination == null) {
            combination = new Combination(shape, List.of());
            shapes[shape] = combination;
        }
        return combination;
    }

    /** A shape with the fields of some extensions behind it. */
    final class Combination {
        /** Whether a list may be split, so that the record needs an ID by which to join the parts. */
        final boolean hasFlowId;

        /** Whether packets and octets follow the post counters, which goflow2 takes for them if they come later. */
        final boolean countsLast;

        private final int shape;
        private final List<Template> parts;
        private final IdentityHashMap<Template, Combination> longer = new IdentityHashMap<>(4);
        private @Nullable Template template;

        private Combination(int shape, List<Template> parts) {
            if (++combinations > MAX_COMBINATIONS) {
                throw new IllegalStateException("the extensions have named over " + MAX_COMBINATIONS
                        + " templates. Build each once, and not in fields().");
            }
            this.shape = shape;
            this.parts = parts;
            boolean splittable = false;
            boolean post = false;
            for (Template part : parts) {
                for (FieldSpecifier field : part.fields()) {
                    splittable |= field.isSplittable();
                    post |= field.element().equals(Iana.POST_PACKET_DELTA_COUNT)
                            || field.element().equals(Iana.POST_OCTET_DELTA_COUNT);
                }
            }
            hasFlowId = splittable;
            countsLast = post;
        }

        Combination with(Template part, FlowExtension owner, long enterprise) {
            Combination combination = longer.get(part);
            if (combination == null) {
                for (FieldSpecifier field : part.fields()) {
                    ReservedIds.check(owner, field.element(), enterprise);
                }
                List<Template> more = new ArrayList<>(parts);
                more.add(part);
                combination = new Combination(shape, more);
                longer.put(part, combination);
            }
            return combination;
        }

        Template template() {
            if (template == null) {
                template = build();
            }
            return template;
        }

        /** The order of the fields is that in which {@link FlowRecords} writes them. */
        private Template build() {
            Template.Builder fields = Template.builder().name("of a flow");
            addKey(fields);
            fields.field(Iana.FLOW_START_MILLISECONDS)
                    .field(Iana.FLOW_END_MILLISECONDS)
                    .field(Iana.FLOW_END_REASON);
            if (!countsLast) {
                addCounts(fields, false);
            }
            addSide(fields, shape, false);
            if (has(ANSWERED)) {
                addCounts(fields, true);
                addSide(fields, shape >>> REVERSE_SHIFT, true);
            }
            if (biflow) {
                fields.field(Iana.BIFLOW_DIRECTION);
            }
            if (hasFlowId) {
                fields.field(Iana.FLOW_ID);
            }
            for (Template part : parts) {
                for (FieldSpecifier field : part.fields()) {
                    fields.field(field);
                }
            }
            if (countsLast) {
                addCounts(fields, false);
            }
            return fields.build();
        }

        private void addKey(Template.Builder fields) {
            fields.key(has(IPV6) ? Iana.SOURCE_IPV6_ADDRESS : Iana.SOURCE_IPV4_ADDRESS)
                    .key(has(IPV6) ? Iana.DESTINATION_IPV6_ADDRESS : Iana.DESTINATION_IPV4_ADDRESS)
                    .key(Iana.PROTOCOL_IDENTIFIER)
                    .key(Iana.SOURCE_TRANSPORT_PORT)
                    .key(Iana.DESTINATION_TRANSPORT_PORT);
            if (has(ICMP)) {
                fields.key(has(IPV6) ? Iana.ICMP_TYPE_CODE_IPV6 : Iana.ICMP_TYPE_CODE_IPV4);
            }
            fields.key(Iana.VLAN_ID);
            if (has(TWO_TAGS)) {
                fields.key(Iana.DOT1Q_CUSTOMER_VLAN_ID);
            }
        }

        private static void addCounts(Template.Builder fields, boolean reverse) {
            fields.field(of(Iana.PACKET_DELTA_COUNT, reverse)).field(of(Iana.OCTET_DELTA_COUNT, reverse));
        }

        private void addSide(Template.Builder fields, int sideShape, boolean reverse) {
            fields.field(of(Iana.TCP_CONTROL_BITS, reverse)).field(of(Iana.IP_CLASS_OF_SERVICE, reverse));
            addPlace(fields, of(Iana.INGRESS_INTERFACE, reverse));
            if ((sideShape & EGRESS) != 0) {
                addPlace(fields, of(Iana.EGRESS_INTERFACE, reverse));
            }
            if ((sideShape & DIRECTED) != 0) {
                addPlace(fields, of(Iana.FLOW_DIRECTION, reverse));
            }
        }

        private void addPlace(Template.Builder fields, InformationElement element) {
            if (biflow || !(keyedByInterface || element.equals(Iana.FLOW_DIRECTION))) {
                fields.field(element);
            } else {
                fields.key(element);
            }
        }

        private boolean has(int bit) {
            return (shape & bit) != 0;
        }

        private static InformationElement of(InformationElement element, boolean reverse) {
            return reverse ? element.reverse() : element;
        }
    }
}
