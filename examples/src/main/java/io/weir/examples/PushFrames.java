package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.collector.RecordPrinter;
import io.weir.metering.Direction;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import java.io.IOException;
import java.util.HexFormat;

/** A device that has its own packet path hands each frame to a meter, and the flows are printed. */
public final class PushFrames {
    private static final long SECOND = 1_000_000_000;

    /** UDP from 192.0.2.1 port 1024 to 198.51.100.1 port 7, with four octets of payload. */
    private static final String PACKET = "450000200001000040118e96c0000201c633640104000007000c000077656972";

    private PushFrames() {}

    public static void main(String[] args) throws IOException {
        byte[] packet = HexFormat.of().parseHex(PACKET);
        long start = 1_735_689_600 * SECOND;

        Exporter printer = RecordPrinter.json(System.out);
        try (FlowMeter meter = FlowMeter.builder().build(printer)) {
            meter.onInterface(3, "uplink");
            Frame frame = new Frame().linkType(LinkType.RAW); // One serves for all packets.
            for (int i = 0; i < 5; i++) {
                frame.wrap(packet, 0, packet.length).timeNanos(start + i * SECOND);
                meter.onFrame(frame.observedOn(3, Direction.INGRESS));
            }
            meter.advanceTo(start + 30 * SECOND); // The link was silent, so the flow ends as idle.
        }
    }
}
