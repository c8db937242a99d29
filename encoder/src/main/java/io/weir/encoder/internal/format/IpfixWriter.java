package io.weir.encoder.internal.format;

import io.weir.api.Destination;
import io.weir.api.Template;
import io.weir.api.internal.Octets;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.DomainMap;
import java.io.IOException;
import java.nio.ByteBuffer;

/** IPFIX messages (RFC 7011 section 3). */
final class IpfixWriter implements MessageWriter {
    private static final int VERSION = 10;

    /** The data records that a domain has sent. */
    private static final class Sequence {
        long records;
    }

    private final Wire wire;
    private final boolean optionsApart;
    private final byte[] octets;
    private final ByteBuffer buffer;
    private final DomainMap<Sequence> sequences = new DomainMap<>();
    private long exportSeconds;

    private long domain;
    private int length;
    private int dataRecords;
    private int setId;
    private int setStart;

    IpfixWriter(Wire wire, Destination destination) {
        this.wire = wire;
        optionsApart = Batch.keepsOptionsApart(destination);
        octets = new byte[destination.maxMessage()];
        buffer = ByteBuffer.wrap(octets);
    }

    @Override
    public void beginSession() {
        sequences.clear();
        clear();
    }

    @Override
    public void setTime(long clockMillis) {
        exportSeconds = Math.max(0, clockMillis / 1000);
    }

    @Override
    public boolean isSessionEmpty() {
        return sequences.values().isEmpty();
    }

    @Override
    public boolean hasUsed(long domainId) {
        return sequences.get(domainId) != null;
    }

    @Override
    public int room() {
        return octets.length - length;
    }

    @Override
    public void skip(long domainId, long records) {
        if (hasUsed(domainId)) {
            sequence(domainId).records += records;
        }
    }

    /** Each template gets a set of its own, as in the RFCs' figures. */
    @Override
    public void add(long domainId, int recordSetId, byte[] record) throws IOException {
        boolean data = recordSetId >= Template.MIN_ID;
        boolean sameSet = data && recordSetId == setId;
        boolean fits = record.length + (sameSet ? 0 : Batch.SET_HEADER) <= room();
        if (domainId != domain || !fits || (!sameSet && endsWithOptions())) {
            flush();
            domain = domainId;
            sameSet = false;
        }
        if (!sameSet) {
            setId = recordSetId;
            setStart = length;
            Octets.put16(octets, setStart, setId);
            length += Batch.SET_HEADER;
        }
        System.arraycopy(record, 0, octets, length, record.length);
        length += record.length;
        Octets.put16(octets, setStart + 2, length - setStart);
        dataRecords += data ? 1 : 0;
    }

    /** Sends a batch's sets: behind what was added if they fit there, and otherwise from where they lie. */
    @Override
    public void send(Batch batch) throws IOException {
        int sets = batch.length() - Batch.MESSAGE_HEADER;
        if (length > Batch.MESSAGE_HEADER && batch.domain() == domain && sets <= room() && !endsWithOptions()) {
            System.arraycopy(batch.array(), Batch.MESSAGE_HEADER, octets, length, sets);
            length += sets;
            dataRecords += batch.dataRecords();
            flush();
        } else {
            flush();
            if (sets > 0) {
                wire.sendData(withHeader(batch.buffer(), batch.length(), batch.domain(), batch.dataRecords()));
            }
        }
    }

    @Override
    public void flush() throws IOException {
        if (length > Batch.MESSAGE_HEADER) {
            wire.send(withHeader(buffer, length, domain, dataRecords));
            clear();
        }
    }

    /** Whether nothing but more of the same set may follow. Every data record that is added is an options record. */
    private boolean endsWithOptions() {
        return optionsApart && dataRecords > 0;
    }

    private void clear() {
        length = Batch.MESSAGE_HEADER;
        dataRecords = 0;
        setId = 0;
    }

    private ByteBuffer withHeader(ByteBuffer message, int messageLength, long domainId, int records) {
        Sequence sequence = sequence(domainId);
        message.clear().putShort((short) VERSION).putShort((short) messageLength);
        message.putInt((int) exportSeconds).putInt((int) sequence.records).putInt((int) domainId);
        sequence.records += records;
        return message.rewind().limit(messageLength);
    }

    private Sequence sequence(long domainId) {
        Sequence sequence = sequences.get(domainId);
        if (sequence == null) {
            sequence = new Sequence();
            sequences.add(domainId, sequence);
        }
        return sequence;
    }
}
