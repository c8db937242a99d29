package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Mistakes of a program that would give a collector wrong values. */
class SlipsTest {
    private final MemorySink sink = new MemorySink("");

    @Test
    void aSecondElementWithTheSameIdIsRefusedAsAFieldAndInAList() throws IOException {
        InformationElement depth =
                InformationElement.builder(9, 1, "depth", DataType.UNSIGNED16).build();
        InformationElement width =
                InformationElement.builder(9, 1, "width", DataType.UNSIGNED16).build();
        Template list = Templates.of(Iana.BASIC_LIST);
        try (Logs logs = new Logs();
                IpfixExporter exporter = IpfixExporter.to(sink)) {
            RecordWriter out = exporter.newWriter();
            assertThat(out.begin(list)
                            .beginBasicList(ListSemantic.ORDERED, depth)
                            .endList()
                            .commit())
                    .isTrue();
            assertThat(out.begin(list)
                            .beginBasicList(ListSemantic.ORDERED, width)
                            .endList()
                            .commit())
                    .isFalse();
            assertThat(out.begin(list)
                            .beginBasicList(ListSemantic.ORDERED, width)
                            .endList()
                            .commit())
                    .isFalse();
            assertThat(out.begin(Templates.of(width)).unsigned(1).commit()).isFalse();
            assertThat(out.begin(Templates.of(depth)).unsigned(1).commit()).isTrue();
            assertThat(logs.lines.get(0)).contains("are both 9/1");
        }
    }

    @Test
    void nanosecondsDoNotSetAnExportersClock() throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(sink)) {
            exporter.advanceTo(1_700_000_000_000_000_000L);
            exporter.advanceTo(Instant.ofEpochSecond(1_700_000_001));
            exporter.newWriter().begin(Templates.of(Iana.FLOW_ID)).unsigned(1).commit();
        }
        assertThat(ByteBuffer.wrap(sink.octets()).getInt(4)).isEqualTo(1_700_000_001);
    }
}
