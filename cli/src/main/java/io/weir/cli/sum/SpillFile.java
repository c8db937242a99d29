package io.weir.cli.sum;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Partial sums on disk, in a private file that the system removes however the process ends. */
final class SpillFile implements Closeable {
    private final FileChannel channel;
    private final DataOutputStream out;
    private long rows;

    SpillFile(Path folder) throws IOException {
        channel = FileChannel.open(
                Files.createTempFile(folder, "weir-sums", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)));
    }

    void append(byte[] array, int keyOffset, int keyLength, long[] sums) throws IOException {
        out.writeInt(keyLength);
        out.write(array, keyOffset, keyLength);
        for (long sum : sums) {
            out.writeLong(sum);
        }
        rows++;
    }

    /** Reads all rows, which leaves the file at its end and ready for more. */
    void forEach(int width, SumVisitor visitor) throws IOException {
        out.flush();
        DataInputStream in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel.position(0))));
        byte[] key = {};
        long[] sums = new long[width];
        for (long row = 0; row < rows; row++) {
            int length = in.readInt();
            key = length > key.length ? new byte[2 * length] : key;
            in.readFully(key, 0, length);
            for (int i = 0; i < width; i++) {
                sums[i] = in.readLong();
            }
            visitor.onSums(key, 0, length, sums);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
