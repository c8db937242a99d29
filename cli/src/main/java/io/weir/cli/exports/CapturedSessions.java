package io.weir.cli.exports;

import io.weir.collector.IpfixReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A session for each pair of sockets that exports pass between, within the bounds of a listener. */
final class CapturedSessions {
    private static final int MAX_SESSIONS = 4096;
    private static final int MAX_WEIGHT = 64 << 20;

    /** A header, with the sequence number, and the start of what follows it. */
    private static final int TELLING_OCTETS = 128;

    private final IpfixReader reader;
    private final Omissions omissions;
    private final Map<Endpoints, Entry> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<InetAddress, InetSocketAddress> collectorOf = new HashMap<>();
    private long weight;

    private static final class Entry {
        final IpfixReader.Session session;
        final byte[] latest = new byte[TELLING_OCTETS];
        int latestLength;
        long latestPlace;

        Entry(IpfixReader.Session session) {
            this.session = session;
        }
    }

    CapturedSessions(IpfixReader reader, Omissions omissions) {
        this.reader = reader;
        this.omissions = omissions;
    }

    boolean knows(Endpoints key) {
        return leastRecentFirst.containsKey(key);
    }

    /** @param place where the datagram was seen; a capture of several interfaces shows it on each that it crosses */
    void readDatagram(Endpoints key, byte[] array, int length, long place, long epochMillis) {
        Entry entry = entry(key, true);
        int telling = Math.min(length, TELLING_OCTETS);
        if (place != entry.latestPlace
                && length == entry.latestLength
                && Arrays.equals(array, 0, telling, entry.latest, 0, telling)) {
            return;
        }
        System.arraycopy(array, 0, entry.latest, 0, telling);
        entry.latestLength = length;
        entry.latestPlace = place;
        read(entry.session, array, 0, length, epochMillis);
    }

    void readMessage(Endpoints key, byte[] array, int start, int end, long epochMillis) {
        read(entry(key, false).session, array, start, end, epochMillis);
    }

    private void read(IpfixReader.Session session, byte[] array, int start, int end, long epochMillis) {
        int before = session.memory();
        session.read(array, start, end - start, epochMillis);
        weight += session.memory() - before;
        while (leastRecentFirst.size() > MAX_SESSIONS || (weight > MAX_WEIGHT && weigh() > MAX_WEIGHT)) {
            end(leastRecentFirst.keySet().iterator().next());
            omissions.droppedSessions++;
        }
    }

    /** The reader may hold a message back, and read it during the call for another session. */
    private long weigh() {
        weight = 0;
        for (Entry entry : leastRecentFirst.values()) {
            weight += entry.session.memory();
        }
        return weight;
    }

    private Entry entry(Endpoints key, boolean udp) {
        Entry entry = leastRecentFirst.get(key);
        if (entry == null) {
            InetSocketAddress sender = key.sender();
            entry = new Entry(udp ? reader.newUdpSession(sender) : reader.newTcpSession(sender));
            leastRecentFirst.put(key.copy(), entry);
            InetSocketAddress other = collectorOf.size() < MAX_SESSIONS
                    ? collectorOf.putIfAbsent(sender.getAddress(), key.receiver())
                    : null;
            if (other != null && !other.equals(key.receiver())) {
                omissions.severalCollectors(sender.getAddress(), other, key.receiver());
            }
        }
        return entry;
    }

    void end(Endpoints key) {
        Entry entry = leastRecentFirst.remove(key);
        if (entry != null) {
            weight = Math.max(0, weight - entry.session.memory());
            entry.session.close();
        }
    }

    void endAll() {
        List.copyOf(leastRecentFirst.keySet()).forEach(this::end);
        collectorOf.clear();
    }
}
