package io.weir.api;

import org.jspecify.annotations.Nullable;

/** Stands for a list that a record does not have. */
enum NoList implements RecordList {
    INSTANCE;

    @Override
    public DataType type() {
        return DataType.SUB_TEMPLATE_MULTI_LIST;
    }

    @Override
    public ListSemantic semantic() {
        return ListSemantic.UNDEFINED;
    }

    @Override
    public boolean next() {
        return false;
    }

    @Override
    public boolean nextBlock() {
        return false;
    }

    @Override
    public boolean nextInBlock() {
        return false;
    }

    @Override
    public DataRecord item() {
        throw new IllegalStateException("the record has no such list");
    }

    @Override
    public @Nullable Template template() {
        return null;
    }
}
