package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.weir.api.DataType;
import io.weir.api.FlowRecord;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.WeirElements;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OwnElementsTest {
    @Test
    void everyElementOfAnExtensionIsAPublicConstant() throws IllegalAccessException {
        List<String> constants = new ArrayList<>();
        for (Field field : WeirElements.class.getFields()) {
            constants.add(describe(WeirElements.under(99, (InformationElement) field.get(null))));
        }

        assertThat(constants)
                .as("the constants of WeirElements")
                .containsAll(ExtensionCatalog.load().elements(99).stream()
                        .filter(element -> !element.name().startsWith("reverse"))
                        .map(OwnElementsTest::describe)
                        .toList());
    }

    private static String describe(InformationElement element) {
        return element + " " + element.enterprise() + "/" + element.id() + " " + element.type();
    }

    @Test
    void aUsersElementMayNotTakeAnIdOfWeirsButMayBeOneOfWeirs() throws IOException {
        List<FlowRecord> flows = new ArrayList<>();
        InformationElement mine = InformationElement.builder(
                        InformationElement.EXAMPLE_ENTERPRISE, 100, "mine", DataType.UNSIGNED32)
                .build();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> meter(mine, flows))
                .withMessageContainingAll("mine", "below 1000");
        meter(WeirElements.TCP_HANDSHAKE_RTT_MICROSECONDS, flows);

        assertThat(flows).extracting(flow -> flow.record().unsigned(mine, -1)).containsExactly(-1L, 7L);
    }

    private static void meter(InformationElement element, List<FlowRecord> flows) throws IOException {
        Template fields = Template.builder().field(element).build();
        FlowExtension extension = new FlowExtension() {
            @Override
            public void update(Flow flow, Packet packet) {}

            @Override
            public Template fields(Flow flow) {
                return fields;
            }

            @Override
            public void write(Flow flow, RecordWriter out) {
                out.unsigned(7);
            }
        };
        try (FlowMeter meter = FlowMeter.builder().with(setup -> extension).build(FlowRecord.to(flows::add))) {
            meter.newInput()
                    .onPacket(
                            new PacketHeaders().ipv4(1, 2).udp(1, 2).length(28).timeNanos(1L << 60));
        }
    }
}
