package io.weir.collector.internal.read;

import io.weir.api.Template;
import io.weir.api.internal.Layout;
import io.weir.api.internal.MalformedRecordException;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.collector.ReadProblem.Kind;
import io.weir.collector.internal.LongMap;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** Decodes the messages of one file, connection or UDP peer. */
public final class TransportSession {
    public static final int VERSION = 10;
    public static final int MESSAGE_HEADER = 16;
    public static final int MAX_MESSAGE = 65_535;

    private static final int SET_HEADER = 4;
    private static final int MAX_WEIGHT = 32 << 20;

    private final Decoder decoder;
    private final String name;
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

    public TransportSession(Decoder decoder, String name) {
        this.decoder = decoder;
        this.name = name;
    }

    /** Applies the rules for UDP, where withdrawals are ignored (RFC 7011 section 8.4). */
    public void overUdp() {
        datagrams = true;
    }

    /** Adds the exporter's address to every record, as a mediator does (RFC 7119 section 5). */
    public void addOrigin(InetAddress exporter) {
        byte[] address = exporter.getAddress();
        long[] field = {ReceivedTemplate.pack(0, address.length == 4 ? 403 : 404, address.length)};
        origin = new Properties(new ReceivedTemplate(0, 0, field, null, 0), address);
    }

    /** Roughly the octets of memory that this session holds. */
    public int weight() {
        return weight;
    }

    /** Why these octets, at least four, cannot start a message; or null if they can. */
    public static @Nullable String headerFault(byte[] array, int at) {
        int version = Octets.u16(array, at);
        int length = Octets.u16(array, at + 2);
        if (version == 5 || version == 9) {
            return "this is NetFlow version " + version + "; set the exporter to IPFIX (version 10)";
        }
        if (version >>> 8 == 0x16 && (version & 0xff) == 3) {
            return "this is TLS; listen on tls://, or export to tcp://";
        }
        if (version != VERSION) {
            return "its version is " + version + ", and that of IPFIX is 10";
        }
        return length < MESSAGE_HEADER ? "its length, " + length + ", is less than that of a header" : null;
    }

    /** Reads the messages that fill this part of the array. */
    public void read(byte[] array, int start, int end) {
        for (int at = start, length; at < end; at += length, offset += length) {
            length = end - at;
            String fault = length < MESSAGE_HEADER ? "they are too few for a header" : headerFault(array, at);
            if (fault == null && Octets.u16(array, at + 2) > length) {
                fault = "the header says " + Octets.u16(array, at + 2);
            }
            if (fault == null) {
                length = Octets.u16(array, at + 2);
                readMessage(array, at, at + length);
            } else {
                report(Kind.DAMAGED, length + " octets are skipped: " + fault);
            }
        }
    }

    private void readMessage(byte[] array, int start, int end) {
        Domain domain = domain(Octets.u32(array, start + 12));
        if (domain == null) {
            return;
        }
        int number = (int) Octets.u32(array, start + 8);
        int distance = domain.sequence.distance(number);
        if (distance != 0) {
            reportGap(domain, number, distance);
        }
        decoder.expander.beginMessage();
        records = 0;
        skippedRecords = 0;
        templates = 0;
        whole = true;
        for (int at = start + MESSAGE_HEADER, length; at < end; at += length) {
            length = end - at < SET_HEADER ? 0 : Octets.u16(array, at + 2);
            if (length < SET_HEADER || length > end - at) {
                skip(Kind.DAMAGED, "the last " + (end - at) + " octets are skipped: a set has the length " + length);
                break;
            }
            readSet(domain, Octets.u16(array, at), array, at + SET_HEADER, at + length);
        }
        decoder.countMessage(records, templates, domain.sequence.advance(number, records + skippedRecords, whole));
    }

    private void reportGap(Domain domain, int number, int distance) {
        String meaning = distance > 0
                ? distance + (distance == 1 ? " record is" : " records are") + " missing"
                : "the message is late or repeated, or the exporter has restarted or counts otherwise";
        report(
                Kind.SEQUENCE_GAP,
                "domain " + domain.id + " has sequence number " + Integer.toUnsignedString(number) + " instead of "
                        + Integer.toUnsignedString(number - distance) + ": " + meaning);
    }

    private @Nullable Domain domain(long id) {
        Domain domain = domains.get(id);
        if (domain == null && reserve(Domain.WEIGHT, "a further observation domain")) {
            domain = new Domain(id, this, decoder);
            domains.put(id, domain);
        }
        return domain;
    }

    private void readSet(Domain domain, int setId, byte[] array, int start, int end) {
        if (setId >= TemplateSet.TEMPLATES && setId <= TemplateSet.RICH_TEMPLATES) {
            templates += new TemplateSet(this, domain, setId, array, start, end).read();
            return;
        }
        ReceivedTemplate definition = domain.definition(setId);
        if (definition != null) {
            readRecords(domain, definition, array, start, end);
        } else if (setId < Template.MIN_ID) {
            skip(Kind.NO_TEMPLATE, "a set with the reserved ID " + setId + " is skipped");
        } else {
            skip(
                    Kind.NO_TEMPLATE,
                    (end - start) + " octets of data are skipped: domain " + domain.id + " has no template " + setId);
        }
    }

    private void readRecords(Domain domain, ReceivedTemplate definition, byte[] array, int start, int end) {
        Template template = domain.template(definition);
        RecordView record = decoder.record;
        // A remainder that is too short for a record is padding (RFC 7011 section 3.3.1).
        int lastStart = end - Layout.of(template).minimumLength();
        for (int at = start; at <= lastStart; at = record.end()) {
            try {
                record.wrap(template, array, at, end, domain, domain.id);
            } catch (MalformedRecordException e) {
                skip(Kind.DAMAGED, (end - at) + " octets are skipped: " + e.getMessage());
                return;
            }
            take(domain, definition, record);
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
        if (definition.role == ReceivedTemplate.Role.TYPE_RECORD) {
            domain.elements.learn(record);
        } else if (definition.role == ReceivedTemplate.Role.COMMON_PROPERTIES) {
            domain.defineProperties(definition, record);
        }
        if (decoder.forwarding
                && definition.role == ReceivedTemplate.Role.NOTE
                && !record.layout().hasLists()) {
            domain.addNote(record);
        } else if (definition.role == ReceivedTemplate.Role.DATA || !decoder.forwarding) {
            decoder.exporter().export(expanded);
        }
    }

    private void skip(Kind kind, String detail) {
        whole = false;
        report(kind, detail);
    }

    void report(Kind kind, String detail) {
        decoder.report(kind, name, offset, detail);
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
