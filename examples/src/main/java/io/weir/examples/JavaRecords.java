package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.api.RecordMapping;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;
import java.util.Set;

/** Exports Java records, whose components are named for their elements. Pass a destination. */
public final class JavaRecords {
    record PortLoad(int ingressInterface, long octetDeltaCount, Set<Integer> egressInterface) {}

    private static final RecordMapping<PortLoad> LOAD = RecordMapping.of(PortLoad.class);

    private JavaRecords() {}

    public static void main(String[] args) throws IOException {
        try (Exporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            LOAD.write(exporter.newWriter(), new PortLoad(3, 1500, Set.of(4)));
        }
    }
}
