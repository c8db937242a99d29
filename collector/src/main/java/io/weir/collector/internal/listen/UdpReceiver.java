package io.weir.collector.internal.listen;

import io.weir.collector.internal.read.TransportSession;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.util.Arrays;

/** Empties a UDP socket as fast as it can. */
final class UdpReceiver extends Receiver {
    /** Linux grants at most net.core.rmem_max. */
    private static final int SOCKET_BUFFER = 16 << 20;

    private final DatagramSocket socket;
    private final InetSocketAddress address;

    UdpReceiver(InetSocketAddress wanted, Inbox inbox) throws IOException {
        super(inbox);
        socket = new DatagramSocket(wanted);
        address = (InetSocketAddress) socket.getLocalSocketAddress();
        socket.setSoTimeout(QUIET_MILLIS);
        growBuffer(SOCKET_BUFFER);
    }

    /** The BSDs refuse a size that is too large, where Linux cuts it down. */
    private void growBuffer(int size) throws IOException {
        try {
            socket.setReceiveBufferSize(size);
        } catch (IOException e) {
            if (size > socket.getReceiveBufferSize()) {
                growBuffer(size / 2);
            }
        }
    }

    @Override
    public InetSocketAddress address() {
        return address;
    }

    @Override
    void receive() throws IOException {
        byte[] buffer = new byte[TransportSession.MAX_MESSAGE];
        DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
        while (!inbox.isOverdue()) {
            try {
                socket.receive(packet);
                Peer peer = new Peer((InetSocketAddress) packet.getSocketAddress(), null);
                inbox.message(peer, Arrays.copyOf(buffer, packet.getLength()));
            } catch (SocketTimeoutException e) {
                if (inbox.isStopping()) {
                    return;
                }
            }
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
