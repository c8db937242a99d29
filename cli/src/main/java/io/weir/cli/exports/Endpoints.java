package io.weir.cli.exports;

import io.weir.metering.Packet;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The addresses, protocol and ports of one direction. One instance is refilled for look-ups; maps keep copies. */
final class Endpoints {
    private static final int SOURCE = 0;
    private static final int DESTINATION = 2;
    private static final int PROTOCOL = 4;
    private static final int PORTS = 5;

    private final long[] words = new long[6];

    Endpoints of(Packet packet) {
        return of(packet, packet.protocol(), (long) packet.sourcePort() << 16 | packet.destinationPort());
    }

    /** Fragments have an identification in place of the ports. */
    Endpoints of(Packet packet, int protocol, long ports) {
        words[SOURCE] = packet.sourceHigh();
        words[SOURCE + 1] = packet.sourceLow();
        words[DESTINATION] = packet.destinationHigh();
        words[DESTINATION + 1] = packet.destinationLow();
        words[PROTOCOL] = packet.isIpv6() ? ~protocol : protocol;
        words[PORTS] = ports;
        return this;
    }

    Endpoints copy() {
        Endpoints copy = new Endpoints();
        System.arraycopy(words, 0, copy.words, 0, words.length);
        return copy;
    }

    InetSocketAddress sender() {
        return new InetSocketAddress(address(SOURCE), (char) (words[PORTS] >> 16));
    }

    InetSocketAddress receiver() {
        return new InetSocketAddress(address(DESTINATION), destinationPort());
    }

    int destinationPort() {
        return (char) words[PORTS];
    }

    private InetAddress address(int at) {
        byte[] wide = ByteBuffer.allocate(16)
                .putLong(words[at])
                .putLong(words[at + 1])
                .array();
        try {
            return InetAddress.getByAddress(words[PROTOCOL] < 0 ? wide : Arrays.copyOfRange(wide, 12, 16));
        } catch (UnknownHostException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Endpoints that && Arrays.equals(words, that.words);
    }

    @Override
    public int hashCode() {
        long hash = 0;
        for (long word : words) {
            hash = Long.rotateLeft((hash ^ word) * 0x9e3779b97f4a7c15L, 32);
        }
        return (int) hash;
    }
}
