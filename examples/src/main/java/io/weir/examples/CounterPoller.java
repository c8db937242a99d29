package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.api.FlowRecord;
import io.weir.metering.FlowMeter;
import io.weir.metering.MeterInput;
import io.weir.metering.PacketHeaders;
import io.weir.metering.extension.Egress;
import java.io.IOException;
import java.util.List;

/** A device whose chip counts flows and never shows a packet. It polls a made-up chip for two minutes of made-up time. */
public final class CounterPoller {
    private static final long SECOND = 1_000_000_000;
    private static final long POLL = 5 * SECOND;

    /** The chip's counters have 32 bits, and wrap. */
    private static final long COUNTER = 0xffff_ffffL;

    private CounterPoller() {}

    /** An entry of the chip's flow table, and what it held at the last poll. */
    private static final class ChipEntry {
        final int source;
        final int destination;
        final long packetsPerPoll;
        long packets;
        long octets;
        long polledPackets;
        long polledOctets;

        ChipEntry(int source, int destination, long packetsPerPoll) {
            this.source = source;
            this.destination = destination;
            this.packetsPerPoll = packetsPerPoll;
        }

        void forward() {
            packets = (packets + packetsPerPoll) & COUNTER;
            octets = (octets + 1500 * packetsPerPoll) & COUNTER;
        }
    }

    public static void main(String[] args) throws IOException {
        List<ChipEntry> chip =
                List.of(new ChipEntry(0xc0000201, 0xc6336402, 1_000_000), new ChipEntry(0xc0000202, 0xc6336402, 10));
        long start = 1_700_000_000 * SECOND;
        Exporter printer = FlowRecord.to(System.out::println);
        try (FlowMeter meter = FlowMeter.builder().with(Egress::new).build(printer)) {
            MeterInput input = meter.newInput();
            PacketHeaders headers = new PacketHeaders();
            for (long now = start + POLL; now <= start + 120 * SECOND; now += POLL) {
                for (ChipEntry entry : chip) {
                    entry.forward();
                    poll(entry, input, headers, now);
                }
                meter.advanceTo(now); // So that flows end when the chip counts nothing.
            }
        }
    }

    private static void poll(ChipEntry entry, MeterInput input, PacketHeaders headers, long now) {
        long packets = (entry.packets - entry.polledPackets) & COUNTER;
        long octets = (entry.octets - entry.polledOctets) & COUNTER;
        headers.ipv4(entry.source, entry.destination).udp(5000, 5004);
        input.onCounters(headers.observedOn(3).forwardedTo(4), packets, octets, now - POLL, now);
        entry.polledPackets = entry.packets;
        entry.polledOctets = entry.octets;
    }
}
