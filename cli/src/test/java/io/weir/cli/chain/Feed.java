package io.weir.cli.chain;

import io.weir.api.Deadline;
import io.weir.api.Exporter;
import io.weir.collector.IpfixListener;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.LinkType;
import io.weir.metering.MeterCounters;
import io.weir.metering.PacketSource;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntToLongFunction;

/** The head of a chain. It gives flows of one packet, whose ports are their number, at a pace that lets a stop cut in. */
interface Feed {
    enum Kind {
        REPLAY,
        LIVE,
        EXPORT_FILE,
        LISTENER
    }

    /** Feeds the chain until the end or a stop, and closes it. */
    void run() throws IOException;

    void stop();

    /** The flows that Weir has taken in. */
    long taken();

    /** Those of them that it counted as lost before they reached the chain. */
    default long lost() {
        return 0;
    }

    /** The limit is the time that a stop may take. */
    static Feed of(Kind kind, int flows, Duration limit, Random random, Exporter chain) throws IOException {
        IntToLongFunction offset = steppingClock(flows, random);
        if (kind == Kind.EXPORT_FILE || kind == Kind.LISTENER) {
            return new Read(kind == Kind.LISTENER, flows, offset, limit, chain);
        }
        FlowMeter meter = FlowMeter.builder()
                .threads(1 + random.nextInt(3))
                .maxFlows(random.nextBoolean() ? 1000 : flows)
                .idleTimeout(Duration.ofMillis(200))
                .closeTimeout(limit)
                .build(chain);
        return new Metered(meter, new Frames(kind == Kind.LIVE, flows, offset));
    }

    /** By how many milliseconds the clock is off at each flow: after two steps, and for one stray. */
    private static IntToLongFunction steppingClock(int flows, Random random) {
        int[] at = random.ints(3, 0, flows).toArray();
        long[] by = random.longs(3, -2, 3).map(hours -> hours * 3_600_000).toArray();
        return flow -> (flow >= at[0] ? by[0] : 0) + (flow >= at[1] ? by[1] : 0) + (flow == at[2] ? 1000 * by[2] : 0);
    }

    private static long captureMillis(int flow) {
        return 1_700_000_000_000L + flow / 10;
    }

    private static void pace() {
        LockSupport.parkNanos(1_000_000);
    }

    record Metered(FlowMeter meter, PacketSource source) implements Feed {
        @Override
        public void run() throws IOException {
            try (meter) {
                meter.run(source);
            }
        }

        @Override
        public void stop() {
            meter.stop();
        }

        @Override
        public long taken() {
            return meter.counters().metered();
        }

        @Override
        public long lost() {
            MeterCounters counters = meter.counters();
            return counters.ignoredPackets() + counters.notSentRecords();
        }
    }

    final class Frames implements PacketSource {
        private final ByteBuffer packet = ByteBuffer.wrap(
                HexFormat.of().parseHex("4500001c0000000040110000c0000201c0000202" + "0000000000080000"));
        private final Frame frame = new Frame();
        private final boolean live;
        private final IntToLongFunction offset;
        private volatile int flows;
        private int next;

        Frames(boolean live, int flows, IntToLongFunction offset) {
            this.live = live;
            this.flows = flows;
            this.offset = offset;
        }

        @Override
        public int poll(FrameHandler handler) {
            pace();
            int count = Math.min(200, flows - next);
            for (int i = 0; i < count; i++, next++) {
                long millis = (live ? System.currentTimeMillis() : captureMillis(next)) + offset.applyAsLong(next);
                frame.wrap(packet.putInt(20, next), 0, packet.capacity()).linkType(LinkType.RAW);
                handler.onFrame(frame.timeNanos(millis * 1_000_000));
            }
            return count > 0 ? count : END;
        }

        @Override
        public boolean live() {
            return live;
        }

        @Override
        public void stop() {
            flows = 0;
        }
    }

    final class Read implements Feed {
        private final IpfixListener listener = IpfixListener.open("tcp://127.0.0.1:0");
        private final boolean overTcp;
        private final Duration limit;
        private final IpfixReader reader;
        private final InputStream export;
        private volatile boolean stopped;

        Read(boolean overTcp, int flows, IntToLongFunction offset, Duration limit, Exporter chain) throws IOException {
            this.overTcp = overTcp;
            this.limit = limit;
            reader = IpfixReader.builder().forwarding(true).build(chain);
            export = new ByteArrayInputStream(encode(flows, offset)) {
                @Override
                public synchronized int read(byte[] octets, int from, int length) {
                    pace();
                    return stopped ? -1 : super.read(octets, from, Math.min(length, 8192));
                }
            };
        }

        private static byte[] encode(int flows, IntToLongFunction offset) throws IOException {
            ByteArrayOutputStream octets = new ByteArrayOutputStream();
            try (IpfixExporter exporter = IpfixExporter.to(Channels.newChannel(octets)::write)) {
                for (int flow = 0; flow < flows; flow += 200) {
                    exporter.stepTo(captureMillis(flow) + offset.applyAsLong(flow));
                    Ports.write(exporter, flow, Math.min(flows, flow + 200));
                }
            }
            return octets.toByteArray();
        }

        @Override
        public void run() throws IOException {
            try (listener;
                    reader) {
                if (overTcp) {
                    new Thread(this::send, "test exporter").start();
                    listener.run(reader);
                } else {
                    reader.read(export, "the export");
                }
            }
        }

        private void send() {
            try (Socket session = new Socket(
                    listener.address().getAddress(), listener.address().getPort())) {
                byte[] piece = new byte[8192];
                for (int length = export.read(piece); length > 0; length = export.read(piece)) {
                    session.getOutputStream().write(piece, 0, length);
                }
                session.shutdownOutput();
                session.getInputStream().readAllBytes();
            } catch (IOException cutOff) {
                return;
            }
            listener.stop();
        }

        @Override
        public void stop() {
            reader.stopBy(Deadline.after(limit));
            listener.stop();
            stopped = true;
        }

        @Override
        public long taken() {
            return reader.counters().records();
        }
    }
}
