package io.weir.stages.internal.routes;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.MrtDump;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/**
 * Any octets as a file of routes: it is refused, or every flow passes through it. The file stays in memory,
 * and one stage takes table after table, as it does when its file changes.
 */
public final class RoutesFuzzTarget {
    /** Read by {@code scripts/fuzz}. */
    static final String GUIDES = "io.weir.stages.**:io.weir.api.internal.file.**";

    private static final Template FLOW = Template.builder()
            .field(Iana.SOURCE_IPV6_ADDRESS)
            .field(Iana.DESTINATION_IPV4_ADDRESS)
            .build();
    private static final RoutedRecords STAGE =
            new RoutedRecords(record -> !record.toString().isEmpty());

    private RoutesFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            route(TableFiles.read(new ByteArrayInputStream(input), input));
        } catch (IOException refused) {
            // That is the other right answer.
        }
        // A fuzzer seldom gets the nested lengths right by itself.
        routeIfSound(MrtDump.rib("0.0.0.0/0", input));
        routeIfSound(MrtDump.oldEntry("0.0.0.0", 0, input));
    }

    private static void routeIfSound(byte[] dump) {
        try {
            route(MrtReader.read(new ByteArrayInputStream(dump)));
        } catch (IOException refused) {
            // As above.
        }
    }

    private static void route(RouteTable table) {
        Exporter stage = record -> STAGE.export(record, table);
        RecordWriter out = stage.newWriter();
        for (int address : new int[] {0, 0x0a00_0001, -1}) {
            if (!out.begin(FLOW).ipv6(address, address).ipv4(address).commit()) {
                throw new AssertionError("a flow was dropped");
            }
        }
    }
}
