package io.weir.metering.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.LinkType;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LinkTest {
    private static final byte[] REQUEST = Wire.toServer(0, Wire.SYN, new byte[0]);
    private static final byte[] ANSWER = Wire.toClient(0, Wire.ACK, new byte[0]);

    private static Map<String, String> macsOf(Rig rig) {
        Map<String, String> fields = new HashMap<>(rig.row().fields());
        fields.keySet().removeIf(name -> !name.endsWith("MacAddress"));
        return fields;
    }

    @Test
    void eachDirectionHasTheAddressesOfItsFirstPacket() {
        Rig rig = new Rig(Rig.meterWith("link").biflow(true)).linkType(LinkType.ETHERNET);
        rig.send(Wire.ethernet(REQUEST), Wire.join(Wire.hex("ffffffffffff 020000000009 0800"), REQUEST));
        rig.send(Wire.join(Wire.hex("020000000001 f20000000003 0800"), ANSWER));

        assertThat(macsOf(rig))
                .isEqualTo(Map.of(
                        "sourceMacAddress", "02:00:00:00:00:01",
                        "destinationMacAddress", "02:00:00:00:00:02",
                        "reverseSourceMacAddress", "f2:00:00:00:00:03",
                        "reverseDestinationMacAddress", "02:00:00:00:00:01"));
    }

    @Test
    void whatTheLinkHeaderLacksIsLeftOut() {
        Rig cooked = new Rig(Rig.meterWith("link")).linkType(LinkType.LINUX_SLL);
        cooked.send(Wire.join(Wire.hex("0000 0001 0006 020000000007 0000 0800"), REQUEST));

        assertThat(macsOf(cooked)).isEqualTo(Map.of("sourceMacAddress", "02:00:00:00:00:07"));
        assertThat(macsOf(new Rig(Rig.meterWith("link")).send(REQUEST))).isEmpty();
    }
}
