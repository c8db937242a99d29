package io.weir.collector;

import static io.weir.collector.Wire.bytes;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.set;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EarlyNoteTest {
    @Test
    void aRateThatComesBeforeItsTemplateIsForwardedWithIt() throws IOException {
        // Options template 300 has the scope templateId and a samplingInterval. Its record gives template 256 a rate of
        // 100.
        String rate = message(0, set(3, "012c 0002 0001 0091 0002 0022 0004"), set(300, "0100 00000064"));
        String flow = message(1, Wire.PORT_TEMPLATE, set(256, "00000009"));
        List<Long> rates = new ArrayList<>();

        try (IpfixReader reader = IpfixReader.builder().forwarding(true).build(record -> {
            record.template().notes().forEach(note -> rates.add(note.unsigned(1)));
            return true;
        })) {
            reader.read(bytes(rate, flow));
        }

        assertThat(rates).containsExactly(100L);
    }
}
