package io.weir.metering.internal.capture.live;

import io.weir.metering.Direction;
import io.weir.metering.FrameHandler;
import io.weir.metering.LinkType;
import io.weir.metering.internal.capture.bpf.AddressHash;
import io.weir.metering.internal.capture.bpf.Bpf;
import io.weir.metering.internal.capture.bpf.BpfCompiler;
import io.weir.metering.internal.capture.bpf.SocketFilter;
import io.weir.metering.internal.capture.system.Device;
import io.weir.metering.internal.frames.FrameBatch;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Capture from a TPACKET_V3 ring, whose blocks the kernel fills with frames and Java reads in place. All interfaces
 * share one ring, so a frame that came in always precedes its forwarded copies. The socket's filter chooses
 * the interfaces: a socket that is bound to one stays deaf once that is removed, and in a fanout group cannot be bound anew.
 */
public final class RingTap extends Tap {
    /** The kernel gives up a block after this long even if it is not full. Each block costs one wake-up. */
    private static final int RETIRE_MILLIS = 50;

    private static final int LARGEST_BLOCK = 512 << 10;

    /** A multiple of any page size. */
    private static final int SMALLEST_BLOCK = 64 << 10;

    private static final int HEADERS_IN_BLOCK = 256;
    private static final long DRAIN_NANOS = 1_000_000_000;

    /** So many checks of the interfaces make about a second. */
    private static final int CHECKS_PER_RENEWAL = 10;

    // struct tpacket_block_desc
    private static final int BLOCK_STATUS = 8;
    private static final int FRAME_COUNT = 12;
    private static final int FIRST_FRAME = 16;

    // struct tpacket3_hdr, and the struct sockaddr_ll behind it
    private static final int NEXT_FRAME = 0;
    private static final int SECONDS = 4;
    private static final int NANOSECONDS = 8;
    private static final int CAPTURED_LENGTH = 12;
    private static final int WIRE_LENGTH = 16;
    private static final int STATUS = 20;
    private static final int LINK_HEADER = 24;
    private static final int NETWORK_HEADER = 26;
    private static final int VLAN_TCI = 32;
    private static final int PROTOCOL = 50;
    private static final int INTERFACE_INDEX = 52;
    private static final int HARDWARE_TYPE = 56;
    private static final int PACKET_TYPE = 58;

    private static final int TP_STATUS_KERNEL = 0;
    private static final int TP_STATUS_USER = 1;
    private static final int TP_STATUS_VLAN_VALID = 0x10;

    /** LINKTYPE_USER0, which no parser knows. */
    private static final int OTHER_LINK = 147;

    private final PacketSocket socket;
    private final PollSet arrivals;
    private final SocketFilter filter;
    private final int blockSize;
    private final ByteBuffer fields;
    private final ByteBuffer octets;
    private final boolean any;
    private final FrameBatch frames;
    private int block;
    private int checks;
    private long handedOver;
    private boolean draining;
    private long lastProgress;

    private RingTap(TapSettings settings, PacketSocket socket, SocketFilter filter, boolean isFirst)
            throws IOException {
        super(settings, isFirst);
        this.socket = socket;
        this.filter = filter;
        arrivals = new PollSet(List.of(socket));
        any = settings.devices().isEmpty();
        frames = new FrameBatch(LinkType.ETHERNET, any);
        int holdsOneFrame = 2 * Integer.highestOneBit(settings.snapLength() + HEADERS_IN_BLOCK);
        int wanted = Math.min(Integer.highestOneBit(settings.bufferSize() / 32), LARGEST_BLOCK);
        blockSize = Math.max(wanted, Math.max(holdsOneFrame, SMALLEST_BLOCK));
        fields = socket.mapRing(blockSize, Math.max(2, settings.bufferSize() / blockSize), RETIRE_MILLIS);
        octets = fields.duplicate().order(ByteOrder.BIG_ENDIAN);
    }

    public static Tap open(TapSettings settings) throws IOException {
        PacketSocket socket = PacketSocket.open(settings);
        try {
            SocketFilter filter = new SocketFilter(settings.devices(), settings.snapLength(), settings.filter());
            RingTap tap = new RingTap(settings, socket, filter, true);
            tap.makePromiscuous(settings.devices());
            tap.bind(filter.program(Direction.UNKNOWN));
            return tap;
        } catch (IOException | RuntimeException e) {
            socket.close();
            throw e;
        }
    }

    private void bind(int[] program) throws IOException {
        socket.filter(program);
        socket.bind();
    }

    private void makePromiscuous(List<Device> devices) throws IOException {
        for (int i = 0; settings.promiscuous() && i < devices.size(); i++) {
            socket.makePromiscuous(devices.get(i));
        }
    }

    @Override
    void follow(List<Device> present, boolean changed) throws IOException {
        if (changed) {
            socket.filter(
                    present.isEmpty()
                            ? BpfCompiler.nothing()
                            : filter.on(List.copyOf(present)).program(Direction.UNKNOWN));
        }
        if (changed || ++checks % CHECKS_PER_RENEWAL == 0) {
            makePromiscuous(present);
        }
    }

    /** This ring keeps getting every frame until all the others are ready, so none is lost or seen twice meanwhile. */
    @Override
    public List<Tap> divide(int count) throws IOException {
        List<Tap> taps = new ArrayList<>(List.of(this));
        List<PacketSocket> sockets = new ArrayList<>();
        try {
            int group = socket.foundGroup();
            while (taps.size() < count) {
                PacketSocket member = PacketSocket.open(settings);
                sockets.add(member);
                RingTap tap = new RingTap(settings, member, filter, false);
                tap.bind(BpfCompiler.nothing());
                member.joinGroup(group);
                member.filter(filter.program(Direction.UNKNOWN));
                taps.add(tap);
            }
            socket.distribute(AddressHash.program());
            return taps;
        } catch (IOException | RuntimeException e) {
            for (PacketSocket member : sockets) {
                member.close();
            }
            throw e;
        }
    }

    @Override
    int read(FrameHandler handler, int waitMillis) throws IOException {
        if (!ready()) {
            if (draining && (handedOver >= socket.accepted() || System.nanoTime() - lastProgress > DRAIN_NANOS)) {
                return END;
            }
            arrivals.await(waitMillis);
            if (!ready()) {
                return 0;
            }
        }
        int count = fields.getInt(block + FRAME_COUNT);
        try {
            int at = block + fields.getInt(block + FIRST_FRAME);
            for (int left = count; left > 0; left -= FrameBatch.CAPACITY) {
                int batch = Math.min(left, FrameBatch.CAPACITY);
                at = findFrames(at, batch);
                for (int i = 0; any && i < batch; i++) {
                    names.announce(frames.interfaces[i], handler);
                }
                frames.handTo(handler, octets, batch);
            }
        } finally {
            VarHandle.releaseFence();
            fields.putInt(block + BLOCK_STATUS, TP_STATUS_KERNEL);
            block = (block + blockSize) % fields.capacity();
            handedOver += count;
            lastProgress = System.nanoTime();
        }
        return count;
    }

    private boolean ready() {
        boolean ready = (fields.getInt(block + BLOCK_STATUS) & TP_STATUS_USER) != 0;
        VarHandle.acquireFence();
        return ready;
    }

    /** Fills the batch with the frames from a place in the ring on, and returns the place of the next. */
    private int findFrames(int first, int count) {
        int at = first;
        for (int i = 0; i < count; i++) {
            describe(at, i);
            at += fields.getInt(at + NEXT_FRAME);
        }
        return at;
    }

    private void describe(int at, int index) {
        ByteBuffer fields = this.fields;
        int start = fields.getChar(at + LINK_HEADER);
        int captured = fields.getInt(at + CAPTURED_LENGTH);
        int hardware = fields.getChar(at + HARDWARE_TYPE);
        int linkType = LinkType.ETHERNET;
        int skipped = 0;
        if (hardware != Device.ETHERNET && hardware != Device.LOOPBACK) {
            // Of tunnels, PPP, InfiniBand and the like, the kernel knows where the link header ends.
            int protocol = octets.getChar(at + PROTOCOL);
            linkType = protocol == 0x0800 || protocol == 0x86dd ? LinkType.RAW : OTHER_LINK;
            skipped = Math.max(0, Math.min(fields.getChar(at + NETWORK_HEADER) - start, captured));
        }
        long time =
                Integer.toUnsignedLong(fields.getInt(at + SECONDS)) * 1_000_000_000 + fields.getInt(at + NANOSECONDS);
        frames.set(index, at + start + skipped, captured - skipped, fields.getInt(at + WIRE_LENGTH) - skipped, time);
        Direction direction = fields.get(at + PACKET_TYPE) == Bpf.OUTGOING ? Direction.EGRESS : Direction.INGRESS;
        frames.observedOn(index, linkType, fields.getInt(at + INTERFACE_INDEX), direction);
        boolean tagged = (fields.getInt(at + STATUS) & TP_STATUS_VLAN_VALID) != 0;
        frames.strippedVlans[index] = tagged ? fields.getInt(at + VLAN_TCI) & 0xffff : FrameBatch.NO_TAG;
    }

    @Override
    void shut() throws IOException {
        socket.filter(BpfCompiler.nothing());
        draining = true;
        lastProgress = System.nanoTime();
    }

    @Override
    long countDrops() {
        return socket.dropped();
    }

    @Override
    void release() {
        socket.close();
    }
}
