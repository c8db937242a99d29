package io.weir.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnTransportTest {
    @Test
    void theRecordArrivesOnTheUnixSocket(@TempDir Path folder) throws IOException {
        String ipfixDump = Needs.tool("ipfixDump");
        Path socket = folder.resolve("socket");
        Path received = folder.resolve("received.ipfix");
        try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            server.bind(UnixDomainSocketAddress.of(socket));
            OwnTransport.main(new String[] {socket.toString()});
            try (SocketChannel peer = server.accept()) {
                Files.copy(Channels.newInputStream(peer), received);
            }
        }
        assertThat(Program.run(ipfixDump, "--in", received).succeeded().out())
                .contains("eth0", "octetDeltaCount : 1500");
    }
}
