package io.weir.metering.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.metering.ExtensionCatalog;
import io.weir.metering.FlowMeter;
import io.weir.metering.MeterCounters;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * Whatever a device's ports show, in whatever order, each frame is one packet of a record or one copy. The first octet
 * chooses the options. Each further three are a frame, from so few different packets that they meet.
 */
public final class ForwardingFuzzTarget {
    private static final ExtensionCatalog CATALOG = ExtensionCatalog.load();
    private static final Datagram[] PACKETS = {
        Datagram.udp("192.0.2.1", "233.252.0.1", 0),
        Datagram.udp("192.0.2.1", "198.51.100.1", 0).numbered(1),
        Datagram.of("192.0.2.1", "198.51.100.1", 6, 128, 1).with(33, 0x02),
        Datagram.of("192.0.2.1", "198.51.100.1", 6, 128, 2).reversed()
    };

    private ForwardingFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        int options = input.length == 0 ? 0 : input[0];
        boolean stacked = (options & 1) != 0;
        boolean dedup = (options & 6) == 6;
        FlowMeter.Builder meter = FlowMeter.builder().dedup(dedup).biflow((options & 8) != 0);
        Device device = new Device(CATALOG.addTo(meter, List.of("transit", "tcp"), Map.of()));
        if (stacked) {
            device.cooked();
        }
        long frames = 0;
        long micros = 0;
        for (int at = 1; at + 3 <= input.length; at += 3, frames++) {
            micros += (long) input[at] * input[at] * input[at];
            Datagram packet = packet(input[at + 1]);
            if (input[at + 2] < 0) {
                device.in(micros, input[at + 2] & 3, packet);
            } else {
                device.out(micros, packet, input[at + 2] & 7);
            }
        }
        MeterCounters counters = device.close();
        long copies = sum(device, Iana.POST_PACKET_DELTA_COUNT) + sum(device, Iana.POST_MCAST_PACKET_DELTA_COUNT);
        assertThat(counters.frames()).isEqualTo(frames);
        assertThat(sum(device, Iana.PACKET_DELTA_COUNT)).isEqualTo(counters.metered());
        assertThat(copies).isBetween(stacked || dedup ? 0 : counters.copies(), counters.copies());
    }

    private static Datagram packet(int bits) {
        Datagram packet = PACKETS[bits & 3];
        packet = (bits & 4) == 0 ? packet : packet.routed();
        packet = (bits & 24) != 24 ? packet : packet.with(12, 203);
        return (bits & 32) == 0 ? packet : (bits & 64) == 0 ? packet.fragment(0, 64) : packet.fragment(64, 108);
    }

    private static long sum(Device device, InformationElement element) {
        long sum = 0;
        for (InformationElement side : List.of(element, element.reverse())) {
            sum += device.having(side).stream()
                    .mapToLong(record -> Device.value(record, side))
                    .sum();
        }
        return sum;
    }
}
