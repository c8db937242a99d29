package io.weir.metering.internal.select;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Packet;
import io.weir.metering.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the meter needs of a selector. Two are equal if they read the same. */
public abstract class Algorithm implements Selector {
    static final long MAX_UNSIGNED32 = 0xffff_ffffL;

    private final int code;

    /** Takes the number in IANA's registry of selector algorithms. */
    Algorithm(int code) {
        this.code = code;
    }

    static Algorithm of(Selector selector) {
        if (selector instanceof Algorithm algorithm) {
            return algorithm;
        }
        throw new IllegalArgumentException("a selector must come from Selector's factories, but was " + selector);
    }

    /** Makes the state of one use, at this position in a sequence. */
    abstract Predicate<Packet> start(int position);

    abstract List<InformationElement> parameters();

    abstract void writeParameters(RecordWriter out);

    /** The share of packets that pass in the long run, or 1 for a filter, whose result cannot be scaled up. */
    abstract double share();

    /** How much payload it reads, or -1 if it needs no octets. */
    int payloadOctets() {
        return -1;
    }

    /** Adds the fields of the description to a template. */
    final Template.Builder declare(Template.Builder template) {
        template.field(Iana.SELECTOR_ALGORITHM);
        for (InformationElement parameter : parameters()) {
            template.field(parameter);
        }
        return template;
    }

    final RecordWriter write(RecordWriter out) {
        writeParameters(out.unsigned(code));
        return out;
    }

    @Override
    public final DataRecord description() {
        List<DataRecord> written = new ArrayList<>();
        Exporter keeper = record -> written.add(record.copy());
        write(keeper.newWriter().begin(declare(Template.builder()).build())).commit();
        return written.get(0);
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Algorithm && toString().equals(other.toString());
    }

    @Override
    public final int hashCode() {
        return toString().hashCode();
    }

    @Override
    public abstract String toString();

    static void checkRate(long taken, long outOf) {
        if (taken < 1 || taken > outOf || outOf > MAX_UNSIGNED32) {
            throw new IllegalArgumentException(
                    "a rate n/N needs 1 <= n <= N <= " + MAX_UNSIGNED32 + ", but was " + taken + "/" + outOf);
        }
    }
}
