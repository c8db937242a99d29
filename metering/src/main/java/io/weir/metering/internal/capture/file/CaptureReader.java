package io.weir.metering.internal.capture.file;

import io.weir.api.internal.file.SniffedStream;
import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.frames.FrameBatch;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.Objects;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads one capture, whatever its format. Every failure names the capture, and the offset if there is one. */
public final class CaptureReader implements Closeable {
    /** The most frames that one call hands over. */
    private static final int MOST_FRAMES = 4096;

    private static final int GZIP_OCTETS = 256 << 10;

    /** The dictionary of xz at its default level, and more than the others' usual ones. */
    private static final int DICTIONARY_OCTETS = 8 << 20;

    private final Input input;
    private final WindowMemory memory;
    private Window window;
    private @Nullable ReadableByteChannel unpacked;
    private @Nullable FormatReader format;
    private boolean identified;
    private boolean foreign;
    private int unpackingOctets;
    private long lostInEarlierParts;

    /** It is reported once the rest has been read. */
    private @Nullable CaptureFault skipped;

    /** Borrows the memory until it is closed. */
    public CaptureReader(Input input, WindowMemory memory) {
        this.input = input;
        this.memory = memory;
        window = new Window(input, memory);
    }

    /** Reads just enough to know that this is a capture. */
    public void identify() throws IOException {
        if (identified) {
            return;
        }
        try {
            if (!atCapture()) {
                unpack();
            }
            identified = true;
        } catch (IOException e) {
            throw named(e);
        }
    }

    /** Hands over some frames, and returns how many, or {@code PacketSource.END}. */
    public int read(FrameHandler handler) throws IOException {
        int total = 0;
        int count = next(handler);
        for (; count > 0; count = total < MOST_FRAMES ? findFrames() : 0) {
            frames().handTo(handler, window.octets, count);
            total += count;
        }
        return total > 0 ? total : count;
    }

    /** Fills {@link #frames} in place of the last ones, and returns how many, which may be 0, or the end. */
    int next(FrameHandler names) throws IOException {
        identify();
        try {
            if (format == null) {
                int magic = window.octets.getInt(window.start);
                format = magic == PcapngReader.SECTION_HEADER
                        ? new PcapngReader(window)
                        : PcapReader.recognises(magic) ? new PcapReader(window) : new ErfReader(window);
            }
            int count = findFrames();
            if (count == 0) {
                count = format.advance(names);
                skipped = skipped != null ? skipped : format.skipped();
            }
            if (count == FormatReader.JOINED) {
                lostInEarlierParts += format.lostPackets();
                format = null;
                return 0;
            } else if (count == PacketSource.END && skipped != null) {
                throw skipped;
            }
            return count;
        } catch (IOException e) {
            throw named(e);
        }
    }

    private int findFrames() {
        int count = format().findFrames();
        window.found(count);
        return count;
    }

    FrameBatch frames() {
        return format().frames();
    }

    /** The buffer in which the frames lie. */
    ByteBuffer octets() {
        return window.octets;
    }

    /** What it was lent. */
    WindowMemory memory() {
        return memory;
    }

    private FormatReader format() {
        return Objects.requireNonNull(format);
    }

    /** About how much memory unpacking takes. */
    int unpackingOctets() {
        return unpackingOctets;
    }

    /** Whether {@link #identify} found something that is no capture of any format, and not just a damaged one. */
    boolean isForeign() {
        return foreign;
    }

    private boolean atCapture() throws IOException {
        int magic = window.fill(4) ? window.octets.getInt(window.start) : 0;
        return magic == PcapngReader.SECTION_HEADER || PcapReader.recognises(magic) || ErfReader.recognises(window);
    }

    /** What is no capture as it stands is either a compressed one, or something else. */
    private void unpack() throws IOException {
        byte[] taken = new byte[window.available()];
        window.octets.get(window.start, taken);
        SniffedStream content = SniffedStream.open(taken, Channels.newInputStream(input));
        if (content.isUnpacked()) {
            unpacked = new StreamChannel(content);
            unpackingOctets = taken[0] == 0x1f ? GZIP_OCTETS : DICTIONARY_OCTETS;
            window = new Window(unpacked, memory);
        }
        if (!atCapture()) {
            foreign = !content.kind().isCapture();
            throw new CaptureFault(
                    content.isNot("a pcap or pcapng capture", "give a file as tcpdump -w or Wireshark writes it"));
        }
    }

    private IOException named(IOException cause) {
        String where = " at offset " + window.offset() + ": ";
        String predicate;
        if (cause instanceof CaptureFault) {
            predicate = cause.getMessage();
        } else if (cause instanceof EOFException) {
            predicate = "is cut off" + where + cause.getMessage();
        } else if (cause instanceof ZipException) {
            predicate = "is damaged" + where + cause.getMessage();
        } else {
            predicate = "cannot be read" + where + (cause.getMessage() == null ? cause : cause.getMessage());
        }
        return new IOException(input.name() + (unpacked == null ? " " : ", once unpacked, ") + predicate, cause);
    }

    @Override
    public void close() throws IOException {
        input.statedLosses(lostInEarlierParts + (format == null ? 0 : format.lostPackets()));
        try (input) {
            if (unpacked != null) {
                unpacked.close();
            }
        }
    }
}
