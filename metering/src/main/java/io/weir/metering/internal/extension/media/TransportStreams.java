package io.weir.metering.internal.extension.media;

import io.weir.api.RecordWriter;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.StateField;
import io.weir.metering.StateTable;
import io.weir.metering.StateTable.Column;
import io.weir.metering.StateTable.Cursor;
import org.jspecify.annotations.Nullable;

/**
 * The MPEG transport streams of a flow: the one straight in UDP, or one for each RTP source. They are listed once five
 * packets in a row had the sync octet, as ETSI TR 101 290 asks, and a continuity counter has counted on.
 */
final class TransportStreams {
    static final int MOST = 16;

    /** The key of the stream without RTP, which no SSRC has. */
    static final long IN_UDP = 1L << Integer.SIZE;

    private static final int SYNCS = 5;
    private static final int CUT_IN_A_ROW = 3;

    private final MediaGaps gaps;
    private final StateTable streams;
    private final PidTable pids;
    private final MediaRate rate;
    private final DeliveryIndex index;
    private final Continuity continuity = new Continuity();

    private final Column packets;
    private final Column nulls;
    private final Column active;

    private final StateField confirmed;
    private final StateField syncs;
    private final StateField continued;
    private final StateField cutInARow;

    /** Whether this record missed some packets' headers, so that its figures would be wrong. */
    private final StateField blind;

    TransportStreams(ExtensionSetup setup, MediaGaps gaps) {
        this.gaps = gaps;
        streams = setup.table("transportStreams", MOST);
        pids = new PidTable(setup);
        rate = new MediaRate(streams);
        index = new DeliveryIndex(setup, streams, rate);
        packets = streams.lastingColumn("packets", 63);
        nulls = streams.lastingColumn("nullPackets", 63);
        active = streams.column("active", 1);
        confirmed = setup.lastingField("isTransportStream", 1);
        syncs = setup.lastingField("syncsInARow", 3);
        continued = setup.lastingField("hasContinued", 1);
        cutInARow = setup.lastingField("cutInARow", 2);
        blind = setup.field("isBlind", 1);
    }

    /** Reads what a datagram carries. Its {@linkplain RtpSequence#step step} is 1 without RTP. */
    void see(Flow flow, Datagram datagram, long key, int step) {
        int count = (datagram.end - datagram.start) / TransportPacket.LENGTH;
        boolean known = confirmed.get(flow) != 0;
        if (!isTransportStream(datagram, count, known)) {
            if (!known && (syncs.get(flow) | cutInARow.get(flow)) != 0) {
                forgetAll(flow);
                cutInARow.set(flow, 0);
            }
        } else if (datagram.end - TransportPacket.LENGTH + TransportPacket.READ > datagram.captured) {
            blind.set(flow, 1);
            forgetAll(flow);
            cutInARow.add(flow, 1);
            if (known || cutInARow.get(flow) == CUT_IN_A_ROW) {
                gaps.cutTransportStream();
            }
        } else {
            measure(flow, datagram, key, step, count);
            if (!known) {
                syncs.add(flow, count);
                confirmed.set(flow, syncs.get(flow) >= SYNCS ? continued.get(flow) : 0);
            }
        }
    }

    /** In a flow that is known to carry one, some packets of a datagram may be damaged. */
    private static boolean isTransportStream(Datagram datagram, int count, boolean known) {
        if (count <= 0 || datagram.start + count * TransportPacket.LENGTH != datagram.end) {
            return false;
        }
        int seen = 0;
        int valid = 0;
        for (int at = datagram.start; at + Integer.BYTES <= datagram.captured; at += TransportPacket.LENGTH) {
            seen++;
            valid += TransportPacket.isValid(TransportPacket.header(datagram.octets, at)) ? 1 : 0;
        }
        return known ? 2 * valid > seen : valid > 0 && valid == seen;
    }

    private void measure(Flow flow, Datagram datagram, long key, int step, int count) {
        int number = streams.find(flow, key);
        if (number == StateTable.NO_ROW && (number = add(flow, key, datagram.timeNanos)) == StateTable.NO_ROW) {
            gaps.leaveOut(flow, count, true);
            return;
        }
        Cursor row = streams.at(flow, number);
        active.set(row, 1);
        if (step != 1) {
            rate.interrupt(row);
        }
        int skipped = readPackets(flow, row, key, datagram);
        packets.add(row, count);
        if (step > 1) {
            // Counters cannot tell 16 packets from none, but RTP's numbers can. Null packets are no loss.
            double useful = 1 - (double) nulls.get(row) / (double) packets.get(row);
            index.lose(flow, row, Math.round((step - 1.0) * count * useful));
        } else if (key == IN_UDP && skipped > 0) {
            index.lose(flow, row, skipped);
        }
        if (index.arrive(flow, row, datagram.timeNanos, count)) {
            pids.sweep(flow);
        }
    }

    /** Reads each run of packets with one PID, and returns how many packets their counters skipped. */
    private int readPackets(Flow flow, Cursor row, long key, Datagram datagram) {
        byte[] octets = datagram.octets;
        int skipped = 0;
        for (int at = datagram.start; at < datagram.end; ) {
            int header = TransportPacket.header(octets, at);
            if (!TransportPacket.isValid(header)) {
                at += TransportPacket.LENGTH;
                continue;
            }
            int pid = TransportPacket.pid(header);
            Cursor pidRow = pids.open(flow, key, pid, continuity);
            int run = 0;
            do {
                if (pid != TransportPacket.NULL_PID) {
                    readPacket(row, datagram, at, header);
                }
                run++;
                at += TransportPacket.LENGTH;
                header = at < datagram.end ? TransportPacket.header(octets, at) : 0;
            } while (TransportPacket.isValid(header) && TransportPacket.pid(header) == pid);
            endRun(flow, row, pid, pidRow, run);
            skipped += continuity.skipped;
        }
        return skipped;
    }

    private void readPacket(Cursor row, Datagram datagram, int at, int header) {
        if (!TransportPacket.hasAdaptation(header)) {
            continuity.see(header, false);
            return;
        }
        boolean discontinuous = TransportPacket.isDiscontinuous(datagram.octets, at);
        continuity.see(header, discontinuous);
        if (discontinuous || continuity.errors > 0) {
            rate.interrupt(row);
        }
        long clock = TransportPacket.clock(datagram.octets, at);
        if (clock != TransportPacket.NO_CLOCK) {
            long position = packets.get(row) + (at - datagram.start) / TransportPacket.LENGTH;
            rate.see(row, TransportPacket.pid(header), clock, position);
        }
    }

    private void endRun(Flow flow, Cursor row, int pid, @Nullable Cursor pidRow, int run) {
        if (pidRow == null) {
            gaps.leaveOut(flow, run, confirmed.get(flow) != 0);
        } else {
            pids.close(pidRow, run, continuity);
        }
        if (pid == TransportPacket.NULL_PID) {
            nulls.add(row, run);
        }
        if (continuity.errors > 0) {
            rate.interrupt(row);
        }
        if (continuity.continued || pid == TransportPacket.NULL_PID) {
            continued.set(flow, 1);
        }
    }

    /** Adds a stream, if need be in place of one that has no packets in this record. */
    private int add(Flow flow, long key, long now) {
        for (int row = MOST - 1; row >= 0 && streams.isFull(flow); row--) {
            if (active.get(flow, row) == 0) {
                forget(flow, row);
            }
        }
        int row = streams.findOrAdd(flow, key);
        if (row != StateTable.NO_ROW) {
            index.begin(streams.at(flow, row), now);
        }
        return row;
    }

    private void forget(Flow flow, int row) {
        pids.forget(flow, streams.key(flow, row));
        streams.remove(flow, row);
    }

    private void forgetAll(Flow flow) {
        for (int row = streams.size(flow) - 1; row >= 0; row--) {
            forget(flow, row);
        }
        syncs.set(flow, 0);
        continued.set(flow, 0);
        index.clear(flow);
    }

    boolean areListed(Flow flow) {
        if (confirmed.get(flow) != 0 && blind.get(flow) == 0) {
            for (int row = streams.size(flow) - 1; row >= 0; row--) {
                if (active.get(flow, row) != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    boolean hasDelayFactor(Flow flow) {
        return index.hasDelayFactor(flow);
    }

    /** Writes the list of PIDs, and the delivery index unless that list is empty. */
    void write(Flow flow, RecordWriter out) {
        boolean listed = areListed(flow);
        pids.write(flow, !listed, out);
        if (listed) {
            index.write(flow, out);
        }
    }
}
