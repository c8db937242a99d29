package io.weir.cluster.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Turns state into octets and back, in pieces that a broker takes with its default limit of a megabyte. */
final class Parcels {
    private static final int PIECE = 1 << 19;

    /** Starts every value, so that a later release can tell what it finds in the topics. */
    private static final byte VERSION = 1;

    /** Writes something. */
    @FunctionalInterface
    interface Packing {
        void into(DataOutputStream out) throws IOException;
    }

    /** Reads something. */
    @FunctionalInterface
    interface Unpacking<T> {
        T from(DataInputStream in) throws IOException;
    }

    private Parcels() {}

    static byte[] pack(Packing packing) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(octets)) {
            out.writeByte(VERSION);
            packing.into(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return octets.toByteArray();
    }

    static <T> T unpack(byte[] octets, Unpacking<T> unpacking) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(octets))) {
            if (in.readByte() != VERSION) {
                throw new IOException("it is not of this version of Weir");
            }
            return unpacking.from(in);
        } catch (IOException e) {
            throw new UncheckedIOException("the state in Kafka cannot be read; choose another group.id", e);
        }
    }

    /** All pieces but the last have the full size, so the last may be empty. */
    static List<byte[]> pieces(byte[] whole) {
        List<byte[]> pieces = new ArrayList<>();
        for (int at = 0; at <= whole.length; at += PIECE) {
            pieces.add(Arrays.copyOfRange(whole, at, Math.min(whole.length, at + PIECE)));
        }
        return pieces;
    }

    static boolean isLast(byte[] piece) {
        return piece.length < PIECE;
    }

    static void put(KeyValueStore<String, byte[]> store, String name, byte[] whole) {
        remove(store, name);
        pieces(whole).forEach(piece -> append(store, name, piece));
    }

    static void append(KeyValueStore<String, byte[]> store, String name, byte[] piece) {
        int index = 0;
        while (store.get(name + "#" + index) != null) {
            index++;
        }
        store.put(name + "#" + index, piece);
    }

    /** Empty if there is none. */
    static byte[] get(KeyValueStore<String, byte[]> store, String name) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (int index = 0; store.get(name + "#" + index) != null; index++) {
            whole.writeBytes(store.get(name + "#" + index));
        }
        return whole.toByteArray();
    }

    static void remove(KeyValueStore<String, byte[]> store, String name) {
        for (int index = 0; store.get(name + "#" + index) != null; index++) {
            store.delete(name + "#" + index);
        }
    }

    /** The names that start like this, in order. */
    static List<String> names(KeyValueStore<String, byte[]> store, String prefix) {
        List<String> names = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> entries = store.range(prefix, prefix + "~")) {
            while (entries.hasNext()) {
                KeyValue<String, byte[]> entry = entries.next();
                if (entry.key.endsWith("#0")) {
                    names.add(entry.key.substring(0, entry.key.length() - 2));
                }
            }
        }
        return names;
    }

    /** A number as text that sorts as the number does. */
    static String sortable(long number) {
        return HexFormat.of().toHexDigits(number ^ Long.MIN_VALUE);
    }
}
