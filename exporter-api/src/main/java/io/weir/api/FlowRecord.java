package io.weir.api;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A flow as an immutable value, which may be kept and shared. Its methods mean the same for IPv4 and IPv6, and for any
 * exporter's templates. Each one allocates, so where speed matters more, read the borrowed {@link DataRecord}.
 *
 * <pre>{@code
 * List<FlowRecord> flows = new ArrayList<>();
 * try (FlowMeter meter = FlowMeter.builder().build(FlowRecord.to(flows::add))) {
 *     meter.run(Captures.of(capture));
 * }
 * }</pre>
 *
 * <p>Two are equal if they give the same values from all methods but {@link #record} and {@link #laterParts}.
 */
public final class FlowRecord {
    /** Stands for a number that the record does not have. */
    public static final int UNKNOWN = -1;

    /** What the record says of one direction. */
    record Side(
            @Nullable Instant start,
            @Nullable Instant end,
            int protocol,
            @Nullable InetAddress source,
            int sourcePort,
            @Nullable InetAddress destination,
            int destinationPort,
            long packets,
            long octets,
            int ingress,
            List<Integer> egress) {}

    private final Side side;
    private final @Nullable Side other;
    private final List<DataRecord> parts;

    FlowRecord(Side side, @Nullable Side other, List<DataRecord> parts) {
        this.side = side;
        this.other = other;
        this.parts = List.copyOf(parts);
    }

    /**
     * The end of a chain, which hands each flow to a callback, one at a time. Options records are left out. A flow with a
     * {@code flowId} comes when the next record, a flush or the end has shown that no further part of it follows.
     */
    public static Exporter to(Consumer<? super FlowRecord> callback) {
        return new FlowValues(Objects.requireNonNull(callback, "callback"));
    }

    /** The time of the first packet, to the millisecond, or null if the record does not say. */
    public @Nullable Instant start() {
        return side.start;
    }

    /** The time of the last packet, or null. */
    public @Nullable Instant end() {
        return side.end;
    }

    /** The IP protocol's number, or {@link #UNKNOWN}. */
    public int protocol() {
        return side.protocol;
    }

    /** The source address, the first address of an aggregate's prefix, or null. */
    public @Nullable InetAddress source() {
        return side.source;
    }

    /** The source port, or {@link #UNKNOWN}. */
    public int sourcePort() {
        return side.sourcePort;
    }

    /** The destination address, the first address of an aggregate's prefix, or null. */
    public @Nullable InetAddress destination() {
        return side.destination;
    }

    /** The destination port, or {@link #UNKNOWN}. */
    public int destinationPort() {
        return side.destinationPort;
    }

    /** The packets in this direction, not multiplied by any sampling rate, or {@link #UNKNOWN}. */
    public long packets() {
        return side.packets;
    }

    /** The octets of these packets, or {@link #UNKNOWN}. */
    public long octets() {
        return side.octets;
    }

    /** The interface on which the packets arrived, or 0 as in IPFIX if that is not known. */
    public int ingress() {
        return side.ingress;
    }

    /** The interfaces through which the packets left, which are none if that is not known. */
    public List<Integer> egress() {
        return side.egress;
    }

    /** The other direction of a biflow as a flow of its own, with source and destination swapped, if it had packets. */
    public Optional<FlowRecord> reverse() {
        return other == null ? Optional.empty() : Optional.of(new FlowRecord(other, side, parts));
    }

    /** The observation domain ID. */
    public long domain() {
        return parts.get(0).domain();
    }

    /** A new copy of the whole record, for its other fields. It is the same for both directions. */
    public DataRecord record() {
        return parts.get(0).copy();
    }

    /** New copies of the records that continue this one's lists, where it was too large for one message. */
    public List<DataRecord> laterParts() {
        return parts.stream().skip(1).map(DataRecord::copy).toList();
    }

    @Override
    public boolean equals(@Nullable Object object) {
        return object instanceof FlowRecord that
                && side.equals(that.side)
                && Objects.equals(other, that.other)
                && domain() == that.domain();
    }

    @Override
    public int hashCode() {
        return side.hashCode();
    }

    /** A line for people, whose form may change. */
    @Override
    public String toString() {
        return text(side.source, side.sourcePort) + " > " + text(side.destination, side.destinationPort)
                + " protocol " + text(side.protocol) + ", " + text(side.packets) + " packets, " + text(side.octets)
                + " octets"
                + (side.egress.isEmpty() ? "" : ", egress " + side.egress)
                + (other == null
                        ? ""
                        : "; reverse " + text(other.packets) + " packets, " + text(other.octets) + " octets");
    }

    private static String text(@Nullable InetAddress address, int port) {
        String host = address == null ? "?" : address.getHostAddress();
        return port <= 0 ? host : (address instanceof Inet6Address ? "[" + host + "]" : host) + ":" + port;
    }

    private static String text(long number) {
        return number == UNKNOWN ? "?" : Long.toUnsignedString(number);
    }
}
