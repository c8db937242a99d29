package io.weir.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Passes datagrams between a client and a server on loopback, and loses some of the client's. */
final class LossyRelay implements AutoCloseable {
    private final InetAddress loopback = InetAddress.getLoopbackAddress();
    private final DatagramSocket socket = new DatagramSocket(0, loopback);
    private final AtomicInteger largest = new AtomicInteger();

    /** The lost datagrams are counted from 1. */
    LossyRelay(int serverPort, List<Integer> lost) throws IOException {
        new Thread(() -> relay(new InetSocketAddress(loopback, serverPort), lost)).start();
    }

    private void relay(SocketAddress server, List<Integer> lost) {
        SocketAddress client = null;
        int count = 0;
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
                socket.receive(packet);
                boolean fromServer = packet.getSocketAddress().equals(server);
                if (!fromServer) {
                    client = packet.getSocketAddress();
                    largest.accumulateAndGet(packet.getLength(), Math::max);
                }
                if (fromServer || !lost.contains(++count)) {
                    packet.setSocketAddress(fromServer ? client : server);
                    socket.send(packet);
                }
            }
        } catch (IOException e) {
            if (!socket.isClosed()) {
                throw new UncheckedIOException(e);
            }
        }
    }

    int port() {
        return socket.getLocalPort();
    }

    /** The longest datagram from the client so far. */
    int largest() {
        return largest.get();
    }

    @Override
    public void close() {
        socket.close();
    }
}
