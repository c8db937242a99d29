package io.weir.metering.internal.copies;

import org.jspecify.annotations.Nullable;

/**
 * The sightings of each fingerprint, linked in the order of their times. Most chains have one. The index points at the
 * place where a chain was last used, as the next frame is likely to belong near it even if ports are read in turns.
 */
final class Chains {
    private final DelayLine line;
    private final FingerprintIndex index = new FingerprintIndex();

    Chains(DelayLine line) {
        this.line = line;
    }

    /** The latest sighting up to a time, or else the earliest after it, or null if the chain is empty. */
    @Nullable
    Sighting near(long fingerprint, long time) {
        Sighting start = line.get(index.get(fingerprint));
        if (start == null) {
            return null;
        }
        Sighting found = walk(start, time);
        if (found.number != start.number) {
            index.put(fingerprint, found.number);
        }
        return found;
    }

    private static Sighting walk(Sighting start, long time) {
        Sighting at = start;
        while (at.time > time && at.older != null) {
            at = at.older;
        }
        while (at.newer != null && at.newer.time <= time) {
            at = at.newer;
        }
        return at;
    }

    void add(Sighting sighting, long fingerprint) {
        sighting.fingerprint = fingerprint;
        Sighting start = line.get(index.put(fingerprint, sighting.number));
        if (start != null) {
            Sighting near = walk(start, sighting.time);
            boolean isFirst = near.time > sighting.time;
            link(sighting, isFirst ? near : near.newer);
            link(isFirst ? null : near, sighting);
        }
    }

    void remove(Sighting sighting) {
        Sighting neighbour = sighting.newer != null ? sighting.newer : sighting.older;
        if (neighbour == null) {
            index.remove(sighting.fingerprint);
        } else if (index.get(sighting.fingerprint) == sighting.number) {
            index.put(sighting.fingerprint, neighbour.number);
        }
        link(sighting.older, sighting.newer);
        sighting.older = null;
        sighting.newer = null;
        sighting.fingerprint = 0;
    }

    private static void link(@Nullable Sighting older, @Nullable Sighting newer) {
        if (older != null) {
            older.newer = newer;
        }
        if (newer != null) {
            newer.older = older;
        }
    }

    /**
     * The latest sighting from one back to some time that has not left through an exit. The first remembers how far
     * the search came, or a burst of identical packets would take quadratic time.
     */
    @Nullable
    Sighting lacking(Exit exit, @Nullable Sighting from, long since) {
        Sighting candidate = from;
        long number = Sighting.NONE;
        int steps = 0;
        for (; candidate != null && candidate.time >= since; steps++) {
            int taken = candidate.indexOf(exit.key);
            if (taken < 0) {
                break;
            }
            number = candidate.shortcut(taken);
            candidate = line.get(number);
        }
        if (from != null && steps > 1) {
            from.shortcut(from.indexOf(exit.key), number);
        }
        return candidate != null && candidate.time >= since && candidate.fingerprint != 0 && candidate.canTake(exit)
                ? candidate
                : null;
    }
}
