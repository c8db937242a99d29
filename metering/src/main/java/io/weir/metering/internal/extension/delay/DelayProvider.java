package io.weir.metering.internal.extension.delay;

import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import io.weir.metering.PacketHash;
import java.util.List;

/** Registers {@code delay}. */
public final class DelayProvider implements ExtensionProvider {
    public static final ExtensionOption POINT = ExtensionOption.of(
            "point", "NAME", "The name of this observation point. Default: the host name, or the capture's file name.");

    private static final ExtensionOption DIGEST = ExtensionOption.of(
            "digest", "SETTINGS", "Any of nat=yes,input=stable|rfc5475,init=N,offset=N,size=N,checksum=zero|keep.");

    @Override
    public String name() {
        return "delay";
    }

    @Override
    public String help() {
        return "The time and digest of each packet, for weir delay and weir paths.";
    }

    @Override
    public List<ExtensionOption> options() {
        return List.of(POINT, DIGEST);
    }

    @Override
    public int rank() {
        return 20;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        PacketHash digest = settings.value(DIGEST, PacketHash.STABLE::with, PacketHash.STABLE);
        String point = settings.value(POINT, PointReports::checkName, "");
        return setup -> new DelayExtension(setup, digest, point);
    }
}
