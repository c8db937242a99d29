package io.weir.cli.chain;

import io.weir.testing.Await;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A TCP collector with outages. It never discards data of a session that it has let in, so that sums are exact. */
final class MoodyCollector implements AutoCloseable {
    enum Mood {
        READING,
        /** Neither accepts nor reads. */
        HUNG,
        /** Closes its sending side of each session, and reads to the end, as before a restart. */
        LEAVING,
        /** Resets each new session. */
        FULL
    }

    private record Peer(SocketChannel socket, ByteArrayOutputStream octets) {}

    private final ServerSocketChannel server = ServerSocketChannel.open();
    private final List<Peer> peers = new ArrayList<>();
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
    private Mood mood;

    MoodyCollector(Mood first) throws IOException {
        mood = first;
        server.setOption(StandardSocketOptions.SO_RCVBUF, 32 << 10);
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1024)
                .configureBlocking(false);
        Thread thread = new Thread(this::run, "moody collector");
        thread.setDaemon(true);
        thread.start();
    }

    int port() {
        return server.socket().getLocalPort();
    }

    /** Sessions that have waited for a hung collector are let in first, as they may hold data. */
    synchronized void become(Mood next) throws IOException {
        if (next == Mood.FULL && mood != Mood.FULL) {
            accept();
        }
        mood = next;
    }

    /** Reads on until every session has ended, and returns their octets. */
    List<byte[]> sessions() throws IOException {
        become(Mood.READING);
        Await.until("the sessions to end", this::hasReadAll);
        synchronized (this) {
            return peers.stream()
                    .map(peer -> wholeMessages(peer.octets.toByteArray()))
                    .toList();
        }
    }

    /** A session that was given up may end within a message, which the next one repeats. */
    static byte[] wholeMessages(byte[] session) {
        ByteBuffer octets = ByteBuffer.wrap(session);
        int end = 0;
        while (end + 4 <= session.length && end + octets.getChar(end + 2) <= session.length) {
            end += octets.getChar(end + 2);
        }
        return Arrays.copyOf(session, end);
    }

    private synchronized boolean hasReadAll() throws IOException {
        serve();
        return peers.stream().noneMatch(peer -> peer.socket.isOpen());
    }

    private void run() {
        try {
            while (server.isOpen()) {
                serve();
                LockSupport.parkNanos(5_000_000);
            }
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    private synchronized void serve() throws IOException {
        if (mood == Mood.HUNG || !server.isOpen()) {
            return;
        }
        accept();
        for (Peer peer : peers) {
            if (peer.socket.isOpen()) {
                read(peer);
            }
        }
    }

    private void accept() throws IOException {
        for (SocketChannel socket = server.accept(); socket != null; socket = server.accept()) {
            socket.configureBlocking(false);
            if (mood == Mood.FULL) {
                socket.setOption(StandardSocketOptions.SO_LINGER, 0).close();
            } else {
                peers.add(new Peer(socket, new ByteArrayOutputStream()));
            }
        }
    }

    private void read(Peer peer) throws IOException {
        if (mood == Mood.LEAVING) {
            peer.socket.shutdownOutput();
        }
        int length = peer.socket.read(buffer.clear());
        for (; length > 0; length = peer.socket.read(buffer.clear())) {
            peer.octets.write(buffer.array(), 0, length);
        }
        if (length < 0) {
            peer.socket.close();
        }
    }

    @Override
    public synchronized void close() throws IOException {
        server.close();
        for (Peer peer : peers) {
            peer.socket.close();
        }
    }
}
