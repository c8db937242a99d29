package io.weir.metering.extension;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.FlowExtension;
import io.weir.metering.PacketHash;
import io.weir.metering.internal.extension.delay.DelayExtension;
import io.weir.metering.internal.extension.delay.PointReports;
import io.weir.metering.internal.parse.Condenser;
import java.util.Objects;

/**
 * Lists the time and digest of each selected packet (RFC 6313 section 9.3). Matching the digests of two observation
 * points gives one-way delay and loss. Use it as {@code builder.with(Delay::new)}; only the meter's threads call it.
 *
 * <p>A live meter with this extension ends each record after a second, whatever its active timeout, and reports twice a
 * second from when to when it has seen every packet.
 */
public final class Delay extends Released implements FlowExtension {
    /** Takes digests with {@link PacketHash#STABLE}. */
    public Delay(ExtensionSetup setup) {
        this(setup, PacketHash.STABLE, "");
    }

    private Delay(ExtensionSetup setup, PacketHash digest, String point) {
        this(setup, new DelayExtension(setup, digest, point));
    }

    private Delay(ExtensionSetup setup, DelayExtension work) {
        super(work);
        Condenser.offer(setup, this, work);
    }

    /** Takes digests with other settings, which must be the same at all points. */
    public static Factory using(PacketHash digest) {
        Objects.requireNonNull(digest, "digest");
        return setup -> new Delay(setup, digest, "");
    }

    /** The same, and gives the observation point a name of at most 128 octets. */
    public static Factory at(String point, PacketHash digest) {
        Objects.requireNonNull(digest, "digest");
        PointReports.checkName(point);
        return setup -> new Delay(setup, digest, point);
    }
}
