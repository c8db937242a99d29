package io.weir.metering.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import io.weir.testing.Allocation;
import io.weir.testing.Await;
import io.weir.testing.Multiplex;
import io.weir.testing.StreamCapture;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ExtensionAllocationTest {
    private static final int ROUNDS = 5000;
    private static final long MINUTE = 60_000_000_000L;

    private final Frame frame = new Frame().linkType(LinkType.RAW);
    private final AtomicLong records = new AtomicLong();
    private final ByteBuffer[] packets = packets();
    private long now;

    private static ByteBuffer[] packets() {
        byte[] hello = AppStreamTest.HELLO;
        List<byte[]> packets = new ArrayList<>(TunnelsTest.samples().keySet());
        packets.add(Wire.toServer(-1, Wire.SYN, new byte[0]));
        packets.add(Wire.toServer(100, Wire.ACK, Arrays.copyOfRange(hello, 100, hello.length)));
        packets.add(Wire.toServer(0, Wire.ACK, Arrays.copyOf(hello, 100)));
        packets.add(Wire.toServer(hello.length, Wire.ACK, AppStreamTest.REQUESTS));
        packets.add(Wire.toClient(0, Wire.ACK, AppStreamTest.RESPONSES));
        packets.add(Wire.ipv4(2, 1, 17, Wire.udp(53, 40000, AppDnsTest.RESPONSE)));
        Multiplex multiplex = new Multiplex(1_000_000);
        for (int i = 0; i < 3; i++) {
            packets.add(MediaRtpTest.datagram(StreamCapture.rtp(33, i, i * 90, 7, multiplex.next())));
        }
        return packets.stream().map(ByteBuffer::wrap).toArray(ByteBuffer[]::new);
    }

    @Test
    void nothingIsAllocatedPerPacketOrPerRecord() throws IOException {
        FlowMeter.Builder builder = Rig.meterWith("link,id,sequence,media").biflow(true);
        builder.with(Volume::new).with(Tcp::new).with(Tunnels::new).with(App::new);
        try (FlowMeter meter = builder.build(record -> records.incrementAndGet() > 0)) {
            // The ring's slots grow until each has carried the largest flow.
            feed(meter, 4 * ROUNDS);
            long before = Allocation.ofWeir();
            feed(meter, ROUNDS);
            long allocated = Allocation.ofWeir() - before;

            assertThat(allocated)
                    .as("one object a round would take %d", 16 * ROUNDS)
                    .isLessThan(16 * ROUNDS);
        }
    }

    /** Each round's flows have ended by the next. */
    private void feed(FlowMeter meter, int rounds) {
        long expected = records.get() + (10L * rounds);
        for (int round = 0; round < rounds; round++) {
            now += MINUTE;
            for (ByteBuffer packet : packets) {
                meter.onFrame(frame.wrap(packet, 0, packet.limit()).timeNanos(now));
            }
        }
        Await.until("the flows are exported", () -> records.get() >= expected);
    }
}
