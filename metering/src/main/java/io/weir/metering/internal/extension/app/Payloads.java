package io.weir.metering.internal.extension.app;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.StateField;
import io.weir.metering.internal.extension.Segments;

/** Has each payload read. Over TCP, DNS is known by its ports, and TLS and HTTP by their looks. */
final class Payloads {
    private static final int UDP = 17;

    private final Dns dns;
    private final TlsHellos tls;
    private final Http http;
    private final FragmentTrail trail;
    private final Datagrams datagrams;
    private final Stream stream;

    /** For TCP, the SYN's sequence number above the state of HTTP. For QUIC, its version. */
    private final StateField connection;

    Payloads(ExtensionSetup setup, Listing listing) {
        dns = new Dns(listing);
        tls = new TlsHellos(listing);
        http = new Http(listing);
        connection = setup.lastingField("connection", 64);
        stream = new Stream(setup, new Messages());
        trail = new FragmentTrail(setup);
        datagrams = new Datagrams(setup, dns, http, new Quic(setup, stream, connection), trail);
    }

    void read(Flow flow, Packet packet) {
        if (Segments.isSegment(packet)) {
            segment(flow, packet);
        } else if (packet.payloadOffset() < packet.end()) {
            if (packet.protocol() == UDP) {
                datagrams.read(flow, packet);
            } else if (packet.protocol() == Segments.TCP
                    && packet.isLaterFragment()
                    && trail.isContinuedBy(flow, packet)) {
                data(flow, packet, trail.position(flow), false);
            }
        }
    }

    /** Reads what still waits for octets that never came. */
    void finish(Flow flow) {
        datagrams.finish(flow);
        http.state = (int) connection.get(flow);
        stream.load(flow);
        stream.finish(flow);
        stream.store(flow);
    }

    private void segment(Flow flow, Packet packet) {
        int bits = packet.tcpControlBits();
        boolean syn = (bits & Segments.SYN) != 0;
        int offset = Segments.sequenceNumber(packet) + (syn ? 1 : 0);
        if (packet.isFragment()) {
            trail.begin(flow, packet, offset);
        }
        if ((syn || Segments.dataLength(packet) > 0) && (bits & Segments.RST) == 0) {
            data(flow, packet, offset, syn);
        }
    }

    private void data(Flow flow, Packet packet, int offset, boolean syn) {
        long state = connection.get(flow);
        int initial = (int) (state >>> 32);
        http.state = (int) state;
        stream.load(flow);
        if (syn && (offset != initial || offset == 0)) {
            initial = offset;
            stream.start(flow, offset);
        }
        int from = packet.payloadOffset();
        int captured = Math.max(0, packet.end() - from);
        stream.add(flow, offset, packet.octets(), from, from + captured);
        if (captured < Segments.dataLength(packet)) {
            stream.miss(flow, offset + captured, Segments.dataLength(packet) - captured);
        }
        stream.store(flow);
        connection.set(flow, ((long) initial << 32) | Integer.toUnsignedLong(http.state));
    }

    private final class Messages implements Stream.Reader {
        @Override
        public int read(Flow flow, byte[] octets, int from, int to, boolean last) {
            if (flow.protocol() == UDP) {
                return tls.readHello(flow, (int) connection.get(flow), octets, from, to, last);
            }
            int first = octets[from];
            if (http.state != Http.AT_MESSAGE) {
                return http.read(flow, octets, from, to, last);
            }
            int length = last ? Stream.UNKNOWN : ProxyHeader.length(octets, from, to);
            if (length != Stream.UNKNOWN) {
                return length;
            }
            if (first == TlsHellos.HANDSHAKE || first == TlsHellos.CHANGE_CIPHER_SPEC) {
                length = tls.readRecords(flow, octets, from, to, last);
            } else if (first < 'A' && Dns.usesPortOf(flow)) {
                // HTTP would skip the high octet of a length that looks like the end of a line.
                length = Stream.UNKNOWN;
            } else {
                length = http.read(flow, octets, from, to, last);
            }
            return length == Stream.UNKNOWN && Dns.usesPortOf(flow)
                    ? dns.readFromStream(flow, octets, from, to, last)
                    : length;
        }

        @Override
        public void restart() {
            http.state = Http.AT_MESSAGE;
        }
    }
}
