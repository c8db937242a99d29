package io.weir.metering.internal.extension.media;

/**
 * The continuity counter of one PID (ISO/IEC 13818-1 section 2.4.3.3), while a run of its packets is read. Between runs
 * it lives in the flow's state as a few bits.
 */
final class Continuity {
    static final int BITS = 6;

    private static final int COUNTER = 0xf;
    private static final int STARTED = 0x10;
    private static final int REPEATED = 0x20;

    private int state;

    // Of the run.
    int errors;

    /** How many packets the errors stand for, if each stands for fewer than 16. */
    int skipped;

    /** Whether any packet followed the one before it. */
    boolean continued;

    void load(long bits) {
        state = (int) bits;
        errors = 0;
        skipped = 0;
        continued = false;
    }

    long bits() {
        return state;
    }

    /** The counter rises only with a payload, and a packet may be sent twice, but not three times. */
    void see(int header, boolean discontinuous) {
        int counter = TransportPacket.counter(header);
        int step = (counter - state) & COUNTER;
        int expected = TransportPacket.hasPayload(header) ? 1 : 0;
        int before = state;
        state = STARTED | counter;
        if ((before & STARTED) == 0 || discontinuous) {
            return;
        }
        if (step == expected) {
            continued |= step == 1;
        } else if (step == 0) {
            errors += (before & REPEATED) == 0 ? 0 : 1;
            state |= REPEATED;
        } else {
            errors++;
            skipped += step - expected;
        }
    }
}
