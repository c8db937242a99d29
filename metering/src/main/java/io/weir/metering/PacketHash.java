package io.weir.metering;

import io.weir.api.internal.Suggestions;
import io.weir.metering.internal.hash.PacketHasher;
import io.weir.metering.internal.hash.StableHasher;
import io.weir.metering.internal.select.NamedValues;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The BOB hash (RFC 5475) of what forwarding leaves alone in a packet. Points with equal settings get the same value for
 * a packet. Immutable.
 */
public final class PacketHash {
    /**
     * The input of RFC 5475 section 6.2.4.1: twelve octets of the IP header and the first 32 of the IP payload, but with
     * the transport checksum read as zero. Weir 1.0 took its digests with this.
     */
    public static final PacketHash DIGEST = new PacketHash(0x57656972, 0, 32, false, Input.RFC_5475);

    /**
     * The default for digests. It stays the same where a router fragments a packet, clears its DF bit or changes the
     * options of a SYN. It reads the addresses, IPv4's identification, and 32 octets from the transport header on; and
     * more of an MPEG transport stream whose packets have no identification.
     */
    public static final PacketHash STABLE = DIGEST.with("input=stable");

    /** The default for selection. Its initial value is another, or selected packets would have similar digests. */
    public static final PacketHash SELECTION = DIGEST.withInitialValue(0x9a3f9a3f);

    private static final int MAX_SLICE = 1024;

    private final int initialValue;
    private final int offset;
    private final int size;
    private final boolean readsChecksum;
    private final Input input;

    private enum Input {
        RFC_5475,
        STABLE,
        ACROSS_NAT
    }

    private PacketHash(int initialValue, int offset, int size, boolean readsChecksum, Input input) {
        if (input != Input.RFC_5475 && (offset != 0 || readsChecksum)) {
            throw new IllegalArgumentException("an offset and checksum=keep need input=rfc5475, and no nat=yes");
        }
        this.input = input;
        this.initialValue = initialValue;
        this.offset = offset;
        this.size = size;
        this.readsChecksum = readsChecksum;
    }

    public PacketHash withInitialValue(int initialValue) {
        return new PacketHash(initialValue, offset, size, readsChecksum, input);
    }

    /** Reads this part of the IP payload, or what a packet has of it. Offset and size are at most 1024 each. */
    public PacketHash withSlice(int offset, int size) {
        if (offset < 0 || offset > MAX_SLICE || size < 0 || size > MAX_SLICE) {
            throw new IllegalArgumentException("the offset and size of a slice lie between 0 and " + MAX_SLICE
                    + ", but were " + offset + " and " + size);
        }
        return new PacketHash(initialValue, offset, size, readsChecksum, input);
    }

    /** Reads the transport checksum as it is, which is the RFC's exact input. Checksum offload then changes the hash. */
    public PacketHash withChecksum() {
        return new PacketHash(initialValue, offset, size, true, input);
    }

    /**
     * Changes any of the settings {@code init=N,offset=N,size=N,checksum=zero|keep,input=stable|rfc5475,nat=yes|no}, as
     * {@code toString} gives them. With {@code nat=yes} it reads no address and no port. An offset, size or checksum
     * describes the RFC's input, unless {@code input} or {@code nat} is given too.
     */
    public PacketHash with(String settings) {
        Map<String, String> given =
                NamedValues.parse(settings, List.of("init", "offset", "size", "checksum", "input", "nat"));
        boolean slice = given.containsKey("offset") || given.containsKey("size") || given.containsKey("checksum");
        boolean statesNat = either(given, "nat", "no", "yes", false);
        boolean stable = either(given, "input", "rfc5475", "stable", statesNat || (input != Input.RFC_5475 && !slice));
        boolean nat = either(given, "nat", "no", "yes", stable && input == Input.ACROSS_NAT);
        if (nat && !stable) {
            throw new IllegalArgumentException("nat=yes needs input=stable");
        }
        return new PacketHash(
                (int) NamedValues.number(given, "init", 0xffff_ffffL, initialValue),
                (int) NamedValues.number(given, "offset", MAX_SLICE, offset),
                (int) NamedValues.number(given, "size", MAX_SLICE, size),
                either(given, "checksum", "zero", "keep", readsChecksum),
                nat ? Input.ACROSS_NAT : stable ? Input.STABLE : Input.RFC_5475);
    }

    private static boolean either(Map<String, String> given, String name, String off, String on, boolean otherwise) {
        String value = given.getOrDefault(name, otherwise ? on : off);
        if (!value.equals(on) && !value.equals(off)) {
            throw new IllegalArgumentException(
                    name + " must be " + off + " or " + on + ", but was '" + Suggestions.printable(value) + "'");
        }
        return value.equals(on);
    }

    public int initialValue() {
        return initialValue;
    }

    public int offset() {
        return offset;
    }

    public int size() {
        return size;
    }

    /** The most octets of payload that it reads. */
    public int payloadOctets() {
        return input == Input.RFC_5475 ? offset + size : StableHasher.STREAM_OCTETS;
    }

    /**
     * Makes a function that hashes packets without allocating, for one thread. An extension that uses it must
     * {@linkplain ExtensionSetup#readsPayload ask for} the {@link #payloadOctets}.
     */
    public ToIntFunction<Packet> newFunction() {
        return input == Input.RFC_5475
                ? new PacketHasher(initialValue, offset, size, readsChecksum)
                : new StableHasher(initialValue, size, input == Input.ACROSS_NAT);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PacketHash that
                && initialValue == that.initialValue
                && offset == that.offset
                && size == that.size
                && readsChecksum == that.readsChecksum
                && input == that.input;
    }

    @Override
    public int hashCode() {
        return Objects.hash(initialValue, offset, size, readsChecksum, input);
    }

    @Override
    public String toString() {
        return "init=0x" + Integer.toHexString(initialValue) + ",offset=" + offset + ",size=" + size + ",checksum="
                + (readsChecksum ? "keep" : "zero")
                + (input == Input.RFC_5475 ? "" : ",input=stable")
                + (input == Input.ACROSS_NAT ? ",nat=yes" : "");
    }
}
