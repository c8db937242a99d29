package io.weir.metering.internal.capture.file;

import io.weir.metering.FrameHandler;
import io.weir.metering.LinkType;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.frames.FrameBatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads captures in the order of their frames' times. It first looks where each file begins, and opens it again when
 * that time has come, so that thousands of rotated files cost no more than one.
 */
public final class Merge {
    /**
     * Beyond so many open captures, each gets a small window and holds no file descriptor. The windows of these few take
     * an eighth of the heap at most.
     */
    private static final long FEW = Math.min(32, Runtime.getRuntime().maxMemory() / 8 / WindowMemory.USUAL);

    /** So many may move their windows off the heap, as the two taps of a link. */
    private static final int OFF_HEAP = 2;

    /** Two batches, and what goes with them. */
    private static final int STRAND_OCTETS = 32 << 10;

    private static final int GATHERED_OCTETS = 128 << 10;

    private record Start(long time, int rank) {}

    private final List<Input> inputs;
    private final Consumer<IOException> faults;
    private final ArrayDeque<Start> unopened = new ArrayDeque<>();
    private final PriorityQueue<Strand> open = new PriorityQueue<>();
    private final ArrayDeque<WindowMemory> spareWindows = new ArrayDeque<>();
    private final FrameBatch gathered = new FrameBatch(LinkType.ETHERNET, false);
    private final ByteBuffer gatheredOctets = ByteBuffer.allocate(GATHERED_OCTETS);
    private long room = Runtime.getRuntime().maxMemory() / 2;
    private boolean warned;

    /** The strand whose batch is used up. It is filled in the next poll, since that may wait for a pipe. */
    private @Nullable Strand spent;

    /** @param faults hears why a capture ended early; the others go on */
    public Merge(List<Input> inputs, Consumer<IOException> faults) {
        this.inputs = inputs;
        this.faults = faults;
    }

    /**
     * Finds each input's first time. A pipe can be read only once, so it stays open.
     *
     * @param first the reader that has begun with the first input, if one has
     */
    public void survey(@Nullable CaptureReader first, FrameHandler handler) {
        List<Start> starts = new ArrayList<>();
        WindowMemory memory = WindowMemory.small();
        for (int rank = 0; rank < inputs.size(); rank++) {
            Input input = inputs.get(rank);
            if (rank == 0 && first != null) {
                begin(first, rank, handler);
            } else if (input.isPipe()) {
                begin(new CaptureReader(input, window()), rank, handler);
            } else {
                starts.add(new Start(firstTime(input, memory), rank));
            }
        }
        starts.sort(Comparator.comparingLong(Start::time));
        unopened.addAll(starts);
    }

    private static long firstTime(Input input, WindowMemory memory) {
        try (CaptureReader reader = new CaptureReader(input, memory)) {
            Strand strand = new Strand(reader, 0);
            return strand.refill(frame -> {}) ? strand.time : 0;
        } catch (IOException e) {
            return 0; // It fails again when it is read, and is reported then.
        } finally {
            input.rewind();
        }
    }

    /** Hands over the earliest frames, and returns how many, or {@link PacketSource#END}. */
    public int poll(FrameHandler handler) {
        if (spent != null) {
            refill(spent, handler);
            spent = null;
        }
        while (isDue()) {
            int rank = unopened.remove().rank;
            if (open.size() >= FEW) {
                inputs.get(rank).spareDescriptor();
            }
            begin(new CaptureReader(inputs.get(rank), window()), rank, handler);
        }
        Strand first = open.poll();
        if (first == null) {
            return PacketSource.END;
        }
        if (first.index > 0 || !leadsThroughout(first)) {
            return gather(first, handler);
        }
        spent = first;
        first.handAllTo(handler);
        return first.count;
    }

    /** Whether the next file begins before the frames of all open ones, and there is room for it. */
    private boolean isDue() {
        Start next = unopened.peek();
        Strand first = open.peek();
        if (next == null || first == null) {
            return next != null;
        } else if (first.precedes(next.time, next.rank)) {
            return false;
        }
        if (room <= 0 && !warned) {
            warned = true;
            Warnings.warn("more than " + open.size() + " captures overlap in time, so some are read late and their"
                    + " flows may be cut; unpack them, or give Java more memory (-Xmx)");
        }
        return room > 0;
    }

    /** Whether a whole batch comes before all other frames, and so needs no copying. */
    private boolean leadsThroughout(Strand strand) {
        Strand second = open.peek();
        Start next = unopened.peek();
        return (second == null || strand.endsBefore(second.time)) && (next == null || strand.endsBefore(next.time));
    }

    /** Copies frames into one batch, until that is full or a strand needs reading. */
    private int gather(Strand first, FrameHandler handler) {
        int count = 0;
        int octets = 0;
        for (Strand strand = first; ; strand = open.remove()) {
            FrameBatch frames = strand.frames();
            int length = frames.capturedLengths[strand.index];
            if (length > GATHERED_OCTETS - octets && count > 0) {
                open.add(strand);
                break;
            }
            gathered.copy(frames, strand.index, count);
            boolean more = strand.moveTo(strand.index + 1);
            if (more) {
                open.add(strand);
            } else {
                spent = strand;
            }
            if (length > GATHERED_OCTETS) {
                gathered.handTo(handler, strand.octets(), 1);
                return 1;
            }
            gatheredOctets.put(octets, strand.octets(), gathered.offsets[count], length);
            gathered.offsets[count++] = octets;
            octets += length;
            if (!more || count == FrameBatch.CAPACITY || isDue()) {
                break;
            }
        }
        gathered.handTo(handler, gatheredOctets, count);
        return count;
    }

    private WindowMemory window() {
        if (!spareWindows.isEmpty()) {
            return spareWindows.pop();
        } else if (open.size() < OFF_HEAP) {
            return WindowMemory.usual();
        }
        return open.size() < FEW ? WindowMemory.heapOnly() : WindowMemory.small();
    }

    private void begin(CaptureReader reader, int rank, FrameHandler names) {
        refill(new Strand(reader, rank), names);
        room -= octetsOf(reader);
    }

    private static int octetsOf(CaptureReader reader) {
        return STRAND_OCTETS + reader.memory().onHeap.capacity() + reader.unpackingOctets();
    }

    private void refill(Strand strand, FrameHandler names) {
        try {
            if (strand.refill(names)) {
                open.add(strand);
                return;
            }
        } catch (IOException e) {
            faults.accept(e);
        }
        end(strand);
    }

    private void end(Strand strand) {
        room += octetsOf(strand.reader);
        spareWindows.push(strand.reader.memory());
        try {
            strand.reader.close();
        } catch (IOException e) {
            faults.accept(e);
        }
    }

    /** Closes what is open. Polls then find the end. */
    public void close() {
        unopened.clear();
        if (spent != null) {
            end(spent);
            spent = null;
        }
        while (!open.isEmpty()) {
            end(open.remove());
        }
    }
}
