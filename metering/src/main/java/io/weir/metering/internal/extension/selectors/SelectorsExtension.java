package io.weir.metering.internal.extension.selectors;

import io.weir.api.DataRecord;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.Selector;
import io.weir.metering.StateField;
import java.util.List;

/** The work of the extension {@code selectors}, which its public class {@code Selectors} describes. */
public final class SelectorsExtension extends DirectionalExtension {
    private record Block(Template template, DataRecord description, StateField packets, StateField octets) {}

    private final Block[] blocks;
    private final Template fields;

    public SelectorsExtension(ExtensionSetup setup) {
        setup.seesUnselected();
        List<Selector> selectors = setup.selectors();
        blocks = new Block[selectors.size()];
        for (int i = 0; i < blocks.length; i++) {
            DataRecord description = selectors.get(i).description();
            Template.Builder template = Template.builder().field(Iana.SELECTOR_ID);
            for (FieldSpecifier field : description.template().fields()) {
                template.field(field);
            }
            template.field(Iana.PACKET_TOTAL_COUNT).field(Iana.OCTET_TOTAL_COUNT);
            blocks[i] = new Block(template.build(), description, setup.field("packets", 64), setup.field("octets", 64));
        }
        FieldSpecifier list = Iana.SUB_TEMPLATE_MULTI_LIST.specifier();
        // One block fits any message beside the flow's own fields.
        list = blocks.length > 1 ? list.splittable() : list;
        fields = Template.builder().field(list).build();
    }

    @Override
    public void update(Flow flow, Packet packet) {
        int reached = Math.min(packet.selectorsPassed() + 1, blocks.length);
        for (int i = 0; i < reached; i++) {
            blocks[i].packets.add(flow, 1);
            blocks[i].octets.add(flow, packet.length());
        }
    }

    @Override
    protected Template directionFields(Flow flow) {
        return fields;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        out.beginMultiList(ListSemantic.ORDERED);
        for (int i = 0; i < blocks.length; i++) {
            Block block = blocks[i];
            out.beginBlock(block.template).unsigned(i + 1L);
            int count = block.description.template().fields().size();
            for (int field = 0; field < count; field++) {
                out.copy(block.description, field);
            }
            out.unsigned(block.packets.get(flow)).unsigned(block.octets.get(flow));
        }
        out.endList();
    }
}
