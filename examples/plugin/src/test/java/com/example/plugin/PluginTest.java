package com.example.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.weir.api.Exporter;
import io.weir.api.FlowRecord;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.ExtensionCatalog;
import io.weir.metering.FlowMeter;
import io.weir.testkit.RecordingExporter;
import io.weir.testkit.TestMeter;
import io.weir.testkit.TestPacket;
import io.weir.transport.Transports;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginTest {
    @Test
    void countsTheChangesBeyondTheTolerance() {
        FlowMeter.Builder meter = FlowMeter.builder();
        ExtensionCatalog.load().addTo(meter, List.of("ttl"), Map.of("ttl-tolerance", "1"));
        TestPacket packet = TestPacket.udp("192.0.2.1", 5000, "198.51.100.2", 53);

        List<FlowRecord> flows = TestMeter.run(meter, packet.ttl(60), packet.ttl(59), packet.ttl(250))
                .flows();

        assertEquals(1, flows.get(0).record().unsigned(TtlChanges.COUNT, -1));
    }

    @Test
    void flowsArriveAtTheSocket(@TempDir Path folder) throws IOException {
        Path path = folder.resolve("socket");
        RecordingExporter sent = TestMeter.run(FlowMeter.builder(), TestPacket.udp("2001:db8::1", 1, "2001:db8::2", 2));
        RecordingExporter received = new RecordingExporter();
        try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
                IpfixReader reader = IpfixReader.to(received)) {
            server.bind(UnixDomainSocketAddress.of(path));
            try (Exporter exporter = IpfixExporter.to(Transports.open("unix://" + path))) {
                sent.records().forEach(exporter::export);
            }
            reader.read(Channels.newInputStream(server.accept()), "the socket");
        }

        assertEquals(1, received.flows().size());
        assertEquals(sent.flows(), received.flows());
    }
}
