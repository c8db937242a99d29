package io.weir.metering.internal.parse;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.Series;

/**
 * The two halves of an extension that sees every packet, but needs only one word of a common one. The word is made in a
 * loop over a batch while its frames are still in the cache, so that no octets are kept or cross to another core.
 *
 * <p>The extension's own methods still take the other packets, and must give the same result.
 */
public interface Condenser {
    /** The meter's own {@link ExtensionSetup} is one. */
    interface Host {
        void offer(FlowExtension extension, Condenser halves);
    }

    /** A meter takes up one offer, and only that of an extension that it calls directly. */
    static void offer(ExtensionSetup setup, FlowExtension extension, Condenser halves) {
        if (setup instanceof Host host) {
            host.offer(extension, halves);
        }
    }

    /**
     * On the parser's thread.
     *
     * @param packet no fragment, and with its addresses only in its octets
     * @param frame where its frame starts among those
     */
    long condense(Packet packet, int frame);

    /** On the table's thread. It answers as {@link FlowExtension#isFull} does, which must not read the octets. */
    boolean isFull(Flow flow, long timeNanos);

    /** On the table's thread, in place of {@link FlowExtension#update}. */
    void add(Flow flow, long word);

    /** What {@link #add} appends to. The table loads its ends into the cache beforehand. */
    Series series();
}
