package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --plugin}, with a jar that is compiled here, so that none of it lies on the command's class path. */
class PluginOptionTest {
    private static final Path CAPTURE = Needs.root().resolve("src-test-pcaps/office.pcap");
    private static final String SOURCE = """
            import io.weir.api.*;
            import java.io.IOException;
            import java.nio.ByteBuffer;
            import java.nio.file.*;
            import java.util.Set;

            public class Bus implements SinkScheme {
                public String name() { return "bus"; }
                public Set<String> settings() { return Set.of("log"); }
                public MessageSink open(Destination destination) throws IOException {
                    try {
                        // As Kafka's client looks for Jackson.
                        Class.forName("Bus", true, Class.forName("org.apache.kafka.clients.producer.KafkaProducer").getClassLoader());
                    } catch (ClassNotFoundException e) {
                        throw new IOException(e);
                    }
                    return new MessageSink() {
                        public Destination destination() { return destination; }
                        public void beginSession(long now) throws IOException {
                            if (destination.port() == 0) { throw new IOException("the bus is down"); }
                        }
                        public void send(ByteBuffer message) throws IOException {
                            byte[] octets = new byte[message.remaining()];
                            message.get(octets);
                            Files.write(Path.of(destination.clientSettings().get("log")), octets, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
                        }
                    };
                }
            }
            """;

    @TempDir
    static Path folder;

    private static Path jar;

    @BeforeAll
    static void build() throws IOException {
        Path classes = Files.createDirectories(folder.resolve("classes/META-INF/services"))
                .getParent()
                .getParent();
        Files.writeString(classes.resolve("META-INF/services/io.weir.api.SinkScheme"), "Bus");
        Path source = Files.writeString(folder.resolve("Bus.java"), SOURCE);
        jar = folder.resolve("bus.jar");
        tool("javac", "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes, source);
        tool("jar", "-cf", jar, "-C", classes, ".");
    }

    private static void tool(String name, Object... words) {
        assertThat(ToolProvider.findFirst(name)
                        .orElseThrow()
                        .run(System.out, System.err, Program.words(words).toArray(String[]::new)))
                .isZero();
    }

    @Test
    void aSchemeHasItsOwnSettingsAndASpoolAndMayComeFromTheConfiguration() throws IOException {
        Path log = folder.resolve("log.ipfix");
        String settings = "?log=" + log + "&spool=" + folder.resolve("spool");
        Path config = Files.writeString(folder.resolve("weir.toml"), "plugin = ['" + jar + "']");

        Program.Result down = Weir.run(
                "replay", CAPTURE, "--plugin", jar, "--flush-timeout", "200ms", "--to", "bus://hub" + settings);
        Weir.run("replay", CAPTURE, "--config", config, "--to", "bus://hub:1" + settings)
                .succeeded();

        assertThat(down.err()).contains("weir: warning: bus://hub", "the bus is down");
        long once =
                Weir.run("replay", CAPTURE, "--csv").succeeded().out().lines().count() - 1;
        assertThat(Weir.run("dump", "--plugin=" + jar, "--csv", log)
                                .succeeded()
                                .out()
                                .lines()
                                .count()
                        - 1)
                .isEqualTo(2 * once);
    }

    @Test
    void mistakesAreNamed() throws IOException {
        Path broken = Files.createDirectories(folder.resolve("broken/META-INF/services"));
        Files.writeString(broken.resolve("io.weir.metering.ExtensionProvider"), "NoSuchProvider");

        assertThat(Weir.run("elements", "--plugin", folder.resolve("none.jar")).err())
                .contains("none.jar")
                .doesNotContain("internal");
        assertThat(Weir.run("elements", "--plugin", CAPTURE).err()).contains("this is no jar");
        assertThat(Weir.run("elements", "--plugin", folder.resolve("broken")).err())
                .contains("--plugin: ", "NoSuchProvider");
        assertThat(Weir.run("replay", CAPTURE, "--plugin", jar, "--to", "bus://hub?lgo=x")
                        .err())
                .contains("did you mean 'log'");
    }
}
