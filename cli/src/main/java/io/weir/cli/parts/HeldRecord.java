package io.weir.cli.parts;

import io.weir.api.internal.FrozenContext;
import io.weir.api.internal.RecordView;

/** A copy of one borrowed record after another, which unlike {@link RecordView#copy} allocates nothing for each. */
final class HeldRecord {
    private final RecordView view = new RecordView();
    private final FrozenContext names = new FrozenContext();
    private byte[] octets = new byte[512];

    /** The copy is valid until the next call. */
    RecordView hold(RecordView record) {
        int length = record.end() - record.start();
        octets = length > octets.length ? new byte[2 * length] : octets;
        System.arraycopy(record.array(), record.start(), octets, 0, length);
        view.wrap(record.template(), octets, 0, length, names.of(record), record.domain())
                .exportedWith(record);
        return view;
    }
}
