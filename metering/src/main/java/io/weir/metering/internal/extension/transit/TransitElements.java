package io.weir.metering.internal.extension.transit;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.InformationElement;
import io.weir.api.Units;
import io.weir.metering.DirectionalExtension;
import java.util.List;

/** What {@code transit} exports that IANA has no element for. */
record TransitElements(
        InformationElement min, InformationElement mean, InformationElement max, InformationElement unforwarded) {
    static TransitElements under(long enterprise) {
        return new TransitElements(
                time(enterprise, 130, "minTransitNanoseconds", "shortest"),
                time(enterprise, 131, "meanTransitNanoseconds", "mean"),
                time(enterprise, 132, "maxTransitNanoseconds", "longest"),
                InformationElement.builder(enterprise, 133, "unforwardedPacketDeltaCount", DataType.UNSIGNED64)
                        .semantics(ElementSemantics.DELTA_COUNTER)
                        .units(Units.PACKETS)
                        .description("The packets that came in and left through no observed interface.")
                        .build());
    }

    private static InformationElement time(long enterprise, int id, String name, String which) {
        return InformationElement.builder(enterprise, id, name, DataType.UNSIGNED64)
                .semantics(ElementSemantics.QUANTITY)
                .units(Units.NANOSECONDS)
                .description("The " + which + " time from a packet's arrival until it left through the interface.")
                .build();
    }

    List<InformationElement> all() {
        return List.of(min, mean, max, unforwarded, DirectionalExtension.twinOf(unforwarded));
    }
}
