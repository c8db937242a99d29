package io.weir.metering.source;

import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.capture.synthetic.MixedTraffic;
import io.weir.metering.internal.capture.synthetic.Streams;
import io.weir.metering.internal.capture.synthetic.Traffic;

/**
 * Made-up traffic through a router with twelve ports, for demonstrations and tests. Every frame is an IP packet that
 * states its ingress and egress interfaces. The same arguments always give the same frames and times, as fast as they
 * are polled. One thread uses it at a time.
 */
public final class SyntheticFeed implements PacketSource {
    private static final int BATCH = 4096;

    private final Traffic traffic;
    private final Frame frame = new Frame();
    private long remaining;
    private boolean announced;

    /** What the traffic looks like. */
    public enum Scenario {
        /** TCP, UDP and ICMP conversations of heavy-tailed sizes over IPv4, IPv6, VLANs and MPLS. */
        MIXED,

        /** Streams that leave through several ports: to fixed groups, to changing groups, and load-balanced. */
        MULTICAST,

        /** A few long UDP streams in which every packet has its own digest. */
        DELAY
    }

    private SyntheticFeed(Traffic traffic, long packets) {
        this.traffic = traffic;
        remaining = packets;
    }

    /** A feed that ends after so many packets. */
    public static SyntheticFeed of(Scenario scenario, long packets, long seed) {
        if (packets < 0) {
            throw new IllegalArgumentException("the number of packets cannot be negative, but was " + packets);
        }
        Traffic traffic = switch (scenario) {
            case MIXED -> new MixedTraffic(seed);
            case MULTICAST -> Streams.multicast(seed);
            case DELAY -> Streams.unicast(seed);
        };
        return new SyntheticFeed(traffic, packets);
    }

    @Override
    public int poll(FrameHandler handler) {
        if (remaining == 0) {
            return END;
        }
        if (!announced) {
            announced = true;
            for (int port = 1; port <= Traffic.PORTS; port++) {
                handler.onInterface(port, "port" + port);
            }
        }
        int count = (int) Math.min(remaining, BATCH);
        remaining -= count;
        for (int i = 0; i < count; i++) {
            traffic.next(frame);
            handler.onFrame(frame);
        }
        return count;
    }

    @Override
    public void stop() {
        remaining = 0;
    }

    @Override
    public void close() {
        stop();
    }
}
