package io.weir.examples;

import io.weir.api.MessageSink;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.FlowMeter;
import io.weir.metering.MeterInput;
import io.weir.metering.PacketHeaders;
import io.weir.metering.extension.Egress;
import io.weir.transport.Transports;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * A switch whose forwarding threads each meter what they forward, and whose operator changes the export while it runs.
 * Pass a destination, and another to move to halfway.
 */
public final class SoftwareSwitch {
    private static final int THREADS = 3;
    private static final int BURST = 10_000;
    private static final int HOSTS = 0x0a000000;
    private static final int GROUP = 0xef010101;

    private SoftwareSwitch() {}

    public static void main(String[] args) throws Exception {
        MessageSink first = Transports.open(args[0]);
        IpfixExporter exporter = IpfixExporter.to(first);
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try (FlowMeter meter =
                FlowMeter.builder().realTime(true).with(Egress::new).build(exporter)) {
            List<Callable<Integer>> forwarders = new ArrayList<>();
            for (int port = 1; port <= THREADS; port++) {
                meter.onInterface(port, "port" + port);
                forwarders.add(new Forwarder(port, meter.newInput()));
            }
            run(forwarders, threads);

            meter.setTimeouts(Duration.ofSeconds(10), Duration.ofSeconds(5));
            boolean delivered = meter.exportAll().get(30, TimeUnit.SECONDS);
            exporter.add(Transports.open(args[1]));
            exporter.remove(first);

            System.out.println("moved to " + args[1] + (delivered ? "" : ", but records were lost before"));
            run(forwarders, threads);
        } finally {
            threads.shutdown();
        }
    }

    private static void run(List<Callable<Integer>> forwarders, ExecutorService threads) throws Exception {
        for (Future<Integer> burst : threads.invokeAll(forwarders)) {
            burst.get();
        }
    }

    /** Forwards what one port receives. Its packets are made up: every fourth goes to a multicast group. */
    private static final class Forwarder implements Callable<Integer> {
        private final int port;
        private final MeterInput input;
        private final PacketHeaders headers = new PacketHeaders();

        Forwarder(int port, MeterInput input) {
            this.port = port;
            this.input = input;
        }

        @Override
        public Integer call() {
            for (int i = 0; i < BURST; i++) {
                forward(HOSTS + port, i % 4 == 0 ? GROUP : HOSTS + port % THREADS + 1);
            }
            return BURST;
        }

        private void forward(int source, int destination) {
            long now = System.currentTimeMillis() * 1_000_000;
            headers.ipv4(source, destination).udp(5000, 5004).length(1344);
            headers.timeNanos(now).observedOn(port);
            for (int out = 1; out <= THREADS; out++) {
                if (out != port && (destination == GROUP || destination == HOSTS + out)) {
                    headers.forwardedTo(out);
                }
            }
            input.onPacket(headers);
        }
    }
}
