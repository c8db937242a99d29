package io.weir.cli.paths.web;

import io.weir.collector.internal.print.TextBuffer;
import java.util.ArrayList;
import java.util.List;

/** What a hop, or some flows on it, came to: lately, and since they were first counted. */
final class RunningSums {
    private static final long NEVER = Long.MIN_VALUE;

    private final List<Slot> slots = new ArrayList<>(1);
    private final long first;
    private HopFigures whole = HopFigures.NONE;
    private long last;
    private long lastLoss = NEVER;

    /** Where the latest spell of loss began. A minute without loss ends a spell. */
    private long losingSince = NEVER;

    private record Slot(long start, HopFigures figures) {}

    RunningSums(Moment first) {
        this.first = first.start();
    }

    void add(Moment now, HopFigures figures) {
        whole = whole.plus(figures);
        last = now.end();
        if (figures.lost() > 0) {
            boolean goesOn = lastLoss > now.recentStart() && lastLoss <= now.start();
            losingSince = goesOn ? losingSince : now.start();
            lastLoss = now.end();
        }
        slots.removeIf(slot -> !isRecent(slot, now));
        int newest = slots.size() - 1;
        if (newest >= 0 && slots.get(newest).start == now.slotStart()) {
            slots.set(
                    newest, new Slot(now.slotStart(), slots.get(newest).figures.plus(figures)));
        } else {
            slots.add(new Slot(now.slotStart(), figures));
        }
    }

    HopFigures whole() {
        return whole;
    }

    HopFigures recent(Moment now) {
        HopFigures sum = HopFigures.NONE;
        for (Slot slot : slots) {
            sum = isRecent(slot, now) ? sum.plus(slot.figures) : sum;
        }
        return sum;
    }

    /** The end of the latest interval that had packets. */
    long last() {
        return last;
    }

    /** A slot lies ahead when the clocks were set back. */
    private static boolean isRecent(Slot slot, Moment now) {
        return slot.start >= now.recentStart() && slot.start <= now.start();
    }

    /** Writes members of an object. */
    TextBuffer putJson(TextBuffer out, Moment now) {
        recent(now).putJson(out.put("\"recent\":["));
        whole.putJson(out.put("],\"whole\":[")).put("],\"first\":").signed(first);
        if (lastLoss != NEVER) {
            out.put(",\"losingSince\":")
                    .signed(losingSince)
                    .put(",\"lastLoss\":")
                    .signed(lastLoss);
        }
        return out;
    }
}
