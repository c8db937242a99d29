package io.weir.paths.internal.count;

/**
 * Finds jitter (RFC 3393) and reordering (RFC 4737) among the matched packets of one flow on one hop. They come in the
 * order in which any point first saw them, so they wait here until their order at this hop's start is certain.
 */
public final class Succession {
    private static final long NO_DELAY = Long.MIN_VALUE;

    /** Hears of each packet, in the order of sending. */
    @FunctionalInterface
    public interface Listener {
        /**
         * Takes what a packet showed.
         *
         * @param delayChange how much its delay differs from that of the packet before, or -1 for a flow's first
         * @param overtaken how many packets it was the first to overtake
         */
        void follow(long sent, long delayChange, int overtaken);
    }

    private final Listener listener;

    /** Pairs of the time of sending and the delay, by that time. */
    private final LongDeque waiting = new LongDeque();

    /** The times of arrival, ascending, of packets that may yet be overtaken. */
    private final LongDeque underWay = new LongDeque();

    private long lastDelay = NO_DELAY;
    private long leastDelay;

    public Succession(Listener listener) {
        this.listener = listener;
    }

    /** Takes a packet. No packet that is still to come was sent before {@code certain}. */
    public void add(long sent, long delay, long certain) {
        int at = waiting.size();
        waiting.addLast(sent);
        waiting.addLast(delay);
        for (; at > 0 && waiting.get(at - 2) > sent; at -= 2) {
            waiting.set(at, waiting.get(at - 2));
            waiting.set(at + 1, waiting.get(at - 1));
        }
        waiting.set(at, sent);
        waiting.set(at + 1, delay);
        settle(certain);
    }

    /** Goes through the packets that were sent up to this time. */
    public void settle(long certain) {
        while (isWaiting() && waiting.get(0) <= certain) {
            follow(waiting.removeFirst(), waiting.removeFirst());
        }
    }

    public boolean isWaiting() {
        return waiting.size() > 0;
    }

    /** Ends a flow, and is ready for another. */
    public void finish() {
        settle(Long.MAX_VALUE);
        underWay.clear();
        lastDelay = NO_DELAY;
        leastDelay = 0;
    }

    private void follow(long sent, long delay) {
        int overtaken = 0;
        for (; underWay.size() > 0 && underWay.get(underWay.size() - 1) > sent + delay; overtaken++) {
            underWay.removeLast();
        }
        // With a clock offset, a packet may seem to arrive before it was sent.
        leastDelay = Math.min(leastDelay, delay);
        while (underWay.size() > 0 && underWay.get(0) <= sent + 2 * leastDelay) {
            underWay.removeFirst();
        }
        underWay.addLast(sent + delay);
        listener.follow(sent, lastDelay == NO_DELAY ? -1 : Math.abs(delay - lastDelay), overtaken);
        lastDelay = delay;
    }
}
