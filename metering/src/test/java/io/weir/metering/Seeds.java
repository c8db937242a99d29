package io.weir.metering;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes the inputs from which a fuzzer starts, so that it need not find each format by chance. */
public final class Seeds {
    private Seeds() {}

    public static void write(String folder, List<byte[]> seeds) throws IOException {
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(Path.of(folder, "seed-" + i), seeds.get(i));
        }
    }
}
