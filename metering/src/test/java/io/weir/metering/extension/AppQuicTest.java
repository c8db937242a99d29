package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.clientHello;
import static io.weir.metering.extension.Wire.hex;
import static io.weir.metering.extension.Wire.ipv4;
import static io.weir.metering.extension.Wire.join;
import static io.weir.metering.extension.Wire.number;
import static io.weir.metering.extension.Wire.udp;
import static io.weir.metering.extension.Wire.vector;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class AppQuicTest {
    /** The connection ID of RFC 9001 appendix A, and the keys that it prints for it. */
    static final String ID = "8394c8f03e515708";

    static final Keys CLIENT = new Keys(
            "1f369613dd76d5467730efcbe3b1a22d", "fa044b2f42a3fd3b46fb255c", "9f50449e04a0e810283a1e9933adedd2");
    private static final Keys SERVER = new Keys(
            "cf3a5331653c364c88f0f379b6067e37", "0ac1493ca1905853b0bba03e", "c206b8d9b9f0f37644430b490eeaa314");

    /** The ID that the Retry of that appendix gives, and the client's keys for it by section 5.2. */
    private static final String RETRY_ID = "f067a5502a4262b5";

    private static final Keys RETRIED = new Keys(
            "6e5bc5c72660b012024b7c9044c931e3", "a2fac7faa83f7b587df5fa2c", "a13be4c1b951b219f20025c387d74ead");

    private static final byte[] HELLO = clientHello("Example.org");
    private static final String HELLO_ITEM = "1 772 Example.org [h2, http/1.1] q13d0105h2_0f2cb44170f4_96269a492c76";

    record Keys(String key, String iv, String hp) {
        /** An Initial packet that shows the last octet of its packet number. */
        byte[] initial(String destination, int packetNumber, byte[]... frames) {
            return initial(destination, packetNumber, 1, frames);
        }

        @SuppressWarnings("InsecureCryptoUsage") // As header protection is defined.
        byte[] initial(String destination, int packetNumber, int shown, byte[]... frames) {
            byte[] plain = join(join(frames), new byte[4]);
            byte[] header = join(
                    number(1, 0xc0 + shown - 1),
                    hex("00000001"),
                    vector(1, hex(destination)),
                    hex("00 02 abcd"),
                    number(2, 0x4000 + shown + plain.length + 16),
                    number(shown, packetNumber));
            byte[] nonce = hex(iv);
            nonce[10] ^= (byte) (packetNumber >>> 8);
            nonce[11] ^= (byte) packetNumber;
            try {
                Cipher aead = Cipher.getInstance("AES/GCM/NoPadding");
                aead.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(hex(key), "AES"), new GCMParameterSpec(128, nonce));
                aead.updateAAD(header);
                byte[] sealed = aead.doFinal(plain);
                Cipher masking = Cipher.getInstance("AES/ECB/NoPadding");
                masking.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(hex(hp), "AES"));
                byte[] mask = masking.doFinal(sealed, 4 - shown, 16);
                header[0] ^= (byte) (mask[0] & 0x0f);
                for (int i = 0; i < shown; i++) {
                    header[header.length - shown + i] ^= mask[1 + i];
                }
                return join(header, sealed);
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    static byte[] crypto(byte[] stream, int from, int to) {
        return join(
                hex("06"),
                number(2, 0x4000 + from),
                number(2, 0x4000 + to - from),
                Arrays.copyOfRange(stream, from, to));
    }

    static byte[] datagram(byte[]... packets) {
        return ipv4(1, 2, 17, udp(40000, 8443, packets));
    }

    @Test
    void cryptoFramesAreJoinedInAnyOrderAndAcrossPackets() {
        byte[] first = CLIENT.initial(ID, 0, crypto(HELLO, 370, HELLO.length), hex("01 0000"), crypto(HELLO, 2, 100));
        byte[] second = CLIENT.initial(ID, 1, crypto(HELLO, 90, 370), hex("00"), crypto(HELLO, 0, 2));
        assertThat(new Rig(App::new).send(datagram(second), datagram(first)).items())
                .containsExactly(HELLO_ITEM);
        assertThat(new Rig(App::new).send(datagram(first, second)).items()).containsExactly(HELLO_ITEM);
    }

    @Test
    void theFirstKeysHoldOnceTheClientSendsToTheServersId() {
        byte[] acknowledgment = hex("03 05 00 01 00 01 00 00 00 00");
        Rig rig = new Rig(App::new)
                .send(datagram(CLIENT.initial(ID, 0, crypto(HELLO, 0, 200))))
                .send(datagram(CLIENT.initial("f067a550", 1, acknowledgment, crypto(HELLO, 200, HELLO.length))));
        assertThat(rig.items()).containsExactly(HELLO_ITEM);
    }

    @Test
    void aRepeatedHelloIsListedOnceAndABiflowHasTheServersToo() {
        byte[] chosen = join(hex("02"), vector(3, hex("0303"), new byte[32], hex("00 1301 00 0006 002b 0002 0304")));
        Rig rig = Rig.biflow(App::new)
                .send(datagram(CLIENT.initial(ID, 0, crypto(HELLO, 0, HELLO.length))))
                .send(datagram(CLIENT.initial(ID, 1, crypto(HELLO, 0, HELLO.length))))
                .send(ipv4(2, 1, 17, udp(8443, 40000, SERVER.initial("", 0, crypto(chosen, 0, chosen.length)))));
        assertThat(rig.row().lists()).containsExactly(List.of(HELLO_ITEM), List.of("1 772 4865 []"));
    }

    @Test
    void aShortenedPacketNumberIsTheOneNearestToTheExpected() {
        for (int[] numbers : new int[][] {{700, 701}, {0x2ff, 0x300}, {0x301, 0x2fe}, {700, 0}}) {
            Rig rig = new Rig(App::new)
                    .send(datagram(CLIENT.initial(ID, numbers[0], 2, crypto(HELLO, 0, 200))))
                    .send(datagram(CLIENT.initial(ID, numbers[1], 1, crypto(HELLO, 200, HELLO.length))));
            assertThat(rig.items()).as(Arrays.toString(numbers)).containsExactly(HELLO_ITEM);
        }
    }

    @Test
    void aLatePacketFromBeforeARetryDoesNotCutTheNewHello() {
        Rig rig = new Rig(App::new)
                .send(datagram(CLIENT.initial(ID, 700, 2, crypto(HELLO, 0, HELLO.length))))
                .send(datagram(RETRIED.initial(RETRY_ID, 702, crypto(HELLO, 0, 60))))
                .send(datagram(CLIENT.initial(ID, 701, crypto(HELLO, 0, 200))))
                .send(datagram(RETRIED.initial(RETRY_ID, 703, crypto(HELLO, 60, HELLO.length))));
        assertThat(rig.items()).containsExactly(HELLO_ITEM, HELLO_ITEM);
    }

    @Test
    void aDamagedPacketIsIgnoredAndOnlySoManyAreTried() {
        byte[] sound = datagram(CLIENT.initial(ID, 0, crypto(HELLO, 0, HELLO.length)));
        byte[] damaged = sound.clone();
        damaged[200] ^= 1;
        for (int tries : new int[] {63, 64}) {
            Rig rig = new Rig(App::new);
            for (int i = 0; i < tries; i++) {
                rig.send(damaged);
            }
            assertThat(rig.send(sound).items()).hasSize(64 - tries);
        }
    }
}
