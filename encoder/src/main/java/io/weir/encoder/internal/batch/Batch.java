package io.weir.encoder.internal.batch;

import io.weir.api.Destination;
import io.weir.api.internal.Octets;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The data sets of one message, and the definitions that they need. It has no sequence number and assumes nothing of a
 * session, so whichever session comes next can send it. Batches are reused, and belong to one thread at a time.
 */
public final class Batch {
    public static final int MESSAGE_HEADER = 16;
    public static final int SET_HEADER = 4;

    private static final int CACHE_LINE = 64;

    /** Starts with room for the message header, so that the sender need not copy. */
    final byte[] octets;

    final ByteBuffer buffer;

    /** In the order of sending: what ends before this batch, the standing options, and what the data needs. */
    final List<Definition> withdrawals = new ArrayList<>();

    List<Definition> standing = List.of();
    final List<Definition> needs = new ArrayList<>();

    long domain;
    long clockMillis;
    int length = MESSAGE_HEADER;

    /** Data records, as sequence numbers count them. */
    int dataRecords;

    /** Records as users count them: no options records, and the parts of a split record as one. */
    int flows;

    /** Data records of this domain that were dropped since the batch before. */
    long dropped;

    private int clockSteps;
    private long serial;
    private int setId;
    private int setStart;

    public Batch(int capacity) {
        octets = new byte[capacity];
        buffer = ByteBuffer.wrap(octets);
    }

    /**
     * Whether each set of options records ends its message, and has no flows before it. Collectors of datagrams need
     * that: goflow2 reads only a message's first rate, and FastNetMon nothing behind a field of variable length.
     */
    public static boolean keepsOptionsApart(Destination destination) {
        return destination.refresh().isPresent();
    }

    /** Empties the batch. No other batch of its destination has had this serial number. */
    public void open(long domain, long serial) {
        this.domain = domain;
        this.serial = serial;
        withdrawals.clear();
        needs.clear();
        standing = List.of();
        // Takes the cache lines back from the sender's core in one sweep. Else each record's unlock waits for one.
        for (int at = 0; at < length; at += CACHE_LINE) {
            octets[at] = 0;
        }
        length = MESSAGE_HEADER;
        dataRecords = 0;
        flows = 0;
        setId = 0;
    }

    public void withdraw(Definition definition) {
        withdrawals.add(definition);
    }

    public boolean lacks(Definition definition) {
        return definition.batch != serial;
    }

    public void require(Definition definition) {
        definition.batch = serial;
        needs.add(definition);
    }

    /** The length that the message would have with one more record. */
    public int lengthWith(int recordSetId, int recordLength) {
        return length + recordLength + (recordSetId == setId ? 0 : SET_HEADER);
    }

    /** Makes this the set that records are appended to. */
    public void enterSet(int id) {
        if (id != setId) {
            endSet();
            setId = id;
            setStart = length;
            Octets.put16(octets, setStart, id);
            length += SET_HEADER;
        }
    }

    /** Copies a record in, and returns its index in {@link #array}. */
    public int append(byte[] source, int start, int recordLength, int flowCount) {
        int at = length;
        System.arraycopy(source, start, octets, at, recordLength);
        length = at + recordLength;
        dataRecords++;
        flows += flowCount;
        return at;
    }

    public void seal(long clockMillis, List<Definition> standing, long dropped) {
        endSet();
        this.clockMillis = clockMillis;
        this.standing = standing;
        this.dropped = dropped;
    }

    private void endSet() {
        if (setId != 0) {
            Octets.put16(octets, setStart + 2, length - setStart);
        }
    }

    /** Whether it holds more than withdrawals. */
    public boolean hasContent() {
        return !needs.isEmpty();
    }

    /** Notes the {@linkplain ExportClock#steps steps} of the clock so far. A spool does not keep this. */
    public void setClockSteps(int steps) {
        clockSteps = steps;
    }

    public int clockSteps() {
        return clockSteps;
    }

    public long clockMillis() {
        return clockMillis;
    }

    public long domain() {
        return domain;
    }

    public long dropped() {
        return dropped;
    }

    public List<Definition> withdrawals() {
        return withdrawals;
    }

    public List<Definition> standing() {
        return standing;
    }

    public List<Definition> needs() {
        return needs;
    }

    /** A view of {@link #array}, for the sender to position as it likes. */
    public ByteBuffer buffer() {
        return buffer;
    }

    public byte[] array() {
        return octets;
    }

    public int length() {
        return length;
    }

    public int dataRecords() {
        return dataRecords;
    }

    public int flows() {
        return flows;
    }
}
