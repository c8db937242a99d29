package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.collector.IpfixReader;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Reads an IPFIX file, and prints the three IPv4 hosts that sent the most: {@code TopTalkers flows.ipfix}. */
public final class TopTalkers {
    private TopTalkers() {}

    public static void main(String[] args) throws IOException {
        Map<String, Long> sent = new HashMap<>();
        Exporter sum = record -> {
            InetAddress source = record.address(Iana.SOURCE_IPV4_ADDRESS, null);
            if (source != null) {
                sent.merge(source.getHostAddress(), record.unsigned(Iana.OCTET_DELTA_COUNT, 0), Long::sum);
            }
            return true;
        };
        try (IpfixReader reader = IpfixReader.to(sum)) {
            reader.read(Path.of(args[0]));
        }
        sent.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(3)
                .forEach(host -> System.out.println(host.getKey() + " " + host.getValue()));
    }
}
