package io.weir.metering.internal.capture.live;

import io.weir.metering.Direction;
import io.weir.metering.FrameHandler;
import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.capture.bpf.BpfCompiler;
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

    private final List<PcapPort> ports = new ArrayList<>();

    /** Null outside Linux, where an idle capture naps instead. */
    private @Nullable PollSet arrivals;

    private long ended = Long.MAX_VALUE;
    private long drops;
    private boolean warnedOfReopening;

    private PcapTap(TapSettings settings, List<PcapPort> ports, long opened) {
        super(settings, true);
        add(ports, opened);
    }

    private void add(List<PcapPort> more, long opened) {
        for (PcapPort port : more) {
            port.newDrops();
        }
        long began = now();
        for (PcapPort port : more) {
            port.begin(opened, began);
        }
        ports.addAll(more);
        watchPorts();
    }

    private void watchPorts() {
        List<PacketSocket> sockets = new ArrayList<>();
        for (int i = 0; Jna.isLinux() && i < ports.size(); i++) {
            sockets.add(ports.get(i).socket());
        }
        arrivals = Jna.isLinux() ? new PollSet(sockets) : null;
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

    /** A handle dies with its interface, so the new interface gets new ones. */
    @Override
    void follow(List<Device> present, boolean changed) throws IOException {
        for (int i = ports.size() - 1; i >= 0; i--) {
            PcapPort port = ports.get(i);
            port.fetch();
            if (port.isOrphaned && !port.isWaiting) {
                drops += port.newDrops();
                ports.remove(i).close();
                watchPorts();
            } else if (!port.isOrphaned && (port.socket().isOrphaned() || !isAmong(present, port.index))) {
                port.isOrphaned = true;
                port.socket().filter(BpfCompiler.nothing()); // One that has only lost its name to another still works.
            }
        }
        for (int i = 0; i < present.size(); i++) {
            Device device = isObserved(present.get(i).index())
                    ? null
                    : Presence.upWithIndex(present.get(i).index());
            if (device != null) {
                reopen(device);
            }
        }
    }

    private static boolean isAmong(List<Device> devices, int index) {
        for (int i = 0; i < devices.size(); i++) {
            if (devices.get(i).index() == index) {
                return true;
            }
        }
        return false;
    }

    private boolean isObserved(int index) {
        for (int i = 0; i < ports.size(); i++) {
            if (ports.get(i).index == index && !ports.get(i).isOrphaned) {
                return true;
            }
        }
        return false;
    }

    private void reopen(Device device) {
        long opened = now();
        List<PcapPort> more = new ArrayList<>();
        try {
            openDevice(device, settings, more);
            add(more, opened);
        } catch (IOException e) {
            more.forEach(PcapPort::close);
            if (!warnedOfReopening) {
                warnedOfReopening = true;
                Warnings.warn(e.getMessage() + "; trying again");
            }
        }
    }

    @Override
    int read(FrameHandler handler, int waitMillis) throws IOException {
        long now = System.currentTimeMillis() * MILLISECOND;
        for (int i = 0; i < ports.size(); i++) {
            ports.get(i).fetch();
        }
        boolean any = settings.devices().isEmpty();
        int count = 0;
        for (PcapPort next; count < BATCH && (next = due(now)) != null; count++) {
            if (any) {
                names.announce(next.frame.interfaceIndex(), handler);
            }
            next.isWaiting = false;
            handler.onFrame(next.frame);
            next.fetch();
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
        for (int i = 0; i < ports.size(); i++) {
            holding |= ports.get(i).isWaiting || ports.get(i).isOrphaned;
        }
        if (holding || arrivals == null) {
            LockSupport.parkNanos(Math.min(millis, NAP_MILLIS) * MILLISECOND);
        } else {
            arrivals.await(millis);
        }
    }

    /** The port with the earliest frame if none can come before that any more, or null. */
    private @Nullable PcapPort due(long now) {
        PcapPort earliest = null;
        long time = Long.MAX_VALUE;
        boolean allWaiting = true;
        for (int i = 0; i < ports.size(); i++) {
            PcapPort port = ports.get(i);
            allWaiting &= port.isWaiting;
            if (port.isWaiting && port.frame.timeNanos() < time) {
                earliest = port;
                time = port.frame.timeNanos();
            }
        }
        boolean clockWasSetBack = time > now + 1000 * MILLISECOND;
        return time <= ended && (allWaiting || time <= now - HOLD_NANOS || clockWasSetBack) ? earliest : null;
    }

    @Override
    void shut() {
        countDrops();
        ended = now();
    }

    @Override
    long countDrops() {
        for (int i = 0; i < ports.size() && ended == Long.MAX_VALUE; i++) {
            drops += ports.get(i).newDrops();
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
