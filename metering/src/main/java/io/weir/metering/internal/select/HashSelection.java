package io.weir.metering.internal.select;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.metering.Packet;
import io.weir.metering.PacketHash;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/** Hash-based filtering with BOB (RFC 5475 section 6.2). */
public final class HashSelection extends Algorithm {
    private final long taken;
    private final long outOf;
    private final long selectedRangeMax;
    private final PacketHash hash;

    public HashSelection(long taken, long outOf, PacketHash hash) {
        super(6);
        checkRate(taken, outOf);
        this.taken = taken;
        this.outOf = outOf;
        this.hash = Objects.requireNonNull(hash, "hash");
        selectedRangeMax = Long.divideUnsigned(taken << Integer.SIZE, outOf) - 1;
    }

    @Override
    Predicate<Packet> start(int position) {
        ToIntFunction<Packet> function = hash.newFunction();
        return packet -> Integer.toUnsignedLong(function.applyAsInt(packet)) <= selectedRangeMax;
    }

    @Override
    List<InformationElement> parameters() {
        List<InformationElement> parameters = new ArrayList<>(List.of(
                Iana.HASH_IP_PAYLOAD_OFFSET,
                Iana.HASH_IP_PAYLOAD_SIZE,
                Iana.HASH_OUTPUT_RANGE_MIN,
                Iana.HASH_OUTPUT_RANGE_MAX,
                Iana.HASH_SELECTED_RANGE_MIN,
                Iana.HASH_SELECTED_RANGE_MAX,
                Iana.HASH_DIGEST_OUTPUT));
        if (!isSecret()) {
            parameters.add(Iana.HASH_INITIALISER_VALUE);
        }
        return parameters;
    }

    @Override
    void writeParameters(RecordWriter out) {
        out.unsigned(hash.offset()).unsigned(hash.size());
        out.unsigned(0).unsigned(MAX_UNSIGNED32).unsigned(0).unsigned(selectedRangeMax);
        out.bool(false);
        if (!isSecret()) {
            out.unsigned(Integer.toUnsignedLong(hash.initialValue()));
        }
    }

    /** Whoever knows the initial value can craft packets that escape selection, so only the default is told. */
    private boolean isSecret() {
        return hash.initialValue() != PacketHash.SELECTION.initialValue();
    }

    @Override
    double share() {
        return (double) taken / outOf;
    }

    @Override
    int payloadOctets() {
        return hash.payloadOctets();
    }

    @Override
    public String toString() {
        return "hash:" + taken + "/" + outOf + (hash.equals(PacketHash.SELECTION) ? "" : "," + hash);
    }
}
