package io.weir.metering.internal.capture.live;

import io.weir.metering.FrameHandler;
import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.capture.system.Device;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows the named interfaces as they are removed and made again, as those of PPPoE, WireGuard and tun are. */
final class Presence {
    /** Each as it was last seen. */
    private final List<Device> known;

    private final List<Device> present;
    private final boolean warns;
    private final List<String> news = new ArrayList<>();

    Presence(List<Device> devices, boolean warns) {
        known = new ArrayList<>(devices);
        present = new ArrayList<>(devices);
        this.warns = warns;
    }

    List<Device> present() {
        return present;
    }

    /** Looks again, and announces those that are back and up. Returns whether any has gone or come. */
    boolean refresh(FrameHandler handler) throws IOException {
        boolean changed = false;
        for (int i = 0; i < known.size(); i++) {
            Device before = known.get(i);
            int index = Device.indexOf(before.name());
            if (present.contains(before)) {
                boolean isRenamed = index == 0 && !Device.nameOf(before.index()).isEmpty();
                if (index == before.index() || isRenamed) {
                    continue;
                }
                changed = true;
                present.remove(before);
                news.add("the interface " + before.name() + " was removed; it will be metered again once it is back");
            }
            Device now = index == 0 ? null : upWithIndex(index);
            if (now != null) {
                changed = true;
                known.set(i, now);
                present.add(now);
                handler.onInterface(now.index(), now.name());
                news.add("the interface " + now.name() + " is back with the index " + index + ", and is metered again");
            }
        }
        return changed;
    }

    static @Nullable Device upWithIndex(int index) throws IOException {
        for (Device device : Device.all()) {
            if (device.index() == index && device.up()) {
                return device;
            }
        }
        return null;
    }

    /** Warns of what has changed. It comes once the capture has followed, so that "metered again" is true when it is read. */
    void report() {
        for (int i = 0; warns && i < news.size(); i++) {
            Warnings.warn(news.get(i));
        }
        news.clear();
    }
}
