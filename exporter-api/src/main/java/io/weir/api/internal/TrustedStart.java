package io.weir.api.internal;

import io.weir.api.RecordWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lets Weir's own code give a writer the first fields of a record in wire form, unchecked. */
public final class TrustedStart {
    private static @Nullable Access access;

    /** The writer's side of this, which no public method shows. */
    public interface Access {
        void put(RecordWriter writer, byte[] octets, int length, int fields);
    }

    private TrustedStart() {}

    public static void accessWith(Access writers) {
        access = writers;
    }

    /** Writes so many fields of fixed length, right after {@link RecordWriter#begin}. */
    public static void put(RecordWriter writer, byte[] octets, int length, int fields) {
        Objects.requireNonNull(access).put(writer, octets, length, fields);
    }
}
