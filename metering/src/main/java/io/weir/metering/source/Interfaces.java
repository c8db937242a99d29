package io.weir.metering.source;

import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.capture.bpf.BpfCompiler;
import io.weir.metering.internal.capture.live.PcapTap;
import io.weir.metering.internal.capture.live.RingTap;
import io.weir.metering.internal.capture.live.Tap;
import io.weir.metering.internal.capture.live.TapSettings;
import io.weir.metering.internal.capture.system.Device;
import io.weir.metering.internal.capture.system.Jna;
import io.weir.metering.internal.capture.system.Libpcap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The frames that cross network interfaces, live, each with its ifIndex and direction. A loopback frame comes once, as
 * ingress. Capture goes on when an interface goes down and up, and when it is removed and made again under its name.
 *
 * <p>While the caller keeps up, a frame is handed over within about 100 ms. The skew between interfaces is bounded
 * even when it does not: {@link BackEnd#AFPACKET} has none, as all frames pass one queue, so that a frame precedes its
 * forwarded copies. {@link BackEnd#PCAP} merges them by time, and holds each back for up to 60 ms to do so.
 *
 * <p>One thread polls it. Any may stop it, close it, or ask for its drops.
 */
public final class Interfaces implements PacketSource {
    private static final int MAX_PARTS = 256;

    private final BackEnd backEnd;
    private final List<String> names;
    private volatile List<Tap> taps;
    private final long since = (System.currentTimeMillis() + 1) * 1_000_000;
    private boolean busy;

    /** How frames get from the system to Java. */
    public enum BackEnd {
        /** {@link #AFPACKET} on Linux, and {@link #PCAP} elsewhere. */
        AUTO,

        /** libpcap, on any system that has it. */
        PCAP,

        /** Linux's memory-mapped ring, with no copy or native call per frame. It needs libpcap only for a filter. */
        AFPACKET
    }

    /**
     * An interface as {@link #list} found it. Any thread may use it.
     *
     * @param index the system's ifIndex, as records give it
     * @param name what {@link #builder} takes
     * @param up whether it is switched on, as capture needs
     * @param loopback whether it leads back to this host
     */
    public record Description(int index, String name, boolean up, boolean loopback) {}

    private Interfaces(BackEnd backEnd, List<String> names, Tap tap) {
        this.backEnd = backEnd;
        this.names = names;
        taps = List.of(tap);
    }

    /** Prepares to capture on these interfaces. On Linux, {@code any} stands for all, present and future. */
    public static Builder builder(String... names) {
        return builder(List.of(names));
    }

    /** The same for a list. */
    public static Builder builder(List<String> names) {
        return new Builder(List.copyOf(names));
    }

    /** The system's interfaces. On Linux this needs neither rights nor libpcap. */
    public static List<Description> list() throws IOException {
        List<Description> list = new ArrayList<>();
        Jna.require();
        for (Device device : Device.all()) {
            list.add(new Description(device.index(), device.name(), device.up(), device.loopback()));
        }
        return List.copyOf(list);
    }

    /** The back end in use, which is never {@link BackEnd#AUTO}. */
    public BackEnd backEnd() {
        return backEnd;
    }

    /** The names of the observed interfaces, or just {@code any}. */
    public List<String> names() {
        return names;
    }

    @Override
    public int poll(FrameHandler handler) throws IOException {
        List<Tap> parts = taps;
        if (parts.size() == 1) {
            return parts.get(0).poll(handler);
        }
        int total = END;
        for (Tap part : parts) {
            int count = part.poll(handler, busy ? 0 : Math.max(1, Tap.WAIT_MILLIS / parts.size()));
            total = count == END ? total : Math.max(total, 0) + count;
        }
        busy = total > 0;
        return total;
    }

    /**
     * {@inheritDoc}
     *
     * <p>Only {@link BackEnd#AFPACKET} can. It divides by the two IP addresses, so fragments and forwarded copies stay
     * with their flow, and each part has a buffer of its own. Frames from before this call are all in the first part. A
     * second call with the same count gives the same parts.
     */
    @Override
    public List<PacketSource> fanOut(int count) throws IOException {
        if (count < 1 || count > MAX_PARTS) {
            throw new IllegalArgumentException("a capture can have 1 to " + MAX_PARTS + " parts, but not " + count);
        }
        if (count > 1 && taps.size() == 1) {
            taps = taps.get(0).divide(count);
        }
        return count > 1 && taps.size() == count ? List.copyOf(taps) : List.of(this);
    }

    @Override
    public boolean live() {
        return true;
    }

    @Override
    public void stop() throws IOException {
        for (Tap tap : taps) {
            tap.stop();
        }
    }

    @Override
    public long capturingSince() {
        return since;
    }

    @Override
    public long kernelDrops() {
        long sum = 0;
        for (Tap tap : taps) {
            sum += tap.kernelDrops();
        }
        return sum;
    }

    @Override
    public void close() {
        for (Tap tap : taps) {
            tap.close();
        }
    }

    /** The settings of a live capture. One thread uses it at a time. */
    public static final class Builder {
        private static final int MAX_SNAP_LENGTH = 262_144;
        private static final long MAX_BUFFER_SIZE = 1 << 30;

        private final List<String> names;
        private BackEnd backEnd = BackEnd.AUTO;
        private int snapLength = 65_535;
        private int bufferSize = 64 << 20;
        private boolean promiscuous = true;
        private @Nullable String filter;

        private Builder(List<String> names) {
            if (names.isEmpty()) {
                throw new IllegalArgumentException("name at least one interface, or any");
            }
            if (names.size() > 1 && names.contains(TapSettings.ANY)) {
                throw new IllegalArgumentException("any stands for all interfaces, so name no other beside it");
            }
            this.names = names;
        }

        /** Sets the back end. The default is {@link BackEnd#AUTO}. */
        public Builder backEnd(BackEnd backEnd) {
            this.backEnd = Objects.requireNonNull(backEnd, "backEnd");
            return this;
        }

        /**
         * Sets how many octets of a frame are kept; 0 means all. The default is 65,535. Octet counts do not depend on
         * it, and the buffer holds more frames when it is short.
         */
        public Builder snapLength(int octets) {
            if (octets < 0 || octets > MAX_SNAP_LENGTH) {
                throw new IllegalArgumentException(
                        "the snap length must be 0 to " + MAX_SNAP_LENGTH + " octets, but was " + octets);
            }
            snapLength = octets == 0 ? MAX_SNAP_LENGTH : octets;
            return this;
        }

        /** Sets the size of the kernel's buffer, which is rounded to whole blocks. The default is 64 MiB. */
        public Builder bufferSize(long octets) {
            if (octets < 1 || octets > MAX_BUFFER_SIZE) {
                throw new IllegalArgumentException(
                        "the capture buffer must have 1 to " + MAX_BUFFER_SIZE + " octets, but had " + octets);
            }
            bufferSize = (int) octets;
            return this;
        }

        /** Sets whether frames for other hosts are received, as a mirror port needs. On by default, never for any. */
        public Builder promiscuous(boolean promiscuous) {
            this.promiscuous = promiscuous;
            return this;
        }

        /** Sets a filter in tcpdump's language, which the kernel runs. libpcap is needed to compile it. */
        public Builder filter(String expression) {
            filter = Objects.requireNonNull(expression, "expression");
            return this;
        }

        /**
         * Starts capturing. Frames wait in the buffer until they are polled.
         *
         * @throws IllegalArgumentException if the filter is not valid
         * @throws IOException with the remedy, if an interface, the rights or libpcap are missing
         */
        public Interfaces open() throws IOException {
            Jna.require();
            BackEnd chosen = backEnd != BackEnd.AUTO ? backEnd : Jna.isLinux() ? BackEnd.AFPACKET : BackEnd.PCAP;
            if (chosen == BackEnd.PCAP) {
                Libpcap.require("the pcap back end");
            } else if (!Jna.isLinux()) {
                throw new IOException("the afpacket back end exists only on Linux; choose pcap");
            }
            BpfCompiler compiler = filter == null ? null : new BpfCompiler(filter);
            List<Device> devices = Jna.isLinux() && names.contains(TapSettings.ANY) ? List.of() : Device.find(names);
            TapSettings settings = new TapSettings(devices, snapLength, bufferSize, promiscuous, compiler);
            Tap tap = chosen == BackEnd.PCAP ? PcapTap.open(settings) : RingTap.open(settings);
            return new Interfaces(chosen, settings.names(), tap);
        }
    }
}
