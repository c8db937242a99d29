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

    void append(long[] words, int start, int end) throws IOException {
        out.writeInt(end - start);
        for (int word = start; word < end; word++) {
            out.writeLong(words[word]);
        }
        rows++;
    }

    /** Reads all rows, which leaves the file at its end and ready for more. */
    void forEach(int width, SumVisitor visitor) throws IOException {
        out.flush();
        DataInputStream in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel.position(0))));
        long[] words = {};
        for (long row = 0; row < rows; row++) {
            int length = in.readInt();
            words = length > words.length ? new long[2 * length] : words;
            for (int word = 0; word < length; word++) {
                words[word] = in.readLong();
            }
            visitor.onRow(words, 0, length - width);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
