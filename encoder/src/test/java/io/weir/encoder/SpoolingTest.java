package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.DataType;
import io.weir.api.Destination;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.MessageSink;
import io.weir.api.RecordWriter;
import io.weir.api.Spool;
import io.weir.api.Template;
import io.weir.transport.Transports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Exports through the real disk spool, to a collector that is there or not. */
@Timeout(120)
class SpoolingTest {
    private static final Template FLOW = Templates.of(Iana.FLOW_ID);

    @TempDir
    Path folder;

    private MemorySink collector(String settings, boolean up) {
        return new MemorySink(Destination.parse("tcp://127.0.0.1?spool=" + folder + settings)) {
            @Override
            public Optional<Spool> openSpool() throws IOException {
                try (MessageSink real = Transports.open(destination())) {
                    return real.openSpool();
                }
            }

            @Override
            public void beginSession(long clockMillis) throws IOException {
                if (!up) {
                    throw new IOException("connection refused");
                }
                super.beginSession(clockMillis);
            }
        };
    }

    private IpfixExporter spoolOnly(String settings, Consumer<RecordWriter> records) {
        IpfixExporter exporter = IpfixExporter.to(collector(settings, false));
        exporter.advanceTo(0);
        records.accept(exporter.newWriter());
        assertThatThrownBy(exporter::close).hasMessageContaining("connection refused (records kept in the spool");
        return exporter;
    }

    private static void flows(RecordWriter out, int count) {
        for (int i = 0; i < count; i++) {
            out.begin(FLOW).unsigned(i).commit();
        }
    }

    private static Template fixedVlan(InformationElement element, int vlan) {
        return Template.builder()
                .field(element)
                .fixed(Iana.VLAN_ID, out -> out.unsigned(vlan))
                .build();
    }

    @Test
    void nextRunSendsTheSpoolFirstThoughItNumbersItsTemplatesOtherwise() {
        spoolOnly("", out -> out.begin(fixedVlan(Iana.FLOW_ID, 1)).unsigned(10).commit());

        MemorySink sink = collector("", true)
                .replay((x, out) ->
                        out.begin(fixedVlan(Iana.IP_TTL, 2)).unsigned(20).commit());

        assertThat(sink.sessions()).hasSize(1);
        assertThat(Decoded.text(sink.octets()))
                .containsSubsequence(
                        "{commonPropertiesId:1,flowId:10,vlanId:1}", "{commonPropertiesId:1,ipTTL:20,vlanId:2}");
        assertThat(collector("", true).replay((x, out) -> {}).octets()).isEmpty();
    }

    @Test
    void elementThatALaterRunDescribesOtherwiseGetsANewSession() {
        InformationElement old =
                InformationElement.builder(32473, 1, "old", DataType.UNSIGNED8).build();
        InformationElement renamed = InformationElement.builder(32473, 1, "renamed", DataType.UNSIGNED8)
                .build();
        spoolOnly("", out -> out.begin(Templates.of(old)).unsigned(1).commit());

        MemorySink sink = collector("", true)
                .replay((x, out) -> out.begin(Templates.of(renamed)).unsigned(2).commit());

        assertThat(sink.sessions().stream().map(session -> Decoded.text(session).get(1)))
                .containsExactly("{old:1}", "{renamed:2}");
    }

    @Test
    void fullSpoolOfALiveSourceKeepsTheOldestAndCountsTheRest() {
        IpfixExporter exporter = IpfixExporter.to(collector("&spool-size=64K", false));
        exporter.realTime();
        flows(exporter.newWriter(), 50_000);
        assertThatThrownBy(exporter::close).hasMessageContaining("connection refused (records kept in the spool");

        long kept = exporter.counters().destinations().get(0).queuedRecords();
        assertThat(kept)
                .isBetween(4000L, 8192L)
                .isEqualTo(50_000 - exporter.counters().notSentRecords());
        List<Long> ids = Decoded.values(
                collector("&spool-size=64K", true).replay((x, out) -> {}).octets(), Iana.FLOW_ID);
        assertThat(ids).hasSize((int) kept).startsWith(0L, 1L).isSorted();
    }

    @Test
    void replayLosesNothingThroughASmallSpoolWhileTheCollectorIsUp() {
        MemorySink sink = collector("&spool-size=16K", true).replay((exporter, out) -> flows(out, 50_000));

        assertThat(Decoded.values(sink.octets(), Iana.FLOW_ID))
                .isEqualTo(LongStream.range(0, 50_000).boxed().toList());
    }

    @Test
    void spoolOfLargerMessagesIsKeptAndTheRemedyNamed() {
        spoolOnly("", out -> flows(out, 1000));

        assertThatThrownBy(() -> collector("&max-message=512", true).replay((x, out) -> {}))
                .hasMessageContaining("Raise max-message");
        assertThat(Decoded.flows(collector("", true).replay((x, out) -> {}).octets()))
                .hasSize(1000);
    }

    @Test
    void spoolInUseIsRefusedWhenTheExporterIsBuilt() throws IOException {
        IpfixExporter owner = IpfixExporter.to(collector("", true));

        assertThatThrownBy(() -> IpfixExporter.to(collector("", true)))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageStartingWith("tcp://127.0.0.1");
        owner.close();
    }
}
