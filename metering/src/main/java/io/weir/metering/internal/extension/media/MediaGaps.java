package io.weir.metering.internal.extension.media;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.StateField;
import io.weir.metering.Warning;

/** Counts and tells what {@code media} could not measure. */
final class MediaGaps {
    private final StateField unlisted;
    private final Warning bound;
    private final Warning cutHeader;
    private final Warning cutStream;

    MediaGaps(ExtensionSetup setup) {
        unlisted = setup.field("unlistedMedia", 32);
        bound = setup.warning("media bound");
        cutHeader = setup.warning("media header cut");
        cutStream = setup.warning("transport stream cut");
    }

    /** Counts packets for which a table had no room. That is worth a warning only if the flow is surely media. */
    void leaveOut(Flow flow, int packets, boolean isMedia) {
        unlisted.add(flow, packets);
        if (isMedia && bound.isDue()) {
            bound.give("a flow has more than " + RtpStreams.MOST + " RTP streams, " + TransportStreams.MOST
                    + " transport streams or " + PidTable.MOST + " PIDs, so media leaves some out and counts their"
                    + " packets in unlistedMediaPacketCount. If they come and go, shorten --active-timeout");
        }
    }

    long unlisted(Flow flow) {
        return unlisted.get(flow);
    }

    void cutHeader() {
        if (cutHeader.isDue()) {
            cutHeader.give("the snap length cuts UDP payloads before the end of an RTP header, so media has no figures"
                    + " for them. Capture whole packets");
        }
    }

    void cutTransportStream() {
        if (cutStream.isDue()) {
            cutStream.give(
                    "the snap length or IP fragmentation cuts the datagrams of an MPEG transport stream, so media"
                            + " has no figures for its PIDs. Capture whole packets, or send smaller datagrams");
        }
    }
}
