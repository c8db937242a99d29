package io.weir.collector.internal.read;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.MalformedRecordException;
import io.weir.api.internal.NtpTime;
import io.weir.api.internal.Octets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rewrites the records of one template so that they mean the same without their message's header. */
final class Conversion {
    /** In place of a scope count: an options template without a scope, which then speaks of its domain. */
    static final int DOMAIN_SCOPE = -1;

    /** The most by which a record grows: a scope, and two times. */
    static final int GROWTH = 24;

    /** A flow may end a little after its header was stamped. Anything later lies before the uptime wrapped. */
    private static final long MAX_LEAD_MILLIS = 100_000;

    private enum Action {
        COPY,
        DROP,
        UPTIME,
        DELTA
    }

    private record Step(Action action, int length) {}

    /** The template of the rewritten records. */
    final ReceivedTemplate result;

    /** The shortest record as it comes. */
    final int minimumLength;

    private final Step[] steps;
    private final boolean addsScope;

    /** What a message's header says about the records behind it, and room for one rewritten record. */
    static final class Workspace {
        long exportMillis;
        long uptime;
        byte[] octets = {};
        int length;
    }

    private Conversion(ReceivedTemplate wire, boolean netFlow, boolean options) {
        long[] fields = wire.fields();
        long[] kept = new long[fields.length + 1];
        List<Step> plan = new ArrayList<>();
        int count = 1;
        int scopes = 0;
        int shortest = 0;
        for (int i = 0; i < fields.length; i++) {
            int length = ReceivedTemplate.length(fields[i]);
            InformationElement absolute = absolute(fields[i], netFlow);
            long field = absolute == null ? fields[i] : NetFlowFields.field(absolute, Long.BYTES);
            Action action = absolute == null ? Action.COPY : netFlow ? Action.UPTIME : Action.DELTA;
            boolean empty = length == 0 || field >>> 16 == Iana.PADDING_OCTETS.id();
            if ((netFlow && empty) || (absolute != null && (has(fields, field) || has(kept, field)))) {
                action = Action.DROP;
            } else {
                kept[count++] = field;
                scopes += i < wire.scopeCount ? 1 : 0;
            }
            append(plan, action, length);
            shortest += length == FieldSpecifier.VARIABLE_LENGTH ? 1 : length;
        }
        if (count == 1) {
            throw new MalformedRecordException("it has nothing but padding");
        }
        steps = plan.toArray(new Step[0]);
        minimumLength = shortest;
        addsScope = options && scopes == 0;
        kept[0] = NetFlowFields.field(Iana.OBSERVATION_DOMAIN_ID, Integer.BYTES);
        long[] presented = Arrays.copyOfRange(kept, addsScope ? 0 : 1, count);
        result = new ReceivedTemplate(wire.id, addsScope ? 1 : scopes, presented, wire.fixed, wire.fixedId);
    }

    /** A NetFlow template, whose records lose their padding and get absolute times for their uptimes. */
    static ReceivedTemplate ofNetFlow(int id, int scopeCount, long[] fields) {
        ReceivedTemplate wire = new ReceivedTemplate(id, Math.max(0, scopeCount), fields, null, 0);
        wire.conversion = new Conversion(wire, true, scopeCount != 0);
        return wire;
    }

    /** Has an IPFIX template's times that count back from the export time made absolute, if it has any. */
    static void resolveDeltas(ReceivedTemplate wire) {
        for (long field : wire.fields()) {
            if (wire.conversion == null && absolute(field, false) != null) {
                wire.conversion = new Conversion(wire, false, wire.scopeCount > 0);
            }
        }
    }

    private static @Nullable InformationElement absolute(long field, boolean netFlow) {
        int length = ReceivedTemplate.length(field);
        long id = length == 0 || length > Long.BYTES ? 0 : field >>> 16;
        if (id == (netFlow ? Iana.FLOW_START_SYS_UP_TIME : Iana.FLOW_START_DELTA_MICROSECONDS).id()) {
            return netFlow ? Iana.FLOW_START_MILLISECONDS : Iana.FLOW_START_MICROSECONDS;
        }
        if (id == (netFlow ? Iana.FLOW_END_SYS_UP_TIME : Iana.FLOW_END_DELTA_MICROSECONDS).id()) {
            return netFlow ? Iana.FLOW_END_MILLISECONDS : Iana.FLOW_END_MICROSECONDS;
        }
        return null;
    }

    private static boolean has(long[] fields, long field) {
        for (long one : fields) {
            if (one == field) {
                return true;
            }
        }
        return false;
    }

    /** Neighbours that are only copied become one step. */
    private static void append(List<Step> plan, Action action, int length) {
        Step last = plan.isEmpty() ? null : plan.get(plan.size() - 1);
        if (action == Action.COPY
                && last != null
                && last.action == Action.COPY
                && last.length + length < FieldSpecifier.VARIABLE_LENGTH) {
            plan.set(plan.size() - 1, new Step(action, last.length + length));
        } else {
            plan.add(new Step(action, length));
        }
    }

    /**
     * Rewrites the record that starts here into the workspace, and returns where it ends.
     *
     * @throws MalformedRecordException if it runs past the end
     */
    int rewrite(byte[] array, int start, int end, long domain, Workspace into) {
        if (into.octets.length < end - start + GROWTH) {
            into.octets = new byte[2 * (end - start + GROWTH)];
        }
        byte[] out = into.octets;
        int size = addsScope ? Octets.putLow(out, 0, domain, Integer.BYTES) : 0;
        int at = start;
        for (Step step : steps) {
            int length = step.length == FieldSpecifier.VARIABLE_LENGTH ? prefixedLength(array, at, end) : step.length;
            if (length > end - at) {
                throw new MalformedRecordException(
                        "a record of template " + result.id + " runs past the end of its set");
            }
            if (step.action == Action.COPY) {
                System.arraycopy(array, at, out, size, length);
                size += length;
            } else if (step.action != Action.DROP) {
                long value = Octets.unsigned(array, at, length);
                long time = step.action == Action.UPTIME ? ofUptime(value, into) : ofDelta(value, into);
                size = Octets.putLow(out, size, time, Long.BYTES);
            }
            at += length;
        }
        into.length = size;
        return at;
    }

    /** The octets of a value of variable length, with its prefix. */
    private static int prefixedLength(byte[] array, int at, int end) {
        int first = at < end ? Octets.u8(array, at) : 0;
        return first < 255 ? 1 + first : 3 + (end - at < 3 ? 0 : Octets.u16(array, at + 1));
    }

    private static long ofUptime(long uptime, Workspace header) {
        long age = ((header.uptime - uptime + MAX_LEAD_MILLIS) & 0xffff_ffffL) - MAX_LEAD_MILLIS;
        return Math.max(0, header.exportMillis - age);
    }

    private static long ofDelta(long micros, Workspace header) {
        return NtpTime.ofMicros(Math.max(0, header.exportMillis * 1000 - (micros & 0xffff_ffffL)) * 1000);
    }
}
