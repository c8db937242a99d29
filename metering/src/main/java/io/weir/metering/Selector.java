package io.weir.metering;

import io.weir.api.DataRecord;
import io.weir.api.InformationElement;
import io.weir.metering.internal.select.HashSelection;
import io.weir.metering.internal.select.PropertyMatch;
import io.weir.metering.internal.select.Sampling;
import io.weir.metering.internal.select.SelectorSyntax;
import java.net.InetAddress;
import java.time.Duration;

/**
 * A rule that chooses the packets to meter, by sampling or filtering (RFC 5475). It is immutable, so threads and meters
 * may share it: each use keeps a state of its own. Only Weir implements this interface.
 *
 * <p>Each factory throws an {@link IllegalArgumentException} that says what is wrong with its arguments.
 */
public interface Selector {
    /**
     * Reads a selector as {@code --select} takes it, and as {@code toString} gives it:
     *
     * <pre>
     * count:1/100
     * time:1ms/100ms
     * random:10/1000[,seed=N]
     * probability:0.01[,seed=N]
     * hash:1/100[,init=N][,offset=N][,size=N][,checksum=zero|keep]
     * match:protocolIdentifier=17[,ELEMENT=VALUE]...
     * </pre>
     */
    static Selector parse(String text) {
        return SelectorSyntax.parse(text);
    }

    /** Selects the first {@code taken} packets of every {@code period}. */
    static Selector count(long taken, long period) {
        return new Sampling.ByCount(taken, period);
    }

    /** Selects the packets in the first part of every period. Periods count from 1970, in whole microseconds. */
    static Selector time(Duration taken, Duration period) {
        return new Sampling.ByTime(taken, period);
    }

    /** Selects exactly {@code size} packets at random from every {@code population}. One seed gives one choice. */
    static Selector random(long size, long population, long seed) {
        return new Sampling.OutOfN(size, population, seed);
    }

    /** Selects each packet by itself, with a probability above 0 and up to 1. One seed gives one choice. */
    static Selector probability(double probability, long seed) {
        return new Sampling.ByProbability(probability, seed);
    }

    /**
     * Selects the packets whose hash lies in the lowest {@code taken / outOf} of its range, so that all points with the
     * same settings choose the same packets.
     *
     * @param hash {@link PacketHash#SELECTION}, or one derived from it
     */
    static Selector hash(long taken, long outOf, PacketHash hash) {
        return new HashSelection(taken, outOf, hash);
    }

    /** Selects the packets in which an element, such as protocolIdentifier, has this value. */
    static Selector match(InformationElement element, long value) {
        return PropertyMatch.of(element, value);
    }

    /** Selects the packets with this source or destination address. */
    static Selector match(InformationElement element, InetAddress address) {
        return PropertyMatch.of(element, address);
    }

    /** A new record of selectorAlgorithm and its parameters, as RFC 5476 section 6.5.2 lists them. */
    DataRecord description();
}
