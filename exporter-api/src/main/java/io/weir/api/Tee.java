package io.weir.api;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** See {@link Exporter#tee}. */
final class Tee implements Exporter {
    private final Exporter[] branches;
    private final AtomicReference<@Nullable IOException> firstFailure = new AtomicReference<>();

    Tee(Exporter first, Exporter... others) {
        List<Exporter> all = new ArrayList<>(List.of(first));
        all.addAll(List.of(others));
        branches = all.toArray(new Exporter[0]);
    }

    @Override
    public boolean export(DataRecord record) {
        boolean taken = true;
        int failed = 0;
        for (Exporter branch : branches) {
            try {
                taken &= branch.export(record);
            } catch (UncheckedIOException e) {
                if (++failed == branches.length) {
                    throw e;
                }
                note(e);
            }
        }
        return taken && failed == 0;
    }

    private void note(UncheckedIOException failure) {
        firstFailure.compareAndSet(null, failure.getCause());
    }

    @Override
    public void advanceTo(long epochMillis) {
        for (Exporter branch : branches) {
            try {
                branch.advanceTo(epochMillis);
            } catch (UncheckedIOException e) {
                note(e);
            }
        }
    }

    @Override
    public void stepTo(long epochMillis) {
        for (Exporter branch : branches) {
            try {
                branch.stepTo(epochMillis);
            } catch (UncheckedIOException e) {
                note(e);
            }
        }
    }

    @Override
    public void realTime() {
        for (Exporter branch : branches) {
            branch.realTime();
        }
    }

    @Override
    public void unending() {
        for (Exporter branch : branches) {
            branch.unending();
        }
    }

    @Override
    public void withdraw(Template template) {
        for (Exporter branch : branches) {
            branch.withdraw(template);
        }
    }

    @Override
    public void flush() {
        for (Exporter branch : branches) {
            try {
                branch.flush();
            } catch (UncheckedIOException e) {
                note(e);
            }
        }
    }

    @Override
    public void stopBy(Deadline deadline) {
        for (Exporter branch : branches) {
            branch.stopBy(deadline);
        }
    }

    @Override
    public int maxMessage() {
        int smallest = Integer.MAX_VALUE;
        for (Exporter branch : branches) {
            smallest = Math.min(smallest, branch.maxMessage());
        }
        return smallest;
    }

    @Override
    public CompletionStage<Boolean> confirm() {
        CompletionStage<Boolean> all = CompletableFuture.completedStage(firstFailure.get() == null);
        for (Exporter branch : branches) {
            try {
                all = all.thenCombine(branch.confirm(), Boolean::logicalAnd);
            } catch (UncheckedIOException e) {
                note(e);
                all = all.thenApply(others -> false);
            }
        }
        return all;
    }

    @Override
    public ExportCounters counters() {
        long records = 0;
        long notSent = 0;
        List<ExportCounters.PerDestination> destinations = new ArrayList<>();
        for (Exporter branch : branches) {
            ExportCounters counters = branch.counters();
            records = Math.max(records, counters.records());
            notSent += counters.notSentRecords();
            destinations.addAll(counters.destinations());
        }
        return new ExportCounters(records, notSent, destinations);
    }

    @Override
    public void close() throws IOException {
        closeFrom(0);
        IOException failure = firstFailure.getAndSet(null);
        if (failure != null) {
            throw failure;
        }
    }

    /** Closes all, whatever one throws. */
    @SuppressWarnings("try")
    private void closeFrom(int index) throws IOException {
        if (index < branches.length) {
            try (Closeable rest = () -> closeFrom(index + 1)) {
                branches[index].close();
            }
        }
    }
}
