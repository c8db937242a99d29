package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.encoder.IpfixExporter;
import io.weir.metering.FlowMeter;
import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.Selector;
import io.weir.metering.extension.App;
import io.weir.metering.extension.Delay;
import io.weir.metering.extension.Egress;
import io.weir.metering.extension.Selectors;
import io.weir.metering.extension.Tcp;
import io.weir.metering.extension.Tunnels;
import io.weir.metering.extension.Volume;
import io.weir.metering.source.SyntheticFeed;
import io.weir.testing.Allocation;
import io.weir.transport.Transports;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The whole pipeline, from frame to file, on all of its threads. */
class SteadyStateTest {
    private static final int WINDOW = 100_000;
    private static final int WINDOWS = 15;

    private final FlowMeter.Builder builder =
            FlowMeter.builder().idleTimeout(Duration.ofMillis(200)).activeTimeout(Duration.ofSeconds(1));

    @Test
    void nothingIsAllocatedPerPacketOrRecord() throws IOException {
        assertSteady(builder);
    }

    @Test
    void norWithEveryExtension() throws IOException {
        assertSteady(builder.biflow(true)
                .select(Selector.parse("hash:9/10"))
                .with(Egress::new)
                .with(Delay::new)
                .with(Volume::new)
                .with(Selectors::new)
                .with(Tcp::new)
                .with(Tunnels::new)
                .with(App::new));
    }

    /** Queues grow when the machine is busy, so the quietest window tells what every packet and record costs. */
    private static void assertSteady(FlowMeter.Builder builder) throws IOException {
        long least = Long.MAX_VALUE;
        long fewestRecords = Long.MAX_VALUE;
        try (PacketSource feed = SyntheticFeed.of(SyntheticFeed.Scenario.MIXED, Long.MAX_VALUE, 1);
                FlowMeter meter = builder.build(IpfixExporter.to(Transports.open("/dev/null")))) {
            meter.run(window(feed));
            for (int i = 0; i < WINDOWS; i++) {
                long records = meter.counters().flowRecords();
                long before = Allocation.ofWeir();
                long counting = Allocation.ofWeir() - before;
                meter.run(window(feed));
                least = Math.min(least, Allocation.ofWeir() - before - 2 * counting);
                fewestRecords = Math.min(fewestRecords, meter.counters().flowRecords() - records);
            }
        }

        assertThat(fewestRecords).isGreaterThan(2000);
        assertThat(least).as("octets, where the smallest object has 16").isLessThan(4 * fewestRecords);
    }

    private static PacketSource window(PacketSource feed) {
        return new PacketSource() {
            private int frames;

            @Override
            public int poll(FrameHandler handler) throws IOException {
                int count = frames < WINDOW ? feed.poll(handler) : END;
                frames += count;
                return count;
            }
        };
    }
}
