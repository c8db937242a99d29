package io.weir.metering.extension;

import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.PacketKind;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The public face of an extension whose work is done in a folder of its own. */
abstract class Released implements FlowExtension {
    private final FlowExtension work;

    Released(FlowExtension work) {
        this.work = work;
    }

    @Override
    public Set<PacketKind> sees() {
        return work.sees();
    }

    @Override
    public void update(Flow flow, Packet packet) {
        work.update(flow, packet);
    }

    @Override
    public boolean isFull(Flow flow, Packet packet) {
        return work.isFull(flow, packet);
    }

    @Override
    public void finish(Flow flow) {
        work.finish(flow);
    }

    @Override
    public boolean outlastsSilence(Flow flow) {
        return work.outlastsSilence(flow);
    }

    @Override
    public @Nullable Template fields(Flow flow) {
        return work.fields(flow);
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        work.write(flow, out);
    }
}
