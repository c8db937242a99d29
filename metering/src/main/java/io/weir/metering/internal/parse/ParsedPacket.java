package io.weir.metering.internal.parse;

import io.weir.api.internal.Octets;
import io.weir.metering.Decapsulator;
import io.weir.metering.Direction;
import io.weir.metering.DropReason;
import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import io.weir.metering.Packet;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that the meter keeps of a frame. It outlives the frame, and passes from stage to stage to be used again. */
public final class ParsedPacket implements Packet {
    static final int MAX_LABELS = 64;
    static final byte WHOLE = 0;
    static final byte FIRST_FRAGMENT = 1;
    static final byte LATER_FRAGMENT = 2;

    /** A later fragment whose first has not been seen, or so long ago that it may be another packet's. */
    static final byte EARLY_FRAGMENT = 3;

    private static final int MAC = 6;
    private static final byte[] NO_OCTETS = {};
    private static final int[] NO_INTS = {};
    private static final long[] NO_LONGS = {};

    public long sourceHigh;
    public long sourceLow;
    public long destinationHigh;
    public long destinationLow;

    /** See {@link Key}. */
    public long kind;

    /** See {@link Key}. */
    public long place;

    /** A hash of what else keeps flows apart: tunnel IDs, and VLAN tags beyond the second. */
    public long tunnel;

    public long timeNanos;

    /** The meter's clock when the frame arrived. Unlike packet times, it never runs backwards. */
    public long clock;

    /** The frame's number, which is unique within the meter. */
    public long number;

    public int length;

    /** Whether a {@link Condenser} has already made its word of this packet. */
    public boolean isCondensed;

    public long condensed;

    /** For a device's counters, how many packets this stands for; otherwise 0. They came from {@link #timeNanos} on. */
    public long countedPackets;

    public long countedOctets;
    public long lastNanos;

    /** Only where there are TCP control bits. */
    int sequenceNumber;

    public char tcpControlBits;
    public byte classOfService;
    public boolean selected = true;
    public byte selectorsPassed;

    /** Whether its source observes all interfaces, so that each of a stack may have shown it. */
    public boolean stacked;

    // What tells one packet from another, which is filled in only where a stage asks for it. See Fingerprints.

    /** An even number, which is 0 only for {@link StatedHeaders}, as those cannot be told apart. */
    public long fingerprint;

    /** The same without the length, and without the addresses and ports that NAT changes. */
    public long content;

    /** The link's source address, or 0. */
    public long sender;

    /** What tells apart packets of one fingerprint: the transport checksum, or else a hash of further octets. */
    public long particulars;

    public int hopLimit;

    /** IPv4's identification; 0 for IPv6. */
    public int identification;

    /** IPv4's fragment offset in octets; 0 for IPv6. */
    public int fragmentOffset;

    /** In a fragment, a hash of what it shares with the others of its packet. */
    long datagram;

    byte fragment;
    byte vlanTags;
    byte mplsDepth;
    byte tunnelDepth;
    char egressCount;
    int ipOffset;
    int transportOffset;
    int payloadOffset;
    int end;
    byte[] octets = NO_OCTETS;
    int linkType = LinkType.ETHERNET;

    /** Where the frame started in the buffer that was parsed. */
    int frameOffset;

    /** Where the MAC addresses lay in that buffer, or -1. */
    int sourceMacAt = MAC;

    int destinationMacAt;

    private int[] mplsEntries = NO_INTS;
    /** Two words for each copy: its interface above its length, and its time in the device. */
    private long[] copies = NO_LONGS;

    private @Nullable DropReason dropReason;
    private boolean isTranslated;
    private @Nullable ParsedPacket translation;
    private @Nullable Tunnels tunnels;

    /** The layers around the packet, outermost first. They are kept for the next packet in a tunnel. */
    private static final class Tunnels {
        final @Nullable ParsedPacket[] layers = new ParsedPacket[Decapsulator.Tunnel.MAX_DEPTH];
        final long[] ids = new long[layers.length];
    }

    /** Notes one more copy of this packet. A length of 0 stands for its own. */
    public void forwardedTo(int egressInterface, int copyLength, long transitNanos) {
        if (2 * egressCount == copies.length) {
            copies = Arrays.copyOf(copies, Math.max(4, 2 * copies.length));
        }
        copies[2 * egressCount] = (long) egressInterface << Integer.SIZE | copyLength;
        copies[2 * egressCount++ + 1] = transitNanos;
    }

    /** Notes that the packet left with the addresses and ports of this copy. */
    public void translatedTo(ParsedPacket copy) {
        if (translation == null) {
            translation = new ParsedPacket();
        }
        translation.sourceHigh = copy.sourceHigh;
        translation.sourceLow = copy.sourceLow;
        translation.destinationHigh = copy.destinationHigh;
        translation.destinationLow = copy.destinationLow;
        translation.kind = copy.kind;
        isTranslated = true;
    }

    /** Takes what a device has said that it did with the packet. */
    void takeFate(Frame frame) {
        for (int i = 0; i < frame.egressCount(); i++) {
            forwardedTo(frame.egressInterface(i), length, frame.transitNanos(i));
        }
        dropReason = frame.dropReason();
    }

    void clearFate() {
        egressCount = 0;
        dropReason = null;
        isTranslated = false;
    }

    /** The octets that it takes on the heap beyond those that every packet takes. */
    public int memory() {
        return octets.length + copies.length * Long.BYTES;
    }

    /** Whether it must go through the stages even though they {@linkplain PacketStage#letsPass let its batch pass}. */
    public boolean needsStages() {
        return mayRepeat() || fragment == EARLY_FRAGMENT;
    }

    /** Whether other interfaces of a stack may show it too, and can be told apart. */
    public boolean mayRepeat() {
        return stacked && interfaceIndex() != 0;
    }

    public long packetCount() {
        return Math.max(1, countedPackets);
    }

    public boolean isMulticast() {
        return isIpv6() ? destinationHigh >>> 56 == 0xff : destinationLow >>> 28 == 0xe;
    }

    /** The length of all that follows the IP header and its options. */
    public int transportLength() {
        return length - (transportOffset - ipOffset);
    }

    /** Takes a link header's word for the direction, unless the source has stated one. */
    void presume(Direction direction) {
        if ((kind & Key.DIRECTION) == 0) {
            kind |= Key.of(direction);
        }
    }

    /** Notes an Ethernet header. */
    void macsAt(int header) {
        destinationMacAt = header;
        sourceMacAt = header + MAC;
    }

    /** @param both the source address in the upper half */
    void ipv4Addresses(long both) {
        sourceHigh = 0;
        sourceLow = both >>> 32;
        destinationHigh = 0;
        destinationLow = both & 0xffff_ffffL;
    }

    /** Notes the IP packet's length, and where the captured part of it ends. */
    void extent(int length, int capturedEnd) {
        this.length = length;
        end = ipOffset + Math.min(length, capturedEnd - ipOffset);
    }

    void transport(int protocol, int ports, int at, int headerLength) {
        kind |= (long) protocol << Key.PROTOCOL_SHIFT | Integer.toUnsignedLong(ports);
        transportOffset = at;
        payloadOffset = at + headerLength;
    }

    void pushLabel(int entry) {
        if (mplsDepth == MAX_LABELS) {
            return;
        }
        if (mplsDepth == mplsEntries.length) {
            mplsEntries = Arrays.copyOf(mplsEntries, Math.max(4, mplsDepth * 2));
        }
        mplsEntries[mplsDepth++] = entry;
    }

    /** Saves the headers as the outer layer of what is parsed next, and returns that layer. */
    ParsedPacket pushLayer(long tunnelId) {
        if (tunnels == null) {
            tunnels = new Tunnels();
        }
        ParsedPacket layer = tunnels.layers[tunnelDepth];
        if (layer == null) {
            layer = new ParsedPacket();
            layer.tunnels = tunnels;
            tunnels.layers[tunnelDepth] = layer;
        }
        layer.copyHeaders(this);
        tunnels.ids[tunnelDepth++] = tunnelId;
        return layer;
    }

    void copyHeaders(ParsedPacket from) {
        sourceHigh = from.sourceHigh;
        sourceLow = from.sourceLow;
        destinationHigh = from.destinationHigh;
        destinationLow = from.destinationLow;
        kind = from.kind;
        place = from.place;
        tunnel = from.tunnel;
        timeNanos = from.timeNanos;
        length = from.length;
        tcpControlBits = from.tcpControlBits;
        sequenceNumber = from.sequenceNumber;
        classOfService = from.classOfService;
        fragment = from.fragment;
        datagram = from.datagram;
        vlanTags = from.vlanTags;
        mplsDepth = from.mplsDepth;
        mplsEntries = from.mplsEntries;
        tunnelDepth = from.tunnelDepth;
        ipOffset = from.ipOffset;
        transportOffset = from.transportOffset;
        payloadOffset = from.payloadOffset;
        end = from.end;
        octets = from.octets;
        linkType = from.linkType;
        frameOffset = from.frameOffset;
        sourceMacAt = from.sourceMacAt;
        destinationMacAt = from.destinationMacAt;
    }

    @Override
    public boolean isIpv6() {
        return (kind & Key.IPV6) != 0;
    }

    @Override
    public long sourceHigh() {
        return sourceHigh;
    }

    @Override
    public long sourceLow() {
        return sourceLow;
    }

    @Override
    public long destinationHigh() {
        return destinationHigh;
    }

    @Override
    public long destinationLow() {
        return destinationLow;
    }

    @Override
    public int protocol() {
        return Key.protocol(kind);
    }

    @Override
    public int sourcePort() {
        return Key.sourcePort(kind);
    }

    @Override
    public int destinationPort() {
        return Key.destinationPort(kind);
    }

    @Override
    public int icmpTypeCode() {
        return Key.icmpTypeCode(kind);
    }

    @Override
    public int vlanId() {
        return Key.vlanId(kind);
    }

    @Override
    public long timeNanos() {
        return timeNanos;
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public int tcpControlBits() {
        return tcpControlBits;
    }

    @Override
    public int classOfService() {
        return classOfService & 0xff;
    }

    @Override
    public int interfaceIndex() {
        return (int) place;
    }

    @Override
    public Direction direction() {
        return Key.direction(kind);
    }

    @Override
    public boolean isFragment() {
        return fragment != WHOLE;
    }

    @Override
    public boolean isLaterFragment() {
        return fragment >= LATER_FRAGMENT;
    }

    @Override
    public int mplsDepth() {
        return mplsDepth;
    }

    @Override
    public int mplsEntry(int index) {
        return mplsEntries[Objects.checkIndex(index, mplsDepth())];
    }

    @Override
    public int egressCount() {
        return egressCount;
    }

    @Override
    public int egressInterface(int index) {
        return (int) (copies[2 * Objects.checkIndex(index, egressCount())] >>> Integer.SIZE);
    }

    @Override
    public int egressLength(int index) {
        int copyLength = (int) copies[2 * Objects.checkIndex(index, egressCount())];
        return copyLength == 0 ? length : copyLength;
    }

    @Override
    public long transitNanos(int index) {
        return copies[2 * Objects.checkIndex(index, egressCount()) + 1];
    }

    @Override
    public @Nullable DropReason dropReason() {
        return dropReason;
    }

    @Override
    public @Nullable ParsedPacket translated() {
        return isTranslated ? translation : null;
    }

    @Override
    public boolean isSelected() {
        return selected;
    }

    @Override
    public int selectorsPassed() {
        return selectorsPassed;
    }

    @Override
    public @Nullable ParsedPacket outer() {
        return tunnels == null || tunnelDepth == 0 ? null : tunnels.layers[tunnelDepth - 1];
    }

    @Override
    public long tunnelId() {
        return tunnels == null || tunnelDepth == 0 ? 0 : tunnels.ids[tunnelDepth - 1];
    }

    @Override
    public byte[] octets() {
        if (octets.length == 0) {
            throw new IllegalStateException("the packet's octets were not kept. Call readsPayload() on the setup.");
        }
        return octets;
    }

    @Override
    public int linkType() {
        return linkType;
    }

    @Override
    public long sourceMac() {
        return mac(octets(), sourceMacAt);
    }

    @Override
    public long destinationMac() {
        return mac(octets(), destinationMacAt);
    }

    private long mac(byte[] frame, int at) {
        return at < 0 ? NO_MAC : Octets.unsigned(frame, at - frameOffset, MAC);
    }

    @Override
    public int ipOffset() {
        return ipOffset;
    }

    @Override
    public int transportOffset() {
        return transportOffset;
    }

    @Override
    public int payloadOffset() {
        return payloadOffset;
    }

    @Override
    public int end() {
        return end;
    }
}
