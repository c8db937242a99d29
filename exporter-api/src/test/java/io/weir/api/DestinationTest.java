package io.weir.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.weir.api.Destination.Scheme;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DestinationTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -                             | STDOUT | ''          | 0    | ''
            flows.ipfix                   | FILE   | ''          | 0    | flows.ipfix
            a%20b/c:1                     | FILE   | ''          | 0    | a%20b/c:1
            file:a%20b%3F                 | FILE   | ''          | 0    | a b?
            file:///var/f                 | FILE   | ''          | 0    | /var/f
            file:%Y%d0%20x?rotate=1h      | FILE   | ''          | 0    | %Y%d0 x
            udp://collector               | UDP    | collector   | 4739 | ''
            TCP://192.0.2.1:2055/         | TCP    | 192.0.2.1   | 2055 | ''
            tls://[2001:db8::1]           | TLS    | 2001:db8::1 | 4740 | ''
            dtls://[fe80::1%25eth0]:9     | DTLS   | fe80::1%eth0| 9    | ''
            sctp://h                      | SCTP   | h           | 4739 | ''
            kafka://broker/flows.v1       | KAFKA  | broker      | 9092 | flows.v1
            """)
    void takesApartEveryForm(String text, Scheme scheme, String host, int port, String path) {
        assertThat(Destination.parse(text))
                .extracting(Destination::scheme, Destination::host, Destination::port, Destination::path)
                .containsExactly(scheme, host, port, path);
    }

    @ParameterizedTest
    @CsvSource({
        // 1500 less 20 or 40 for IP, 8 for UDP, and 13 + 8 + 16 for a DTLS record with AES-GCM.
        "udp://192.0.2.1, 1472",
        "udp://[2001:db8::1], 1452",
        "udp://may-be-ipv6, 1452",
        "dtls://192.0.2.1, 1435",
        "dtls://[2001:db8::1], 1415",
        "tcp://h, 65535",
        "tcp://h?spool=d&spool-size=64K, 8192",
        "udp://h?max-message=512, 512"
    })
    void messagesFitTheSpoolAndTheMtuAllowingForAllHeaders(String text, int limit) {
        assertThat(Destination.parse(text).maxMessage()).isEqualTo(limit);
    }

    @Test
    void defaultsAreThoseOfTheManual() {
        Destination udp = Destination.parse("udp://h");
        assertThat(udp.refresh()).contains(Duration.ofSeconds(60));
        assertThat(udp.retry()).isEqualTo(Duration.ofSeconds(60));
        assertThat(udp.retryGiven()).isFalse();
        assertThat(udp.timeout()).isEqualTo(Duration.ofSeconds(30));
        assertThat(udp.profile()).isEqualTo(Profile.STANDARD);
        assertThat(udp.spoolSize()).isEqualTo(1L << 30);
        assertThat(Destination.parse("tcp://h").refresh()).isEmpty();
    }

    @Test
    void readsQuantitiesAsPeopleWriteThem() {
        Destination tcp = Destination.parse("tcp://h?retry=1h30m&timeout=1.5s&spool=a%26b&spool-size=1.5MiB");
        assertThat(tcp.retry()).isEqualTo(Duration.ofMinutes(90));
        assertThat(tcp.timeout()).isEqualTo(Duration.ofMillis(1500));
        assertThat(tcp.spool()).contains(Path.of("a&b"));
        assertThat(tcp.spoolSize()).isEqualTo(1_572_864);
    }

    @Test
    void aDefaultRateYieldsToAGivenOneAndPacesOnlyDatagrams() {
        assertThat(Destination.parse("udp://h").withDefaultRate(9).rate()).isEqualTo(9);
        assertThat(Destination.parse("udp://h?rate=0").withDefaultRate(9).rate())
                .isZero();
        assertThat(Destination.parse("tcp://h").withDefaultRate(9).rate()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"udp://h, 2000", "dtls://h, 2000", "udp://h?rate=0, 0", "udp://h?rate=9, 9", "tcp://h, 0"})
    void aReplayIsPacedOverDatagramsUnlessARateIsGiven(String text, int rate) {
        assertThat(Destination.parse(text).replayRate()).isEqualTo(rate);
    }

    @ParameterizedTest
    @CsvSource({
        "udp://h?source=192.0.2.7, 192.0.2.7",
        "tls://[::1]?source=[::2], 0:0:0:0:0:0:0:2",
        "tcp://h?source=::2, 0:0:0:0:0:0:0:2"
    })
    void theSourceIsAnAddressOfEitherVersion(String text, String address) {
        assertThat(Destination.parse(text).source().orElseThrow().getHostAddress())
                .isEqualTo(address);
    }

    @Test
    void secretsReachKafkaButNoMessage() {
        Destination kafka = Destination.parse("kafka://h/t?acks=all&ssl.key.password=secret&retry=1s");
        assertThat(kafka.clientSettings()).isEqualTo(Map.of("acks", "all", "ssl.key.password", "secret"));
        assertThat(kafka).hasToString("kafka://h/t");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Destination.parse("kafka://me:secret@h/t?ssl.key.password=secret"))
                .withMessageNotContaining("secret");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                              | give a path
            upd://h                         | did you mean 'udp'?
            udp:h                           | write it as udp://HOST:PORT
            collector:4739                  | put udp:// or tcp:// before it
            udp://                          | a host name or address must follow
            udp://::1                       | in brackets
            udp://h:70000                   | from 1 to 65535
            udp://h/x                       | no path may follow
            udp://h?refesh=1s               | did you mean 'refresh'?
            udp://h?refresh=60              | a duration with a unit
            udp://h?retry=0                 | at least 1ms
            udp://h?retry=99999999999999d   | a duration with a unit
            udp://h?max-message=65535       | from 64 to 65507
            udp://h?rate=1&rate=2           | given twice
            udp://h?profile=flatt           | did you mean 'flat'?
            udp://h?source=eth0             | an IPv4 or IPv6 address of this host
            udp://h?source=192.0.2.256      | an IPv4 or IPv6 address of this host
            udp://h?source=192.0.2.1:9      | an IPv4 or IPv6 address of this host
            udp://192.0.2.1?source=::1      | both IPv4 or both IPv6
            kafka://h/t?source=192.0.2.1    | only to udp, tcp, tls, dtls, sctp
            udp://h?version=7               | unknown version '7'
            udp://h?version=9&profile=flat  | leave profile out
            udp://h?version=5&max-message=64 | from 320 to 65507
            tcp://h?version=9               | only to udp
            tcp://h?ca=x                    | only to tls, dtls
            tcp://h?spool                   | needs a value
            tcp://h?spool-size=1G           | needs the setting spool
            tcp://h?spool=d&spool-size=1X   | a size such as
            tcp://h?spool=d&spool-size=9K&max-message=9000 | twice max-message
            tls://h?key=k                   | needs the setting cert
            kafka://h                       | give a topic
            folder/                         | must name a file
            f.ipfix?rotate=5m               | needs time fields
            f-%Q?rotate=5m                  | unknown time field '%Q'
            f-%S%?rotate=5m                 | unknown time field '%'
            f-%S?rotate=10ms                | at least 1s
            """)
    void aMistakeGetsItsRemedy(String text, String remedy) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Destination.parse(text))
                .withMessageContaining(remedy);
    }
}
