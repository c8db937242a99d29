package io.weir.metering.internal.extension.app;

import static io.weir.api.internal.Octets.u16;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;

/** Reads UDP datagrams: QUIC by its looks, SSDP by its port, DNS by either. It joins the fragments of one at a time. */
final class Datagrams {
    private static final int HEADER = 8;
    private static final int LENGTH = 4;
    private static final int SSDP_PORT = 1900;

    private final Dns dns;
    private final Http http;
    private final Quic quic;
    private final FragmentTrail trail;
    private final Reassembly fragments;

    Datagrams(ExtensionSetup setup, Dns dns, Http http, Quic quic, FragmentTrail trail) {
        this.dns = dns;
        this.http = http;
        this.quic = quic;
        this.trail = trail;
        fragments = new Reassembly(setup.lastingSeries());
    }

    /** Reads a packet of which some payload was captured. */
    void read(Flow flow, Packet packet) {
        byte[] octets = packet.octets();
        int payload = packet.payloadOffset();
        if (!packet.isFragment()) {
            read(flow, octets, payload - HEADER, packet.end());
        } else if (packet.isLaterFragment()) {
            if (trail.isContinuedBy(flow, packet)) {
                fragments.load(flow);
                if (!fragments.isEmpty()) {
                    join(flow, trail.position(flow), octets, payload, packet.end());
                }
            }
        } else if (Dns.usesPortOf(flow) || isSsdp(flow) || Quic.isLongHeader(octets, payload, packet.end())) {
            finish(flow);
            trail.begin(flow, packet, HEADER);
            join(flow, 0, octets, payload - HEADER, packet.end());
        }
    }

    /** Reads a datagram whose fragments did not all come. */
    void finish(Flow flow) {
        fragments.load(flow);
        if (!fragments.isEmpty()) {
            readJoined(flow);
            fragments.store(flow);
        }
    }

    private void join(Flow flow, int position, byte[] octets, int from, int to) {
        for (int at = from, taken = 1; at < to && taken > 0 && position >= 0; at += taken) {
            taken = fragments.add(position + (at - from), octets, at, to - at);
        }
        if (fragments.readable() >= u16(fragments.octets, LENGTH)) {
            readJoined(flow);
        }
        fragments.store(flow);
    }

    private void readJoined(Flow flow) {
        read(flow, fragments.octets, 0, fragments.readable());
        fragments.advance(Reassembly.WINDOW);
    }

    private void read(Flow flow, byte[] octets, int header, int end) {
        int from = header + HEADER;
        int stated = u16(octets, header + LENGTH) - HEADER;
        int length = stated < 0 ? end - from : stated;
        int to = Math.min(end, from + length);
        if (from == to || quic.read(flow, octets, from, to)) {
            return;
        }
        if (Dns.usesPortOf(flow) || dns.isRecognisable(octets, from, to)) {
            dns.read(flow, octets, from, to, length);
        } else if (isSsdp(flow)) {
            http.state = Http.AT_MESSAGE;
            http.read(flow, octets, from, to, true);
        }
    }

    private static boolean isSsdp(Flow flow) {
        return flow.sourcePort() == SSDP_PORT || flow.destinationPort() == SSDP_PORT;
    }
}
