package io.weir.metering;

import io.weir.api.internal.Suggestions;
import io.weir.metering.internal.hash.PacketHasher;
import io.weir.metering.internal.select.NamedValues;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The BOB hash of what forwarding leaves alone in a packet (RFC 5475 section 6.2.4.1): twelve octets of the IP header,
 * and a slice of the IP payload. Points with equal settings get the same value for a packet. Immutable.
 */
public final class PacketHash {
    /** The default for digests: the first 32 octets of the IP payload, with the transport checksum read as zero. */
    public static final PacketHash DIGEST = new PacketHash(0x57656972, 0, 32, false);

    /** The default for selection. Its initial value is another, or selected packets would have similar digests. */
    public static final PacketHash SELECTION = DIGEST.withInitialValue(0x9a3f9a3f);

    private static final int MAX_SLICE = 1024;
    private static final List<String> SETTINGS = List.of("init", "offset", "size", "checksum");

    private final int initialValue;
    private final int offset;
    private final int size;
    private final boolean readsChecksum;

    private PacketHash(int initialValue, int offset, int size, boolean readsChecksum) {
        this.initialValue = initialValue;
        this.offset = offset;
        this.size = size;
        this.readsChecksum = readsChecksum;
    }

    public PacketHash withInitialValue(int initialValue) {
        return new PacketHash(initialValue, offset, size, readsChecksum);
    }

    /** Reads this part of the IP payload, or what a packet has of it. Offset and size are at most 1024 each. */
    public PacketHash withSlice(int offset, int size) {
        if (offset < 0 || offset > MAX_SLICE || size < 0 || size > MAX_SLICE) {
            throw new IllegalArgumentException("the offset and size of a slice lie between 0 and " + MAX_SLICE
                    + ", but were " + offset + " and " + size);
        }
        return new PacketHash(initialValue, offset, size, readsChecksum);
    }

    /** Reads the transport checksum as it is, which is the RFC's exact input. Checksum offload then changes the hash. */
    public PacketHash withChecksum() {
        return new PacketHash(initialValue, offset, size, true);
    }

    /** Changes any of the settings {@code init=N,offset=N,size=N,checksum=zero|keep}, as {@code toString} gives them. */
    public PacketHash with(String settings) {
        Map<String, String> given = NamedValues.parse(settings, SETTINGS);
        String checksum = given.getOrDefault("checksum", readsChecksum ? "keep" : "zero");
        if (!checksum.equals("keep") && !checksum.equals("zero")) {
            throw new IllegalArgumentException(
                    "checksum must be zero or keep, but was '" + Suggestions.printable(checksum) + "'");
        }
        return new PacketHash(
                (int) NamedValues.number(given, "init", 0xffff_ffffL, initialValue),
                (int) NamedValues.number(given, "offset", MAX_SLICE, offset),
                (int) NamedValues.number(given, "size", MAX_SLICE, size),
                checksum.equals("keep"));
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

    /**
     * Makes a function that hashes packets without allocating, for one thread. An extension that uses it must
     * {@linkplain ExtensionSetup#readsPayload ask for} {@code offset() + size()} octets.
     */
    public ToIntFunction<Packet> newFunction() {
        return new PacketHasher(initialValue, offset, size, readsChecksum);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PacketHash that
                && initialValue == that.initialValue
                && offset == that.offset
                && size == that.size
                && readsChecksum == that.readsChecksum;
    }

    @Override
    public int hashCode() {
        return ((initialValue * 31 + offset) * 31 + size) * 31 + Boolean.hashCode(readsChecksum);
    }

    @Override
    public String toString() {
        return "init=0x" + Integer.toHexString(initialValue) + ",offset=" + offset + ",size=" + size + ",checksum="
                + (readsChecksum ? "keep" : "zero");
    }
}
