package io.weir.metering;

import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A measurement of its own: it declares its state, sees each packet, and adds fields to the flow's record.
 *
 * <p>A meter makes one instance for each of its threads, so an instance needs no lock. The instance that writes a flow
 * is not the one that saw its packets: what belongs to a flow lives in the fields, tables and series that the
 * {@link ExtensionSetup} hands out. An exception from any method ends the metering: {@link FlowMeter} throws it, and
 * still exports the open flows, without this extension's fields.
 *
 * <p>A {@link DirectionalExtension} leaves biflows to the meter, and an {@link ExtensionProvider} gives it a name.
 */
public interface FlowExtension {
    /** Makes instances, as a constructor that takes the setup does. Each must declare the same state. */
    @FunctionalInterface
    interface Factory {
        FlowExtension create(ExtensionSetup setup);
    }

    /**
     * The packets for which {@link #update} and {@link #isFull} are called: those of any of these kinds. It is asked
     * once. The meter sorts each batch by kind, so other packets cost this extension no call and no copy of their payload.
     */
    default Set<PacketKind> sees() {
        return Set.of(PacketKind.ALL);
    }

    /** Sees a packet, after it was counted. The flow is that of the packet's direction. Both are borrowed. */
    void update(Flow flow, Packet packet);

    /**
     * Tells whether a record has no room for a packet. The meter then exports it, and the packet begins the flow's
     * next record. It is asked before {@link #update}, for every packet but a record's first.
     */
    default boolean isFull(Flow flow, Packet packet) {
        return false;
    }

    /**
     * Sees each direction that has packets once more, before the record with which the flow ends. A flow that falls
     * silent just after an active timeout has no such record.
     */
    default void finish(Flow flow) {}

    /**
     * Tells by its lasting state whether a direction of a TCP flow will be heard of again after the idle timeout. The record
     * still ends and {@link #finish} is called, but this extension's lasting state is kept for five minutes more.
     */
    default boolean outlastsSilence(Flow flow) {
        return false;
    }

    /**
     * The fields to add to this flow's record, or null for none. The meter joins each combination of templates once, so
     * return one of a few that were built beforehand. The flow is the forward one.
     */
    @Nullable
    Template fields(Flow flow);

    /** Writes the values of the {@link #fields}, if there are any, into the open record. */
    void write(Flow flow, RecordWriter out);
}
