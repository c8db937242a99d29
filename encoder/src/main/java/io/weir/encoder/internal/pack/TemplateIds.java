package io.weir.encoder.internal.pack;

import io.weir.api.Template;
import io.weir.encoder.internal.profile.Refusal;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Set;

/** The template IDs of one observation domain. They are handed out in a circle, so that reuse comes late. */
final class TemplateIds {
    /** The session borrows the highest ID, to withdraw common properties. */
    private static final int AUTOMATIC_IDS = Template.MAX_ID - Template.MIN_ID;

    private record Resting(int id, long untilNanos) {}

    private final long restNanos;
    private final Set<Integer> taken = new HashSet<>();
    private final Set<Integer> wanted = new HashSet<>();
    private final ArrayDeque<Resting> resting = new ArrayDeque<>();
    private int next;

    /** Where templates cannot be withdrawn, an ID rests this long, until the collector has let it expire. */
    TemplateIds(long restNanos) {
        this.restNanos = restNanos;
    }

    /** Keeps automatic assignment away from an ID that a template of the current record asks for. */
    void keepFree(int id) {
        if (id != 0 && !taken.contains(id)) {
            wanted.add(id);
        }
    }

    /** Takes the ID that is asked for if it is free, and otherwise the next that is. */
    int take(int asked) {
        while (!resting.isEmpty() && System.nanoTime() - resting.getFirst().untilNanos() >= 0) {
            taken.remove(resting.removeFirst().id());
        }
        wanted.remove(asked);
        if (asked != 0 && taken.add(asked)) {
            return asked;
        }
        for (int i = 0; i < AUTOMATIC_IDS && taken.size() < AUTOMATIC_IDS; i++) {
            int id = Template.MIN_ID + next;
            next = (next + 1) % AUTOMATIC_IDS;
            if (!wanted.contains(id) && taken.add(id)) {
                return id;
            }
        }
        throw new Refusal("no template ID is free. Declare each template once, and not for each record");
    }

    void release(int id) {
        if (restNanos == 0) {
            taken.remove(id);
        } else {
            resting.addLast(new Resting(id, System.nanoTime() + restNanos));
        }
    }
}
