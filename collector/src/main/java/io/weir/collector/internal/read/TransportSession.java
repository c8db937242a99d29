package io.weir.collector.internal.read;

import io.weir.api.Template;
import io.weir.api.internal.Layout;
import io.weir.api.internal.LongMap;
import io.weir.api.internal.MalformedRecordException;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.api.internal.Suggestions;
import io.weir.collector.ReadProblem.Kind;
import io.weir.collector.internal.origin.Origin;
import java.net.InetAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decodes the messages of one file, connection or UDP peer: IPFIX, NetFlow 9 and NetFlow 5. */
public final class TransportSession {
    private static final int MAX_WEIGHT = 32 << 20;

    private final Decoder decoder;
    private final String name;
    private final String shownName;
    private final @Nullable InetAddress sender;
    private final LongMap<Domain> domains = new LongMap<>();
    private boolean datagrams;
    private @Nullable Properties origin;
    private int weight;
    private int templateCount;

    // Of the message that is being read.
    private long offset;
    private int records;
    private int skippedRecords;
    private int templates;
    private boolean whole;

    /** @param sender null if the transport does not tell */
    public TransportSession(Decoder decoder, String name, @Nullable InetAddress sender) {
        this.decoder = decoder;
        this.name = name;
        shownName = Suggestions.printable(name);
        this.sender = sender;
    }

    /** Applies the rules for UDP, where withdrawals are ignored and data may overtake its template. */
    public void overUdp() {
        datagrams = true;
    }

    /** Adds the exporter's address to every record, as a mediator does (RFC 7119 section 5). */
    public void addOrigin(InetAddress exporter) {
        byte[] address = exporter.getAddress();
        long[] field = {ReceivedTemplate.pack(0, address.length == 4 ? 403 : 404, address.length)};
        origin = new Properties(new ReceivedTemplate(0, 0, field, null, 0), address);
    }

    /** Looks at a template whose records are to be forwarded with their uptimes. */
    void checkUptimes() {
        if (sender != null) {
            decoder.clock().checkUptimesSentAt(decoder.workspace.exportMillis, shownName());
        }
    }

    /** Roughly the octets of memory that this session holds. */
    public int weight() {
        return weight;
    }

    /** Reads the messages that fill this part of the array. */
    public void read(byte[] array, int start, int end) {
        for (int at = start, length; at < end; at += length, offset += length) {
            String fault = Framing.fault(array, at, end);
            length = fault == null ? Framing.length(array, at, end) : end - at;
            if (fault == null) {
                readMessage(array, at, at + length);
            } else if (at == start || !isNetFlowPadding(array, start, at, end)) {
                report(Kind.DAMAGED, length + " octets are skipped: " + fault);
            }
        }
    }

    /** Reads messages that were captured at this time, which the clock follows. They may wait until a flush. */
    public void readAt(long epochMillis, byte[] array, int start, int end) {
        decoder.storedTimes.read(decoder.capturingHost, epochMillis, this, array, start, end);
    }

    /** Gives up the data that waits for a template, and frees the outgoing domains for the exporter's next session. */
    public void close() {
        if (decoder.storedTimes.holdsAnyOf(this)) {
            decoder.storedTimes.releaseAll();
        }
        for (Domain domain : domains.values()) {
            decoder.earlySets.giveUp(domain);
            if (domain.origin != null) {
                domain.origin.end();
            }
        }
    }

    /** Some exporters fill every datagram up with zeros. */
    private static boolean isNetFlowPadding(byte[] array, int message, int at, int end) {
        return Framing.isNetFlow(Octets.u16(array, message)) && Framing.afterZeros(array, at, end) == end;
    }

    private void readMessage(byte[] array, int start, int end) {
        int version = Octets.u16(array, start);
        if (domains.size() == 0 && Framing.isNetFlow(version) && end - start == Framing.headerLength(version)) {
            // Any stray datagram may look like a bare header, and must not begin a session.
            report(Kind.IGNORED, "a NetFlow header with nothing behind it is ignored");
            return;
        }
        Domain domain = domain(version, Framing.domainId(array, start));
        if (domain == null) {
            return;
        }
        int number = Framing.sequenceNumber(array, start);
        int distance = domain.sequence.distance(number);
        if (distance != 0) {
            reportGap(domain, number, distance);
        }
        decoder.expander.beginMessage();
        decoder.workspace.exportMillis = Framing.exportMillis(array, start);
        decoder.workspace.uptime = Framing.uptime(array, start);
        records = 0;
        skippedRecords = 0;
        templates = 0;
        whole = true;
        long missed;
        if (domain.version == Framing.NETFLOW_5) {
            readNetFlow5(domain, array, start, end);
            missed = domain.sequence.advance(number, Octets.u16(array, start + 2), true);
        } else if (domain.version == Framing.NETFLOW_9) {
            readSets(domain, array, start, end);
            // It counts datagrams, and how many records they held cannot be known.
            domain.sequence.advance(number, 1, true);
            missed = 0;
        } else {
            readSets(domain, array, start, end);
            missed = domain.sequence.advance(number, records + skippedRecords, whole);
        }
        if (templates > 0 && !domain.early.isEmpty()) {
            readEarlySets(domain);
        }
        decoder.countMessage(records, templates, missed);
    }

    private void readNetFlow5(Domain domain, byte[] array, int start, int end) {
        // The top two bits are the mode.
        int interval = Math.max(1, Octets.u16(array, start + 22) & 0x3fff);
        if (interval != domain.netFlow5Interval) {
            domain.netFlow5Interval = interval;
            byte[] rate = {0, 0, (byte) (interval >> 8), (byte) interval};
            readRecords(domain, decoder.netFlow5Sampling(), rate, 0, rate.length);
        }
        readRecords(domain, decoder.netFlow5Flows(), array, start + Framing.NETFLOW_5_HEADER, end);
    }

    private void readSets(Domain domain, byte[] array, int start, int end) {
        for (int at = start + Framing.headerLength(domain.version), length; at < end; at += length) {
            length = end - at < Framing.SET_HEADER ? 0 : Octets.u16(array, at + 2);
            if (length < Framing.SET_HEADER || length > end - at) {
                if (!isNetFlowPadding(array, start, at, end)) {
                    skip(
                            Kind.DAMAGED,
                            "the last " + (end - at) + " octets are skipped: a set has the length " + length);
                }
                return;
            }
            readSet(domain, Octets.u16(array, at), array, at + Framing.SET_HEADER, at + length);
        }
    }

    private void readEarlySets(Domain domain) {
        for (EarlySets.Early set : decoder.earlySets.takeReady(domain)) {
            decoder.expander.beginMessage();
            decoder.workspace.exportMillis = set.exportMillis;
            decoder.workspace.uptime = set.uptime;
            readSet(domain, set.templateId, set.octets, 0, set.octets.length);
        }
    }

    private void reportGap(Domain domain, int number, int distance) {
        String unit = domain.version == Framing.NETFLOW_9 ? " datagram" : " record";
        String meaning = distance > 0
                ? distance + unit + (distance == 1 ? " is" : "s are") + " missing"
                : "the message is late or repeated, or the exporter has restarted or counts otherwise";
        report(
                Kind.SEQUENCE_GAP,
                "domain " + domain.id + " has sequence number " + Integer.toUnsignedString(number) + " instead of "
                        + Integer.toUnsignedString(number - distance) + ": " + meaning);
    }

    /** One socket may send several versions, each with templates and sequence numbers of its own. */
    private @Nullable Domain domain(int version, long id) {
        long key = (long) version << Integer.SIZE | id;
        Domain domain = domains.get(key);
        if (domain == null && reserve(Domain.WEIGHT, "a further observation domain")) {
            domain = new Domain(
                    version, id, this, decoder, decoder.forwarding ? decoder.origins.begin(sender, id) : null);
            domains.put(key, domain);
        }
        return domain;
    }

    private void readSet(Domain domain, int setId, byte[] array, int start, int end) {
        if (TemplateSet.isOne(domain.version, setId)) {
            templates += new TemplateSet(this, domain, setId, array, start, end).read();
            return;
        }
        ReceivedTemplate definition = domain.definition(setId);
        if (definition != null) {
            readRecords(domain, definition, array, start, end);
        } else if (setId < Template.MIN_ID) {
            skip(Kind.NO_TEMPLATE, "a set with the reserved ID " + setId + " is skipped");
        } else if (datagrams || domain.version == Framing.NETFLOW_9) {
            whole = false;
            byte[] octets = Arrays.copyOfRange(array, start, end);
            decoder.earlySets.keep(
                    new EarlySets.Early(domain, setId, octets, decoder.workspace, offset),
                    decoder.clock().elapsed());
        } else {
            skip(Kind.NO_TEMPLATE, domain.lacks(setId, end - start));
        }
    }

    private void readRecords(Domain domain, ReceivedTemplate received, byte[] array, int start, int end) {
        Conversion conversion = received.conversion;
        Conversion.Workspace rewritten = decoder.workspace;
        ReceivedTemplate definition = received.presented();
        Template template = domain.template(definition);
        RecordView record = decoder.record;
        Layout layout = Layout.of(template);
        if (conversion == null
                && origin == null
                && definition.role == ReceivedTemplate.Role.DATA
                && !definition.needsExpanding()
                && layout.isFixedLength()
                && !layout.hasLists()) {
            readPlainRecords(domain, template, array, start, end);
            return;
        }
        // A remainder that is too short for a record is padding (RFC 7011 section 3.3.1).
        int lastStart = end - (conversion == null ? layout.minimumLength() : conversion.minimumLength);
        for (int at = start; at <= lastStart; ) {
            try {
                if (conversion == null) {
                    at = record.wrap(template, array, at, end, domain, domain.id)
                            .end();
                } else {
                    at = conversion.rewrite(array, at, end, domain.id, rewritten);
                    record.wrap(template, rewritten.octets, 0, rewritten.length, domain, domain.id);
                }
            } catch (MalformedRecordException e) {
                skip(Kind.DAMAGED, (end - at) + " octets are skipped: " + e.getMessage());
                return;
            }
            take(domain, definition, record);
        }
    }

    /** The path of most records, which lie at equal steps and go on as they are. */
    private void readPlainRecords(Domain domain, Template template, byte[] array, int start, int end) {
        RecordView record = decoder.record;
        Origin forwarder = domain.origin;
        int length = Layout.of(template).minimumLength();
        record.exportedAt(decoder.workspace.exportMillis);
        for (int at = start; at <= end - length; at += length) {
            record.wrap(template, array, at, end, domain, domain.id);
            records++;
            if (forwarder == null) {
                decoder.exporter().export(record);
            } else {
                forwarder.forward(record);
            }
        }
    }

    private void take(Domain domain, ReceivedTemplate definition, RecordView record) {
        RecordView expanded;
        try {
            expanded = decoder.expander.expand(domain, definition, record, origin);
        } catch (MalformedRecordException e) {
            skippedRecords++;
            report(Kind.DAMAGED, "a record of template " + definition.id + " is skipped: " + e.getMessage());
            return;
        }
        records++;
        expanded.exportedAt(decoder.workspace.exportMillis);
        if (definition.role == ReceivedTemplate.Role.TYPE_RECORD) {
            domain.elements.learn(record);
        } else if (definition.role == ReceivedTemplate.Role.COMMON_PROPERTIES) {
            domain.defineProperties(definition, record);
        }
        Origin forwarder = domain.origin;
        if (forwarder == null) {
            decoder.exporter().export(expanded);
        } else if (definition.role == ReceivedTemplate.Role.DATA) {
            forwarder.forward(expanded);
        } else if (definition.role == ReceivedTemplate.Role.TYPE_RECORD) {
            forwarder.learn(record);
        } else if (definition.role == ReceivedTemplate.Role.NOTE
                && !record.layout().hasLists()) {
            domain.addNote(record);
        }
        expanded.takeBack();
    }

    private void skip(Kind kind, String detail) {
        whole = false;
        report(kind, detail);
    }

    void report(Kind kind, String detail) {
        report(kind, offset, detail);
    }

    void report(Kind kind, long messageOffset, String detail) {
        decoder.report(kind, name, messageOffset, detail);
    }

    String shownName() {
        return shownName;
    }

    boolean allowsWithdrawal() {
        if (datagrams) {
            report(Kind.IGNORED, "a withdrawal is ignored, as UDP allows none");
        }
        return !datagrams;
    }

    boolean reserve(int octets, String what) {
        if (octets > MAX_WEIGHT - weight) {
            report(Kind.LIMIT, what + " is refused: the session's definitions fill " + (MAX_WEIGHT >> 20) + " MiB");
            return false;
        }
        weight += octets;
        return true;
    }

    void release(int octets) {
        weight -= octets;
    }

    boolean reserveTemplate(ReceivedTemplate definition) {
        if (templateCount == decoder.maxTemplates) {
            report(Kind.LIMIT, "template " + definition.id + " is refused: the session has " + templateCount);
            return false;
        }
        boolean fits = reserve(definition.weight(), "a template");
        templateCount += fits ? 1 : 0;
        return fits;
    }

    void releaseTemplate(ReceivedTemplate definition) {
        templateCount--;
        release(definition.weight());
    }
}
