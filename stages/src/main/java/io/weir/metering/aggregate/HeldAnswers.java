package io.weir.metering.aggregate;

import io.weir.api.Exporter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Answers {@link Exporter#confirm} for a stage that holds records back. For one thread at a time. */
final class HeldAnswers {
    private static final CompletionStage<Boolean> SAFE = CompletableFuture.completedStage(true);
    private static final CompletionStage<Boolean> LOST = CompletableFuture.completedStage(false);

    private final Exporter next;

    /** The answer for all who asked while records were held. */
    private @Nullable CompletableFuture<Boolean> waiting;

    /** What became of records that were taken after the latest question, and have left already. */
    private CompletionStage<Boolean> unreported = SAFE;

    private boolean takenSinceAsked;

    HeldAnswers(Exporter next) {
        this.next = next;
    }

    void taken() {
        takenSinceAsked = true;
    }

    CompletionStage<Boolean> ask(boolean holding) {
        CompletionStage<Boolean> answer;
        if (holding) {
            next.flush();
            waiting = waiting == null ? new CompletableFuture<>() : waiting;
            answer = waiting;
        } else {
            answer = next.confirm();
        }
        answer = answer.thenCombine(unreported, Boolean::logicalAnd);
        unreported = SAFE;
        takenSinceAsked = false;
        return answer;
    }

    /** Says that nothing is held any more, and whether all of it reached the next exporter. */
    void released(boolean whole) {
        CompletableFuture<Boolean> asked = waiting;
        if (asked == null && whole) {
            return;
        }
        waiting = null;
        CompletionStage<Boolean> answer = LOST;
        try {
            answer = whole ? next.confirm() : LOST;
        } finally {
            if (asked != null) {
                var unused = answer.whenComplete((safe, failure) -> asked.complete(Boolean.TRUE.equals(safe)));
            }
            if (takenSinceAsked) {
                unreported = unreported.thenCombine(answer, Boolean::logicalAnd);
            }
        }
    }
}
