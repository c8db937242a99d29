package io.weir.encoder.internal.delivery;

import java.util.ArrayDeque;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The open questions whether records are safe. Batches are numbered from 1 as they are queued, and a question covers
 * those since the question before. The {@link SendQueue}'s monitor guards it.
 */
final class Confirmations {
    static final class Question {
        private final long lastBatch;
        private final CompletableFuture<Boolean> answer;
        private boolean whole;

        private Question(long lastBatch, CompletableFuture<Boolean> answer, boolean whole) {
            this.lastBatch = lastBatch;
            this.answer = answer;
            this.whole = whole;
        }

        /** Runs the asker's code, so no monitor may be held. */
        void answer() {
            answer.complete(whole);
        }
    }

    private final ArrayDeque<Question> open = new ArrayDeque<>();
    private long lastBatch;

    /** Whether nothing has been lost since the latest question. */
    private boolean whole = true;

    void queued() {
        lastBatch++;
    }

    /** Notes the loss of records that never got into the queue. */
    void dropped() {
        whole = false;
    }

    /** Notes the loss of some of the latest batches: of these many, all but the {@code spared} latest. */
    void lost(int latest, int spared) {
        long last = lastBatch - spared;
        long covered = lastBatch - latest;
        for (Question question : open) {
            if (covered < last && covered < question.lastBatch) {
                question.whole = false;
                covered = question.lastBatch;
            }
        }
        whole &= covered >= last;
    }

    void ask(CompletableFuture<Boolean> answer) {
        open.add(new Question(lastBatch, answer, whole));
        whole = true;
    }

    boolean isEmpty() {
        return open.isEmpty();
    }

    /** Removes the oldest question, if it covers none of the latest batches, whose fate is still open. */
    @Nullable
    Question pollSettled(int unsettled) {
        Question oldest = open.peek();
        return oldest != null && oldest.lastBatch <= lastBatch - unsettled ? open.poll() : null;
    }
}
