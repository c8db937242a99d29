package io.weir.cli.exports;

import io.weir.collector.IpfixReader;
import io.weir.metering.Direction;
import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.Packet;
import io.weir.metering.internal.extension.tunnels.TunnelsExtension;
import io.weir.metering.internal.parse.PacketParser;
import io.weir.metering.internal.parse.ParsedPacket;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Takes the UDP datagrams and TCP streams that hold exports out of frames, and gives them to a reader. */
final class ExportTraffic implements FrameHandler, CapturedStream.Listener {
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int SCTP = 132;
    private static final int FIN = 1;
    private static final int SYN = 2;
    private static final int UDP_HEADER = 8;

    /** Enough for the headers of tunnels. */
    private static final int PARSED_OCTETS = 1024;

    /** A capture is the next of a rotated series if it begins within this time of its end. */
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(5);

    private final PacketParser parser = new PacketParser(PARSED_OCTETS, List.of(TunnelsExtension.decapsulator()));
    private final ParsedPacket packet = new ParsedPacket();
    private final Endpoints key = new Endpoints();
    private final Omissions omissions;
    private final Defragmenter fragments = new Defragmenter(this::read);
    private final CapturedSessions sessions;
    private final CapturedStreams streams;
    private byte[] payload = new byte[1 << 16];
    private String name = "";
    private boolean atFirstFrame;
    private boolean foundExports;
    private long beganNanos;
    private long nowNanos;

    ExportTraffic(IpfixReader reader, Omissions omissions) {
        this.omissions = omissions;
        sessions = new CapturedSessions(reader, omissions);
        streams = new CapturedStreams(this, sessions::end);
    }

    void beginCapture(String name) {
        this.name = name;
        atFirstFrame = true;
    }

    /** @throws IOException if there were no exports in it, nor in a capture that it continues */
    void endCapture() throws IOException {
        if (!foundExports) {
            stopWaiting();
        }
        omissions.endCapture(name, foundExports);
    }

    /** @throws IOException if some exports were there only in part */
    void finish() throws IOException {
        stopWaiting();
        sessions.endAll();
        omissions.requireNone();
    }

    /** Hands on what waits for a fragment or a segment. */
    private void stopWaiting() {
        fragments.giveUpAll();
        streams.endAll();
    }

    @Override
    public void onFrame(Frame frame) {
        if (atFirstFrame) {
            begin(frame.timeNanos());
        }
        nowNanos = frame.timeNanos();
        fragments.expire(nowNanos);
        read(frame);
    }

    /** Captures of the same time are of different places, where the same address may be another exporter. */
    private void begin(long timeNanos) {
        boolean overlaps = timeNanos == beganNanos || (timeNanos > beganNanos && timeNanos < nowNanos);
        if (overlaps || timeNanos < nowNanos || timeNanos - nowNanos > LONGEST_PAUSE_NANOS) {
            stopWaiting();
            foundExports = false;
        }
        if (overlaps) {
            sessions.endAll();
        }
        beganNanos = timeNanos;
        atFirstFrame = false;
    }

    private void read(Frame frame) {
        if (parser.parse(frame, packet) != PacketParser.PARSED) {
            return;
        }
        Packet outermostFragment = null;
        for (Packet layer = packet; layer != null; layer = layer.outer()) {
            outermostFragment = layer.isFragment() ? layer : outermostFragment;
        }
        int protocol = packet.protocol();
        if (outermostFragment != null) {
            fragments.add(frame, outermostFragment);
        } else if (protocol == SCTP && packet.destinationPort() == Recognition.IPFIX_PORT) {
            omissions.foreign("SCTP to the IPFIX port; export over UDP or TCP");
        } else if ((protocol == UDP || protocol == TCP) && packet.payloadOffset() <= packet.end()) {
            readPayload(frame);
        }
    }

    private void readPayload(Frame frame) {
        int header = frame.offset() + packet.transportOffset();
        int length = packet.ipOffset() + packet.length() - packet.payloadOffset();
        if (packet.protocol() == UDP) {
            int stated = frame.buffer().getChar(header + 4) - UDP_HEADER;
            length = stated < 0 ? length : stated;
        }
        int captured = Math.min(length, frame.capturedLength() - packet.payloadOffset());
        if (captured > payload.length) {
            payload = new byte[captured];
        }
        frame.buffer().get(frame.offset() + packet.payloadOffset(), payload, 0, captured);
        key.of(packet);
        // The types of record in TLS and DTLS.
        if (key.destinationPort() == Recognition.SECURE_IPFIX_PORT && captured > 0 && (payload[0] & 0xfc) == 0x14) {
            omissions.foreign("TLS or DTLS to the IPFIX port; receive encrypted exports with weir collect");
        }
        if (packet.protocol() == UDP) {
            readDatagram(captured, length);
        } else if (length > 0 || (packet.tcpControlBits() & (SYN | FIN)) != 0) {
            boolean syn = (packet.tcpControlBits() & SYN) != 0;
            streams.add(key, frame.buffer().getInt(header + 4), syn, payload, captured, length);
        }
    }

    private void readDatagram(int captured, int length) {
        String foreign = Recognition.foreignExport(payload, captured, length);
        if (foreign != null) {
            omissions.foreign(foreign);
        } else if (sessions.knows(key) || Recognition.isExport(payload, captured, length, key.destinationPort())) {
            foundExports = true;
            if (captured < length) {
                omissions.cutDatagrams++;
            } else {
                sessions.readDatagram(key, payload, length, place(), nowNanos / 1_000_000);
            }
        }
    }

    /** The interface, direction and VLAN on which the packet was seen. */
    private long place() {
        int leaving = packet.direction() == Direction.EGRESS ? 1 << 16 : 0;
        return (long) packet.interfaceIndex() << 32 | leaving | (char) packet.vlanId();
    }

    @Override
    public void onMessage(Endpoints stream, byte[] array, int start, int end) {
        foundExports = true;
        sessions.readMessage(stream, array, start, end, nowNanos / 1_000_000);
    }

    @Override
    public void onSkipped(long octets) {
        foundExports = true;
        omissions.skippedOctets += octets;
    }
}
