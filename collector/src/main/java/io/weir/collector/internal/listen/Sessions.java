package io.weir.collector.internal.listen;

import io.weir.collector.ReadProblem;
import io.weir.collector.internal.read.Decoder;
import io.weir.collector.internal.read.TransportSession;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The sessions of a listener, bounded in number and in memory. They belong to the thread that decodes. */
public final class Sessions {
    private static final long MAX_WEIGHT = 64 << 20;

    private final Decoder decoder;
    private final boolean udp;
    private final int maxSessions;
    private final boolean addsOrigin;
    private final Map<Peer, TransportSession> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);

    /** Connections that were closed from here, but whose messages may still be in the inbox. */
    private final Set<Peer> expelled = new HashSet<>();

    private long weight;

    public Sessions(Decoder decoder, boolean udp, int maxSessions, boolean addsOrigin) {
        this.decoder = decoder;
        this.udp = udp;
        this.maxSessions = maxSessions;
        this.addsOrigin = addsOrigin;
    }

    void read(Peer peer, byte[] octets, int start, int end) {
        if (!udp && expelled.contains(peer)) {
            return;
        }
        TransportSession session = leastRecentFirst.get(peer);
        if (session == null) {
            session = begin(peer);
            leastRecentFirst.put(peer, session);
        }
        weight -= session.weight();
        session.read(octets, start, end);
        weight += session.weight();
        if (session.weight() == 0) {
            // Stray datagrams must not push out real exporters.
            leastRecentFirst.remove(peer);
        } else if (udp && leastRecentFirst.size() > maxSessions) {
            expel(leastRecentFirst.keySet().iterator().next(), "there are more than " + maxSessions);
        }
        while (weight > MAX_WEIGHT) {
            Comparator<TransportSession> byWeight = Comparator.comparingInt(TransportSession::weight);
            Peer heaviest = Collections.max(leastRecentFirst.entrySet(), Map.Entry.comparingByValue(byWeight))
                    .getKey();
            expel(heaviest, "the definitions of all sessions fill " + (MAX_WEIGHT >> 20) + " MiB");
        }
    }

    private TransportSession begin(Peer peer) {
        TransportSession session =
                new TransportSession(decoder, peer.toString(), peer.address().getAddress());
        if (udp) {
            session.overUdp();
        }
        if (addsOrigin) {
            session.addOrigin(peer.address().getAddress());
        }
        return session;
    }

    private void expel(Peer peer, String reason) {
        end(peer);
        report(peer, ReadProblem.Kind.LIMIT, -1, "its session is dropped, as " + reason);
        if (peer.connection() != null) {
            expelled.add(peer);
            Receiver.reset(peer.connection());
        }
    }

    void end(Peer peer) {
        expelled.remove(peer);
        TransportSession session = leastRecentFirst.remove(peer);
        if (session != null) {
            weight -= session.weight();
            session.close();
        }
    }

    public void endAll() {
        List.copyOf(leastRecentFirst.keySet()).forEach(this::end);
    }

    void report(Peer peer, ReadProblem.Kind kind, long offset, String detail) {
        if (!expelled.contains(peer)) {
            decoder.report(kind, peer.toString(), offset, detail);
        }
    }
}
