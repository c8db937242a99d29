package io.weir.metering.internal.capture.live;

import io.weir.metering.internal.capture.bpf.BpfCompiler;
import io.weir.metering.internal.capture.system.Device;
import io.weir.metering.internal.capture.system.Jna;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What to capture, and how. No devices means all of them. */
public record TapSettings(
        List<Device> devices,
        int snapLength,
        int bufferSize,
        boolean promiscuous,
        @Nullable BpfCompiler filter) {
    public static final String ANY = "any";

    public List<String> names() {
        List<String> names = new ArrayList<>();
        for (Device device : devices) {
            names.add(device.name());
        }
        return names.isEmpty() ? List.of(ANY) : List.copyOf(names);
    }

    IOException permissionDenied() {
        String remedy = Jna.isLinux()
                ? "run as root, or give the process the capability CAP_NET_RAW (systemd: AmbientCapabilities=CAP_NET_RAW;"
                        + " a shell: setpriv, see docs/capture.md)"
                : "run as an administrator, or give this user access to the capture devices (/dev/bpf*)";
        return new IOException("no permission to capture on " + String.join(", ", names()) + ";\n" + remedy);
    }
}
