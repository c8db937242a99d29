package io.weir.metering.source;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import io.weir.metering.internal.capture.system.Libc;
import io.weir.testing.Await;
import io.weir.testing.Namespace;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Moves the calling thread into a network namespace of its own until it is closed. Its ports are veth pairs whose far
 * ends lie in a second namespace, under the same names.
 */
final class Lab implements AutoCloseable {
    private static final int AF_PACKET = 17;
    private static final int SOCK_RAW = 3;

    final Namespace near = new Namespace();
    final Namespace far = new Namespace();

    private final Calls calls = Native.load("c", Calls.class);
    private final int home = calls.open("/proc/thread-self/ns/net", Libc.SOCK_CLOEXEC);
    private final List<Integer> descriptors = new ArrayList<>(List.of(home));
    private final Map<String, Integer> sockets = new HashMap<>();

    interface Calls extends Library {
        int open(String path, int flags);

        int setns(int descriptor, int type);

        NativeLong write(int descriptor, byte[] octets, NativeLong length);
    }

    Lab() {
        enter(near);
    }

    /** Adds ports. */
    void link(String... ports) {
        for (String port : ports) {
            near.link(port, far, port);
            awaitCarrier(port);
        }
    }

    /** Until then, the kernel throws away what is sent. */
    void awaitCarrier(String port) {
        for (Namespace side : List.of(near, far)) {
            Await.until(
                    port + " to be up",
                    () -> side.shell("ip -o link show " + port).contains("state UP"));
        }
        sockets.clear(); // A socket fails its first call after its interface was down.
    }

    int index(String port) {
        return Integer.parseInt(
                near.shell("cat /sys/class/net/" + port + "/ifindex").strip());
    }

    /** Makes frames arrive at a port. */
    void receive(String port, int copies, String frame) {
        write(far, port, copies, frame);
    }

    /** Makes frames leave through a port. */
    void send(String port, int copies, String frame) {
        write(near, port, copies, frame);
    }

    /** Makes a packet arrive at a new interface that has no link header. */
    Runnable tunnel(String name, String packet) {
        near.shell("ip tuntap add " + name + " mode tun; ip link set " + name + " up");
        int tun = calls.open("/dev/net/tun", 2 | Libc.SOCK_CLOEXEC);
        descriptors.add(tun);
        byte[] request = new byte[40];
        ByteBuffer.wrap(request)
                .order(ByteOrder.nativeOrder())
                .put(Native.toByteArray(name))
                .putShort(16, (short) 0x1001); // IFF_TUN | IFF_NO_PI
        assertThat(Libc.ioctl(tun, new NativeLong(0x400454ca), request)).isZero(); // TUNSETIFF
        return () -> write(tun, 1, packet);
    }

    private void write(Namespace side, String port, int copies, String frame) {
        write(sockets.computeIfAbsent(side.name() + "/" + port, key -> socket(side, port)), copies, frame);
    }

    private void write(int descriptor, int copies, String frame) {
        byte[] octets = Packets.octets(frame);
        NativeLong length = new NativeLong(octets.length);
        for (int i = 0; i < copies; i++) {
            if (!calls.write(descriptor, octets, length).equals(length)) {
                throw new AssertionError("cannot send: errno " + Native.getLastError());
            }
        }
    }

    private int socket(Namespace side, String port) {
        enter(side);
        int socket = Libc.socket(AF_PACKET, SOCK_RAW | Libc.SOCK_CLOEXEC, 0);
        descriptors.add(socket);
        byte[] address = new byte[20];
        ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort((short) AF_PACKET)
                .putInt(4, Libc.ifNametoindex(port));
        assertThat(Libc.bind(socket, address, address.length)).isZero();
        enter(near);
        return socket;
    }

    private void enter(Namespace namespace) {
        int descriptor = calls.open("/run/netns/" + namespace.name(), Libc.SOCK_CLOEXEC);
        assertThat(calls.setns(descriptor, 0)).isZero();
        Libc.close(descriptor);
    }

    @Override
    public void close() {
        assertThat(calls.setns(home, 0)).isZero();
        descriptors.forEach(Libc::close);
        near.close();
        far.close();
    }
}
