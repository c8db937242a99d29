package io.weir.metering.internal.capture.live;

import io.weir.metering.internal.capture.system.Libc;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;

/** Waits for frames on some packet sockets, without allocating. */
final class PollSet {
    private static final int POLLIN = 1;
    private static final int POLLERR = 8;

    /** In a struct pollfd, the wanted events and those that happened are the halves of the second word. */
    private static final int WANTED_SHIFT = ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN) ? 0 : 16;

    private final List<PacketSocket> sockets;
    private final int[] requests;

    PollSet(List<PacketSocket> sockets) {
        this.sockets = sockets;
        requests = new int[2 * sockets.size()];
        for (int i = 0; i < sockets.size(); i++) {
            requests[2 * i] = sockets.get(i).descriptor();
            requests[2 * i + 1] = POLLIN << WANTED_SHIFT;
        }
    }

    /** Returns once a ring may have a block ready, or the time is up. */
    void await(int millis) throws IOException {
        if (Libc.poll(requests, sockets.size(), millis) < 0 && Libc.errno() != Libc.EINTR) {
            throw Libc.failure("wait for frames");
        }
        for (int i = 0; i < sockets.size(); i++) {
            if (((requests[2 * i + 1] >>> (16 - WANTED_SHIFT)) & POLLERR) != 0) {
                sockets.get(i).clearError(); // The interface went down. Until that is read, poll would not wait.
            }
        }
    }
}
