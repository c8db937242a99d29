package io.weir.api.internal;

import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import io.weir.api.Template;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link RecordList} (RFC 6313 section 4.5). */
public final class ListView implements RecordList {
    private static final int ENTERPRISE_BIT = 0x8000;
    private static final int BLOCK_HEADER = 4;

    private final RecordView owner;
    private final RecordView item;
    private DataType type = DataType.BASIC_LIST;
    private @Nullable Template template;
    private @Nullable FieldSpecifier element;
    private int start;
    private int end;
    private int idPosition;
    private int position;
    private int blockEnd;

    /** Whether the only block of a basicList or subTemplateList is still to be entered. */
    private boolean beforeOnlyBlock;

    ListView(RecordView owner, RecordView item) {
        this.owner = owner;
        this.item = item;
    }

    ListView open(DataType type, int start, int end) {
        this.type = type;
        this.start = start;
        this.end = end;
        template = null;
        element = null;
        position = start;
        skip(1);
        beforeOnlyBlock = type != DataType.SUB_TEMPLATE_MULTI_LIST;
        if (type == DataType.BASIC_LIST) {
            readElement();
        } else if (type == DataType.SUB_TEMPLATE_LIST) {
            readTemplateId();
        }
        blockEnd = position;
        return this;
    }

    private void readElement() {
        byte[] array = owner.array();
        int id = Octets.u16(array, skip(2));
        int length = Octets.u16(array, skip(2));
        long enterprise = (id & ENTERPRISE_BIT) == 0 ? 0 : Octets.u32(array, skip(4));
        if (length == 0 && position < end) {
            throw new MalformedRecordException("a basicList has content, but its element length is 0");
        }
        // Some exporters state no length in an empty list.
        FieldSpecifier field = owner.context()
                .specifier(enterprise, id & ~ENTERPRISE_BIT, length == 0 ? FieldSpecifier.VARIABLE_LENGTH : length);
        element = field;
        template = field.asTemplate();
    }

    private void readTemplateId() {
        idPosition = skip(2);
        template = owner.context().template(templateId());
    }

    private int skip(int length) {
        if (end - position < length) {
            throw new MalformedRecordException("a " + type + " ends inside a header");
        }
        position += length;
        return position - length;
    }

    @Override
    public boolean nextBlock() {
        owner.requireLent();
        if (beforeOnlyBlock) {
            beforeOnlyBlock = false;
            blockEnd = end;
            return true;
        }
        position = blockEnd;
        if (position == end) {
            return false;
        }
        readTemplateId();
        // RFC 6313 printed 0 as the length of an empty block until erratum 3232.
        int length = owner.lengthAt(skip(2));
        blockEnd = length == 0 ? position : idPosition + length;
        if (blockEnd > end || blockEnd < idPosition + BLOCK_HEADER) {
            throw new MalformedRecordException("a block of length " + length + " does not fit its " + type);
        }
        return true;
    }

    @Override
    public boolean nextInBlock() {
        owner.requireLent();
        if (position == blockEnd || template == null) {
            return false;
        }
        position = item.wrap(template, owner.array(), position, blockEnd, owner.context(), owner.domain())
                .end();
        return true;
    }

    @Override
    public boolean next() {
        while (!nextInBlock()) {
            if (!nextBlock()) {
                return false;
            }
        }
        return true;
    }

    /** Tells the visitor of all that this list names. The cursor must be fresh, and is used up. */
    public void visit(ListVisitor visitor) {
        while (nextBlock()) {
            if (element != null) {
                visitor.onElement(element);
            } else {
                visitor.onTemplate(idPosition, template);
            }
            if (template != null && !isPlain(Layout.of(template))) {
                while (nextInBlock()) {
                    item.visitLists(visitor);
                }
            }
        }
    }

    /** Whether the block is a whole number of records that need no closer look. */
    private boolean isPlain(Layout items) {
        return items.isFixedLength() && !items.hasLists() && (blockEnd - position) % items.minimumLength() == 0;
    }

    /** The semantic as it is on the wire. */
    public int semanticCode() {
        owner.requireLent();
        return Octets.u8(owner.array(), start);
    }

    /** The ID in the header of the current block: provisional in a record from a writer. */
    public int templateId() {
        return Octets.u16(owner.array(), idPosition);
    }

    /** The element of a basicList, or null. */
    public @Nullable FieldSpecifier element() {
        return element;
    }

    /** The index in the array of the next item. */
    public int position() {
        return position;
    }

    /** The index in the array just past the current block. */
    public int blockEnd() {
        return blockEnd;
    }

    @Override
    public DataType type() {
        owner.requireLent();
        return type;
    }

    @Override
    public ListSemantic semantic() {
        ListSemantic semantic = ListSemantic.ofCode(semanticCode());
        return semantic == null ? ListSemantic.UNDEFINED : semantic;
    }

    @Override
    public RecordView item() {
        return item;
    }

    @Override
    public @Nullable Template template() {
        owner.requireLent();
        return template;
    }
}
