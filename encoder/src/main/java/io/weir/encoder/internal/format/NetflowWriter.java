package io.weir.encoder.internal.format;

import io.weir.api.Template;
import io.weir.api.internal.Octets;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.DomainMap;
import io.weir.encoder.internal.batch.SpoolEntry;
import io.weir.encoder.internal.classic.ClassicTranslator;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;

/**
 * What versions 5 and 9 share: they copy classic records out of batches, and give their times as milliseconds since a
 * boot time that the header implies. Weir makes that boot time up. It moves when an uptime would be negative or would
 * wrap, as collectors get a wrap wrong in many ways, and each datagram is right by itself.
 */
abstract class NetflowWriter implements MessageWriter {
    /** A classic flow record starts with its start and end, of eight octets each. */
    static final int TIMES = 2 * Long.BYTES;

    /** How long before the earliest flow the boot is put, so that it seldom has to move. */
    private static final long BOOT_MARGIN = TimeUnit.DAYS.toMillis(1);

    /** Some collectors take a flow's age as a signed number, so older flows get a header time of their own. */
    private static final long LONGEST_AGE = Integer.MAX_VALUE;

    private static final long MAX_32 = 0xffff_ffffL;

    /** What a collector takes for one exporter. */
    static final class Stream {
        final long id;
        long sequence;
        private long bootMillis = Long.MAX_VALUE;

        Stream(long id) {
            this.id = id;
        }
    }

    /** The records of a template: their length, and whether they are flows and so start with times. */
    record Shape(int length, boolean flows) {}

    final byte[] octets;

    /** The octets and the records in the datagram in the making. */
    int length;

    int count;

    private final Wire wire;
    private final ByteBuffer buffer;
    private final int headerLength;
    private final DomainMap<Shape> shapes = new DomainMap<>();

    /** The flows' times in the datagram, and where each is to be written. */
    private final long[] times;

    private final int[] places;
    private int timeCount;
    private long earliest;
    private long latest;
    private long clockMillis;
    private boolean sessionEmpty = true;

    NetflowWriter(Wire wire, int maxMessage, int headerLength) {
        this.wire = wire;
        this.headerLength = headerLength;
        octets = new byte[maxMessage];
        buffer = ByteBuffer.wrap(octets);
        times = new long[maxMessage / Integer.BYTES];
        places = new int[times.length];
        length = headerLength;
    }

    /** Adds a data record, after sending the datagram if that cannot take it. */
    abstract void addRecord(long domainId, int setId, Shape shape, byte[] source, int at) throws IOException;

    /** Completes the datagram but for the header's count and times, and returns the stream that it belongs to. */
    abstract Stream complete();

    @Override
    public void beginSession() {
        shapes.clear();
        sessionEmpty = true;
        clear();
    }

    @Override
    public void setTime(long clockMillis) {
        this.clockMillis = Math.max(0, Math.min(clockMillis, MAX_32 * 1000));
    }

    @Override
    public boolean isSessionEmpty() {
        return sessionEmpty;
    }

    /** Only withdrawals depend on this, and NetFlow has none. */
    @Override
    public boolean hasUsed(long domainId) {
        return false;
    }

    @Override
    public int room() {
        return octets.length - length;
    }

    /** Only SCTP leaves gaps. */
    @Override
    public void skip(long domainId, long records) {}

    @Override
    public void send(Batch batch) throws IOException {
        byte[] sets = batch.array();
        for (int set = Batch.MESSAGE_HEADER, end; set < batch.length(); set = end) {
            int setId = Octets.u16(sets, set);
            end = set + Octets.u16(sets, set + 2);
            Shape shape = shapeOf(batch.domain(), setId);
            for (int at = set + Batch.SET_HEADER; at + shape.length <= end; at += shape.length) {
                addRecord(batch.domain(), setId, shape, sets, at);
            }
        }
        flush();
    }

    /** Notes the shape of a template record's records. Its field specifiers start at {@code fields}. */
    final Shape learn(long domainId, byte[] template, int fields) throws IOException {
        int recordLength = 0;
        for (int at = fields; at < template.length; at += 4) {
            if (template[at] < 0 || Octets.u16(template, at + 2) == 0xffff) {
                throw notClassic();
            }
            recordLength += Octets.u16(template, at + 2);
        }
        boolean flows = fields == 4;
        if (recordLength == 0 || (flows && !startsWithTimes(template))) {
            throw notClassic();
        }
        Shape shape = new Shape(recordLength, flows);
        shapes.put(key(domainId, Octets.u16(template, 0)), shape);
        return shape;
    }

    private static boolean startsWithTimes(byte[] template) {
        // flowStartMilliseconds and flowEndMilliseconds, each with the length 8.
        return template.length >= 12 && Octets.i64(template, 4) == 0x0098_0008_0099_0008L;
    }

    final Shape shapeOf(long domainId, int setId) throws IOException {
        Shape shape = setId < Template.MIN_ID ? null : shapes.get(key(domainId, setId));
        if (shape == null) {
            throw notClassic();
        }
        return shape;
    }

    private static long key(long domainId, int templateId) {
        return domainId << Short.SIZE | templateId;
    }

    /** Only a spool from another run can hold such records. They stay in it. */
    static IOException notClassic() {
        return new SpoolEntry.UnusableException("the spool holds records for another profile or version;"
                + " send them with the earlier settings first, or use another folder");
    }

    /** Whether one uptime can serve the flows in the datagram and the one that starts here. */
    final boolean canDate(byte[] source, int at) {
        long from = Math.min(earliest, Octets.i64(source, at));
        long to = Math.max(latest, Octets.i64(source, at + Long.BYTES));
        return timeCount == 0 || to - from <= LONGEST_AGE;
    }

    /** Leaves room for a flow's first and last uptime. */
    final void appendTimes(byte[] source, int at) throws IOException {
        long start = Octets.i64(source, at);
        long end = Octets.i64(source, at + Long.BYTES);
        if (start < 0 || end < start || end - start > ClassicTranslator.LONGEST_NETFLOW_MILLIS) {
            throw notClassic();
        }
        earliest = timeCount == 0 ? start : Math.min(earliest, start);
        latest = timeCount == 0 ? end : Math.max(latest, end);
        appendTime(start);
        appendTime(end);
    }

    private void appendTime(long millis) {
        times[timeCount] = millis;
        places[timeCount++] = length;
        length += Integer.BYTES;
    }

    final void append(byte[] source, int at, int octetCount) {
        System.arraycopy(source, at, octets, length, octetCount);
        length += octetCount;
    }

    @Override
    public void flush() throws IOException {
        if (count == 0) {
            return;
        }
        Stream stream = complete();
        long seconds = headerSeconds();
        long now = seconds * 1000;
        // A time of 0 would count as none.
        long first = timeCount == 0 ? now : earliest;
        if (stream.bootMillis >= first || now - stream.bootMillis > MAX_32) {
            stream.bootMillis = Math.floorDiv(first - BOOT_MARGIN, 1000) * 1000L;
        }
        for (int i = 0; i < timeCount; i++) {
            Octets.put32(octets, places[i], times[i] - stream.bootMillis);
        }
        Octets.put16(octets, 2, count);
        Octets.put32(octets, 4, now - stream.bootMillis);
        Octets.put32(octets, 8, seconds);
        buffer.clear().limit(length);
        clear();
        sessionEmpty = false;
        wire.send(buffer);
    }

    /** A whole second, as version 9 has no finer one, that is not before the end of any flow. */
    private long headerSeconds() {
        if (timeCount == 0) {
            return clockMillis / 1000;
        }
        long lastSecond = (latest + 999) / 1000;
        return clockMillis - earliest > LONGEST_AGE ? lastSecond : Math.max(lastSecond, clockMillis / 1000);
    }

    private void clear() {
        length = headerLength;
        count = 0;
        timeCount = 0;
    }
}
