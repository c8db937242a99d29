package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.FlowRecord;
import io.weir.metering.aggregate.Rules;
import io.weir.metering.source.CaptureFilter;
import io.weir.metering.source.Captures;
import io.weir.metering.source.Interfaces;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Metering needs neither JNA nor tomlj, and what does need one says so. */
class WithoutLibrariesTest {
    @Test
    void everyExtensionMetersAFileAndTheRestNamesItsLibrary() {
        String lean = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.matches(".*(jna|tomlj)-[0-9.]+jar"))
                .collect(Collectors.joining(File.pathSeparator));

        String out = Program.run(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        lean,
                        Lean.class.getName(),
                        Needs.root().resolve("src-test-pcaps/office.pcap"))
                .succeeded()
                .out();

        assertThat(out.lines())
                .satisfiesExactly(
                        line -> assertThat(line).matches("[1-9]\\d* flows"),
                        line -> assertThat(line).contains("net.java.dev.jna:jna"),
                        line -> assertThat(line).contains("net.java.dev.jna:jna"),
                        line -> assertThat(line).contains("net.java.dev.jna:jna"),
                        line -> assertThat(line).contains("org.tomlj:tomlj"));
    }

    static final class Lean {
        private Lean() {}

        public static void main(String[] args) throws Exception {
            ExtensionCatalog all = ExtensionCatalog.load();
            FlowMeter.Builder meter = all.addTo(
                    FlowMeter.builder(),
                    all.providers().stream().map(ExtensionProvider::name).toList(),
                    Map.of());
            try (Stream<FlowRecord> flows = meter.flows(Captures.of(Path.of(args[0])))) {
                System.out.println(flows.count() + " flows");
            }
            for (Callable<?> feature : List.<Callable<?>>of(
                    () -> CaptureFilter.compile("udp"),
                    Interfaces::list,
                    () -> Interfaces.builder("lo").open(),
                    () -> Rules.load(Path.of("rules.toml")))) {
                try {
                    System.out.println(feature.call());
                } catch (IOException e) {
                    System.out.println(e.getMessage());
                }
            }
        }
    }
}
