package io.weir.encoder.internal.batch;

import io.weir.encoder.internal.batch.Definition.Kind;
import io.weir.encoder.internal.batch.Definition.Subject;
import java.io.IOException;
import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A batch as it is kept in a spool, with every definition that it needs, as a later run may number them otherwise.
 *
 * <pre>
 * entry:      version(1) domain(4) clock(8) dataRecords(4) flows(4) dropped(8) octets(sets)
 *             list(withdrawals) list(standing) list(needs)
 * list:       count(4) item...
 * item:       index(4) of an earlier definition of this entry, or -1 and a definition
 * definition: kind(1) domain(4) setId(2) octets(name) octets(record) list(needs)
 * octets:     length(2) octets
 * </pre>
 */
public final class SpoolEntry {
    private static final byte VERSION = 1;
    private static final int NEW = -1;
    private static final int MAX_DEPTH = 256;
    private static final Kind[] KINDS = Kind.values();

    /** An entry that this run cannot send. It stays in the spool, for a run that can. */
    public static final class UnusableException extends IOException {
        private static final long serialVersionUID = 1;

        public UnusableException(String message) {
            super(message);
        }
    }

    private final int maxMessage;
    private final Map<Definition, Integer> written = new HashMap<>();
    private final List<Definition> seen = new ArrayList<>();
    private ByteBuffer out = ByteBuffer.allocate(4096);

    public SpoolEntry(int maxMessage) {
        this.maxMessage = maxMessage;
    }

    /** The result is valid until the next call. */
    public ByteBuffer encode(Batch batch) {
        while (true) {
            try {
                write(batch);
                return out.flip();
            } catch (BufferOverflowException e) {
                out = ByteBuffer.allocate(out.capacity() * 2);
            }
        }
    }

    private void write(Batch batch) {
        written.clear();
        out.clear().put(VERSION).putInt((int) batch.domain).putLong(batch.clockMillis);
        out.putInt(batch.dataRecords).putInt(batch.flows).putLong(batch.dropped);
        int sets = batch.length - Batch.MESSAGE_HEADER;
        out.putShort((short) sets).put(batch.octets, Batch.MESSAGE_HEADER, sets);
        write(batch.withdrawals);
        write(batch.standing);
        write(batch.needs);
    }

    private void write(List<Definition> definitions) {
        out.putInt(definitions.size());
        for (int i = 0; i < definitions.size(); i++) {
            Definition definition = definitions.get(i);
            int index = written.getOrDefault(definition, NEW);
            out.putInt(index);
            if (index == NEW) {
                write(definition);
                written.put(definition, written.size());
            }
        }
    }

    @SuppressWarnings("EnumOrdinal") // Kind says that its order is stored.
    private void write(Definition definition) {
        Subject subject = definition.subject;
        out.put((byte) subject.kind.ordinal()).putInt((int) subject.domain).putShort((short) definition.setId);
        out.putShort((short) subject.name.length).put(subject.name);
        out.putShort((short) definition.octets.length).put(definition.octets);
        write(definition.needs);
    }

    public void decode(ByteBuffer in, Batch batch) throws UnusableException {
        seen.clear();
        try {
            if (in.get() != VERSION) {
                throw unknownFormat();
            }
            batch.open(Integer.toUnsignedLong(in.getInt()), 0);
            batch.clockMillis = in.getLong();
            batch.dataRecords = in.getInt();
            batch.flows = in.getInt();
            batch.dropped = in.getLong();
            batch.length = checkFits(Batch.MESSAGE_HEADER + in.getChar());
            in.get(batch.octets, Batch.MESSAGE_HEADER, batch.length - Batch.MESSAGE_HEADER);
            batch.withdrawals.addAll(readList(in, 0));
            batch.standing = readList(in, 0);
            batch.needs.addAll(readList(in, 0));
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw unknownFormat();
        }
    }

    private List<Definition> readList(ByteBuffer in, int depth) throws UnusableException {
        if (depth > MAX_DEPTH) {
            throw unknownFormat();
        }
        List<Definition> definitions = new ArrayList<>();
        for (int count = in.getInt(); count > 0; count--) {
            int index = in.getInt();
            definitions.add(index == NEW ? readDefinition(in, depth) : seen.get(index));
        }
        return definitions;
    }

    private Definition readDefinition(ByteBuffer in, int depth) throws UnusableException {
        Kind kind = KINDS[in.get()];
        long domain = Integer.toUnsignedLong(in.getInt());
        int setId = in.getChar();
        byte[] name = readOctets(in);
        byte[] octets = readOctets(in);
        checkFits(Batch.MESSAGE_HEADER + Batch.SET_HEADER + Math.max(name.length, octets.length));
        Definition definition = new Definition(new Subject(kind, domain, name), setId, octets, readList(in, depth + 1));
        seen.add(definition);
        return definition;
    }

    private static byte[] readOctets(ByteBuffer in) {
        byte[] octets = new byte[in.getChar()];
        in.get(octets);
        return octets;
    }

    private int checkFits(int messageLength) throws UnusableException {
        if (messageLength > maxMessage) {
            throw new UnusableException("the spool holds a message of " + messageLength
                    + " octets from an earlier run. Raise max-message again, or use another spool folder");
        }
        return messageLength;
    }

    private static UnusableException unknownFormat() {
        return new UnusableException(
                "the spool was written by another version of Weir. Send it with that one, or use another spool folder");
    }
}
