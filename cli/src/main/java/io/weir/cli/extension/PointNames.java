package io.weir.cli.extension;

import io.weir.cli.call.Call;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/** What an observation point is called when {@code --point} does not say. */
public final class PointNames {
    private static final String ENDINGS = "(?i)(?<=.)(\\.(pcap|pcapng|cap|erf|ipfix|gz|bz2|zst|xz|lz4))+$";

    /** Even in UTF-8's longest form, so many characters fit into a name. */
    private static final int SAFE_LENGTH = 32;

    private PointNames() {}

    /** A file's name without its folder and endings. */
    public static String ofFile(String path) {
        String name = new File(path).getName();
        String bare = name.replaceFirst(ENDINGS, "");
        return bare.equals(name) ? name.replaceFirst("(?<=.)\\.\\p{Alpha}+$", "") : bare;
    }

    static String of(Call call) {
        boolean isFile =
                call.command().equals("replay") && !call.operands().get(0).equals("-");
        String name = isFile ? ofFile(call.operands().get(0)) : host();
        int most = name.chars().allMatch(c -> c < 0x80) ? 4 * SAFE_LENGTH : SAFE_LENGTH;
        return name.isBlank() ? "unnamed" : name.substring(0, Math.min(name.length(), most));
    }

    private static String host() {
        try {
            // The JDK's way asks the resolver, which may take seconds.
            Path linux = Path.of("/proc/sys/kernel/hostname");
            return Files.isReadable(linux)
                    ? Files.readString(linux).strip()
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            return "";
        }
    }
}
