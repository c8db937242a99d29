package io.weir.encoder.internal.profile;

import io.weir.api.Template;
import io.weir.api.internal.ListContext;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.Arrays;

/** Reused room in which a record is put together from pieces of another, which has passed the writer's checks. */
public final class RecordBuffer {
    private final RecordView view = new RecordView();
    private byte[] octets = new byte[512];
    private int length;

    public void clear() {
        length = 0;
    }

    public int length() {
        return length;
    }

    public byte[] array() {
        return octets;
    }

    /** Appends the low octets of a value. */
    public void put(long value, int size) {
        reserve(Long.BYTES);
        length = Octets.putLow(octets, length, value, size);
    }

    public void copy(byte[] source, int from, int to) {
        reserve(to - from);
        System.arraycopy(source, from, octets, length, to - from);
        length += to - from;
    }

    /** Appends a field with its length prefix. */
    public void copyField(RecordView source, int field) {
        copy(source.array(), source.fieldStart(field), source.fieldEnd(field));
    }

    /** Appends a three-octet length prefix, and returns the index of the two octets that are to be filled in. */
    public int putPrefix() {
        put(0xff0000, 3);
        return length - 2;
    }

    public RecordView asRecord(Template template, ListContext context, long domain) {
        return view.wrap(template, octets, 0, length, context, domain);
    }

    private void reserve(int more) {
        if (more > octets.length - length) {
            octets = Arrays.copyOf(octets, Math.max(octets.length * 2, length + more));
        }
    }
}
