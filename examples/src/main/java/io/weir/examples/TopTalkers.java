package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.collector.IpfixReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Reads an IPFIX file, and prints the three IPv4 hosts that sent the most: {@code TopTalkers flows.ipfix}. */
public final class TopTalkers {
    private TopTalkers() {}

    public static void main(String[] args) throws IOException {
        Map<String, Long> sent = new HashMap<>();
        Exporter sum = record -> {
            int source = record.indexOf(Iana.SOURCE_IPV4_ADDRESS);
            int octets = record.indexOf(Iana.OCTET_DELTA_COUNT);
            if (source >= 0 && octets >= 0) {
                sent.merge(record.address(source).getHostAddress(), record.unsigned(octets), Long::sum);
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
