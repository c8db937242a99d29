package io.weir.metering.extension;

import io.weir.api.DataRecord;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.Selector;
import io.weir.metering.Word;
import java.util.List;

/**
 * Lists each selector with the packets and octets of the record that reached it (RFC 6313 section 9.4). Use it as
 * {@code builder.with(Selectors::new)}; only the meter's threads call it.
 */
public final class Selectors implements FlowExtension {
    private record Block(Template template, DataRecord description, Word packets, Word octets) {}

    private final Block[] blocks;
    private final Template fields;

    public Selectors(ExtensionSetup setup) {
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
            blocks[i] = new Block(template.build(), description, setup.word(), setup.word());
        }
        FieldSpecifier list = Iana.SUB_TEMPLATE_MULTI_LIST.specifier();
        // One block fits any message beside the flow's own fields.
        list = blocks.length > 1 ? list.splittable() : list;
        Template.Builder lists = Template.builder().field(list);
        fields = (setup.biflow() ? lists.field(list) : lists).build();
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
    public Template fields(Flow flow) {
        return fields;
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        writeDirection(flow, out);
        Flow reverse = flow.reverse();
        if (reverse != null) {
            writeDirection(reverse, out);
        }
    }

    private void writeDirection(Flow flow, RecordWriter out) {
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
