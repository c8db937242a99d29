package io.weir.encoder.internal.format;

import io.weir.api.internal.Octets;
import io.weir.encoder.internal.batch.Definition;
import io.weir.encoder.internal.batch.DomainMap;
import io.weir.encoder.internal.classic.Version5Records;
import java.io.IOException;
import java.util.BitSet;

/**
 * NetFlow version 5, from {@link Version5Records}. Engine type and ID together are the low 16 bits of the domain ID. Each
 * further domain or rate that would share them gets other ones, as nfcapd reads an engine's rate only once.
 */
final class Netflow5Writer extends NetflowWriter {
    private static final int VERSION = 5;
    private static final int HEADER = 24;
    private static final int RECORD = 48;
    private static final int MAX_RECORDS = 30;
    private static final int ENGINES = 1 << 16;

    /** A queued record has its times, its rate, and then the fields that go before and after the uptimes. */
    private static final int FIELDS = TIMES + Short.BYTES;

    private static final int BEFORE_UPTIMES = 24;
    private static final int AFTER_UPTIMES = 14;

    private final DomainMap<Stream> streams = new DomainMap<>();

    /** They outlive a session, as the collector may remember an engine's rate. */
    private final BitSet engines = new BitSet();

    private long domain;
    private int rate;

    Netflow5Writer(Wire wire, int maxMessage) {
        super(wire, maxMessage, HEADER);
    }

    @Override
    public void beginSession() {
        super.beginSession();
        for (Stream stream : streams.values()) {
            stream.sequence = 0;
        }
    }

    @Override
    public void add(long domainId, int recordSetId, byte[] record) throws IOException {
        if (recordSetId != Definition.TEMPLATE_SET
                || learn(domainId, record, 4).length() != FIELDS + BEFORE_UPTIMES + AFTER_UPTIMES
                || Octets.u16(record, 2) != Version5Records.TEMPLATE.fields().size()) {
            throw notClassic();
        }
    }

    @Override
    void addRecord(long domainId, int setId, Shape shape, byte[] source, int at) throws IOException {
        int recordRate = Octets.u16(source, at + TIMES);
        if (domainId != domain
                || recordRate != rate
                || count == MAX_RECORDS
                || room() < RECORD
                || !canDate(source, at)) {
            flush();
            domain = domainId;
            rate = recordRate;
        }
        append(source, at + FIELDS, BEFORE_UPTIMES);
        appendTimes(source, at);
        append(source, at + FIELDS + BEFORE_UPTIMES, AFTER_UPTIMES);
        Octets.put16(octets, length, 0);
        length += Short.BYTES;
        count++;
    }

    @Override
    Stream complete() {
        Stream stream = stream();
        Octets.put16(octets, 0, VERSION);
        Octets.put32(octets, 16, stream.sequence);
        Octets.put16(octets, 20, (int) stream.id);
        // The two bits of the sampling mode stay 0, as some collectors take them for part of the rate.
        Octets.put16(octets, 22, rate);
        stream.sequence += count;
        return stream;
    }

    private Stream stream() {
        long key = domain << Short.SIZE | rate;
        Stream stream = streams.get(key);
        if (stream == null) {
            if (streams.values().size() == ENGINES) {
                streams.clear();
                engines.clear();
            }
            int wanted = (int) (domain % ENGINES);
            int engine = engines.get(wanted) ? engines.previousClearBit(ENGINES - 1) : wanted;
            engines.set(engine);
            stream = new Stream(engine);
            streams.add(key, stream);
        }
        return stream;
    }
}
