package io.weir.metering.internal.export;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import java.util.List;

/**
 * Works out what a message leaves for an item of a list, once a record is split and all else repeats in each part. It
 * learns the length of an extension's other lists and strings by having them written, and throws that record away.
 */
final class Room implements Exporter {
    /** The headers of the message, the set and a block, and some to spare for fields that a stage adds. */
    private static final int AROUND_A_RECORD = 16 + 4 + 4 + 32;

    private static final int LENGTH_PREFIX = 3;
    private static final int LONGEST_BASIC_LIST_HEADER = 9;

    private final int maxMessage;
    private final RecordWriter trial = newWriter();
    private int measured;

    Room(int maxMessage) {
        this.maxMessage = maxMessage;
    }

    /** The room beside a record whose lists and strings are empty. */
    int beside(Template record) {
        int room = maxMessage - AROUND_A_RECORD;
        List<FieldSpecifier> fields = record.fields();
        for (int i = 0; i < fields.size(); i++) {
            room -= whenEmpty(fields.get(i));
        }
        return room;
    }

    /** What an extension's lists and strings add to that in each part. */
    int repeatedBy(FlowExtension extension, Template fields, Flow flow) {
        measured = 0;
        try {
            extension.write(flow, trial.begin(fields));
            trial.commit();
        } finally {
            trial.abort();
        }
        return measured;
    }

    @Override
    public boolean export(DataRecord record) {
        RecordView view = (RecordView) record;
        List<FieldSpecifier> fields = record.template().fields();
        for (int i = 0; i < fields.size(); i++) {
            if (!fields.get(i).isSplittable() || !view.list(i).semantic().survivesSplitting()) {
                measured += view.fieldEnd(i) - view.fieldStart(i) - whenEmpty(fields.get(i));
            }
        }
        return true;
    }

    private static int whenEmpty(FieldSpecifier field) {
        if (field.length() != FieldSpecifier.VARIABLE_LENGTH) {
            return field.length();
        }
        DataType type = field.element().type();
        return LENGTH_PREFIX
                + switch (type) {
                    case BASIC_LIST -> LONGEST_BASIC_LIST_HEADER;
                    case SUB_TEMPLATE_LIST -> 3;
                    case SUB_TEMPLATE_MULTI_LIST -> 1;
                    default -> 0;
                };
    }
}
