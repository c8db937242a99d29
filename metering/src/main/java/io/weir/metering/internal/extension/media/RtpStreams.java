package io.weir.metering.internal.extension.media;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.StateField;
import io.weir.metering.StateTable;
import io.weir.metering.StateTable.Column;
import io.weir.metering.StateTable.Cursor;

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

    /** The longest payload of a key press (RFC 4733), with room for SRTP's tag. */
    private static final int KEY_PRESS = 32;

    /** So many packets in a row of another type are a new codec. Error correction comes in fewer. */
    private static final int NEW_CODEC = 15;

    private final ClockRates rates;
    private final Template untimed;
    private final Template timed;
    private final StateTable streams;
    private final RtpSequence sequence;
    private final RtpJitter jitter;
    private final StateField nextSweep;
    private final StateField found;

    private final Column confirmed;
    private final Column evidence;
    private final Column onProbation;
    private final Column payloadType;
    private final Column otherTypeRun;
    private final Column otherTypeNext;
    private final Column latest;
    private final Column packets;
    private final Column longestGap;

    RtpStreams(ExtensionSetup setup, ClockRates rates) {
        this.rates = rates;
        streams = setup.table("rtpStreams", MOST);
        sequence = new RtpSequence(streams);
        jitter = new RtpJitter(streams);
        confirmed = streams.lastingColumn("confirmed", 1);
        evidence = streams.lastingColumn("evidence", 2);
        onProbation = streams.lastingColumn("packetsOnProbation", 32);
        payloadType = streams.lastingColumn("payloadType", 7);
        otherTypeRun = streams.lastingColumn("otherTypeRun", 4);
        otherTypeNext = streams.lastingColumn("otherTypeNext", 16);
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
        int number = streams.find(flow, packet.ssrc);
        if (number == StateTable.NO_ROW) {
            return begin(flow, packet);
        }
        Cursor row = streams.at(flow, number);
        int step = sequence.step(row, packet);
        if (confirmed.get(row) != 0) {
            packets.add(row, 1);
        } else if (step == RtpSequence.STRAY) {
            streams.remove(flow, number);
            return begin(flow, packet);
        } else {
            examine(flow, row, packet, step);
        }
        long gap = packet.timeNanos - latest.get(row);
        if (gap > 0) {
            latest.set(row, packet.timeNanos);
            if (gap > longestGap.get(row)) {
                longestGap.set(row, gap);
            }
        }
        if (step == RtpSequence.STRAY) {
            jitter.interrupt(row);
        } else {
            time(row, packet);
        }
        return step;
    }

    private int begin(Flow flow, Datagram packet) {
        long second = packet.timeNanos / SECOND;
        if (streams.isFull(flow) && second >= nextSweep.get(flow)) {
            nextSweep.set(flow, second + 1);
            sweep(flow, packet.timeNanos - SECOND);
        }
        int number = streams.findOrAdd(flow, packet.ssrc);
        if (number == StateTable.NO_ROW) {
            return NO_ROOM;
        }
        Cursor row = streams.at(flow, number);
        sequence.begin(row, packet);
        onProbation.set(row, 1);
        payloadType.set(row, packet.payloadType);
        latest.set(row, packet.timeNanos);
        time(row, packet);
        return 1;
    }

    /** Forgets the streams that have fallen silent, unless this record lists them. */
    private void sweep(Flow flow, long silentSince) {
        for (int number = streams.size(flow) - 1; number >= 0; number--) {
            Cursor row = streams.at(flow, number);
            if (!isListed(row) && latest.get(row) < silentSince) {
                streams.remove(flow, number);
            }
        }
    }

    /**
     * RFC 3550 asks only for two numbers in sequence. But ONC RPC counts its calls in the same place, with a constant
     * where the timestamp would be; and the response codes of DNS can follow one another too.
     */
    private void examine(Flow flow, Cursor row, Datagram packet, int step) {
        onProbation.add(row, 1);
        if (packet.payloadType != payloadType.get(row)) {
            payloadType.set(row, packet.payloadType);
        } else if (step > 0 && step <= SMALL_GAP && !packet.looksLikeDns()) {
            evidence.add(row, step == 1 ? ENOUGH : 1);
        }
        if (evidence.get(row) == ENOUGH && (sequence.ticksSoFar(row) != 0 || packet.startsTransportPacket())) {
            // An earlier record may have counted some of these packets, but it did not list them.
            confirmed.set(row, 1);
            found.set(flow, 1);
            packets.set(row, onProbation.get(row));
            sequence.chargeAll(row, onProbation.get(row));
        }
    }

    /** Key presses and comfort noise come between a call's packets, and say nothing of its codec or clock. */
    private void time(Cursor row, Datagram packet) {
        int hertz = rates.of(packet.payloadType);
        int codec = (int) payloadType.get(row);
        if (hertz == ClockRates.UNKNOWN) {
            if (packet.payloadType != codec) {
                followOtherType(row, packet);
            }
            return;
        }
        if (packet.payloadType == COMFORT_NOISE) {
            if (rates.of(codec) != hertz) {
                return;
            }
        } else if (packet.payloadType != codec) {
            payloadType.set(row, packet.payloadType);
        }
        jitter.see(row, packet, hertz);
    }

    /** A dynamic type does not say whether it is a codec, but its packets do. */
    private void followOtherType(Cursor row, Datagram packet) {
        if (packet.end - packet.start > Datagram.RTP_HEADER + KEY_PRESS) {
            long run = otherTypeNext.get(row) == packet.sequenceNumber ? otherTypeRun.get(row) + 1 : 1;
            otherTypeNext.set(row, (packet.sequenceNumber + 1) & 0xffff);
            otherTypeRun.set(row, run % NEW_CODEC);
            if (run == NEW_CODEC) {
                payloadType.set(row, packet.payloadType);
            }
        }
    }

    boolean hasFoundAny(Flow flow) {
        return found.get(flow) != 0;
    }

    private boolean isListed(Cursor row) {
        return packets.get(row) > 0;
    }

    /** Whether this record lists a stream whose jitter is known, or one whose jitter is not. */
    boolean lists(Flow flow, boolean withJitter) {
        for (int number = streams.size(flow) - 1; number >= 0; number--) {
            Cursor row = streams.at(flow, number);
            if (isListed(row) && jitter.isKnown(row) == withJitter) {
                return true;
            }
        }
        return false;
    }

    void write(Flow flow, boolean withJitter, RecordWriter out) {
        out.beginSubTemplateList(ListSemantic.ALL_OF, withJitter ? timed : untimed);
        for (int number = 0, rows = streams.size(flow); number < rows; number++) {
            Cursor row = streams.at(flow, number);
            if (isListed(row) && jitter.isKnown(row) == withJitter) {
                out.unsigned(streams.key(flow, number))
                        .unsigned(payloadType.get(row))
                        .unsigned(packets.get(row));
                sequence.write(row, out);
                out.unsigned(MediaElement.micros((double) longestGap.get(row)));
                if (withJitter) {
                    jitter.write(row, out);
                }
            }
        }
        out.endList();
    }
}
