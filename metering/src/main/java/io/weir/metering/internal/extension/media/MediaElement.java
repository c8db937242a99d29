package io.weir.metering.internal.extension.media;

import static io.weir.api.DataType.SIGNED64;
import static io.weir.api.DataType.UNSIGNED16;
import static io.weir.api.DataType.UNSIGNED32;
import static io.weir.api.DataType.UNSIGNED64;
import static io.weir.api.ElementSemantics.DELTA_COUNTER;
import static io.weir.api.ElementSemantics.IDENTIFIER;
import static io.weir.api.ElementSemantics.QUANTITY;
import static io.weir.api.Units.MICROSECONDS;
import static io.weir.api.Units.NONE;
import static io.weir.api.Units.PACKETS;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.InformationElement;
import io.weir.api.Units;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.internal.extension.Enterprise;
import java.util.ArrayList;
import java.util.List;

/** The elements of {@code media} that nobody has published with this meaning and unit. */
enum MediaElement {
    RTP_PACKETS(300, "rtpPacketCount", UNSIGNED64, DELTA_COUNTER, PACKETS),
    /** Signed, as RFC 3550 has it, which a counter cannot be. */
    RTP_LOST(301, "rtpLostPacketCount", SIGNED64, QUANTITY, PACKETS),
    RTP_DUPLICATES(302, "rtpDuplicatePacketCount", UNSIGNED32, DELTA_COUNTER, PACKETS),
    RTP_REORDERED(303, "rtpReorderedPacketCount", UNSIGNED32, DELTA_COUNTER, PACKETS),
    RTP_RESTARTS(304, "rtpRestartCount", UNSIGNED16, DELTA_COUNTER, NONE),
    RTP_LONGEST_GAP(305, "rtpMaxGapMicroseconds", UNSIGNED32, QUANTITY, MICROSECONDS),
    RTP_MEAN_JITTER(306, "rtpMeanJitterMicroseconds", UNSIGNED32, QUANTITY, MICROSECONDS),
    RTP_MAX_JITTER(307, "rtpMaxJitterMicroseconds", UNSIGNED32, QUANTITY, MICROSECONDS),
    PID(310, "mpegPid", UNSIGNED16, IDENTIFIER, NONE),
    PID_PACKETS(311, "mpegPacketCount", UNSIGNED64, DELTA_COUNTER, PACKETS),
    CONTINUITY_ERRORS(312, "mpegContinuityErrorCount", UNSIGNED64, DELTA_COUNTER, NONE),
    LOSS_RATE(313, "mdiMediaLossRate", UNSIGNED32, QUANTITY, PACKETS),
    DELAY_FACTOR(314, "mdiDelayFactorMicroseconds", UNSIGNED32, QUANTITY, MICROSECONDS),
    MEDIA_RATE(315, "mdiMediaBitsPerSecond", UNSIGNED64, QUANTITY, Units.BITS),
    UNLISTED(316, "unlistedMediaPacketCount", UNSIGNED32, DELTA_COUNTER, PACKETS);

    static final InformationElement SSRC = InformationElement.builder(Enterprise.NTOP, 437, "rtpSsrc", UNSIGNED32)
            .semantics(IDENTIFIER)
            .build();
    static final InformationElement PAYLOAD_TYPE = InformationElement.builder(
                    Enterprise.NTOP, 161, "rtpPayloadType", DataType.UNSIGNED8)
            .semantics(IDENTIFIER)
            .build();

    private final int id;
    private final String elementName;
    private final DataType type;
    private final ElementSemantics semantics;
    private final Units units;

    MediaElement(int id, String elementName, DataType type, ElementSemantics semantics, Units units) {
        this.id = id;
        this.elementName = elementName;
        this.type = type;
        this.semantics = semantics;
        this.units = units;
    }

    InformationElement under(long enterprise) {
        return InformationElement.builder(enterprise, id, elementName, type)
                .semantics(semantics)
                .units(units)
                .build();
    }

    static List<InformationElement> all(long enterprise) {
        List<InformationElement> elements = new ArrayList<>(List.of(SSRC, PAYLOAD_TYPE));
        for (MediaElement element : values()) {
            elements.add(element.under(enterprise));
        }
        for (MediaElement outsideLists : List.of(LOSS_RATE, DELAY_FACTOR, MEDIA_RATE, UNLISTED)) {
            elements.add(DirectionalExtension.twinOf(outsideLists.under(enterprise)));
        }
        return List.copyOf(elements);
    }

    /** A time as these elements have it: to the nearest microsecond, and within 32 bits. */
    static long micros(double nanos) {
        return Math.min(0xffff_ffffL, Math.round(nanos / 1000));
    }
}
