package io.weir.metering.internal.parse;

import io.weir.metering.Decapsulator;
import io.weir.metering.Frame;
import io.weir.metering.KeyPart;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Turns frames into packets, on one thread. No content of a frame makes it throw. */
public final class PacketParser {
    public static final int PARSED = 0;
    public static final int NOT_IP = -1;
    public static final int MALFORMED = -2;

    /** The payload size that says that nobody reads a packet's octets. */
    public static final int NO_OCTETS = -1;

    /** What a packet in a tunnel keeps of the outer one's kind. */
    private static final long LINK_KIND = ~(Key.PORTS | Key.PROTOCOL | Key.IPV6);

    private final IpParser ip;
    private final boolean ignoresTags;
    private final int payloadOctets;
    private final Decapsulator[] decapsulators;
    private final Keeper keeper = new Keeper();
    private final Fingerprints fingerprints;
    private final boolean fingerprintsAll;

    /** @param payloadOctets how much to keep behind the transport header, or {@link #NO_OCTETS} */
    public PacketParser(int payloadOctets, List<Decapsulator> decapsulators) {
        this(payloadOctets, decapsulators, Set.of(), new Fingerprints(0, false), false);
    }

    /** @param fingerprintsAll whether every packet needs a fingerprint, and not only those from stacked interfaces */
    public PacketParser(
            int payloadOctets,
            List<Decapsulator> decapsulators,
            Set<KeyPart> ignored,
            Fingerprints fingerprints,
            boolean fingerprintsAll) {
        ip = new IpParser(ignored);
        ignoresTags = ignored.contains(KeyPart.VLAN);
        this.fingerprints = fingerprints;
        this.fingerprintsAll = fingerprintsAll;
        this.payloadOctets = decapsulators.isEmpty() ? payloadOctets : Math.max(0, payloadOctets);
        this.decapsulators = decapsulators.toArray(new Decapsulator[0]);
    }

    /** Fills in all but the packet's time, clock and number, and returns {@link #PARSED} or a {@link Skip} reason. */
    public int parse(Frame frame, ParsedPacket packet) {
        packet.kind = Key.of(frame.direction());
        packet.place = Integer.toUnsignedLong(frame.interfaceIndex());
        packet.tunnel = 0;
        packet.vlanTags = 0;
        packet.mplsDepth = 0;
        packet.tunnelDepth = 0;

        packet.linkType = frame.linkType();
        packet.frameOffset = frame.offset();
        packet.sourceMacAt = -1;
        packet.destinationMacAt = -1;
        packet.stacked = frame.stacked();
        packet.clearFate();
        packet.countedPackets = 0;
        if (frame.strippedVlan() >= 0) {
            EtherTypes.addTag(packet, frame.strippedVlan());
        }
        if (StatedHeaders.areIn(frame)) {
            StatedHeaders.fill(frame.buffer(), packet);
            packet.takeFate(frame);
            return PARSED;
        }
        ByteBuffer in = frame.buffer();
        int start = frame.offset();
        int end = start + frame.capturedLength();
        int wireEnd = start + frame.wireLength();
        long payload = Links.payload(in, frame.linkType(), start, end, wireEnd, packet);
        int at = EtherTypes.ipOffset(in, payload, end, wireEnd, packet);
        if (at < 0) {
            return at;
        }
        if (ignoresTags) {
            packet.tunnel = 0; // So far it holds only the tags beyond the second. The table leaves out the others.
        }
        if (!ip.parse(in, at, end, wireEnd, packet)) {
            return MALFORMED;
        }
        if (payloadOctets != NO_OCTETS) {
            keeper.keep(frame, packet);
        }
        if (fingerprintsAll || packet.mayRepeat()) {
            identify(frame, packet);
        }
        if (frame.egressCount() > 0 || frame.dropReason() != null) {
            packet.takeFate(frame);
        }
        return PARSED;
    }

    private void identify(Frame frame, ParsedPacket packet) {
        boolean kept = payloadOctets != NO_OCTETS;
        fingerprints.take(frame, kept ? frame.offset() : 0, kept ? keeper.capturedEnd : packet.end, packet);
        packet.sender = Links.sender(frame.buffer(), frame.linkType(), frame.offset());
    }

    /** Copies the octets that later stages read, and lets the decapsulators lead further into the frame. */
    private final class Keeper implements Decapsulator.Tunnel {
        private Frame frame = new Frame();
        private ParsedPacket packet = new ParsedPacket();
        private int copied;

        /** Where the captured part of the IP packet ends in the frame's buffer. */
        private int capturedEnd;

        void keep(Frame frame, ParsedPacket packet) {
            this.frame = frame;
            this.packet = packet;
            copied = 0;
            copy();
            // What one decapsulator has uncovered is shown to all the others, as their tunnels may nest in any order.
            for (int i = 0, left = decapsulators.length; left > 0; i = i + 1 == decapsulators.length ? 0 : i + 1) {
                int depth = packet.tunnelDepth;
                decapsulators[i].decapsulate(packet, this);
                left = (packet.tunnelDepth > depth ? decapsulators.length : left) - 1;
            }
        }

        @Override
        public boolean enter(int offset, int etherType, long tunnelId) {
            int origin = frame.offset();
            if (packet.tunnelDepth == MAX_DEPTH
                    || offset < packet.transportOffset
                    || offset >= capturedEnd - origin
                    || etherType <= EtherTypes.LLC) {
                return false;
            }
            int wireEnd = origin + packet.ipOffset + packet.length;
            ParsedPacket outer = packet.pushLayer(tunnelId);
            packet.kind &= LINK_KIND;
            packet.tunnel = KeyHash.chain(packet.tunnel, tunnelId);
            ByteBuffer in = frame.buffer();
            int at = EtherTypes.ipOffset(in, EtherTypes.next(etherType, origin + offset), capturedEnd, wireEnd, packet);
            if (at < 0 || !ip.parse(in, at, capturedEnd, wireEnd, packet)) {
                packet.copyHeaders(outer);
                return false;
            }
            for (ParsedPacket layer = outer; layer != null; layer = layer.outer()) {
                if (layer.isFragment()) {
                    // The rest travels in fragments of the outer packet, and counts there.
                    packet.length = Math.min(packet.length, wireEnd - at);
                }
            }
            copy();
            return true;
        }

        private void copy() {
            int origin = frame.offset();
            capturedEnd = packet.end;
            packet.ipOffset -= origin;
            packet.transportOffset -= origin;
            packet.payloadOffset -= origin;
            int end = Math.min(capturedEnd - origin, packet.payloadOffset + payloadOctets);
            packet.end = end;
            if (end > packet.octets.length) {
                packet.octets = Arrays.copyOf(packet.octets, Math.max(128, Integer.highestOneBit(end - 1) * 2));
            }
            if (end > copied) {
                frame.buffer().get(origin + copied, packet.octets, copied, end - copied);
                copied = end;
            }
        }
    }
}
