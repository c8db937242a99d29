package io.weir.collector.internal.read;

import io.weir.api.internal.Failures;
import io.weir.api.internal.LongMap;
import io.weir.api.internal.Suggestions;
import io.weir.api.internal.file.FileKind;
import io.weir.api.internal.file.SniffedStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;

/** Reads a file of messages (RFC 5655), plain or compressed, and names it in every error. */
public final class IpfixFile {
    private static final int MAX_CLOCKS = 16_384;

    private IpfixFile() {}

    public static void read(InputStream source, String name, Decoder decoder) throws IOException {
        String shown = Suggestions.printable(name);
        try (InputStream in = open(source, shown)) {
            readMessages(MessageStream.ofFile(in), new TransportSession(decoder, name, null), decoder);
        }
    }

    private static void readMessages(MessageStream messages, TransportSession session, Decoder decoder)
            throws IOException {
        // Each domain may be another exporter's, with a clock of its own.
        LongMap<StoredTimes.Source> clocks = new LongMap<>();
        try {
            while (next(messages, session.shownName())) {
                byte[] array = messages.array();
                int start = messages.start();
                StoredTimes.Source clock = clockOf(Framing.domainId(array, start), clocks);
                decoder.storedTimes.read(
                        clock, Framing.exportMillis(array, start), session, array, start, messages.end());
            }
        } finally {
            session.close();
        }
    }

    private static StoredTimes.Source clockOf(long domain, LongMap<StoredTimes.Source> clocks) {
        StoredTimes.Source clock = clocks.get(domain);
        if (clock == null) {
            if (clocks.size() == MAX_CLOCKS) {
                clocks.clear();
            }
            clock = new StoredTimes.Source();
            clocks.put(domain, clock);
        }
        return clock;
    }

    private static boolean next(MessageStream messages, String name) throws IOException {
        try {
            return messages.next();
        } catch (EOFException e) {
            throw new IOException(
                    name + " is cut off in the message at offset " + messages.offset() + "; all before it was read", e);
        } catch (ProtocolException e) {
            throw new IOException(
                    name + " holds no message at offset " + messages.offset() + ": " + e.getMessage()
                            + "; all before it was read",
                    e);
        } catch (IOException e) {
            throw new IOException(
                    "cannot read " + name + " past offset " + messages.offset() + ": " + Failures.reason(e), e);
        }
    }

    private static InputStream open(InputStream source, String name) throws IOException {
        SniffedStream in;
        try {
            in = SniffedStream.open(source);
        } catch (EOFException e) {
            throw new IOException(name + " is cut off before its first message", e);
        } catch (IOException e) {
            throw new IOException("cannot read " + name + ": " + Failures.reason(e), e);
        }
        // An empty file is what an exporter with nothing to say leaves behind.
        if (in.kind() == FileKind.IPFIX
                || in.kind() == FileKind.NETFLOW_5
                || in.kind() == FileKind.NETFLOW_9
                || in.kind() == FileKind.EMPTY) {
            return in;
        }
        in.close();
        throw new IOException(name + " " + in.isNot("an IPFIX file", "give a file as weir replay --to FILE writes it"));
    }
}
