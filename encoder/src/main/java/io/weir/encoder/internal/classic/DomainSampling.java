package io.weir.encoder.internal.classic;

import static io.weir.encoder.internal.classic.RateFields.NONE;

import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.DomainMap;

/**
 * The sampling of one observation domain. Classic collectors know one whole rate for each domain. Where that cannot be
 * true, the counts are scaled up here and the rate is given as 1, so that the collector's totals are right anyway.
 */
final class DomainSampling {
    private static final int MAX_RATES = 1024;

    /** What options records have said of one sampler, one interface or the whole domain. */
    private static final class Report {
        double rate = NONE;
    }

    private final Caveats caveats;
    private final long largestRate;
    private final Report whole = new Report();
    private final DomainMap<Report> bySampler = new DomainMap<>();
    private final DomainMap<Report> byInterface = new DomainMap<>();
    private double latestReported = 1;
    private boolean reportsDiffer;

    /** The rate of the latest flow, unless an options record has changed a rate since. */
    private double flowRate = NONE;

    private boolean flowsDiffer;

    /** What rounding has left over of each counter, which the next flow gets. */
    private final double[] remainders = new double[FlowColumn.TOTAL_OCTETS.index - FlowColumn.PACKETS.index + 1];

    DomainSampling(long largestRate, Caveats caveats) {
        this.largestRate = largestRate;
        this.caveats = caveats;
    }

    void learn(RateFields fields, RecordView options) {
        double rate = fields.rate(options);
        if (rate == NONE) {
            return;
        }
        Report report = whole;
        if (fields.sampler(options) != NONE) {
            report = reportOf(bySampler, fields.sampler(options));
        } else if (fields.ingress(options) != NONE) {
            report = reportOf(byInterface, fields.ingress(options));
        }
        // A meter repeats a fraction in rounded form, for collectors that read nothing else.
        if (rate != report.rate && rate != Math.round(report.rate)) {
            int reports = bySampler.values().size() + byInterface.values().size();
            reportsDiffer |= reports > 1 && rate != latestReported;
            report.rate = rate;
            latestReported = rate;
            flowRate = NONE;
        }
    }

    private Report reportOf(DomainMap<Report> reports, long key) {
        Report report = reports.get(key);
        if (report == null) {
            report = new Report();
            if (reports.values().size() < MAX_RATES) {
                reports.add(key, report);
            } else {
                caveats.warn(Caveats.Kind.RATE_UNKNOWN);
            }
        }
        return report;
    }

    /** The rate at which a flow record was sampled. {@code noted} is that of its template, if it has one. */
    double rateOf(RateFields fields, double noted, RecordView flow) {
        double rate = fields.rate(flow);
        if (rate == NONE) {
            rate = reportedRate(fields.sampler(flow), noted, fields.ingress(flow));
        }
        flowsDiffer |= flowRate != NONE && rate != flowRate;
        flowRate = rate;
        return rate;
    }

    private double reportedRate(long sampler, double noted, long ingress) {
        Report report = sampler == NONE ? null : bySampler.get(sampler);
        if (report == null && noted != NONE) {
            return noted;
        }
        if (report == null) {
            report = byInterface.get(ingress);
        }
        if (report != null) {
            return report.rate;
        }
        if (whole.rate != NONE) {
            return whole.rate;
        }
        if (sampler != NONE
                && (!bySampler.values().isEmpty() || byInterface.values().isEmpty())) {
            // Routers give the sampler ID 0 to flows that were not sampled.
            if (sampler != 0) {
                caveats.warn(Caveats.Kind.RATE_UNKNOWN);
            }
            return 1;
        }
        if (reportsDiffer) {
            caveats.warn(Caveats.Kind.RATE_UNKNOWN);
        }
        return latestReported;
    }

    /** Gives a flow its rate, or else scales its counts by it. */
    void apply(double rate, ClassicFlow flow) {
        if (rate == 1 || (!flowsDiffer && rate == Math.rint(rate) && rate <= largestRate)) {
            flow.set(FlowColumn.RATE, (long) rate);
            return;
        }
        caveats.warn(flowsDiffer ? Caveats.Kind.RATES_DIFFER : Caveats.Kind.RATE_UNSAYABLE);
        flow.set(FlowColumn.RATE, 1);
        for (long rest = flow.columns() & FlowColumn.COUNTERS; rest != 0; rest &= rest - 1) {
            FlowColumn counter = FlowColumn.first(rest);
            flow.set(counter, scale(flow.get(counter), rate, counter.index - FlowColumn.PACKETS.index));
        }
    }

    private long scale(long count, double rate, int counter) {
        double exact = count * rate + remainders[counter];
        if (count <= 0 || exact >= Long.MAX_VALUE) {
            return count == 0 ? 0 : Long.MAX_VALUE;
        }
        long rounded = Math.round(exact);
        remainders[counter] = exact - rounded;
        return rounded;
    }
}
