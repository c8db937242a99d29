package io.weir.metering.internal.table;

import io.weir.metering.Flow;
import io.weir.metering.Word;

/** An extension's word, at its index within each side of an entry. */
final class SideWord implements Word {
    final int index;

    SideWord(int index) {
        this.index = index;
    }

    @Override
    public long get(Flow flow) {
        FlowView view = (FlowView) flow;
        return view.words[view.side + index];
    }

    @Override
    public void set(Flow flow, long value) {
        FlowView view = (FlowView) flow;
        view.words[view.side + index] = value;
    }

    @Override
    public void add(Flow flow, long amount) {
        FlowView view = (FlowView) flow;
        view.words[view.side + index] += amount;
    }
}
