package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.transport.Transports;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The exporter on real sockets and files. */
class RealSinksTest {
    private static final Template FLOW =
            Templates.of(Iana.FLOW_ID, Iana.BASIC_LIST.specifier().splittable());

    private static void flow(RecordWriter out, long id, int items) {
        out.begin(FLOW).unsigned(id).beginBasicList(ListSemantic.ALL_OF, Iana.IP_TTL);
        for (int i = 0; i < items; i++) {
            out.unsigned(64);
        }
        out.endList().commit();
    }

    @Test
    void severalExportersFillTheirDatagramsUpToTheMtuAndCountApart() throws IOException {
        try (DatagramSocket collector = new DatagramSocket(0, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            String url = "udp://127.0.0.1:" + collector.getLocalPort();
            try (IpfixExporter one = IpfixExporter.to(Transports.open(url));
                    IpfixExporter two = IpfixExporter.to(Transports.open(url))) {
                flow(one.newWriter(), 1, 3 * 1436);
                flow(two.newWriter(), 2, 3 * 1436);
            }

            collector.setSoTimeout(60_000);
            Map<Integer, ByteArrayOutputStream> sessions = new HashMap<>();
            for (int i = 0; i < 8; i++) {
                DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
                collector.receive(packet);
                sessions.computeIfAbsent(packet.getPort(), port -> new ByteArrayOutputStream())
                        .write(packet.getData(), 0, packet.getLength());
            }
            assertThat(sessions.values()).hasSize(2).allSatisfy(session -> {
                assertThat(Message.allOf(session.toByteArray()).stream().map(Message::length))
                        .containsExactly(32, 1472, 1472, 1472);
                assertThat(Decoded.flows(session.toByteArray())).hasSize(3);
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"flows.ipfix", "flows.ipfix.gz"})
    void sameRecordsOnTheSameClockGiveTheSameFile(String name, @TempDir Path folder) throws IOException {
        for (String run : new String[] {"a", "b"}) {
            try (IpfixExporter exporter =
                    IpfixExporter.to(Transports.open(folder.resolve(run + name).toString()))) {
                RecordWriter out = exporter.newWriter();
                Random random = new Random(1);
                for (int i = 0; i < 100_000; i++) {
                    exporter.advanceTo(1_300_000_000_000L + i);
                    flow(out, i, random.nextInt(30));
                }
            }
        }

        assertThat(Files.size(folder.resolve("a" + name))).isGreaterThan(100_000);
        assertThat(Files.mismatch(folder.resolve("a" + name), folder.resolve("b" + name)))
                .isEqualTo(-1);
    }
}
