package io.weir.metering.internal;

import io.weir.metering.FlowExtension;
import io.weir.metering.KeyPart;
import io.weir.metering.Selector;
import io.weir.metering.internal.progress.Progress;
import java.util.List;
import java.util.Set;

/**
 * What a meter's builder collected.
 *
 * @param ingressInterface the number for records whose source gives none, or 0
 * @param egressInterface the same
 * @param ignored what is left out of the flow key
 * @param threads the number of tables, or 0 to let the meter choose
 * @param limitsReplay whether the close timeout also holds for a replay that runs to its end
 * @param maxMessage the exporter's smallest message limit
 * @param failure where all of the meter's threads note what went wrong
 */
public record Settings(
        long activeNanos,
        long idleNanos,
        int maxFlows,
        long domain,
        long ingressInterface,
        long egressInterface,
        long enterprise,
        boolean biflow,
        Set<KeyPart> ignored,
        boolean dedup,
        int threads,
        long closeNanos,
        boolean limitsReplay,
        int maxMessage,
        List<Selector> selectors,
        List<FlowExtension.Factory> extensions,
        Progress progress,
        MeterWarnings warnings,
        InterfaceBook interfaces,
        Failure failure) {}
