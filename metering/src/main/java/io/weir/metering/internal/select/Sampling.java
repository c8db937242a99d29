package io.weir.metering.internal.select;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.internal.Quantities;
import io.weir.metering.Packet;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** The selectors that do not look at a packet's content (RFC 5475 section 5). */
public final class Sampling {
    private Sampling() {}

    /** Each position in a sequence gets numbers of its own, even from the same seed. */
    private static SplittableRandom random(long seed, int position) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + position);
    }

    private static String setting(long seed) {
        return seed == 0 ? "" : ",seed=" + Long.toUnsignedString(seed);
    }

    /** Systematic count-based sampling. */
    public static final class ByCount extends Algorithm {
        private final long taken;
        private final long period;

        public ByCount(long taken, long period) {
            super(1);
            checkRate(taken, period);
            this.taken = taken;
            this.period = period;
        }

        @Override
        Predicate<Packet> start(int position) {
            return new Predicate<>() {
                private long seen;

                @Override
                public boolean test(Packet packet) {
                    seen = seen == period ? 1 : seen + 1;
                    return seen <= taken;
                }
            };
        }

        @Override
        List<InformationElement> parameters() {
            return List.of(Iana.SAMPLING_PACKET_INTERVAL, Iana.SAMPLING_PACKET_SPACE);
        }

        @Override
        void writeParameters(RecordWriter out) {
            out.unsigned(taken).unsigned(period - taken);
        }

        @Override
        double share() {
            return (double) taken / period;
        }

        @Override
        public String toString() {
            return "count:" + taken + "/" + period;
        }
    }

    /** Systematic time-based sampling. */
    public static final class ByTime extends Algorithm {
        private static final long NANOS_PER_MICRO = 1000;
        private static final Duration LONGEST = Duration.of(MAX_UNSIGNED32, ChronoUnit.MICROS);

        private final long takenNanos;
        private final long periodNanos;

        public ByTime(Duration taken, Duration period) {
            super(2);
            takenNanos = nanos("the time taken", taken);
            periodNanos = nanos("the period", period);
            if (takenNanos > periodNanos) {
                throw new IllegalArgumentException("the time taken, " + Quantities.format(taken)
                        + ", must not be longer than the period, " + Quantities.format(period));
            }
        }

        private static long nanos(String what, Duration time) {
            if (time.isNegative()
                    || time.isZero()
                    || time.compareTo(LONGEST) > 0
                    || time.toNanos() % NANOS_PER_MICRO != 0) {
                throw new IllegalArgumentException(what + " must be whole microseconds, from 1us to 71m");
            }
            return time.toNanos();
        }

        @Override
        Predicate<Packet> start(int position) {
            return packet -> Math.floorMod(packet.timeNanos(), periodNanos) < takenNanos;
        }

        @Override
        List<InformationElement> parameters() {
            return List.of(Iana.SAMPLING_TIME_INTERVAL, Iana.SAMPLING_TIME_SPACE);
        }

        @Override
        void writeParameters(RecordWriter out) {
            out.unsigned(takenNanos / NANOS_PER_MICRO).unsigned((periodNanos - takenNanos) / NANOS_PER_MICRO);
        }

        @Override
        double share() {
            return (double) takenNanos / periodNanos;
        }

        @Override
        public String toString() {
            return "time:" + Quantities.format(Duration.ofNanos(takenNanos)) + "/"
                    + Quantities.format(Duration.ofNanos(periodNanos));
        }
    }

    /** Random n-out-of-N sampling. */
    public static final class OutOfN extends Algorithm {
        private final long size;
        private final long population;
        private final long seed;

        public OutOfN(long size, long population, long seed) {
            super(3);
            checkRate(size, population);
            this.size = size;
            this.population = population;
            this.seed = seed;
        }

        @Override
        Predicate<Packet> start(int position) {
            SplittableRandom random = random(seed, position);
            return new Predicate<>() {
                private long wanted;
                private long left;

                /** Taking each packet with the chance wanted / left makes all choices equally likely, in no memory. */
                @Override
                public boolean test(Packet packet) {
                    if (left == 0) {
                        wanted = size;
                        left = population;
                    }
                    boolean taken = random.nextLong(left--) < wanted;
                    wanted -= taken ? 1 : 0;
                    return taken;
                }
            };
        }

        @Override
        List<InformationElement> parameters() {
            return List.of(Iana.SAMPLING_SIZE, Iana.SAMPLING_POPULATION);
        }

        @Override
        void writeParameters(RecordWriter out) {
            out.unsigned(size).unsigned(population);
        }

        @Override
        double share() {
            return (double) size / population;
        }

        @Override
        public String toString() {
            return "random:" + size + "/" + population + setting(seed);
        }
    }

    /** Uniform probabilistic sampling. */
    public static final class ByProbability extends Algorithm {
        private final double probability;
        private final long seed;

        public ByProbability(double probability, long seed) {
            super(4);
            if (!(probability > 0 && probability <= 1)) {
                throw new IllegalArgumentException("a probability is above 0 and at most 1, but was " + probability);
            }
            this.probability = probability;
            this.seed = seed;
        }

        @Override
        Predicate<Packet> start(int position) {
            SplittableRandom random = random(seed, position);
            return packet -> random.nextDouble() < probability;
        }

        @Override
        List<InformationElement> parameters() {
            return List.of(Iana.SAMPLING_PROBABILITY);
        }

        @Override
        void writeParameters(RecordWriter out) {
            out.floating(probability);
        }

        @Override
        double share() {
            return probability;
        }

        @Override
        public String toString() {
            return "probability:" + probability + setting(seed);
        }
    }
}
