package io.weir.encoder.internal.format;

import io.weir.api.Destination;
import io.weir.encoder.internal.batch.Batch;
import java.io.IOException;

/**
 * A wire format: it turns definitions and batches into the messages of one session at a time, with their headers and
 * sequence numbers. What it is given is always in IPFIX's form, so packing, queues and spools know no other.
 */
interface MessageWriter {
    /** The writer of the format that a destination asks for. */
    static MessageWriter of(Destination destination, Wire wire) {
        return switch (destination.version()) {
            case 5 -> new Netflow5Writer(wire, destination.maxMessage());
            case 9 -> new Netflow9Writer(wire, destination.maxMessage());
            default -> new IpfixWriter(wire, destination);
        };
    }

    /** Forgets all of the session before. */
    void beginSession();

    /** Sets the export time of the next messages. It goes back only when the clock has stepped back. */
    void setTime(long clockMillis);

    /** Whether the session has had no message yet. */
    boolean isSessionEmpty();

    /** Whether the session has had a message of this domain. */
    boolean hasUsed(long domainId);

    /** The octets that are left in the message in the making. */
    int room();

    /** Leaves a gap in the sequence numbers. */
    void skip(long domainId, long records);

    /** Adds a template, a withdrawal or a data record to the message in the making, which is sent first if it is full. */
    void add(long domainId, int recordSetId, byte[] record) throws IOException;

    /** Sends what was added, and a batch's sets. */
    void send(Batch batch) throws IOException;

    /** Sends what was added. */
    void flush() throws IOException;
}
