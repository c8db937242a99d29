package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.ACK;
import static io.weir.metering.extension.Wire.SYN;
import static io.weir.metering.extension.Wire.clientHello;
import static io.weir.metering.extension.Wire.hex;
import static io.weir.metering.extension.Wire.ipv4;
import static io.weir.metering.extension.Wire.join;
import static io.weir.metering.extension.Wire.text;
import static io.weir.metering.extension.Wire.tlsRecord;
import static io.weir.metering.extension.Wire.toServer;
import static io.weir.metering.extension.Wire.udp;
import static io.weir.metering.extension.Wire.vector;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.FlowMeter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** TLS and HTTP, and the reassembly below them. TLS versions show as 771 for 1.2 and 772 for 1.3. */
@SuppressWarnings("StringConcatToTextBlock") // Line ends matter here, so they are spelt out.
class AppStreamTest {
    static final byte[] HELLO = tlsRecord(clientHello("Example.org"));
    static final byte[] REQUESTS = text("GET /a?b HTTP/1.1\r\nHOST:  one.example \r\nUser-Agent: curl/8\r\n\r\n"
            + "POST /b HTTP/1.1\r\nHost: two\r\nContent-Length: 24\r\n\r\nGET /body HTTP/1.1\r\n\r\n..\r\n"
            + "PUT /c HTTP/1.1\nTransfer-Encoding: chunked\n\n12;x\r\nGET / HTTP/1.1\r\n\r\n\r\n0\r\nHost: no\r\n\r\n"
            + "HEAD /d HTTP/1.0\r\nHost: four\r\n\r\n");
    static final byte[] RESPONSES = text("HTTP/1.1 100 Continue\r\n\r\n"
            + "HTTP/1.1 200 OK\r\nContent-Length: 20\r\n\r\n HTTP/1.1 500 No\r\n\r\n"
            + "HTTP/1.1 304 Not Modified\r\nContent-Length: 9\r\n\r\n"
            + "HTTP/1.1 203 To HEAD\r\nContent-Length: 5000\r\n\r\n"
            + "HTTP/1.1 404\r\nTransfer-Encoding: gzip, Chunked\r\n\r\n3\r\nabc\r\n0\r\n\r\n"
            + "HTTP/1.0 503 Busy\r\n\r\nuntil the end");

    private static final String HELLO_ITEM = "772 Example.org [h2, http/1.1] t13d0105h2_0f2cb44170f4_96269a492c76";

    private static byte[] segment(byte[] stream, int from, int to) {
        return toServer(from, ACK, Arrays.copyOfRange(stream, from, to));
    }

    /** Sends each part as one segment, in order. */
    private static List<String> itemsOf(byte[]... parts) {
        Rig rig = new Rig(App::new);
        int sequence = 0;
        for (byte[] part : parts) {
            rig.send(toServer(sequence, ACK, part));
            sequence += part.length;
        }
        return rig.items();
    }

    private static void assertInAnySegments(byte[] stream, String... expected) {
        assertThat(itemsOf(stream)).containsExactly(expected);
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            int initial = seed % 2 == 0 ? -100 : random.nextInt();
            List<byte[]> segments = new ArrayList<>();
            for (int at = 0, to; at < stream.length; at = to) {
                to = Math.min(stream.length, at + 1 + random.nextInt(1 + (seed * 2)));
                int overlap = random.nextInt(4) == 0 ? random.nextInt(at + 1) : at;
                segments.add(toServer(initial + at, ACK, Arrays.copyOfRange(stream, at, to)));
                if (overlap < at) {
                    segments.add(toServer(initial + overlap, ACK, Arrays.copyOfRange(stream, overlap, to)));
                }
            }
            for (int at = 0; seed % 3 != 0 && at < segments.size(); at += 20) {
                Collections.shuffle(segments.subList(at, Math.min(at + 20, segments.size())), random);
            }
            Rig rig = new Rig(App::new).send(toServer(initial - 1, SYN, new byte[0]));
            segments.forEach(rig::send);
            assertThat(rig.items()).as("seed %d", seed).containsExactly(expected);
        }
    }

    @Test
    void aProxyHeaderOfEitherVersionIsSteppedOver() {
        byte[] binary = hex("0d0a0d0a000d0a515549540a 21 11 0011 c0000201 c0000202 9c40 01bb 04 0002 0000");
        for (byte[] header : List.of(text("PROXY TCP4 192.0.2.1 192.0.2.2 40000 443\r\n"), binary)) {
            assertInAnySegments(join(header, HELLO), HELLO_ITEM);
            assertThat(itemsOf(join(header, REQUESTS)))
                    .isEqualTo(itemsOf(REQUESTS))
                    .hasSize(4);
        }
    }

    @Test
    void aClientHelloIsListedOnceHoweverItsSegmentsAreCutRepeatedAndReordered() {
        assertInAnySegments(HELLO, HELLO_ITEM);
    }

    @Test
    void aClientHelloMaySpanRecordsAndASecondOneMayFollow() {
        byte[] hello = clientHello("Example.org");
        assertInAnySegments(
                join(
                        tlsRecord(Arrays.copyOf(hello, 3)),
                        tlsRecord(Arrays.copyOfRange(hello, 3, hello.length)),
                        hex("14 0303 0001 01"),
                        HELLO,
                        hex("17 0303 0002 0000")),
                HELLO_ITEM,
                HELLO_ITEM);
    }

    @Test
    void pipelinedRequestsAreListedAndTheirBodiesAreNot() {
        assertInAnySegments(REQUESTS, "GET one.example /a?b curl/8", "POST two /b ", "PUT  /c ", "HEAD four /d ");
    }

    @Test
    void responsesAreListedWhetherOrNotTheirStatedBodyFollows() {
        assertInAnySegments(RESPONSES, "100", "200", "304", "203", "404", "503");
    }

    @Test
    void aServerHelloGivesWhatWasChosen() {
        byte[] start = join(hex("0303"), new byte[32], hex("00"));
        byte[] modern = join(hex("02"), vector(3, start, hex("1301 00 0006 002b 0002 0304")));
        byte[] older = join(hex("02"), vector(3, start, hex("c02f 00 0009 0010 0005 0003 02 6832")));
        assertThat(itemsOf(tlsRecord(modern))).containsExactly("772 4865 []");
        assertThat(itemsOf(tlsRecord(join(older, hex("0e000000"))))).containsExactly("771 49199 [h2]");
    }

    @Test
    void tlsIsFoundBehindStartTlsAndBehindAProxyRequest() {
        assertThat(itemsOf(text("EHLO mail.example\r\n"), text("STARTTLS\r\n"), HELLO))
                .containsExactly(HELLO_ITEM);
        assertThat(itemsOf(text("CONNECT a:443 HTTP/1.1\r\n\r\n"), HELLO))
                .containsExactly("CONNECT  a:443 ", HELLO_ITEM);
    }

    @Test
    void protocolsThatOnlyResembleHttpAreNotListed() {
        assertThat(itemsOf(text("OPTIONS rtsp://a RTSP/1.0\r\n\r\n"), text("GET key\r\n"), text("GET more")))
                .isEmpty();
    }

    @Test
    void anyMethodIsReadAndSoIsSsdp() {
        assertThat(itemsOf(text("PROPFIND /dav  HTTP/1.1\r\n\r\n"))).containsExactly("PROPFIND  /dav ");
        assertThat(itemsOf(text("GET HTTP/1.1\r\nHost: a\r\n\r\n"))).containsExactly("GET a  ");
        byte[] search = ipv4(1, 2, 17, udp(40000, 1900, text("M-SEARCH * HTTP/1.1\r\nHOST: all:1900\r\n\r\n")));
        assertThat(new Rig(App::new).send(search).items()).containsExactly("M-SEARCH all:1900 * ");
    }

    @Test
    void aHelloWhoseEndIsLostGivesWhatItHasButNeverHalfAName() {
        byte[] packet = toServer(0, ACK, HELLO);
        assertThat(itemsOf(Arrays.copyOf(HELLO, HELLO.length - 50))).containsExactly("772 Example.org [h2, http/1.1]");
        assertThat(new Rig(App::new)
                        .sendCut(packet, packet.length - 50)
                        .send(packet)
                        .items())
                .containsExactly("772 Example.org [h2, http/1.1]");
        assertThat(itemsOf(Arrays.copyOf(HELLO, HELLO.length - 125))).containsExactly("772  []");
    }

    @Test
    void messagesBehindALostSegmentAreListed() {
        byte[] stream = text("GET /1 HTTP/1.1\r\n\r\nGET /2 HTTP/1.1\r\n\r\nGET /3 HTTP/1.1\r\n\r\n");
        Rig rig = new Rig(App::new)
                .send(segment(stream, 0, 19), segment(stream, 25, 38), segment(stream, 38, 57))
                .send(toServer(1_000_000, ACK, text("GET /4 HTTP/1.1\r\n\r\n")));
        assertThat(rig.items()).containsExactly("GET  /1 ", "GET  /3 ", "GET  /4 ");
    }

    @Test
    void aHelloThatSpansTheActiveTimeoutIsListedOnce() {
        Rig rig =
                new Rig(FlowMeter.builder().activeTimeout(Duration.ofSeconds(1)).with(App::new));
        rig.send(segment(HELLO, 0, 100)).at(1_500_000).send(segment(HELLO, 100, HELLO.length));
        assertThat(rig.rows()).map(Rig.Row::lists).containsExactly(List.of(), List.of(List.of(HELLO_ITEM)));
    }

    @Test
    void aHeadLargerThanTheWindowIsListedWithWhatFitted() {
        byte[] head = text("GET / HTTP/1.1\r\nHost: a\r\nCookie: " + "c".repeat(50_000) + "\r\n\r\n");
        assertThat(itemsOf(Arrays.copyOf(head, 20_000), Arrays.copyOfRange(head, 20_000, head.length), HELLO))
                .containsExactly("GET a / ", HELLO_ITEM);
    }

    @Test
    void theLongestTextIsCutBetweenCharactersToFitTheSmallestMessage() {
        byte[] request = toServer(
                0, ACK, ("GET /" + "\u20ac".repeat(2000) + " HTTP/1.1\r\nHost: example.org\r\n\r\n").getBytes(UTF_8));
        assertThat(new Rig(App::new).send(request).items())
                .containsExactly("GET example.org /" + "\u20ac".repeat(328) + " ");
        assertThat(new Rig(FlowMeter.builder().with(App::new), 484)
                        .send(request)
                        .items())
                .containsExactly("GET example.org /" + "\u20ac".repeat(112) + " ");
    }
}
