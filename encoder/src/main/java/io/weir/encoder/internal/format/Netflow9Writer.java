package io.weir.encoder.internal.format;

import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.api.internal.Octets;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.Definition;
import io.weir.encoder.internal.batch.DomainMap;
import java.io.IOException;

/** NetFlow version 9 (RFC 3954). A domain is a source ID, and each set of options ends its datagram. */
final class Netflow9Writer extends NetflowWriter {
    private static final int VERSION = 9;
    private static final int HEADER = 20;
    private static final int TEMPLATE_SET = 0;
    private static final int OPTIONS_TEMPLATE_SET = 1;
    private static final int SYSTEM_SCOPE = 1;
    private static final int INTERFACE_SCOPE = 2;
    private static final int SPECIFIER = 4;
    private static final int MAX_PADDING = 3;

    private final DomainMap<Stream> streams = new DomainMap<>();
    private long domain;
    private int setId;
    private int setStart;
    private boolean endsWithOptions;

    Netflow9Writer(Wire wire, int maxMessage) {
        super(wire, maxMessage, HEADER);
    }

    @Override
    public void beginSession() {
        super.beginSession();
        streams.clear();
    }

    @Override
    public void add(long domainId, int recordSetId, byte[] record) throws IOException {
        if (recordSetId == Definition.TEMPLATE_SET) {
            addTemplate(domainId, record);
        } else if (recordSetId == Definition.OPTIONS_TEMPLATE_SET) {
            addOptionsTemplate(domainId, record);
        } else {
            addRecord(domainId, recordSetId, shapeOf(domainId, recordSetId), record, 0);
        }
    }

    private void addTemplate(long domainId, byte[] template) throws IOException {
        learn(domainId, template, 4);
        int at = begin(domainId, TEMPLATE_SET, template.length);
        append(template, 0, template.length);
        putSpecifier(at + 4, Iana.FLOW_START_SYS_UP_TIME.id());
        putSpecifier(at + 4 + SPECIFIER, Iana.FLOW_END_SYS_UP_TIME.id());
    }

    private void putSpecifier(int at, int type) {
        Octets.put16(octets, at, type);
        Octets.put16(octets, at + 2, Integer.BYTES);
    }

    /** Where IPFIX counts fields, version 9 gives octets; and its scopes have numbers of their own. */
    private void addOptionsTemplate(long domainId, byte[] template) throws IOException {
        learn(domainId, template, 6);
        int at = begin(domainId, OPTIONS_TEMPLATE_SET, template.length);
        append(template, 0, template.length);
        int scopes = Octets.u16(template, 4);
        Octets.put16(octets, at + 2, scopes * SPECIFIER);
        Octets.put16(octets, at + 4, (Octets.u16(template, 2) - scopes) * SPECIFIER);
        for (int scope = at + 6; scope < at + 6 + scopes * SPECIFIER; scope += SPECIFIER) {
            boolean ofInterface = Octets.u16(octets, scope) == Iana.INGRESS_INTERFACE.id();
            Octets.put16(octets, scope, ofInterface ? INTERFACE_SCOPE : SYSTEM_SCOPE);
        }
    }

    @Override
    void addRecord(long domainId, int recordSetId, Shape shape, byte[] source, int at) throws IOException {
        if (!shape.flows()) {
            begin(domainId, recordSetId, shape.length());
            append(source, at, shape.length());
            endsWithOptions = true;
            return;
        }
        if (!canDate(source, at)) {
            flush();
        }
        begin(domainId, recordSetId, shape.length() - TIMES / 2);
        appendTimes(source, at);
        append(source, at + TIMES, shape.length() - TIMES);
    }

    /** Makes room for a record, and returns where it goes. Each template gets a set of its own, as nfcapd needs. */
    private int begin(long domainId, int recordSetId, int recordLength) throws IOException {
        boolean sameSet = count > 0 && recordSetId == setId && recordSetId >= Template.MIN_ID;
        int needed = recordLength + MAX_PADDING + (sameSet ? 0 : MAX_PADDING + Batch.SET_HEADER);
        if (domainId != domain || needed > room() || (endsWithOptions && !sameSet)) {
            flush();
            domain = domainId;
        }
        if (needed > room()) {
            throw notClassic();
        }
        if (count == 0 || !sameSet) {
            endSet();
            setId = recordSetId;
            setStart = length;
            endsWithOptions = false;
            Octets.put16(octets, setStart, setId);
            length += Batch.SET_HEADER;
        }
        count++;
        return length;
    }

    private void endSet() {
        if (count > 0) {
            while (length % 4 != 0) {
                octets[length++] = 0;
            }
            Octets.put16(octets, setStart + 2, length - setStart);
        }
    }

    @Override
    Stream complete() {
        endSet();
        Stream stream = streams.get(domain);
        if (stream == null) {
            stream = new Stream(domain);
            streams.add(domain, stream);
        }
        Octets.put16(octets, 0, VERSION);
        Octets.put32(octets, 12, stream.sequence++);
        Octets.put32(octets, 16, stream.id);
        return stream;
    }
}
