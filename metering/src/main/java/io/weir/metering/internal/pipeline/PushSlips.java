package io.weir.metering.internal.pipeline;

import io.weir.metering.Frame;
import io.weir.metering.Warning;
import io.weir.metering.internal.MeterWarnings;
import java.time.Instant;

/** Warns, once each, of what a program pushes and cannot mean. Any thread may call it. */
final class PushSlips {
    /** March 1973. Seconds, milliseconds and microseconds since 1970 all lie below, and so does a time since booting. */
    private static final long EARLIEST_NANOS = 100_000_000_000_000_000L;

    private static final int SMALLEST_PACKET = 20;

    private final boolean listsEgress;
    private final Warning ofTime;
    private final Warning ofEgress;
    private final Warning ofSize;
    private final Warning ofPile;

    PushSlips(MeterWarnings warnings, boolean listsEgress) {
        this.listsEgress = listsEgress;
        ofTime = warnings.named("pushed time");
        ofEgress = warnings.named("pushed egress");
        ofPile = warnings.named("piled egress");
        ofSize = warnings.named("pushed size");
    }

    void check(Frame frame, long epochNanos) {
        check(epochNanos);
        if (!listsEgress && frame.egressCount() > 0 && ofEgress.isDue()) {
            ofEgress.give(
                    "forwardedTo() names egress interfaces, but the meter does not list them; build it with(Egress::new)");
        }
    }

    void warnOfPiledEgress() {
        if (ofPile.isDue()) {
            ofPile.give("forwardedTo() has added to the egress interfaces of the last push, which count again;"
                    + " start each frame with wrap()");
        }
    }

    void checkSize(long packets, long octets) {
        if (octets / SMALLEST_PACKET < packets && ofSize.isDue()) {
            ofSize.give("a push has packets=" + packets + " and octets=" + octets + ", but an IP packet has at least "
                    + SMALLEST_PACKET + " octets. Count the IP header too, and give onCounters() the packets first");
        }
    }

    void check(long epochNanos) {
        if (epochNanos < EARLIEST_NANOS && ofTime.isDue()) {
            ofTime.give("the pushed time " + epochNanos + " stands for " + Instant.ofEpochSecond(0, epochNanos)
                    + ". A meter counts nanoseconds since 1970, not milliseconds and not System.nanoTime()");
        }
    }
}
