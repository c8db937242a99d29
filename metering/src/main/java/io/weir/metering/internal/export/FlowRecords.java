package io.weir.metering.internal.export;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Direction;
import io.weir.metering.FlowExtension;
import io.weir.metering.KeyPart;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.table.Entry;
import io.weir.metering.internal.table.Extensions;
import io.weir.metering.internal.table.FlowView;
import org.jspecify.annotations.Nullable;

/**
 * Writes finished flows as records, on the export thread. Once an extension has thrown, on whatever thread, the records
 * go without its fields.
 */
final class FlowRecords {
    private static final long NANOS_PER_MILLI = 1_000_000;
    // The values of biflowDirection.
    private static final int ARBITRARY = 0;
    private static final int INITIATOR = 1;
    private static final int NO_EXTENSION = -1;

    private final FlowTemplates templates;
    private final Unpaired unpaired = new Unpaired();
    private final FlowExtension[] extensions;

    /** What each extension adds to the record that is being written. */
    private final @Nullable Template[] parts;

    private final int flowIdWord;
    private final long enterprise;
    private final long defaultIngress;
    private final long defaultEgress;
    private final boolean findsEgress;
    private final Failure failure;
    private final Delivery delivery;
    private final RecordWriter out;
    private final OwnFields own = new OwnFields();
    private final FlowView flow;
    private final Room room;

    /** The record's template, from when extensions write. */
    private @Nullable Template open;

    private boolean measuring;

    /** The extension whose call is under way or came last, or {@link #NO_EXTENSION}. */
    private int suspect;

    /** @param flow the view that shows each flow to be written */
    FlowRecords(Extensions extensions, Settings settings, Exporter exporter, FlowView flow) {
        failure = settings.failure();
        delivery = new Delivery(exporter);
        out = delivery.newWriter().domain(settings.domain());
        this.extensions = extensions.instances();
        parts = new Template[this.extensions.length];
        flowIdWord = extensions.layout().flowIdWord();
        templates = new FlowTemplates(settings.biflow(), !settings.ignored().contains(KeyPart.INTERFACE));
        enterprise = settings.enterprise();
        defaultIngress = settings.ingressInterface();
        defaultEgress = settings.egressInterface();
        findsEgress = extensions.matchCopies();
        room = new Room(settings.maxMessage());
        this.flow = flow;
        flow.measureBy(this::roomForItem);
    }

    /** Says what only the end of the input can show. */
    void finish() {
        unpaired.finish();
    }

    /** Throws only what the exporter throws. */
    void write() {
        unpaired.see(flow);
        delivery.reached = false;
        while (!delivery.reached) {
            try {
                tryToWrite();
            } catch (Throwable e) {
                if (delivery.reached || suspect == NO_EXTENSION) {
                    throw e;
                }
                out.abort();
                failure.setOfExtension(suspect, e);
            }
        }
    }

    private void tryToWrite() {
        open = null;
        measuring = false;
        suspect = NO_EXTENSION;
        FlowView reverse = flow.reverse();
        int shape = shapeOf(flow, reverse);
        FlowTemplates.Combination combination = templates.of(shape);
        for (int i = 0; i < extensions.length; i++) {
            parts[i] = null;
            if (!failure.hasExtensionFailed(i)) {
                suspect = i;
                Template fields = extensions[i].fields(flow);
                parts[i] = fields;
                combination = fields == null ? combination : combination.with(fields, extensions[i], enterprise);
            }
        }
        open = combination.template();
        out.begin(open);
        putOwnFields(shape, combination, reverse);
        own.writeTo(out);
        for (int i = 0; i < extensions.length; i++) {
            if (parts[i] != null) {
                suspect = i;
                extensions[i].write(flow, out);
            }
        }
        if (combination.countsLast) {
            out.unsigned(flow.packets()).unsigned(flow.octets());
        }
        out.commit();
    }

    /** In the order and widths of {@link FlowTemplates}. */
    private void putOwnFields(int shape, FlowTemplates.Combination combination, @Nullable FlowView reverse) {
        own.clear();
        putKey(shape);
        own.put(flow.startNanos() / NANOS_PER_MILLI, 8)
                .put(flow.endNanos() / NANOS_PER_MILLI, 8)
                .put(flow.shared(Entry.END_REASON), 1);
        if (!combination.countsLast) {
            putCounts(flow);
        }
        putSide(flow, shape);
        if (reverse != null) {
            if ((shape & FlowTemplates.ANSWERED) != 0) {
                putCounts(reverse);
                putSide(reverse, shape >>> FlowTemplates.REVERSE_SHIFT);
            }
            own.put((flow.traits() & Entry.GUESSED) == 0 ? INITIATOR : ARBITRARY, 1);
        }
        if (combination.hasFlowId) {
            own.put(flow.shared(flowIdWord), 8);
        }
    }

    /** Answers the extension that is writing. Another that asks while it is being measured is given all the room. */
    private int roomForItem() {
        if (open == null) {
            throw new IllegalStateException("a record's room is known only in write()");
        } else if (measuring) {
            return Integer.MAX_VALUE;
        }
        int asking = suspect;
        int left = room.beside(open);
        measuring = true;
        for (suspect = 0; suspect < parts.length; suspect++) {
            Template fields = parts[suspect];
            if (fields != null && suspect != asking) {
                left -= room.repeatedBy(extensions[suspect], fields, flow);
            }
        }
        measuring = false;
        suspect = asking;
        return left;
    }

    /** Tells an exception of the exporter from one for a record that an extension left unfinished. */
    private static final class Delivery implements Exporter {
        private final Exporter exporter;
        boolean reached;

        Delivery(Exporter exporter) {
            this.exporter = exporter;
        }

        @Override
        public boolean export(DataRecord record) {
            reached = true;
            return exporter.export(record);
        }
    }

    private int shapeOf(FlowView flow, @Nullable FlowView reverse) {
        long kind = flow.shared(Entry.KIND);
        int shape = (flow.isIpv6() ? FlowTemplates.IPV6 : 0)
                | (Key.isIcmp(kind) ? FlowTemplates.ICMP : 0)
                | ((kind & Key.TWO_TAGS) != 0 ? FlowTemplates.TWO_TAGS : 0)
                | sideShapeOf(flow);
        // A flow that was not answered goes without reverse elements (RFC 5103 section 4).
        return reverse == null || reverse.packets() == 0
                ? shape
                : shape | FlowTemplates.ANSWERED | sideShapeOf(reverse) << FlowTemplates.REVERSE_SHIFT;
    }

    private int sideShapeOf(FlowView side) {
        long traits = side.traits();
        Direction direction = directionOf(traits);
        // Where copies are matched on known interfaces, the ports that they left through are the only egress.
        boolean takesDefault = defaultEgress != 0 && !(findsEgress && traits >>> Entry.INTERFACE_SHIFT != 0);
        return (direction == Direction.UNKNOWN ? 0 : FlowTemplates.DIRECTED)
                | (direction == Direction.EGRESS || takesDefault ? FlowTemplates.EGRESS : 0);
    }

    private static Direction directionOf(long traits) {
        return Key.direction(traits << (Key.DIRECTION_SHIFT - Entry.DIRECTION_SHIFT));
    }

    private void putKey(int shape) {
        if ((shape & FlowTemplates.IPV6) != 0) {
            own.putIpv6(flow.sourceHigh(), flow.sourceLow()).putIpv6(flow.destinationHigh(), flow.destinationLow());
        } else {
            own.put(flow.sourceLow(), 4).put(flow.destinationLow(), 4);
        }
        own.put(flow.protocol(), 1).put(flow.sourcePort(), 2).put(flow.destinationPort(), 2);
        if ((shape & FlowTemplates.ICMP) != 0) {
            own.put(flow.icmpTypeCode(), 2);
        }
        own.put(flow.vlanId(), 2);
        if ((shape & FlowTemplates.TWO_TAGS) != 0) {
            own.put(flow.shared(Entry.PLACE) >>> Key.CUSTOMER_VLAN_SHIFT, 2);
        }
    }

    private void putCounts(FlowView side) {
        own.put(side.packets(), 8).put(side.octets(), 8);
    }

    private void putSide(FlowView side, int shape) {
        long traits = side.traits();
        own.put(traits, 2).put(traits >>> Entry.CLASS_OF_SERVICE_SHIFT, 1);
        long observedOn = traits >>> Entry.INTERFACE_SHIFT;
        boolean outgoing = directionOf(traits) == Direction.EGRESS;
        own.put(outgoing || observedOn == 0 ? defaultIngress : observedOn, 4);
        if ((shape & FlowTemplates.EGRESS) != 0) {
            own.put(outgoing && observedOn != 0 ? observedOn : defaultEgress, 4);
        }
        if ((shape & FlowTemplates.DIRECTED) != 0) {
            own.put(outgoing ? 1 : 0, 1);
        }
    }
}
