package io.weir.collector.internal.read;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import io.weir.api.internal.MalformedRecordException;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.collector.ReadProblem;
import java.util.Arrays;

/** Reads one set of templates or options templates (RFC 7011 section 3.4, RFC 3954), or rich ones, into a domain. */
final class TemplateSet {
    private static final int NETFLOW_TEMPLATES = 0;
    private static final int NETFLOW_OPTIONS_TEMPLATES = 1;
    private static final int TEMPLATES = 2;
    private static final int OPTIONS_TEMPLATES = 3;
    private static final int RICH_TEMPLATES = 4;

    private static final int SPECIFIER = 4;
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

    /** Whether a set of this ID holds templates. */
    static boolean isOne(int version, int setId) {
        return version == Framing.NETFLOW_9
                ? setId <= NETFLOW_OPTIONS_TEMPLATES
                : setId >= TEMPLATES && setId <= RICH_TEMPLATES;
    }

    /** Returns the number of templates. The first that is damaged ends the set. */
    int read() {
        int count = 0;
        while (!restIsPadding()) {
            int id = u16();
            int fieldCount = u16();
            try {
                if (fieldCount == 0 && !isNetFlow() && !hasOnlyFixedValues()) {
                    withdraw(id);
                } else {
                    domain.define(isNetFlow() ? netFlowDefinition(id, fieldCount) : definition(id, fieldCount));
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
        return end - position < SHORTEST_RECORD || Framing.afterZeros(array, position, end) == end;
    }

    private boolean isNetFlow() {
        return setId < TEMPLATES;
    }

    /** @param size the number of fields, or for options the octets that the specifiers of the scope take */
    private ReceivedTemplate netFlowDefinition(int id, int size) {
        requireValid(id);
        if (setId == NETFLOW_TEMPLATES) {
            return Conversion.ofNetFlow(id, 0, fields(size, 0));
        }
        int rest = u16();
        if (size % SPECIFIER != 0 || rest % SPECIFIER != 0) {
            throw new MalformedRecordException("its lengths, " + size + " and " + rest + ", are no multiples of 4");
        }
        int scopeCount = size / SPECIFIER;
        long[] fields = fields(scopeCount + rest / SPECIFIER, scopeCount);
        return Conversion.ofNetFlow(id, scopeCount == 0 ? Conversion.DOMAIN_SCOPE : scopeCount, fields);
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
            long[] fields = fields(fieldCount, 0);
            return new ReceivedTemplate(id, 0, fields, fixedCount == 0 ? null : fixedValues(fixedCount), propertiesId);
        }
        int scopeCount = setId == OPTIONS_TEMPLATES ? u16() : 0;
        if (setId == OPTIONS_TEMPLATES && (scopeCount == 0 || scopeCount > fieldCount)) {
            throw new MalformedRecordException("it has " + scopeCount + " scope fields among " + fieldCount);
        }
        return new ReceivedTemplate(id, scopeCount, fields(fieldCount, scopeCount), null, 0);
    }

    private Properties fixedValues(int count) {
        ReceivedTemplate definition = new ReceivedTemplate(0, 0, fields(count, 0), null, 0);
        int start = position;
        position = new RecordView()
                .wrap(domain.template(definition), array, start, end, domain, domain.id)
                .end();
        return new Properties(definition, Arrays.copyOfRange(array, start, position));
    }

    private long[] fields(int count, int scopeCount) {
        require(count * SPECIFIER);
        long[] fields = new long[count];
        int empty = 0;
        int shortestRecord = 0;
        for (int i = 0; i < count; i++) {
            int id = u16();
            int length = u16();
            if (isNetFlow()) {
                fields[i] = i < scopeCount ? NetFlowFields.scope(id, length) : NetFlowFields.field(id, length);
            } else {
                long enterprise = (id & ENTERPRISE_BIT) == 0 ? 0 : ((long) u16() << 16) | u16();
                fields[i] = ReceivedTemplate.pack(enterprise, id & ~ENTERPRISE_BIT, length);
            }
            empty += length == 0 ? 1 : 0;
            shortestRecord += length == FieldSpecifier.VARIABLE_LENGTH ? 1 : length;
        }
        if (count > 0 && (shortestRecord == 0 || empty > MAX_EMPTY_FIELDS)) {
            throw new MalformedRecordException(empty + " of its " + count + " fields have length 0");
        }
        if (shortestRecord > Framing.MAX_MESSAGE) {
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
