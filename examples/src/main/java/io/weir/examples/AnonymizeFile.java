package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.anonymize.AnonymizationKey;
import io.weir.metering.anonymize.Anonymizer;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Path;

/** Copies an IPFIX file with pseudonyms in place of its addresses. Arguments: KEYFILE FILE DESTINATION. */
public final class AnonymizeFile {
    private AnonymizeFile() {}

    public static void main(String[] args) throws IOException {
        AnonymizationKey key = AnonymizationKey.load(Path.of(args[0]));
        Exporter anonymizer = Anonymizer.of(key, IpfixExporter.to(Transports.open(args[2])));
        try (IpfixReader reader = IpfixReader.builder().forwarding(true).build(anonymizer)) {
            reader.read(Path.of(args[1]));
        }
    }
}
