package io.weir.metering.internal.capture.synthetic;

import static io.weir.metering.internal.capture.synthetic.PacketWriter.DOCUMENTATION_PREFIX;
import static io.weir.metering.internal.capture.synthetic.PacketWriter.ICMP;
import static io.weir.metering.internal.capture.synthetic.PacketWriter.ICMPV6;
import static io.weir.metering.internal.capture.synthetic.PacketWriter.TCP;
import static io.weir.metering.internal.capture.synthetic.PacketWriter.UDP;

import io.weir.metering.Direction;
import io.weir.metering.Frame;

/** Conversations between clients behind the access ports and servers behind the uplinks. When one ends, another starts. */
public final class MixedTraffic extends Traffic {
    private static final int SPEEDS = 12;
    private static final int ACCESS_PORTS = 8;
    private static final int FIN = 0x01;
    private static final int SYN = 0x02;
    private static final int PSH = 0x08;
    private static final int ACK = 0x10;
    private static final int[] TCP_PORTS = {443, 443, 443, 443, 80, 80, 22, 25};
    private static final int[] UDP_PORTS = {443, 443, 5004, 27015};
    private static final int[] PAYLOADS = {32, 100, 536, 1400};

    private final Conversation[] conversations = new Conversation[1 << SPEEDS];

    private static final class Conversation {
        int protocol;
        boolean ipv6;
        int vlan;
        int label;
        int client;
        int server;
        int clientPort;
        int serverPort;
        int access;
        int uplink;
        int packets;
        int sent;
        int clientSequence;
        int serverSequence;
    }

    public MixedTraffic(long seed) {
        super(seed, 100_000);
        for (int i = 0; i < conversations.length; i++) {
            conversations[i] = new Conversation();
        }
    }

    @Override
    void write(Frame frame) {
        // Each power of two of the slots gets the same share of packets, so a few are fast and most are slow.
        int slots = 1 << below(SPEEDS);
        Conversation talk = conversations[slots + below(slots)];
        if (talk.sent == talk.packets) {
            begin(talk);
        }
        int number = talk.sent++;
        boolean reply = (number & 1) == 1;
        int flags = talk.protocol == TCP ? flags(number, talk.packets) : PSH;
        int payload = (flags & PSH) == 0 ? 0 : PAYLOADS[below(reply ? 4 : 2)];
        int ingress = reply ? talk.uplink : talk.access;

        packet.ethernet(ingress);
        writeNetwork(talk, reply, (talk.protocol == TCP ? 20 : 8) + payload);
        writeTransport(talk, reply, flags, payload);
        packet.payload(payload, random(), frame)
                .observedOn(ingress, Direction.INGRESS)
                .forwardedTo(reply ? talk.access : talk.uplink);
    }

    private void begin(Conversation talk) {
        int kind = below(100);
        talk.ipv6 = below(5) == 0;
        talk.protocol = kind < 72 ? TCP : kind < 97 ? UDP : talk.ipv6 ? ICMPV6 : ICMP;
        talk.vlan = below(8) == 0 ? 100 + below(16) : 0;
        talk.label = below(32) == 0 ? 1000 + below(16) : 0;
        talk.client = 0x0a00_0000 | (1 + below(0xfffe)); // 10.0.0.0/16
        talk.server = 0xc612_0000 | (1 + below(1 << below(13))); // 198.18.0.0/15 (RFC 2544)
        talk.clientPort = 32768 + below(28000);
        talk.serverPort = talk.protocol == TCP ? TCP_PORTS[below(8)] : UDP_PORTS[below(4)];
        talk.access = 1 + (talk.client & 0xffff) % ACCESS_PORTS;
        talk.uplink = 1 + ACCESS_PORTS + (talk.server & 0xffff) % (PORTS - ACCESS_PORTS);
        // A Pareto tail. TCP gets an odd number, so that the client has the last word.
        int exchanges = 20_000 / (1 + below(20_000));
        talk.packets = 2 * exchanges + (talk.protocol == TCP ? 7 : 0);
        talk.sent = 0;
        talk.clientSequence = (int) random();
        talk.serverSequence = (int) random();
    }

    private static int flags(int number, int packets) {
        if (number < 2) {
            return number == 0 ? SYN : SYN | ACK;
        }
        if (number == 2 || number == packets - 1) {
            return ACK;
        }
        return number >= packets - 3 ? FIN | ACK : PSH | ACK;
    }

    private void writeNetwork(Conversation talk, boolean reply, int length) {
        if (talk.vlan != 0) {
            packet.vlan(talk.vlan);
        }
        if (talk.label != 0) {
            packet.mpls(16_000 + talk.uplink, talk.label);
        }
        int source = reply ? talk.server : talk.client;
        int destination = reply ? talk.client : talk.server;
        if (talk.ipv6) {
            packet.ipv6(talk.protocol, length)
                    .address(DOCUMENTATION_PREFIX | (source >>> 24), source & 0xffff)
                    .address(DOCUMENTATION_PREFIX | (destination >>> 24), destination & 0xffff);
        } else {
            packet.ipv4(source, destination, talk.protocol, length, talk.sent);
        }
    }

    private void writeTransport(Conversation talk, boolean reply, int flags, int payload) {
        int source = reply ? talk.serverPort : talk.clientPort;
        int destination = reply ? talk.clientPort : talk.serverPort;
        int advance = (flags & (SYN | FIN)) == 0 ? payload : 1;
        if (talk.protocol == UDP) {
            packet.udp(source, destination, payload);
        } else if (talk.protocol != TCP) {
            int type = talk.ipv6 ? (reply ? 129 : 128) : (reply ? 0 : 8);
            packet.echo(type, talk.clientPort, (talk.sent + 1) / 2);
        } else if (reply) {
            packet.tcp(source, destination, talk.serverSequence, talk.clientSequence, flags);
            talk.serverSequence += advance;
        } else {
            packet.tcp(source, destination, talk.clientSequence, flags == SYN ? 0 : talk.serverSequence, flags);
            talk.clientSequence += advance;
        }
    }
}
