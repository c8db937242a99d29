package io.weir.metering.internal.table;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.Series;
import org.jspecify.annotations.Nullable;

/** The label stack of a record's first packet, top first. */
final class MplsStack implements FlowExtension {
    /** Label, traffic class and bottom-of-stack bit, without the time to live. */
    private static final int SECTION = 3;

    private final Template fields = Template.builder().field(Iana.BASIC_LIST).build();
    private final Series stack;
    private final byte[] section = new byte[SECTION];

    MplsStack(ExtensionSetup setup) {
        stack = setup.series();
    }

    @Override
    public void update(Flow flow, Packet packet) {
        if (stack.length(flow.forward()) == 0) {
            for (int i = 0; i < packet.mplsDepth(); i++) {
                stack.appendInt(flow.forward(), packet.mplsEntry(i));
            }
        }
    }

    @Override
    public @Nullable Template fields(Flow flow) {
        return stack.length(flow) == 0 ? null : fields;
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        // The values have a variable length, as ipfixDump crashes on octet arrays of fixed length in a list.
        out.beginBasicList(ListSemantic.ORDERED, Iana.MPLS_TOP_LABEL_STACK_SECTION);
        for (int at = 0; at < stack.length(flow); at += Integer.BYTES) {
            stack.get(flow, at, section, 0, SECTION);
            out.octets(section);
        }
        out.endList();
    }
}
