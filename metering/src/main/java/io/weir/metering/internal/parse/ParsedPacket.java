package io.weir.metering.internal.parse;

import io.weir.api.internal.Octets;
import io.weir.metering.Decapsulator;
import io.weir.metering.Direction;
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

    private static final int MAC = 6;
    private static final byte[] NO_OCTETS = {};
    private static final int[] NO_INTS = {};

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
    public char tcpControlBits;
    public byte classOfService;
    public boolean selected = true;
    public byte selectorsPassed;

    /** Whether it had a Linux cooked header, so that stacked devices may each have shown it. */
    public boolean cooked;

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
    private int[] egressInterfaces = NO_INTS;
    private @Nullable Tunnels tunnels;

    /** The layers around the packet, outermost first. They are kept for the next packet in a tunnel. */
    private static final class Tunnels {
        final @Nullable ParsedPacket[] layers = new ParsedPacket[Decapsulator.Tunnel.MAX_DEPTH];
        final long[] ids = new long[layers.length];
    }

    /** Notes one more copy of this packet. */
    public void forwardedTo(int egressInterface) {
        if (egressCount == egressInterfaces.length) {
            egressInterfaces = Arrays.copyOf(egressInterfaces, Math.max(4, egressCount * 2));
        }
        egressInterfaces[egressCount++] = egressInterface;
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
        classOfService = from.classOfService;
        fragment = from.fragment;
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
        return fragment == LATER_FRAGMENT;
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
        return egressInterfaces[Objects.checkIndex(index, egressCount())];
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
