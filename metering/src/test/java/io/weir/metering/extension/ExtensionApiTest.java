package io.weir.metering.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.Packet;
import io.weir.metering.PacketKind;
import io.weir.metering.StateField;
import io.weir.metering.StateTable;
import io.weir.metering.Warning;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtensionApiTest {
    private static final InformationElement SEEN =
            InformationElement.builder(32473, 1000, "seen", DataType.UNSIGNED64).build();

    /** Exports one number for each direction that has packets. */
    private abstract static class OneNumber extends DirectionalExtension {
        private static final Template FIELDS = Template.builder().field(SEEN).build();

        final StateField number;

        OneNumber(ExtensionSetup setup, int bits) {
            number = setup.field("number", bits);
        }

        @Override
        protected Template directionFields(Flow flow) {
            return flow.packets() == 0 ? null : FIELDS;
        }

        @Override
        protected void writeDirection(Flow flow, RecordWriter out) {
            out.unsigned(number.get(flow));
        }
    }

    /** IPv4 between two hosts, from port 1000 + the sender's number to the other's. */
    private static byte[] packet(int protocol, int sender, int mark) {
        int other = 3 - sender;
        return HexFormat.of()
                .parseHex("45000029%04x000040%02x0000c00002%02xc00002%02x%04x%04x000000000000000050100000000000002a"
                        .formatted(mark, protocol, sender, other, 1000 + sender, 1000 + other));
    }

    private static int markOf(Packet packet) {
        return packet.octets()[packet.ipOffset() + 5];
    }

    @Test
    void narrowFieldsStopAtTheirEndsAndLeaveTheirNeighboursAlone() {
        List<Long> values = new ArrayList<>();
        new Rig(setup -> new OneNumber(setup, 3) {
                    final StateField above = setup.field("above", 61);
                    final StateField whole = setup.field("whole", 64);

                    @Override
                    public void update(Flow flow, Packet packet) {
                        above.set(flow, 5);
                        number.add(flow, Long.MAX_VALUE);
                        whole.add(flow, -2);
                        values.addAll(List.of(number.get(flow), above.get(flow), whole.get(flow)));
                        above.add(flow, Long.MIN_VALUE);
                        values.addAll(List.of(number.get(flow), above.get(flow)));
                    }
                })
                .send(packet(17, 1, 0))
                .rows();
        assertThat(values).containsExactly(7L, 5L, -2L, 7L, 0L);
    }

    @Test
    void aValueThatIsTooWideNamesItsField() {
        Rig rig = new Rig(setup -> new OneNumber(setup, 8) {
            @Override
            public void update(Flow flow, Packet packet) {
                number.set(flow, 256);
            }
        });
        assertThatThrownBy(() -> rig.send(packet(17, 1, 0)).rows())
                .hasMessage("number has 8 bits, for 0 to 255, and cannot hold 256");
    }

    @Test
    void theReverseDirectionGetsTwinsAndOnlyTheAskedPacketsAreSeen() {
        List<Rig.Row> rows = Rig.biflow(setup -> new OneNumber(setup, 8) {
                    @Override
                    public Set<PacketKind> sees() {
                        return Set.of(PacketKind.FIRST, PacketKind.UDP);
                    }

                    @Override
                    public void update(Flow flow, Packet packet) {
                        number.add(flow, 1);
                    }
                })
                .send(packet(17, 1, 0), packet(17, 1, 0), packet(17, 2, 0), packet(17, 1, 0))
                .send(packet(6, 2, 0), packet(6, 2, 0))
                .rows();
        assertThat(rows.get(0).fields()).containsEntry("seen", "3").containsEntry("reverseSeen", "1");
        assertThat(rows.get(1).fields()).containsEntry("seen", "1").doesNotContainKey("reverseSeen");
        assertThat(DirectionalExtension.twinOf(SEEN).id()).isEqualTo(1000 + 0x4000);
    }

    /** Up to two streams, told apart by their marks. The mark 0 drops the first. */
    private static final class Streams extends DirectionalExtension {
        private static final Template ROW = Template.builder()
                .field(SEEN)
                .field(Iana.PACKET_DELTA_COUNT)
                .field(Iana.PACKET_TOTAL_COUNT)
                .build();
        private static final Template FIELDS =
                Template.builder().field(Iana.SUB_TEMPLATE_LIST).build();

        private final StateTable streams;
        private final StateTable.Column inRecord;
        private final StateTable.Column inFlow;

        Streams(ExtensionSetup setup) {
            setup.readsPayload(0);
            streams = setup.table("streams", 2);
            inRecord = streams.column("inRecord", 16);
            inFlow = streams.lastingColumn("inFlow", 16);
        }

        @Override
        public void update(Flow flow, Packet packet) {
            if (markOf(packet) == 0) {
                streams.remove(flow, 0);
                return;
            }
            int row = streams.findOrAdd(flow, markOf(packet));
            if (row != StateTable.NO_ROW) {
                inRecord.add(flow, row, 1);
                inFlow.add(flow, row, 1);
            }
        }

        @Override
        protected Template directionFields(Flow flow) {
            return streams.size(flow) == 0 ? null : FIELDS;
        }

        @Override
        protected void writeDirection(Flow flow, RecordWriter out) {
            out.beginSubTemplateList(ListSemantic.ALL_OF, ROW);
            for (int row = 0; row < streams.size(flow); row++) {
                out.unsigned(streams.key(flow, row))
                        .unsigned(inRecord.get(flow, row))
                        .unsigned(inFlow.get(flow, row));
            }
            out.endList();
        }
    }

    @Test
    void aBoundedTableKeepsItsLastingColumnsAcrossRecords() {
        Rig rig = new Rig(FlowMeter.builder()
                .biflow(true)
                .activeTimeout(Duration.ofSeconds(1))
                .with(Streams::new));
        rig.send(packet(17, 1, 9), packet(17, 1, 4), packet(17, 1, 9), packet(17, 1, 7));
        rig.at(1_500_000).send(packet(17, 1, 9), packet(17, 1, 0), packet(17, 2, 3), packet(17, 1, 7));
        assertThat(rig.rows())
                .extracting(Rig.Row::lists)
                .containsExactly(
                        List.of(List.of("4 1 1", "9 2 2"), List.of()),
                        List.of(List.of("7 1 1", "9 1 3"), List.of("3 1 1")));
    }

    @Test
    void theInstancesOfAMeterShareAWarning() {
        List<Warning> warnings = new ArrayList<>();
        FlowExtension.Factory warner = setup -> {
            warnings.add(setup.warning("cut"));
            return new Volume(setup);
        };
        new Rig(FlowMeter.builder().threads(2).with(warner))
                .send(packet(17, 1, 0))
                .rows();
        assertThat(warnings).hasSizeGreaterThan(2).allMatch(Warning::isDue);
        warnings.get(0).give("a test's warning");
        assertThat(warnings).noneMatch(Warning::isDue);
        new Rig(warner).rows();
        assertThat(warnings.get(warnings.size() - 1).isDue()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "1,   02000000000d 020000000005 0800,                                     020000000005, 02000000000d",
        "1,   0a000000000a 0b000000000b 88e7 00000001 02000000000d 020000000005 0800, 020000000005, 02000000000d",
        "113, 0000 0001 0006 020000000005 0000 0800,                              020000000005, -1",
        "276, 0800 0000 00000002 0001 00 06 020000000005 0000,                    020000000005, -1",
        "105, 0801 0000 0a000000000a 020000000005 02000000000d 0000 aaaa03000000 0800, 020000000005, 02000000000d",
        "105, 0802 0000 02000000000d 0a000000000a 020000000005 0000 aaaa03000000 0800, 020000000005, 02000000000d",
        "101, '',                                                                 -1, -1"
    })
    void anExtensionSeesTheLinkHeader(int linkType, String header, String source, String destination)
            throws IOException {
        List<Long> seen = new ArrayList<>();
        FlowExtension.Factory link = setup -> {
            setup.readsPayload(0);
            return new OneNumber(setup, 1) {
                @Override
                public void update(Flow flow, Packet packet) {
                    seen.addAll(List.of((long) packet.linkType(), packet.sourceMac(), packet.destinationMac()));
                }
            };
        };
        byte[] frame = HexFormat.of()
                .parseHex("ffffff" + header.replace(" ", "") + HexFormat.of().formatHex(packet(17, 1, 0)));
        try (FlowMeter meter = FlowMeter.builder().with(link).build(record -> true)) {
            meter.onFrame(new Frame()
                    .wrap(frame, 3, frame.length - 3)
                    .linkType(linkType)
                    .timeNanos(1_700_000_000_000_000_000L));
        }
        assertThat(seen).containsExactly((long) linkType, Long.parseLong(source, 16), Long.parseLong(destination, 16));
    }
}
