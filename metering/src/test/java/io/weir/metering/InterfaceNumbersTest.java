package io.weir.metering;

import static io.weir.metering.Frames.ACK;
import static io.weir.metering.Frames.client;
import static io.weir.metering.Frames.datagram;
import static io.weir.metering.Frames.server;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.metering.extension.Egress;
import org.junit.jupiter.api.Test;

/** The interface numbers for frames whose source gives none. */
class InterfaceNumbersTest {
    private final FlowMeter.Builder numbered =
            FlowMeter.builder().ingressInterface(7).egressInterface(0xffff_fff0L);

    @Test
    void theyFillOnlyWhatTheSourceLeavesOpen() {
        Metered metered = Metered.of(
                numbered,
                datagram(0, 1),
                datagram(20_000, 2).observedOn(3, Direction.INGRESS),
                datagram(40_000, 3).observedOn(4, Direction.EGRESS),
                datagram(60_000, 4).observedOn(0, Direction.EGRESS));

        assertThat(metered.each(Iana.INGRESS_INTERFACE)).containsExactly(7L, 3L, 7L, 7L);
        assertThat(metered.each(Iana.EGRESS_INTERFACE)).containsExactly(0xffff_fff0L, 0xffff_fff0L, 4L, 0xffff_fff0L);
        assertThat(metered.each(Iana.FLOW_DIRECTION)).containsExactly(null, 0L, 1L, 1L);
    }

    @Test
    void bothDirectionsOfABiflowGetThem() {
        Metered metered = Metered.of(numbered.biflow(true), client(0, ACK), server(1, ACK));

        assertThat(metered.each(Iana.INGRESS_INTERFACE.reverse())).containsExactly(7L);
        assertThat(metered.each(Iana.EGRESS_INTERFACE.reverse())).containsExactly(0xffff_fff0L);
    }

    @Test
    void anEgressListOfKnownInterfacesIsNotContradicted() {
        Metered metered = Metered.of(
                numbered.with(Egress::new), datagram(0, 1).observedOn(3, Direction.INGRESS), datagram(20_000, 2));

        assertThat(metered.each(Iana.EGRESS_INTERFACE)).containsExactly(null, 0xffff_fff0L);
    }
}
