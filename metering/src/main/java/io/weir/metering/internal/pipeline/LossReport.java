package io.weir.metering.internal.pipeline;

import io.weir.api.RecordWriter;
import io.weir.api.Statistics;
import io.weir.metering.internal.export.Reports;

/** Tells the collector of packets that a live meter lost, whenever there are more (RFC 7011 section 4.2). */
final class LossReport implements Reports.Report {
    private final Intake intake;
    private long reported;
    private long firstMillis;

    LossReport(Intake intake) {
        this.intake = intake;
    }

    @Override
    public void write(RecordWriter out) {
        long packets = intake.totals.lostPackets();
        if (packets == reported) {
            return;
        }
        long now = System.currentTimeMillis();
        firstMillis = reported == 0 ? now : firstMillis;
        reported = packets;
        out.begin(Statistics.METERING_RELIABILITY)
                .unsigned(intake.settings.domain())
                .unsigned(packets)
                .unsigned(intake.totals.ignoredOctets()) // The kernel does not say how long its lost packets were.
                .epochMillis(firstMillis)
                .epochMillis(now)
                .commit();
    }
}
