package io.weir.metering.aggregate;

import static io.weir.api.Iana.DESTINATION_IPV4_ADDRESS;
import static io.weir.api.Iana.DESTINATION_TRANSPORT_PORT;
import static io.weir.api.Iana.PACKET_DELTA_COUNT;
import static io.weir.api.Iana.SOURCE_IPV4_ADDRESS;
import static io.weir.metering.aggregate.Feed.aggregate;
import static io.weir.metering.aggregate.Feed.send;
import static io.weir.metering.aggregate.Feed.template;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.InformationElement;
import io.weir.api.Template;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesFileTest {
    private static final String WEB = """
            [[rule]]
            name = "Büro" # Not ASCII.
            match = { sourceIPv4Address = "192.0.2.0/28", destinationTransportPort = [80, "443,8000-8080"] }
            keep = ["destinationTransportPort"]
            mask = { destinationIPv4Address = 24 }
            aggregate = ["packetDeltaCount"]
            """;
    private static final String RESULT = "80 198.51.100.0 24 3 | 192.0.2.0 28 oneOrMoreOf[80 80, 443 443, 8000 8080]";

    @TempDir
    Path folder;

    private Path file(byte[] content) throws IOException {
        return Files.write(folder.resolve("rules.toml"), content);
    }

    private Path file(String text) throws IOException {
        return file(text.getBytes(StandardCharsets.UTF_8));
    }

    private static List<String> result(Path file) throws IOException {
        Template flow =
                template(SOURCE_IPV4_ADDRESS, DESTINATION_IPV4_ADDRESS, DESTINATION_TRANSPORT_PORT, PACKET_DELTA_COUNT);
        return aggregate(
                        Rules.load(file),
                        out -> send(out, flow, "192.0.2.1 198.51.100.1 80 1", "192.0.2.2 198.51.100.2 80 2"))
                .values();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aFileIsReadInAnyUnicodeEncodingWithAnyLineEnds(String charset) throws IOException {
        for (String text :
                List.of(WEB, "\ufeff" + WEB.replace("\n", "\r\n"), WEB.strip().replace('\n', '\r'))) {
            assertThat(result(file(text.getBytes(Charset.forName(charset))))).containsExactly(RESULT);
        }
    }

    @Test
    void aCodePageIsNotGuessed() throws IOException {
        Path file = file(WEB.getBytes(StandardCharsets.ISO_8859_1));

        assertThatThrownBy(() -> Rules.load(file))
                .hasMessage(file + ":2: this line is not UTF-8; save the file as UTF-8");
    }

    @Test
    void aDeclaredElementIsReadFromOctetsOfUnknownType() throws IOException {
        Rules rules = Rules.load(file("""
                [[element]]
                name = "retransmits"
                enterprise = 32473
                id = 9000
                type = "unsigned64"
                semantics = "deltaCounter"

                [[rule]]
                aggregate = "retransmits"
                """));
        Template vendor = template(InformationElement.unknown(32473, 9000).withLength(2));

        assertThat(aggregate(rules, out -> send(out, vendor, "0100", "0001")).named())
                .containsExactly("retransmits=257");
    }

    /** A tilde stands for the end of a line. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            keep = [~"vlanId",~"sourceIpv4Adress"] | 5 | unknown element 'sourceIpv4Adress'; did you mean 'sourceIPv4Address'?
            keep = ["reverseOctetDeltaCnt"] | 3 | did you mean 'reverseOctetDeltaCount'?
            keep = ["zzz\\u001b"] | 3 | unknown element 'zzz\\x1b'; use IANA's name
            keep = [7] | 3 | takes names of elements in quotes
            keep = ["subTemplateList"] | 3 | only egress lists are merged
            keep = ["vlanId"]~aggregate = ["vlanId"] | 4 | vlanId is under both keep and aggregate; choose one
            aggregate = ["flowStartDeltaMicroseconds"] | 3 | would be wrong in another
            [rule.match]~vlanId = 1~sourceIPv4Address = "192.0.2.0/33" | 5 | a number from 0 to 32
            [rule.match]~keep = ["vlanId"] | 4 | move it up
            match = { sourceIPv4Address = "192.0.2.9/28" } | 3 | has bits set after its prefix; write 192.0.2.0/28
            match = { sourceIPv6Address = "2001:db8::1/32" } | 3 | write 2001:db8::/32
            match = { sourceIPv4Address = "192.0.2/24" } | 3 | write it like 192.0.2.0/24
            match = { sourceIPv4Address = "192.0.2.010" } | 3 | is not an IPv4 address
            match = { sourceIPv4Address = "2001:db8::/32" } | 3 | match it in a rule on sourceIPv6Address
            match = { sourceIPv6Address = "localhost" } | 3 | is not an IPv6 address
            match = { sourceTransportPort = 65536 } | 3 | use a number from 0 to 65535
            match = { sourceTransportPort = "90-80" } | 3 | write the lower end first
            match = { sourceTransportPort = "http" } | 3 | write numbers and ranges
            match = { sourceTransportPort = 80.5 } | 3 | must be a whole number
            match = { sourceTransportPort = [] } | 3 | give at least one value
            match = { flowStartSeconds = 5 } | 3 | has no patterns
            match = "tcp" | 3 | write it like match = {
            mask = { destinationTransportPort = 8 } | 3 | is not an IP address, so it cannot be masked; keep it
            mask = { sourceIPv4Address = 33 } | 3 | use a prefix length from 0 to 32
            mask = { sourceIPv4Address = "255.255.255.0" } | 3 | must be a prefix length, such as 24
            agregate = [] | 3 | unknown key 'agregate'; did you mean 'aggregate'?
            after = "c"~[[rule]]~name = "b"~after = "a"~[[rule]]~name = "c"~after = "b" | 3 | cycle: a after c after b after a; remove
            after = "a" | 3 | cycle: a after a
            after = "wbe"~[[rule]]~name = "web" | 3 | no rule has that name; did you mean 'web'?
            [[rule]]~name = "a" | 4 | give each its own name
            match = { vlanId = 1 } | 1 | exports nothing; add aggregate
            keep = [vlanId] | 3 | this is not valid TOML
            [[rules]] | 3 | did you mean 'rule'?
            [[element]]~name = "x" | 3 | lacks 'enterprise'
            """)
    void aMistakeIsReportedWithFileLineAndRemedy(String lines, int line, String message) throws IOException {
        Path file = file("[[rule]]\nname = \"a\"\n" + lines.replace('~', '\n') + "\n");

        assertThatThrownBy(() -> Rules.load(file))
                .isInstanceOf(IOException.class)
                .hasMessageStartingWith(file + ":" + line + ": ")
                .hasMessageContaining(message)
                .hasMessageNotContaining("\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[rule]\nname = 'a'", "name = 'a'", "rule = [1]"})
    void aFileWithoutRulesIsToldHowToBeginOne(String text) throws IOException {
        Path file = file(text);

        assertThatThrownBy(() -> Rules.load(file))
                .hasMessageStartingWith(file + ":1: ")
                .hasMessageContaining("[[rule]]");
    }

    @Test
    void aMissingOrBinaryFileIsNamed() throws IOException {
        Path binary = file(new byte[] {0, 10, 0, 16, 0, 0, 0, 0});

        assertThatThrownBy(() -> Rules.load(binary)).hasMessageStartingWith(binary + " is not a text file");
        assertThatThrownBy(() -> Rules.load(folder.resolve("none"))).hasMessageEndingWith("no such file or folder");
    }
}
