package io.weir.cli.exports;

import io.weir.collector.IpfixReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/** No capture may do more than be refused with an {@link IOException}. */
public final class ExportFilesFuzzTarget {
    private ExportFilesFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try (IpfixReader reader = IpfixReader.builder().onProblem(problem -> {}).build(record -> true);
                ExportFiles files = new ExportFiles(reader, warning -> {})) {
            files.read(new ByteArrayInputStream(input), "the input");
        } catch (IOException refused) {
            if (refused.getMessage() == null) {
                throw new AssertionError("a refusal must name its cause", refused);
            }
        }
    }
}
