package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A table that grows page by page, and splits its index while new flows come. */
class GrowthTest {
    private static final int FLOWS = 300_000;
    private static final int SOURCE_ADDRESS = 12;

    /** A packet of each flow, and then another of each. */
    private static final class TwoRounds implements PacketSource {
        private final Frame frame = Frames.datagram(0, 1);
        private int sent;

        @Override
        public int poll(FrameHandler handler) {
            int count = Math.min(1000, 2 * FLOWS - sent);
            for (int i = 0; i < count; i++) {
                frame.buffer().putInt(SOURCE_ADDRESS, sent++ % FLOWS);
                handler.onFrame(frame);
            }
            return count > 0 ? count : END;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void findsEachFlowAgain(int threads) throws IOException {
        Map<Long, Integer> recordsByPackets = new TreeMap<>();
        try (FlowMeter meter = FlowMeter.builder().threads(threads).build(record -> {
            if (record.template().scopeCount() == 0) {
                recordsByPackets.merge(Metered.value(record, Iana.PACKET_DELTA_COUNT), 1, Integer::sum);
            }
            return true;
        })) {
            meter.run(new TwoRounds());
        }
        assertThat(recordsByPackets).isEqualTo(Map.of(2L, FLOWS));
    }
}
