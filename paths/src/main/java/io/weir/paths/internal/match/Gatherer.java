package io.weir.paths.internal.match;

import static io.weir.paths.internal.match.SightingRing.DIGEST;
import static io.weir.paths.internal.match.SightingRing.LINK;
import static io.weir.paths.internal.match.SightingRing.NUMBER_BITS;
import static io.weir.paths.internal.match.SightingRing.NUMBER_MASK;
import static io.weir.paths.internal.match.SightingRing.TAG;
import static io.weir.paths.internal.match.SightingRing.TIME;

import io.weir.paths.internal.sample.FlowIdentity;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Gathers the sightings of each packet, which come in the order of time. One window after its first sighting a packet
 * goes to the judge, so memory follows the window. A sighting bears a tag, whose meaning only the judge knows.
 */
public final class Gatherer {
    /** The most sightings that it can hold. */
    public static final int CAPACITY = 1 << (NUMBER_BITS - 1);

    // A sighting's link has one of these states above a sighting's number. Its own number stands for none.
    /** It links to the previous sighting of its digest. */
    private static final int CHAINED = 0;
    /** It waits in a queue of {@link Repeats}, and links to the next there. */
    private static final int QUEUED = 1 << NUMBER_BITS;

    private static final int JUDGED = 2 << NUMBER_BITS;

    /** Knows what tags mean, and decides what became of packets. */
    public interface Judge {
        /** Two sightings are of one packet if their scopes and digests are equal. */
        long scope(int tag);

        /** A small number for the point. */
        int point(int tag);

        /** Hears, a window before the verdict, that a digest has reached another point or the same one again. */
        default void foresee(int earlierTag, long earlierTime, int tag, long time) {}

        /** Takes each packet once, in the order of their first sightings. */
        void judge(Passage packet);
    }

    private final Judge judge;
    private final int window;
    private final long secret = ThreadLocalRandom.current().nextLong();
    private final SightingRing ring = new SightingRing();

    /** Leads to a digest's latest sighting or, by the complement of its ID, to its repeats. */
    private final DigestIndex index = new DigestIndex();

    private final List<Repeats> repeats = new ArrayList<>();
    private final ArrayDeque<Repeats> spareRepeats = new ArrayDeque<>();
    private final Passage passage = new Passage();
    private int[] chain = new int[8];

    /** For each point, the number of the last chain that had it. */
    private long[] lastChainOfPoint = new long[8];

    private long chains;

    /** The time of the latest sighting, from which the 32 bits of all others are counted back. */
    private long latest;

    public Gatherer(int windowMicros, Judge judge) {
        this.judge = judge;
        window = windowMicros;
    }

    public int size() {
        return ring.size();
    }

    /** Takes a sighting, which must be no earlier than the last, unless all have been judged. */
    public void add(long micros, int digest, int tag) {
        advanceTo(micros);
        latest = micros;
        long scope = judge.scope(tag);
        int hash = hash(scope, digest);
        int place = find(hash, scope, digest);
        int number = ring.append((int) micros, digest, tag);
        if (place == DigestIndex.NONE) {
            ring.set(number, LINK, CHAINED | number);
            index.add(hash, number);
            return;
        }
        int earlier = index.get(hash, place);
        if (earlier < 0) {
            enqueue(repeats.get(~earlier), number);
        } else {
            ring.set(number, LINK, CHAINED | earlier);
            index.set(hash, place, number);
            judge.foresee(ring.get(earlier, TAG), timeOf(earlier), tag, micros);
        }
    }

    /** Judges the packets that no sighting from this time on can belong to. */
    public void advanceTo(long micros) {
        while (ring.size() > 0) {
            int oldest = ring.oldest();
            if (ring.get(oldest, LINK) == JUDGED) {
                ring.removeOldest();
            } else if (timeOf(oldest) + window < micros) {
                judgeFrom(oldest);
            } else {
                return;
            }
        }
    }

    /** Judges every packet. */
    public void drain() {
        advanceTo(Long.MAX_VALUE);
    }

    private void judgeFrom(int oldest) {
        long scope = judge.scope(ring.get(oldest, TAG));
        int digest = ring.get(oldest, DIGEST);
        int hash = hash(scope, digest);
        int place = find(hash, scope, digest);
        int head = index.get(hash, place);
        if (head < 0) {
            takeRepeat(repeats.get(~head), timeOf(oldest), hash, place);
            return;
        }
        int length = collectChain(head);
        if (hasPointTwice(length)) {
            index.set(hash, place, ~queueUp(scope, digest, length).id);
            return;
        }
        index.remove(hash, place);
        passage.begin(timeOf(oldest), null);
        for (int i = length - 1; i >= 0; i--) {
            passage.add(ring.get(chain[i], TAG), timeOf(chain[i]));
            ring.set(chain[i], LINK, JUDGED);
        }
        judge.judge(passage);
    }

    /** Lists a digest's sightings, the latest first. */
    private int collectChain(int head) {
        int length = 0;
        for (int number = head, last = -1; number != last; number = ring.get(number, LINK)) {
            if (length == chain.length) {
                chain = Arrays.copyOf(chain, 2 * length);
            }
            chain[length++] = number;
            last = number;
        }
        return length;
    }

    private boolean hasPointTwice(int length) {
        chains++;
        for (int i = 0; i < length; i++) {
            int point = judge.point(ring.get(chain[i], TAG));
            if (point >= lastChainOfPoint.length) {
                lastChainOfPoint = Arrays.copyOf(lastChainOfPoint, 2 * point);
            }
            if (lastChainOfPoint[point] == chains) {
                return true;
            }
            lastChainOfPoint[point] = chains;
        }
        return false;
    }

    private Repeats queueUp(long scope, int digest, int length) {
        Repeats queues = spareRepeats.poll();
        if (queues == null) {
            queues = new Repeats(repeats.size());
            repeats.add(queues);
        }
        queues.reset(scope, digest);
        for (int i = length - 1; i >= 0; i--) {
            enqueue(queues, chain[i]);
        }
        return queues;
    }

    private void enqueue(Repeats queues, int number) {
        int queue = queues.queueOf(judge.point(ring.get(number, TAG)));
        ring.set(number, LINK, QUEUED | number);
        if (queues.heads[queue] == Repeats.EMPTY) {
            queues.heads[queue] = number;
        } else {
            ring.set(queues.tails[queue], LINK, QUEUED | number);
        }
        queues.tails[queue] = number;
        queues.waiting++;
    }

    /** Makes a packet of each point's oldest sighting. That pairs as many as can be paired, so it invents no loss. */
    private void takeRepeat(Repeats queues, long start, int hash, int place) {
        passage.begin(start, queues);
        for (int queue = 0; queue < queues.size; queue++) {
            int number = queues.heads[queue];
            if (number == Repeats.EMPTY) {
                continue;
            }
            if (queues.again[queue]) {
                passage.addRepeated(ring.get(number, TAG), timeOf(number), queues.taken[queue]);
            } else {
                passage.add(ring.get(number, TAG), timeOf(number));
            }
            int next = ring.get(number, LINK) & NUMBER_MASK;
            queues.heads[queue] = next == number ? Repeats.EMPTY : next;
            queues.taken[queue] = timeOf(number);
            queues.waiting--;
            ring.set(number, LINK, JUDGED);
        }
        judge.judge(passage);
        if (queues.waiting == 0) {
            index.remove(hash, place);
            spareRepeats.push(queues);
        }
    }

    private int find(int hash, long scope, int digest) {
        int place = index.first(hash);
        while (place != DigestIndex.NONE && !isOf(index.get(hash, place), scope, digest)) {
            place = index.next(hash, place);
        }
        return place;
    }

    private boolean isOf(int head, long scope, int digest) {
        if (head < 0) {
            return repeats.get(~head).digest == digest && repeats.get(~head).scope == scope;
        }
        return ring.get(head, DIGEST) == digest && judge.scope(ring.get(head, TAG)) == scope;
    }

    private int hash(long scope, int digest) {
        int hash = (int) FlowIdentity.mix((scope ^ secret) + digest);
        return hash == 0 ? 1 : hash;
    }

    private long timeOf(int number) {
        return latest - ((int) latest - ring.get(number, TIME));
    }
}
