package io.weir.collector.internal.read;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import io.weir.api.internal.MalformedRecordException;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.collector.ReadProblem;
import java.util.Arrays;

/** Reads one set of templates, options templates (RFC 7011 section 3.4) or rich templates into a domain. */
final class TemplateSet {
    static final int TEMPLATES = 2;
    static final int OPTIONS_TEMPLATES = 3;
    static final int RICH_TEMPLATES = 4;

    private static final int ENTERPRISE_BIT = 0x8000;
    private static final int SHORTEST_RECORD = 4;

    /** Fields that take no octets would let a short message stand for any amount of work. */
    private static final int MAX_EMPTY_FIELDS = 32;

    private final TransportSession session;
    private final Domain domain;
    private final int setId;
    private final byte[] array;
    private final int end;
    private int position;

    TemplateSet(TransportSession session, Domain domain, int setId, byte[] array, int start, int end) {
        this.session = session;
        this.domain = domain;
        this.setId = setId;
        this.array = array;
        this.end = end;
        position = start;
    }

    /** Returns the number of templates. The first that is damaged ends the set. */
    int read() {
        int count = 0;
        while (!restIsPadding()) {
            int id = u16();
            int fieldCount = u16();
            try {
                if (fieldCount == 0 && !hasOnlyFixedValues()) {
                    withdraw(id);
                } else {
                    domain.define(definition(id, fieldCount));
                    count++;
                }
            } catch (MalformedRecordException e) {
                // Its records must not be read by an older template of the same ID.
                domain.withdraw(id);
                session.report(ReadProblem.Kind.DAMAGED, "template " + id + " is skipped: " + e.getMessage());
                break;
            }
        }
        return count;
    }

    /** No record starts with a zero ID, so zeros are padding even where a withdrawal would fit. */
    private boolean restIsPadding() {
        int at = position;
        while (at < end && array[at] == 0) {
            at++;
        }
        return at == end || end - position < SHORTEST_RECORD;
    }

    private boolean hasOnlyFixedValues() {
        return setId == RICH_TEMPLATES && end - position > SHORTEST_RECORD && Octets.u16(array, position) != 0;
    }

    private void withdraw(int id) {
        if (id != setId) {
            requireValid(id);
        }
        if (!session.allowsWithdrawal()) {
            return;
        }
        if (id == setId) {
            domain.withdrawAll(setId == OPTIONS_TEMPLATES);
        } else if (!domain.withdraw(id)) {
            session.report(ReadProblem.Kind.IGNORED, "template " + id + " is withdrawn, but was not defined");
        }
    }

    private ReceivedTemplate definition(int id, int fieldCount) {
        requireValid(id);
        if (setId == RICH_TEMPLATES) {
            int fixedCount = u16();
            int propertiesId = u16();
            long[] fields = fields(fieldCount);
            return new ReceivedTemplate(id, 0, fields, fixedCount == 0 ? null : fixedValues(fixedCount), propertiesId);
        }
        int scopeCount = setId == OPTIONS_TEMPLATES ? u16() : 0;
        if (setId == OPTIONS_TEMPLATES && (scopeCount == 0 || scopeCount > fieldCount)) {
            throw new MalformedRecordException("it has " + scopeCount + " scope fields among " + fieldCount);
        }
        return new ReceivedTemplate(id, scopeCount, fields(fieldCount), null, 0);
    }

    private Properties fixedValues(int count) {
        ReceivedTemplate definition = new ReceivedTemplate(0, 0, fields(count), null, 0);
        int start = position;
        position = new RecordView()
                .wrap(domain.template(definition), array, start, end, domain, domain.id)
                .end();
        return new Properties(definition, Arrays.copyOfRange(array, start, position));
    }

    private long[] fields(int count) {
        require(count * 4);
        long[] fields = new long[count];
        int empty = 0;
        int shortestRecord = 0;
        for (int i = 0; i < count; i++) {
            int id = u16();
            int length = u16();
            long enterprise = (id & ENTERPRISE_BIT) == 0 ? 0 : ((long) u16() << 16) | u16();
            fields[i] = ReceivedTemplate.pack(enterprise, id & ~ENTERPRISE_BIT, length);
            empty += length == 0 ? 1 : 0;
            shortestRecord += length == FieldSpecifier.VARIABLE_LENGTH ? 1 : length;
        }
        if (count > 0 && (shortestRecord == 0 || empty > MAX_EMPTY_FIELDS)) {
            throw new MalformedRecordException(empty + " of its " + count + " fields have length 0");
        }
        if (shortestRecord > TransportSession.MAX_MESSAGE) {
            throw new MalformedRecordException("its records would be longer than a message");
        }
        return fields;
    }

    private static void requireValid(int id) {
        if (id < Template.MIN_ID) {
            throw new MalformedRecordException("IDs below " + Template.MIN_ID + " are reserved");
        }
    }

    private int u16() {
        require(2);
        position += 2;
        return Octets.u16(array, position - 2);
    }

    private void require(int octets) {
        if (end - position < octets) {
            throw new MalformedRecordException("it runs past the end of its set");
        }
    }
}
