package io.weir.collector;

import io.weir.api.Exporter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;

/** No input may do more than be reported; and whatever is handed on must copy, and print as valid JSON. */
public final class IpfixFuzzTarget {
    private static final int MOST_RECORDS = 200;

    private IpfixFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        // Without a sound header the fuzzer would seldom reach the sets.
        survive(input, framed(input));
    }

    /** Reads a file and, if that is refused, a datagram. */
    static void survive(byte[] input, byte[] datagram) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        RecordPrinter json = RecordPrinter.json(text);
        RecordPrinter tree = RecordPrinter.tree(OutputStream.nullOutputStream());
        // A matcher is costly to make, so only some inputs get one.
        Exporter delay = input.length % 16 < 2 ? DelayMatcher.builder().build().first() : record -> true;
        Exporter all = record -> json.counters().records() > MOST_RECORDS
                || (json.export(record.copy()) && tree.export(record) && delay.export(record));
        IpfixReader reader = IpfixReader.builder()
                .forwarding(input.length % 2 == 0)
                .onProblem(problem -> {})
                .build(all);
        try {
            reader.read(input);
        } catch (IOException refused) {
            reader.newUdpSession(new InetSocketAddress(InetAddress.getLoopbackAddress(), 1))
                    .read(datagram, 0, datagram.length);
        }
        reader.close();
        json.close();
        text.toString(StandardCharsets.UTF_8).lines().forEach(Wire::json);
    }

    private static byte[] framed(byte[] input) {
        byte[] message = input.clone();
        if (message.length >= 4) {
            System.arraycopy(new byte[] {0, 10, (byte) (message.length >> 8), (byte) message.length}, 0, message, 0, 4);
        }
        return message;
    }
}
