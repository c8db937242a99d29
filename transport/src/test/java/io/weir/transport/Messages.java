package io.weir.transport;

import io.weir.api.MessageSink;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Random;

/** Stand-ins for messages. A sink does not look inside them. */
final class Messages {
    private Messages() {}

    /** Text that depends on the seed. */
    static byte[] of(int seed, int length) {
        Random random = new Random(seed);
        byte[] message = new byte[length];
        for (int i = 0; i < length; i++) {
            message[i] = (byte) ('a' + random.nextInt(26));
        }
        return message;
    }

    /** Sends a message of each length, and returns them back to back. */
    static byte[] send(MessageSink sink, int... lengths) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (int length : lengths) {
            byte[] message = of(all.size(), length);
            sink.send(ByteBuffer.wrap(message));
            all.write(message);
        }
        return all.toByteArray();
    }

    /** Sends until the sink throws, but at most 64 MiB. */
    static void flood(MessageSink sink) throws IOException {
        ByteBuffer message = ByteBuffer.allocate(65_535);
        for (int i = 0; i < 1024; i++) {
            sink.send(message.clear());
        }
    }
}
