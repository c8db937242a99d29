package io.weir.api.internal;

import io.weir.api.RecordWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lets Weir's own code give a writer fields of fixed length in wire form, unchecked. */
public final class TrustedFields {
    private static @Nullable Access access;

    /** The writer's side of this, which no public method shows. */
    public interface Access {
        void put(RecordWriter writer, byte[] octets, int length, int fields);
    }

    private TrustedFields() {}

    public static void accessWith(Access writers) {
        access = writers;
    }

    /** Writes the next fields of a record, outside its lists. */
    public static void put(RecordWriter writer, byte[] octets, int length, int fields) {
        Objects.requireNonNull(access).put(writer, octets, length, fields);
    }

    /** Writes whole items of the open list. */
    public static void putItems(RecordWriter writer, byte[] octets, int length) {
        put(writer, octets, length, 0);
    }
}
