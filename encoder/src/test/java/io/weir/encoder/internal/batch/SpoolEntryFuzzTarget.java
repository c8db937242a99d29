package io.weir.encoder.internal.batch;

import java.nio.ByteBuffer;

/** An entry is either refused with a reason, or is a batch that can be stored and read again. */
public final class SpoolEntryFuzzTarget {
    private static final int LIMIT = 512;

    private SpoolEntryFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) throws SpoolEntry.UnusableException {
        SpoolEntry entry = new SpoolEntry(LIMIT);
        Batch batch = new Batch(LIMIT);
        try {
            entry.decode(ByteBuffer.wrap(input), batch);
        } catch (SpoolEntry.UnusableException refused) {
            return;
        }
        ByteBuffer stored = entry.encode(batch);
        Batch again = new Batch(LIMIT);
        entry.decode(stored.duplicate(), again);
        if (!new SpoolEntry(LIMIT).encode(again).equals(stored)) {
            throw new AssertionError("an entry changed on its way through the spool");
        }
    }
}
