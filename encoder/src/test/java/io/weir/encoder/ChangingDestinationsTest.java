package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.weir.api.ExportCounters.PerDestination;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.Await;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Destinations that are added and removed while an exporter runs. */
class ChangingDestinationsTest {
    private static final Template FLOW = Templates.of(Iana.FLOW_ID);
    private static final Template NAME = Template.builder()
            .scope(Iana.INGRESS_INTERFACE)
            .field(Iana.INTERFACE_NAME)
            .standing()
            .build();
    private static final Template PROPERTIES = Template.builder()
            .scope(Iana.COMMON_PROPERTIES_ID)
            .field(Iana.VLAN_ID)
            .build();
    private static final Template NO_PROPERTIES =
            Template.builder().scope(Iana.COMMON_PROPERTIES_ID).build();

    private final MemorySink first = new MemorySink("");
    private final MemorySink second = new MemorySink("max-message=512");

    @Test
    void aNewDestinationGetsTheStandingRecordsThatHoldAndAllThatFollows() throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(first)) {
            RecordWriter writer = exporter.newWriter();
            writer.begin(NAME).unsigned(1).string("old").commit();
            writer.begin(NAME).unsigned(2).string("eth2").commit();
            writer.begin(NAME).unsigned(1).string("eth1").commit();
            writer.begin(PROPERTIES).unsigned(7).unsigned(70).commit();
            writer.begin(PROPERTIES).unsigned(8).unsigned(80).commit();
            writer.begin(NO_PROPERTIES).unsigned(7).commit();
            writer.begin(FLOW).unsigned(1).commit();
            exporter.add(second);
            assertThat(exporter.maxMessage()).isEqualTo(512);
            writer.begin(FLOW).unsigned(2).commit();
            assertThat(exporter.remove(first).sentRecords()).isEqualTo(2);
            writer.begin(FLOW).unsigned(3).commit();
            assertThat(exporter.counters().destinations())
                    .singleElement()
                    .satisfies(left -> assertThat(left.sentRecords() + left.queuedRecords())
                            .isEqualTo(2));
        }
        assertThat(Decoded.values(first.octets(), Iana.FLOW_ID)).containsExactly(1L, 2L);
        assertThat(Decoded.values(second.octets(), Iana.FLOW_ID)).containsExactly(2L, 3L);
        assertThat(Decoded.values(second.octets(), Iana.VLAN_ID)).containsExactly(80L);
        assertThat(String.join("", Decoded.text(second.octets())))
                .contains("eth1", "eth2")
                .doesNotContain("old");
    }

    @Test
    void theRecordsOfAWithdrawnTemplateNoLongerStand() throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(first)) {
            exporter.newWriter().begin(NAME).unsigned(1).string("eth1").commit();
            exporter.withdraw(NAME);
            exporter.add(second);
            exporter.newWriter().begin(FLOW).unsigned(1).commit();
        }
        assertThat(Decoded.records(second.octets())).hasSize(1);
    }

    @Test
    void eachGetsAnUnbrokenRunWhileAnotherThreadExports() throws Exception {
        List<MemorySink> guests = new ArrayList<>();
        AtomicBoolean done = new AtomicBoolean();
        try (IpfixExporter exporter = IpfixExporter.to(message -> {})) {
            FutureTask<Boolean> export = new FutureTask<>(() -> {
                RecordWriter writer = exporter.newWriter();
                for (long id = 0; !done.get(); id++) {
                    writer.begin(FLOW).unsigned(id).commit();
                    if (id % 100 == 0
                            && !exporter.confirm().toCompletableFuture().get()) {
                        return false;
                    }
                }
                return true;
            });
            new Thread(export).start();
            for (int i = 0; i < 20; i++) {
                MemorySink guest = new MemorySink("");
                guests.add(guest);
                exporter.add(guest);
                Await.until("a message", () -> guest.octets().length > 0);
                assertThat(exporter.remove(guest).sentRecords())
                        .isEqualTo(Decoded.flows(guest.octets()).size());
            }
            done.set(true);
            assertThat(export.get()).isTrue();
        }
        for (MemorySink guest : guests) {
            List<Long> ids = Decoded.values(guest.octets(), Iana.FLOW_ID);
            assertThat(ids)
                    .isEqualTo(LongStream.range(0, ids.size())
                            .mapToObj(i -> ids.get(0) + i)
                            .toList());
        }
    }

    @Test
    void removingADeadDestinationFreesAReplayAndCountsWhatItMissed() throws Exception {
        MemorySink dead = new MemorySink("retry=10ms") {
            @Override
            public void beginSession(long clockMillis) throws IOException {
                throw new IOException("unplugged");
            }
        };
        IpfixExporter.Builder builder = IpfixExporter.builder().to(first, dead).closeTimeout(Duration.ofSeconds(2));
        try (Logs logs = new Logs();
                IpfixExporter exporter = builder.build()) {
            Thread replay = new Thread(() -> {
                RecordWriter writer = exporter.newWriter();
                for (long id = 0; id < 400_000; id++) {
                    writer.begin(FLOW).unsigned(id).commit();
                }
            });
            replay.start();
            Await.until("a full queue", () -> replay.getState() == Thread.State.TIMED_WAITING && !logs.lines.isEmpty());
            assertThatIOException().isThrownBy(() -> exporter.remove(dead)).withMessageContaining("unplugged");
            replay.join();
            assertThat(exporter.confirm().toCompletableFuture().get()).isFalse();
            assertThat(exporter.confirm().toCompletableFuture().get()).isTrue();
            assertThat(exporter.counters().notSentRecords()).isBetween(1L, 400_000L);
            assertThat(exporter.counters().destinations())
                    .extracting(PerDestination::sentRecords)
                    .containsExactly(400_000L);
        }
    }

    @Test
    void mistakesAreRefused() throws IOException {
        IpfixExporter exporter = IpfixExporter.to(first);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> exporter.add(first))
                .withMessageContaining("already");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> exporter.remove(second))
                .withMessageContaining("not a");
        assertThatIllegalStateException()
                .isThrownBy(() -> exporter.remove(first))
                .withMessageContaining("only");
        exporter.close();
        assertThatIllegalStateException().isThrownBy(() -> exporter.add(second)).withMessageContaining("closed");
    }
}
