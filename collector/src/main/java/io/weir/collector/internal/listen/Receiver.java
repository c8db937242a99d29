package io.weir.collector.internal.listen;

import io.weir.api.internal.Failures;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.OptionalLong;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A bound socket, and the threads that put its messages in the inbox. */
public abstract class Receiver {
    /** How long a socket must be silent for a receiver to look whether it should stop. */
    static final int QUIET_MILLIS = 200;

    final Inbox inbox;

    Receiver(Inbox inbox) {
        this.inbox = inbox;
    }

    public static Receiver bind(ListenAddress url, @Nullable SSLContext context, int maxConnections, Inbox inbox)
            throws IOException {
        if (context != null && !url.scheme().equals("tls")) {
            throw new IllegalArgumentException("an SSLContext needs a tls:// URL, not " + url.withPort(url.port()));
        }
        TlsAcceptor tls = url.scheme().equals("tls") ? new TlsAcceptor(url, context) : null;
        try {
            return url.isUdp()
                    ? new UdpReceiver(url.resolve(), inbox)
                    : new TcpReceiver(url.resolve(), tls, maxConnections, inbox);
        } catch (IOException e) {
            throw new IOException("cannot listen on " + url.withPort(url.port()) + ": " + explain(e), e);
        }
    }

    private static String explain(IOException failure) {
        String reason = Failures.reason(failure);
        if (failure instanceof UnknownHostException || reason.contains("assign")) {
            return "that is no address of this machine; leave the host out to listen on all of them";
        }
        if (reason.contains("in use")) {
            return "the port is in use; stop the other collector, or choose another port";
        }
        return reason.contains("denied") ? "permission denied; choose a port above 1023" : reason;
    }

    public abstract InetSocketAddress address();

    /** The datagrams for which the socket had no room, if the system tells. */
    public OptionalLong droppedDatagrams() {
        return OptionalLong.empty();
    }

    /** Closes every socket, which ends the threads. */
    public abstract void close();

    /** Returns once the inbox is stopping and all that had arrived is in it. */
    abstract void receive() throws IOException, InterruptedException;

    public final void start() {
        spawn("weir-listen", () -> {
            try {
                receive();
            } catch (IOException | InterruptedException e) {
                inbox.fail(new IOException(
                        "cannot receive on port " + address().getPort() + ": " + Failures.reason(e), e));
            } finally {
                inbox.finish();
            }
        });
    }

    static void spawn(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
    }

    /** Unlike an orderly close, a reset tells the exporter that what it has sent was not read. */
    static void reset(Socket socket) {
        closeQuietly(() -> socket.setSoLinger(true, 0));
        closeQuietly(socket);
    }

    static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            System.getLogger("io.weir.collector").log(System.Logger.Level.DEBUG, "cannot close a socket", e);
        }
    }
}
