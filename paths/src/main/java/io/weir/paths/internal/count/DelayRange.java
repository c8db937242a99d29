package io.weir.paths.internal.count;

/** The least and greatest of the latest few hundred delays, which is what a missing packet has to expect. */
public final class DelayRange {
    private static final int GENERATION = 256;
    private static final int FEW = 128;

    private int count;
    private int least = Integer.MAX_VALUE;
    private int greatest = Integer.MIN_VALUE;
    private int leastBefore = Integer.MAX_VALUE;
    private int greatestBefore = Integer.MIN_VALUE;

    public void add(int delay) {
        if (count++ == GENERATION) {
            count = 1;
            leastBefore = least;
            greatestBefore = greatest;
            least = delay;
            greatest = delay;
        }
        least = Math.min(least, delay);
        greatest = Math.max(greatest, delay);
    }

    /** Whether there are too few delays to show how much they vary. */
    public boolean isSparse() {
        return count < FEW && leastBefore > greatestBefore;
    }

    public boolean isEmpty() {
        return count == 0;
    }

    /** 0 if it is empty. */
    public int least() {
        return isEmpty() ? 0 : Math.min(least, leastBefore);
    }

    /** 0 if it is empty. */
    public int greatest() {
        return isEmpty() ? 0 : Math.max(greatest, greatestBefore);
    }

    public void clear() {
        count = 0;
        least = Integer.MAX_VALUE;
        greatest = Integer.MIN_VALUE;
        leastBefore = least;
        greatestBefore = greatest;
    }
}
