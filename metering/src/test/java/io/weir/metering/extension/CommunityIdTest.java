package io.weir.metering.extension;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommunityIdTest {
    /** The values are those of the specification's baseline. */
    @ParameterizedTest
    @CsvSource({
        "0, 6, 128.232.110.120, 66.35.250.204, 88270050, 1:LQU9qZlK+B5F3KDmev6m5PMibrg=",
        "0, 6, 66.35.250.204, 128.232.110.120, 00508827, 1:LQU9qZlK+B5F3KDmev6m5PMibrg=",
        "1, 6, 128.232.110.120, 66.35.250.204, 88270050, 1:3V71V58M3Ksw/yuFALMcW0LAHvc=",
        "0, 6, 2001:470:e5bf:dead:4957:2174:e82c:4887, 2607:f8b0:400c:c03::1a, f9c70019, 1:/qFaeAR+gFe1KYjMzVDsMv+wgU4=",
        "0, 17, 192.168.1.52, 8.8.8.8, d5390035, 1:d/FP5EW3wiY1vCndhwleRRKHowQ=",
        "0, 132, 192.168.170.8, 192.168.170.56, 00070007, 1:MP2EtRCAUIZvTw6MxJHLV7N7JDs=",
        "0, 1, 192.168.0.89, 192.168.0.1, 08000000, 1:X0snYXpgwiv9TZtqg64sgzUn6Dk=",
        "0, 1, 192.168.0.1, 192.168.0.89, 00000000, 1:X0snYXpgwiv9TZtqg64sgzUn6Dk=",
        "0, 1, 10.0.0.1, 10.0.0.2, 0b000000, 1:YHxtAirCG//0OzkcVAukqKQN9xM=",
        "0, 58, fe80::200:86ff:fe05:80da, fe80::260:97ff:fe07:69ea, 87000000, 1:dGHyGvjMfljg6Bppwm3bg0LO8TY=",
        "0, 58, 3ffe:501:1800:2345::2, 3ffe:507:0:1:200:86ff:fe05:80da, 03000000, 1:2ObVBgIn28oZvibYZhZMBgh7WdQ=",
        "0, 46, 10.1.12.1, 10.1.12.2, 10010000, 1:KHlLkgoJW7ifUTyTSgyVfkFHzKw="
    })
    void idsAreThePublishedOnes(String seed, int protocol, String from, String to, String start, String id)
            throws IOException {
        byte[] header = Wire.hex(start + "00140000 00000000 5010ffff 00000000");
        byte[] addresses = Wire.join(
                InetAddress.getByName(from).getAddress(),
                InetAddress.getByName(to).getAddress());
        boolean ipv4 = addresses.length == 8;
        byte[] packet = ipv4 ? Wire.ipv4(1, 2, protocol, header) : Wire.ipv6(1, 2, protocol, header);
        System.arraycopy(addresses, 0, packet, ipv4 ? 12 : 8, addresses.length);

        Rig rig = new Rig(Rig.meterWith("id", Map.of("id-seed", seed))).send(packet);

        assertThat(rig.row().fields()).containsEntry("communityId", id);
    }

    @Test
    void aFragmentWhosePortsAreUnknownHasNoId() {
        byte[] later = Wire.fragment(Wire.ipv4(1, 2, 17, Wire.udp(1000, 2000, new byte[100])), 48, 108);

        assertThat(new Rig(Rig.meterWith("id")).send(later).row().fields()).doesNotContainKey("communityId");
    }
}
