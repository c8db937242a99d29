package io.weir.api;

import org.jspecify.annotations.Nullable;

/**
 * A cursor over a list of any of the three types, borrowed like the {@link DataRecord} that it came from. Every item is
 * a record: that of a basicList has the list's element as its only field. Only Weir implements this interface.
 *
 * <pre>{@code
 * for (RecordList list = record.list(field); list.next(); ) {
 *     use(list.item().unsigned(0));
 * }
 * }</pre>
 */
public interface RecordList {
    /** Which of the three list types this is. */
    DataType type();

    /** The semantic, which is {@link ListSemantic#UNDEFINED} if IANA has not assigned its number. */
    ListSemantic semantic();

    /** Moves to the next item, passing from block to block and over blocks whose template is unknown. */
    boolean next();

    /** Moves to the next block, which may be empty. A basicList and a subTemplateList have exactly one. */
    boolean nextBlock();

    /** Moves to the next item of the current block. */
    boolean nextInBlock();

    /** The current item, which changes as the cursor moves. {@linkplain DataRecord#copy Copy} it to keep it. */
    DataRecord item();

    /** The template of the current block, or of the only one; null if the list names a template that is not known. */
    @Nullable
    Template template();
}
