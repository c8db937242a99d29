package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.join;
import static io.weir.metering.extension.Wire.number;
import static io.weir.metering.extension.Wire.vector;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.weir.metering.extension.PayloadFuzzTarget.Carrier;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DamagedPayloadTest {
    @SuppressWarnings("ArrayRecordComponent") // Samples are never compared.
    record Sample(Carrier carrier, byte[] payload) {
        /** A packet for the fuzz target, with this payload in the sample's place. */
        byte[] input(int options, int jump, byte[] octets) {
            return join(
                    number(1, PayloadFuzzTarget.numberOf(carrier)),
                    number(1, options),
                    number(1, jump),
                    vector(2, octets));
        }
    }

    static List<Sample> samples() {
        byte[] hello = Wire.clientHello("example.org");
        byte[] frames = join(Wire.hex("02 05 00 01 00 01 00"), AppQuicTest.crypto(hello, 0, hello.length));
        List<Sample> samples = new ArrayList<>(List.of(
                new Sample(Carrier.TCP, AppStreamTest.HELLO),
                new Sample(Carrier.TCP, AppStreamTest.REQUESTS),
                new Sample(Carrier.TCP, AppStreamTest.RESPONSES),
                new Sample(Carrier.SSDP, AppStreamTest.REQUESTS),
                new Sample(Carrier.DNS, AppDnsTest.RESPONSE),
                new Sample(Carrier.DNS_OVER_TCP, vector(2, AppDnsTest.RESPONSE)),
                new Sample(Carrier.QUIC_FRAMES, frames),
                new Sample(Carrier.QUIC_DATAGRAM, AppQuicTest.CLIENT.initial(AppQuicTest.ID, 0, frames))));
        byte[] datagram = Wire.udp(53, 53, AppDnsTest.RESPONSE);
        for (byte[] packet : List.of(
                Wire.ipv4(1, 2, 17, datagram),
                Wire.ipv6(1, 2, 17, datagram),
                Wire.toServer(0, 0, AppStreamTest.HELLO))) {
            samples.add(new Sample(Carrier.IP_PACKET, Wire.fragment(packet, 0, 64)));
            samples.add(new Sample(Carrier.IP_PACKET, Wire.fragment(packet, 64, 999)));
        }
        TunnelsTest.samples().keySet().forEach(packet -> samples.add(new Sample(Carrier.IP_PACKET, packet)));
        return samples;
    }

    @Test
    void payloadsCutAtEveryLengthNeverThrowAndNeverLoseAPacket() {
        for (Sample sample : samples()) {
            ByteArrayOutputStream input = new ByteArrayOutputStream();
            for (int length = 0; length <= sample.payload().length; length++) {
                // A SYN far ahead makes each a connection of its own.
                input.writeBytes(sample.input(0xa5, 1, Arrays.copyOf(sample.payload(), length)));
            }
            assertThatNoException().isThrownBy(() -> PayloadFuzzTarget.fuzzerTestOneInput(input.toByteArray()));
        }
    }

    @Test
    void corruptedPayloadsNeverThrowAndNeverLoseAPacket() {
        List<Sample> samples = samples();
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            ByteArrayOutputStream input = new ByteArrayOutputStream();
            for (int i = 0; i < 200; i++) {
                Sample sample = samples.get(random.nextInt(random.nextBoolean() ? 8 : samples.size()));
                byte[] payload = sample.payload().clone();
                for (int changes = random.nextInt(4); changes > 0; changes--) {
                    int reach = random.nextBoolean() ? Math.min(64, payload.length) : payload.length;
                    payload[random.nextInt(reach)] =
                            (byte) (random.nextBoolean() ? random.nextInt(3) - 1 : random.nextInt());
                }
                int length = random.nextBoolean() ? payload.length : random.nextInt(payload.length);
                int jump = random.nextInt(4) == 0 ? random.nextInt() : 0;
                input.writeBytes(sample.input(random.nextInt(), jump, Arrays.copyOf(payload, length)));
            }
            assertThatNoException()
                    .as("seed %d", seed)
                    .isThrownBy(() -> PayloadFuzzTarget.fuzzerTestOneInput(input.toByteArray()));
        }
    }
}
