package io.weir.metering.internal.capture.file;

import io.weir.api.internal.file.SniffedStream;
import io.weir.metering.FrameHandler;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads one capture, whatever its format. Every failure names the capture, and the offset if there is one. */
public final class CaptureReader implements Closeable {
    private final Input input;
    private final ByteBuffer memory;
    private Window window;
    private @Nullable ReadableByteChannel unpacked;
    private @Nullable FormatReader format;
    private boolean identified;

    /** Borrows memory from {@link #allocate} until it is closed. */
    public CaptureReader(Input input, ByteBuffer memory) {
        this.input = input;
        this.memory = memory;
        window = new Window(input, memory);
    }

    public static ByteBuffer allocate() {
        return Window.allocate();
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

    /** See {@link FormatReader#read}. */
    public int read(FrameHandler handler) throws IOException {
        identify();
        try {
            if (format == null) {
                boolean pcapng = window.octets.getInt(window.start) == PcapngReader.SECTION_HEADER;
                format = pcapng ? new PcapngReader(window) : new PcapReader(window);
            }
            return format.read(handler);
        } catch (IOException e) {
            throw named(e);
        }
    }

    private boolean atCapture() throws IOException {
        int magic = window.fill(4) ? window.octets.getInt(window.start) : 0;
        return magic == PcapngReader.SECTION_HEADER || PcapReader.recognises(magic);
    }

    /** What is no capture as it stands is either a compressed one, or something else. */
    private void unpack() throws IOException {
        byte[] taken = new byte[window.available()];
        window.octets.get(window.start, taken);
        SniffedStream content = SniffedStream.open(taken, Channels.newInputStream(input));
        if (content.isUnpacked()) {
            unpacked = new StreamChannel(content);
            window = new Window(unpacked, memory);
        }
        if (!atCapture()) {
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
        try (input) {
            if (unpacked != null) {
                unpacked.close();
            }
        }
    }
}
