package io.weir.api.internal.query;

import io.weir.api.internal.RecordView;

/** Gives one column's values for the records of one template. */
interface CellSource {
    CellSource NOTHING = new CellSource() {
        @Override
        public void read(RecordView record, Cells into) {}
    };

    void read(RecordView record, Cells into);
}
