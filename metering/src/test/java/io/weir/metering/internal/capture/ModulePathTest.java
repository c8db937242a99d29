package io.weir.metering.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.PacketSource;
import io.weir.metering.source.Interfaces;
import io.weir.testing.Namespace;
import io.weir.testing.Program;
import java.io.File;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Capture reaches into native code, which must work where modules are enforced too. */
class ModulePathTest {
    private static final String MODULES =
            ".*((metering|stages|exporter-api).target.classes|(weir-(exporter-api|stages)|disruptor|jna|tomlj|antlr4-runtime)-[0-9.]+jar)";

    @Test
    void bothBackEndsCaptureWithNoOpenedPackageAndNoWarningOfTheJvm() {
        Map<Boolean, String> paths = Arrays.stream(
                        System.getProperty("java.class.path").split(File.pathSeparator))
                .collect(Collectors.partitioningBy(
                        entry -> entry.matches(MODULES), Collectors.joining(File.pathSeparator)));
        try (Namespace host = new Namespace()) {
            Program.Result result = Program.run(host.command(
                            Path.of(System.getProperty("java.home"), "bin", "java"),
                            List.of(
                                    "-p",
                                    paths.get(true),
                                    "--add-modules=io.weir.metering,com.sun.jna",
                                    "--enable-native-access=com.sun.jna"),
                            List.of("-cp", paths.get(false), Capture.class.getName())))
                    .succeeded();

            assertThat(result.out().lines()).containsExactly("module io.weir.metering", "AFPACKET lo 1", "PCAP lo 1");
            assertThat(result.err()).isEmpty();
        }
    }

    static final class Capture {
        private Capture() {}

        public static void main(String[] args) throws IOException {
            System.out.println(Interfaces.class.getModule());
            String name = Interfaces.list().stream()
                    .filter(Interfaces.Description::loopback)
                    .findFirst()
                    .orElseThrow()
                    .name();
            for (Interfaces.BackEnd backEnd : List.of(Interfaces.BackEnd.AUTO, Interfaces.BackEnd.PCAP)) {
                try (Interfaces source = Interfaces.builder(name)
                                .backEnd(backEnd)
                                .filter("udp")
                                .open();
                        DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
                    socket.send(new DatagramPacket(new byte[1], 1, socket.getLocalSocketAddress()));
                    source.stop();
                    int[] frames = {0};
                    while (source.poll(frame -> frames[0]++) != PacketSource.END) {
                        // The handler counts.
                    }
                    System.out.println(source.backEnd() + " " + name + " " + frames[0]);
                }
            }
        }
    }
}
