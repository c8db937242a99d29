package io.weir.metering.internal.extension.media;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.StateField;
import io.weir.metering.StateTable;

/**
 * The RTP streams of a flow, by SSRC. A quarter of all random payloads start as RTP does, so a new one is on probation:
 * it is measured, but listed only once its numbers and timestamps have moved as a stream's do.
 */
final class RtpStreams {
    static final int MOST = 64;

    /** In place of a step: the packet's stream found no room. */
    static final int NO_ROOM = -2;

    private static final long SECOND = 1_000_000_000;
    private static final int COMFORT_NOISE = 13;

    /** The evidence that a packet gives by following another at once. One that follows a small gap gives 1. */
    private static final int ENOUGH = 3;

    private static final int SMALL_GAP = 16;

    private final ClockRates rates;
    private final Template untimed;
    private final Template timed;
    private final StateTable streams;
    private final RtpSequence sequence;
    private final RtpJitter jitter;
    private final StateField nextSweep;
    private final StateField found;

    private final StateTable.Column confirmed;
    private final StateTable.Column evidence;
    private final StateTable.Column onProbation;
    private final StateTable.Column payloadType;
    private final StateTable.Column latest;
    private final StateTable.Column packets;
    private final StateTable.Column longestGap;

    RtpStreams(ExtensionSetup setup, ClockRates rates) {
        this.rates = rates;
        streams = setup.table("rtpStreams", MOST);
        sequence = new RtpSequence(streams);
        jitter = new RtpJitter(streams);
        confirmed = streams.lastingColumn("confirmed", 1);
        evidence = streams.lastingColumn("evidence", 2);
        onProbation = streams.lastingColumn("packetsOnProbation", 32);
        payloadType = streams.lastingColumn("payloadType", 7);
        latest = streams.lastingColumn("latestNanos", 64);
        packets = streams.column("packets", 40);
        longestGap = streams.column("longestGapNanos", 63);
        nextSweep = setup.lastingField("nextSweepSecond", 34);
        found = setup.lastingField("hasRtp", 1);

        long own = setup.enterprise();
        untimed = itemOf(own).build();
        timed = itemOf(own)
                .field(Iana.RFC3550_JITTER_MICROSECONDS)
                .field(MediaElement.RTP_MEAN_JITTER.under(own))
                .field(MediaElement.RTP_MAX_JITTER.under(own))
                .build();
    }

    private static Template.Builder itemOf(long own) {
        return Template.builder()
                .name("RTP stream")
                .field(MediaElement.SSRC)
                .field(MediaElement.PAYLOAD_TYPE)
                .field(MediaElement.RTP_PACKETS.under(own))
                .field(MediaElement.RTP_LOST.under(own))
                .field(MediaElement.RTP_DUPLICATES.under(own))
                .field(MediaElement.RTP_REORDERED.under(own))
                .field(MediaElement.RTP_RESTARTS.under(own))
                .field(MediaElement.RTP_LONGEST_GAP.under(own));
    }

    /** Measures a packet, and returns its {@linkplain RtpSequence#step step} or {@link #NO_ROOM}. */
    int see(Flow flow, Datagram packet) {
        int row = streams.find(flow, packet.ssrc);
        if (row == StateTable.NO_ROW) {
            return begin(flow, packet);
        }
        int step = sequence.step(flow, row, packet);
        if (confirmed.get(flow, row) != 0) {
            packets.add(flow, row, 1);
        } else if (step == RtpSequence.STRAY) {
            streams.remove(flow, row);
            return begin(flow, packet);
        } else {
            examine(flow, row, packet, step);
        }
        long gap = packet.timeNanos - latest.get(flow, row);
        if (gap > 0) {
            latest.set(flow, row, packet.timeNanos);
            if (gap > longestGap.get(flow, row)) {
                longestGap.set(flow, row, gap);
            }
        }
        if (step == RtpSequence.STRAY) {
            jitter.interrupt(flow, row);
        } else {
            time(flow, row, packet);
        }
        return step;
    }

    private int begin(Flow flow, Datagram packet) {
        long second = packet.timeNanos / SECOND;
        if (streams.isFull(flow) && second >= nextSweep.get(flow)) {
            nextSweep.set(flow, second + 1);
            sweep(flow, packet.timeNanos - SECOND);
        }
        int row = streams.findOrAdd(flow, packet.ssrc);
        if (row == StateTable.NO_ROW) {
            return NO_ROOM;
        }
        sequence.begin(flow, row, packet);
        onProbation.set(flow, row, 1);
        payloadType.set(flow, row, packet.payloadType);
        latest.set(flow, row, packet.timeNanos);
        time(flow, row, packet);
        return 1;
    }

    /** Forgets the streams that have fallen silent, unless this record lists them. */
    private void sweep(Flow flow, long silentSince) {
        for (int row = streams.size(flow) - 1; row >= 0; row--) {
            if (!isListed(flow, row) && latest.get(flow, row) < silentSince) {
                streams.remove(flow, row);
            }
        }
    }

    /**
     * RFC 3550 asks only for two numbers in sequence. But ONC RPC counts its calls in the same place, with a constant
     * where the timestamp would be; and the response codes of DNS can follow one another too.
     */
    private void examine(Flow flow, int row, Datagram packet, int step) {
        onProbation.add(flow, row, 1);
        if (packet.payloadType != payloadType.get(flow, row)) {
            payloadType.set(flow, row, packet.payloadType);
        } else if (step > 0 && step <= SMALL_GAP && !packet.looksLikeDns()) {
            evidence.add(flow, row, step == 1 ? ENOUGH : 1);
        }
        if (evidence.get(flow, row) == ENOUGH
                && (sequence.ticksSoFar(flow, row) != 0 || packet.startsTransportPacket())) {
            // An earlier record may have counted some of these packets, but it did not list them.
            confirmed.set(flow, row, 1);
            found.set(flow, 1);
            packets.set(flow, row, onProbation.get(flow, row));
            sequence.chargeAll(flow, row, onProbation.get(flow, row));
        }
    }

    /** Key presses and comfort noise come between a call's packets, and say nothing of its codec or clock. */
    private void time(Flow flow, int row, Datagram packet) {
        int hertz = rates.of(packet.payloadType);
        if (hertz == ClockRates.UNKNOWN) {
            return;
        }
        int codec = (int) payloadType.get(flow, row);
        if (packet.payloadType == COMFORT_NOISE) {
            if (rates.of(codec) != hertz) {
                return;
            }
        } else if (packet.payloadType != codec) {
            payloadType.set(flow, row, packet.payloadType);
        }
        jitter.see(flow, row, packet, hertz);
    }

    boolean hasFoundAny(Flow flow) {
        return found.get(flow) != 0;
    }

    private boolean isListed(Flow flow, int row) {
        return packets.get(flow, row) > 0;
    }

    /** Whether this record lists a stream whose jitter is known, or one whose jitter is not. */
    boolean lists(Flow flow, boolean withJitter) {
        for (int row = streams.size(flow) - 1; row >= 0; row--) {
            if (isListed(flow, row) && jitter.isKnown(flow, row) == withJitter) {
                return true;
            }
        }
        return false;
    }

    void write(Flow flow, boolean withJitter, RecordWriter out) {
        out.beginSubTemplateList(ListSemantic.ALL_OF, withJitter ? timed : untimed);
        for (int row = 0, rows = streams.size(flow); row < rows; row++) {
            if (isListed(flow, row) && jitter.isKnown(flow, row) == withJitter) {
                out.unsigned(streams.key(flow, row))
                        .unsigned(payloadType.get(flow, row))
                        .unsigned(packets.get(flow, row));
                sequence.write(flow, row, out);
                out.unsigned(MediaElement.micros((double) longestGap.get(flow, row)));
                if (withJitter) {
                    jitter.write(flow, row, out);
                }
            }
        }
        out.endList();
    }
}
