package io.weir.api.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class NtpTimeTest {
    @Test
    void everyMicrosecondIsTheNextFractionOf21Bits() {
        long second = 1_700_000_000;
        LongStream wrong = LongStream.range(0, 1_000_000).filter(micros -> {
            long expected = (second + 2_208_988_800L) << 32 | -Math.floorDiv(-(micros << 21), 1_000_000) << 11;
            long nanos = second * 1_000_000_000 + micros * 1000;
            return NtpTime.ofMicros(nanos) != expected || NtpTime.ofMicros(nanos + 999) != expected;
        });

        assertThat(wrong.limit(3)).isEmpty();
    }
}
