package io.weir.metering.internal.capture.live;

import io.weir.metering.Direction;
import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.internal.capture.bpf.SocketFilter;
import io.weir.metering.internal.capture.system.Device;
import io.weir.metering.internal.capture.system.Jna;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Capture through libpcap. It tells no frame's direction, so each interface gets a handle for either way, and the
 * handles' frames are merged by their times.
 */
public final class PcapTap extends Tap {
    private static final long MILLISECOND = 1_000_000;

    /** A frame waits this long for earlier ones of other handles. The kernel may take two timeouts to give them up. */
    private static final long HOLD_NANOS = 3 * PcapPort.TIMEOUT_MILLIS * MILLISECOND;

    private static final int NAP_MILLIS = 20;
    private static final int BATCH = 4096;

    private final PcapPort[] ports;
    private final boolean[] waiting;

    /** Null outside Linux, where an idle capture naps instead. */
    private final @Nullable PollSet arrivals;

    private final long opened;
    private final long began;
    private long ended = Long.MAX_VALUE;
    private long drops;

    private PcapTap(TapSettings settings, List<PcapPort> ports, long opened) {
        super(settings);
        this.ports = ports.toArray(new PcapPort[0]);
        this.opened = opened;
        waiting = new boolean[ports.size()];
        List<PacketSocket> sockets = new ArrayList<>();
        for (PcapPort port : ports) {
            port.newDrops();
            if (Jna.isLinux()) {
                sockets.add(port.socket());
            }
        }
        arrivals = sockets.isEmpty() ? null : new PollSet(sockets);
        began = now();
    }

    public static Tap open(TapSettings settings) throws IOException {
        long opened = now();
        List<PcapPort> ports = new ArrayList<>();
        try {
            if (settings.devices().isEmpty()) {
                ports.add(new PcapPort(TapSettings.ANY, 0, settings));
                filterInLibpcap(ports, settings);
            }
            for (Device device : settings.devices()) {
                openDevice(device, settings, ports);
            }
            return new PcapTap(settings, ports, opened);
        } catch (IOException | RuntimeException e) {
            for (PcapPort port : ports) {
                port.close();
            }
            throw e;
        }
    }

    private static void openDevice(Device device, TapSettings settings, List<PcapPort> ports) throws IOException {
        int first = ports.size();
        PcapPort in = new PcapPort(device.name(), device.index(), settings);
        ports.add(in);
        // Systems differ on which way loopback frames go. On Linux they all come in.
        if ((Jna.isLinux() || !device.loopback()) && in.restrictTo(Direction.INGRESS) && !device.loopback()) {
            ports.add(new PcapPort(device.name(), device.index(), settings));
            if (!ports.get(first + 1).restrictTo(Direction.EGRESS)) {
                throw new IOException("cannot capture what " + device.name() + " sends; update libpcap");
            }
        }
        if (!Jna.isLinux()) {
            filterInLibpcap(ports.subList(first, ports.size()), settings);
            return;
        }
        // libpcap would sort out directions only after the buffer, where frames of both would take room and be dropped.
        SocketFilter filter = new SocketFilter(List.of(device), settings.snapLength(), settings.filter());
        for (int i = first; i < ports.size(); i++) {
            ports.get(i).socket().filter(filter.program(i == first ? Direction.INGRESS : Direction.EGRESS));
        }
    }

    private static void filterInLibpcap(List<PcapPort> ports, TapSettings settings) throws IOException {
        if (settings.filter() != null) {
            for (PcapPort port : ports) {
                port.filter(settings.filter().expression());
            }
        }
    }

    @Override
    int read(FrameHandler handler, int waitMillis) throws IOException {
        long now = System.currentTimeMillis() * MILLISECOND;
        for (int i = 0; i < ports.length; i++) {
            waiting[i] = waiting[i] || fetch(ports[i]);
        }
        boolean any = settings.devices().isEmpty();
        int count = 0;
        for (int next; count < BATCH && (next = due(now)) >= 0; count++) {
            Frame frame = ports[next].frame;
            if (any) {
                names.announce(frame.interfaceIndex(), handler);
            }
            waiting[next] = false;
            handler.onFrame(frame);
            waiting[next] = fetch(ports[next]);
        }
        if (count == 0) {
            if (now - HOLD_NANOS > ended) {
                return END;
            }
            await(waitMillis);
        }
        return count;
    }

    private void await(int millis) throws IOException {
        boolean holding = ended != Long.MAX_VALUE;
        for (boolean frameWaits : waiting) {
            holding |= frameWaits;
        }
        if (holding || arrivals == null) {
            LockSupport.parkNanos(Math.min(millis, NAP_MILLIS) * MILLISECOND);
        } else {
            arrivals.await(millis);
        }
    }

    /** Passes over what came while the handles were being set up, and had no filter. */
    private boolean fetch(PcapPort port) throws IOException {
        while (port.next()) {
            long time = port.frame.timeNanos();
            if (time >= began || time < opened) {
                return true;
            }
        }
        return false;
    }

    /** The port with the earliest frame if none can come before that any more, or -1. */
    private int due(long now) {
        int earliest = -1;
        long time = Long.MAX_VALUE;
        boolean allWaiting = true;
        for (int i = 0; i < ports.length; i++) {
            allWaiting &= waiting[i];
            if (waiting[i] && ports[i].frame.timeNanos() < time) {
                earliest = i;
                time = ports[i].frame.timeNanos();
            }
        }
        boolean clockWasSetBack = time > now + 1000 * MILLISECOND;
        return time <= ended && (allWaiting || time <= now - HOLD_NANOS || clockWasSetBack) ? earliest : -1;
    }

    @Override
    void shut() {
        countDrops();
        ended = now();
    }

    @Override
    long countDrops() {
        for (int i = 0; i < ports.length && ended == Long.MAX_VALUE; i++) {
            drops += ports[i].newDrops();
        }
        return drops;
    }

    @Override
    void release() {
        for (PcapPort port : ports) {
            port.close();
        }
    }

    /** In whole microseconds, which is all that some systems' frames have. */
    private static long now() {
        return ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()) * 1000;
    }
}
