package io.weir.stages.routes;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.MrtDump;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Any octets as a file of routes: it is refused by its name, or every flow passes through it. */
public final class RoutesFuzzTarget {
    private static final Template FLOW = Template.builder()
            .field(Iana.SOURCE_IPV6_ADDRESS)
            .field(Iana.DESTINATION_IPV4_ADDRESS)
            .build();
    private static final Path FILE = temporaryFile();

    private RoutesFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        check(input);
        // A fuzzer seldom gets the nested lengths right by itself.
        check(MrtDump.rib("0.0.0.0/0", input));
        check(MrtDump.oldEntry("0.0.0.0", 0, input));
    }

    private static void check(byte[] octets) throws IOException {
        RouteFile routes;
        try {
            routes = RouteFile.load(Files.write(FILE, octets));
        } catch (IOException refused) {
            if (!refused.getMessage().contains(FILE.toString())) {
                throw refused;
            }
            return;
        }
        try (Exporter stage =
                RouteLookup.of(routes, record -> !record.toString().isEmpty())) {
            RecordWriter out = stage.newWriter();
            for (int address : new int[] {0, 0x0a00_0001, -1}) {
                if (!out.begin(FLOW).ipv6(address, address).ipv4(address).commit()) {
                    throw new AssertionError("a flow was dropped");
                }
            }
        }
    }

    private static Path temporaryFile() {
        try {
            Path file = Files.createTempFile("weir-routes", "");
            file.toFile().deleteOnExit();
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
