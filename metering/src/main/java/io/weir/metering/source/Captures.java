package io.weir.metering.source;

import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.capture.file.CaptureReader;
import io.weir.metering.internal.capture.file.Folders;
import io.weir.metering.internal.capture.file.Input;
import io.weir.metering.internal.capture.file.Merge;
import io.weir.metering.internal.capture.file.StatedLosses;
import io.weir.metering.internal.capture.file.WindowMemory;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The frames of pcap, pcapng and ERF captures, plain or compressed: one capture after another, or {@linkplain #merged
 * merged by time}. A folder stands for the captures in and below it, in the order of their names, with 2 before 10.
 *
 * <p>A capture that is cut off, damaged or unreadable gives all the frames that it can, and the others are still read.
 * The last {@link #poll} then throws, with a line for each such capture.
 *
 * <p>One thread uses it at a time, but any may stop it or ask for its progress.
 */
public final class Captures implements PacketSource {
    private final List<Input> inputs;
    private final WindowMemory memory = WindowMemory.usual();
    private final List<IOException> faults = new ArrayList<>();
    private final @Nullable Merge merge;
    private @Nullable CaptureReader reader;
    private int current;
    private boolean surveyed;
    private boolean started;
    private boolean ended;
    private volatile boolean stopped;

    private Captures(List<Input> inputs, boolean byTime) {
        this.inputs = inputs;
        merge = byTime && inputs.size() > 1 ? new Merge(inputs, this::note) : null;
    }

    /** Reads files or named pipes in this order; {@code -} is standard input. Each is opened when its turn comes. */
    public static Captures of(Path... files) {
        return of(List.of(files));
    }

    /** The same for a list. */
    public static Captures of(List<Path> files) {
        return new Captures(expand(files), false);
    }

    /**
     * Reads captures in the order of their frames' times, whether they follow each other as rotated files do, or overlap
     * as those of two taps do. Each capture keeps its own order, and at equal times the one named first goes first. All
     * pipes are read side by side.
     */
    public static Captures merged(List<Path> files) {
        return new Captures(expand(files), true);
    }

    private static List<Input> expand(List<Path> files) {
        List<Input> inputs = new ArrayList<>();
        for (Path file : files) {
            inputs.addAll(Folders.expand(file));
        }
        return inputs;
    }

    /** The files and named pipes that are read, with each folder's captures in its place. */
    public List<Path> files() {
        List<Path> files = new ArrayList<>();
        for (Input input : inputs) {
            if (input.path() != null) {
                files.add(input.path());
            }
        }
        return List.copyOf(files);
    }

    /** Reads a stream, which stays the caller's to close. Error messages call it {@code name}. */
    public static Captures of(InputStream stream, String name) {
        return new Captures(List.of(Input.of(stream, name)), false);
    }

    /**
     * Makes sure that every input can be opened and is a capture, so that a program can fail before it writes anything.
     * Of pipes, only one that is the first input is looked at, since the others' writers may be waiting for their turn.
     * Among {@linkplain #merged merged} captures, an empty file counts as one that is cut off, and fails the last poll.
     *
     * @throws IOException with a line for each bad input, saying what it is and what to do; this source is then closed
     */
    public Captures check() throws IOException {
        if (started) {
            throw new IllegalStateException("check() can be called only once, and before the first poll");
        }
        started = true;
        // The newest of tcpdump's files is empty until its first buffer is full, and stays so if tcpdump is killed.
        boolean mayBeEmpty = merge != null && !inputs.stream().allMatch(Input::isEmptyFile);
        for (int i = inputs.size() - 1; i >= 0; i--) { // Backwards, as the first one keeps the memory.
            if ((i == 0 || !inputs.get(i).isPipe())
                    && !(mayBeEmpty && inputs.get(i).isEmptyFile())) {
                reader = new CaptureReader(inputs.get(i), memory);
                try {
                    reader.identify();
                } catch (IOException e) {
                    faults.add(0, e);
                }
                if (i > 0) {
                    closeReader();
                    inputs.get(i).rewind();
                }
            }
        }
        if (!faults.isEmpty()) {
            close();
            throwFaults();
        }
        return this;
    }

    /** How many octets of the inputs have been read, as they are stored. */
    public long octetsRead() {
        long sum = 0;
        for (Input input : inputs) {
            sum += input.octetsRead();
        }
        return sum;
    }

    /** The size of all inputs as they are stored, or -1 if one is a pipe or a stream. */
    public long octetsTotal() {
        long sum = 0;
        for (Input input : inputs) {
            long size = input.size();
            if (size < 0) {
                return -1;
            }
            sum += size;
        }
        return sum;
    }

    @Override
    public int poll(FrameHandler handler) throws IOException {
        started = true;
        if (merge != null) {
            return pollMerged(merge, handler);
        }
        int index = current;
        if ((stopped && reader == null) || index == inputs.size()) {
            end();
            return END;
        }
        if (reader == null) {
            reader = new CaptureReader(inputs.get(index), memory);
        }
        try {
            int count = reader.read(handler);
            if (count != END) {
                return count;
            }
        } catch (IOException e) {
            note(e);
        }
        current = index + 1;
        closeReader();
        return 0;
    }

    private int pollMerged(Merge captures, FrameHandler handler) throws IOException {
        if (!surveyed && !stopped) {
            surveyed = true;
            CaptureReader first = reader;
            reader = null;
            captures.survey(first, handler);
        }
        int count = stopped ? END : captures.poll(handler);
        if (count == END) {
            captures.close();
            end();
        }
        return count;
    }

    private void end() throws IOException {
        if (!ended) {
            ended = true;
            StatedLosses.warnOf(inputs);
        }
        throwFaults();
    }

    private void note(IOException fault) {
        if (!(stopped && fault.getCause() instanceof ClosedChannelException)) {
            faults.add(fault);
        }
    }

    /** Ends the reading, even while it waits for a named pipe or for standard input, which is then closed. */
    @Override
    public void stop() {
        stopped = true;
        for (Input input : inputs) {
            try {
                input.abandon();
            } catch (IOException e) {
                System.getLogger(Captures.class.getName()).log(Level.WARNING, "cannot stop reading: " + e.getMessage());
            }
        }
    }

    @Override
    public void close() throws IOException {
        stopped = true;
        if (merge != null) {
            merge.close();
        }
        closeReader();
    }

    private void closeReader() throws IOException {
        CaptureReader open = reader;
        reader = null;
        if (open != null) {
            open.close();
        }
    }

    private void throwFaults() throws IOException {
        if (faults.isEmpty()) {
            return;
        }
        List<String> lines = new ArrayList<>();
        for (IOException fault : faults) {
            lines.add(fault.getMessage());
        }
        IOException all =
                new IOException(String.join("\n", lines), faults.get(0).getCause());
        faults.clear();
        throw all;
    }
}
