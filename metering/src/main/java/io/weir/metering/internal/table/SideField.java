package io.weir.metering.internal.table;

import io.weir.metering.Flow;
import io.weir.metering.StateField;

/** An extension's field, in a word of each side of an entry. */
final class SideField extends Bits implements StateField {
    SideField(Bits place) {
        super(place);
    }

    @Override
    public long get(Flow flow) {
        FlowView view = (FlowView) flow;
        return read(view.words[view.side + word]);
    }

    @Override
    public void set(Flow flow, long value) {
        FlowView view = (FlowView) flow;
        view.words[view.side + word] = with(view.words[view.side + word], value);
    }

    @Override
    public void add(Flow flow, long amount) {
        FlowView view = (FlowView) flow;
        view.words[view.side + word] = plus(view.words[view.side + word], amount);
    }
}
