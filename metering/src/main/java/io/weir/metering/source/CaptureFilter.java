package io.weir.metering.source;

import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.LinkType;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.capture.bpf.BpfCompiler;
import io.weir.metering.internal.capture.bpf.BpfMachine;
import io.weir.metering.internal.capture.system.Jna;
import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.frames.FrameBatchHandler;
import io.weir.metering.internal.parse.Envelopes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A filter in tcpdump's language, for frames from any source. libpcap compiles it, once for each link type that turns
 * up, and it then runs in Java without allocating. For live capture, {@link Interfaces.Builder#filter} is cheaper.
 *
 * <p>Frames of a link type on which the expression has no meaning, such as {@code ether host} on raw IP, do not match, and a
 * warning is logged. One thread at a time may call {@link #matches}; each filtered source has a filter of its own.
 */
public final class CaptureFilter {
    private static final int LOOP = 108;
    private static final int ADDRESS_FAMILY_LENGTH = 4;

    private final BpfCompiler compiler;
    private final BpfMachine machine = new BpfMachine();
    private int[][] programs = new int[0][];

    private CaptureFilter(BpfCompiler compiler) {
        this.compiler = compiler;
    }

    /**
     * Compiles an expression such as {@code udp port 53}.
     *
     * @throws IllegalArgumentException if it is not valid
     * @throws IOException if libpcap is missing
     */
    public static CaptureFilter compile(String expression) throws IOException {
        Jna.require();
        return new CaptureFilter(new BpfCompiler(expression));
    }

    /** Whether the frame passes. A VLAN tag that was stripped counts as being in its place. */
    public boolean matches(Frame frame) {
        int linkType = frame.linkType() & 0xffff;
        int skipped = 0;
        if (Envelopes.isEnvelope(linkType)) {
            int start = frame.offset();
            long inside = Envelopes.open(frame.buffer(), linkType, start, start + frame.capturedLength());
            if (inside < 0) {
                return false;
            }
            linkType = (int) (inside >>> Integer.SIZE);
            skipped = (int) inside - start;
        }
        // A loopback header's values and byte order are those of the writer's system, which libpcap cannot know here.
        return (linkType == LinkType.NULL || linkType == LOOP)
                ? machine.accepts(program(LinkType.RAW), frame, skipped + ADDRESS_FAMILY_LENGTH)
                : machine.accepts(program(linkType), frame, skipped);
    }

    /** The frames of a source that pass. Closing the result closes that source. */
    public PacketSource applyTo(PacketSource source) {
        return new Filtered(source, new CaptureFilter(compiler));
    }

    private int[] program(int linkType) {
        if (linkType >= programs.length) {
            programs = Arrays.copyOf(programs, 2 * linkType + 1);
        }
        if (programs[linkType] == null) {
            programs[linkType] = compiler.compileOrWarn(linkType);
        }
        return programs[linkType];
    }

    private static final class Filtered implements PacketSource, FrameBatchHandler {
        private final PacketSource source;
        private final CaptureFilter filter;
        private FrameHandler handler = this;
        private int passed;

        Filtered(PacketSource source, CaptureFilter filter) {
            this.source = source;
            this.filter = filter;
        }

        @Override
        public int poll(FrameHandler handler) throws IOException {
            this.handler = handler;
            passed = 0;
            return source.poll(this) == END ? END : passed;
        }

        @Override
        public void onFrame(Frame frame) {
            if (filter.matches(frame)) {
                passed++;
                handler.onFrame(frame);
            }
        }

        @Override
        public void onFrames(FrameBatch frames) {
            int kept = 0;
            for (int i = 0; i < frames.count(); i++) {
                if (filter.matches(frames.show(i))) {
                    frames.move(i, kept++);
                }
            }
            passed += kept;
            frames.handTo(handler, frames.octets(), kept);
        }

        @Override
        public void onInterface(int interfaceIndex, String name) {
            handler.onInterface(interfaceIndex, name);
        }

        @Override
        public boolean live() {
            return source.live();
        }

        @Override
        public void stop() throws IOException {
            source.stop();
        }

        @Override
        public long kernelDrops() {
            return source.kernelDrops();
        }

        @Override
        public List<PacketSource> fanOut(int count) throws IOException {
            List<PacketSource> parts = new ArrayList<>();
            for (PacketSource part : source.fanOut(count)) {
                parts.add(filter.applyTo(part));
            }
            return parts;
        }

        @Override
        public void close() throws IOException {
            source.close();
        }
    }
}
