package io.weir.collector.internal.read;

import io.weir.collector.ReadProblem;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Logs the first few problems of each kind and then one a minute, so that bad input cannot flood the log. */
public final class ProblemLog implements Consumer<ReadProblem> {
    private static final int FIRST_FEW = 5;
    private static final long PAUSE = TimeUnit.MINUTES.toNanos(1);

    private final Map<ReadProblem.Kind, History> histories = new EnumMap<>(ReadProblem.Kind.class);

    private static final class History {
        long count;
        long loggedAt;
    }

    @Override
    public void accept(ReadProblem problem) {
        History history = histories.computeIfAbsent(problem.kind(), kind -> new History());
        long now = System.nanoTime();
        if (++history.count <= FIRST_FEW || now - history.loggedAt >= PAUSE) {
            history.loggedAt = now;
            String more = history.count < FIRST_FEW
                    ? ""
                    : " (" + history.count + " like this so far; at most one a minute is shown from now on)";
            System.getLogger("io.weir.collector").log(System.Logger.Level.WARNING, problem + more);
        }
    }
}
