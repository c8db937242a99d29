package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sink of a user's own can have what Weir's have. */
class OwnSinkTest {
    private static final Template FLOW = Templates.of(Iana.FLOW_ID, Iana.INTERFACE_NAME);

    @TempDir
    Path folder;

    @Test
    void itsSpoolKeepsRecordsForTheNextRun() throws IOException {
        MemorySink down = new MemorySink("spool=" + folder) {
            @Override
            public void beginSession(long clockMillis) throws IOException {
                throw new IOException("unplugged");
            }
        };
        IpfixExporter exporter = IpfixExporter.builder()
                .to(Transports.spooled(down))
                .closeTimeout(Duration.ZERO)
                .build();
        exporter.newWriter().begin(FLOW).unsigned(1).string("").commit();
        assertThatIOException().isThrownBy(exporter::close).withMessageContaining("next run: 1");

        MemorySink up = new MemorySink("spool=" + folder);
        IpfixExporter.to(Transports.spooled(up)).close();
        assertThat(Decoded.values(up.octets(), Iana.FLOW_ID)).containsExactly(1L);
    }

    @Test
    void aSpoolIsNeverLeftOutInSilence() {
        assertThatThrownBy(() -> IpfixExporter.to(new MemorySink("spool=" + folder)))
                .hasMessageContaining("Transports.spooled");
        assertThatThrownBy(() -> Transports.spooled(new MemorySink(""))).hasMessageContaining("?spool=");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMessageThatItRejectsIsCountedAndItsNeighboursArriveOnce(boolean spooled) throws Exception {
        Picky sink = new Picky(spooled ? "spool=" + folder : "");
        IpfixExporter exporter = IpfixExporter.to(spooled ? Transports.spooled(sink) : sink);
        try (Logs logs = new Logs()) {
            try (exporter) {
                for (int id = 1; id <= 5; id++) {
                    String name = "x".repeat(id % 2 == 0 ? 2000 : 1);
                    exporter.newWriter().begin(FLOW).unsigned(id).string(name).commit();
                    exporter.flush();
                }
            }
            assertThat(logs.lines).singleElement().asString().contains("too large");
        }
        assertThat(sink.ids).containsExactly(1L, 3L, 5L);
        assertThat(exporter.counters().notSentRecords()).isEqualTo(2);
        assertThat(exporter.counters().destinations().get(0).sentRecords()).isEqualTo(3);
    }

    /** A queue of messages that are decoded one by one, and takes none above 1,000 octets. */
    private static final class Picky extends MemorySink {
        private final List<Long> ids = new ArrayList<>();
        private Optional<Rejection> rejection = Optional.empty();

        Picky(String settings) {
            super(settings);
        }

        @Override
        public Set<Capability> capabilities() {
            return Set.of(Capability.SELF_CONTAINED_MESSAGES);
        }

        @Override
        public void send(ByteBuffer message) {
            byte[] octets = new byte[message.remaining()];
            message.get(octets);
            if (octets.length > 1000) {
                rejection = Optional.of(new Rejection(0, "the message is too large"));
            } else {
                ids.addAll(Decoded.values(octets, Iana.FLOW_ID));
            }
        }

        @Override
        public Optional<Rejection> nextRejection() {
            Optional<Rejection> next = rejection;
            rejection = Optional.empty();
            return next;
        }
    }
}
