package io.weir.cli.call;

import io.weir.api.internal.file.FileKind;
import io.weir.api.internal.file.SniffedStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The files of one call. No output may be a capture, an input or another output, under whatever name. */
final class FileClaims {
    private static final Path STANDARD = Path.of("-");
    private static final Path STDIN = Path.of("/dev/stdin");
    private static final Path STDOUT = Path.of("/dev/stdout");

    private final List<Path> inputs = new ArrayList<>();
    private final List<Path> outputs = new ArrayList<>();

    Path input(Path file) {
        Path input = file.equals(STANDARD) ? STDIN : file;
        for (Path output : outputs) {
            refuseIfSame(input, output);
        }
        inputs.add(input);
        return file;
    }

    Path output(Path file) {
        Path output = file.equals(STANDARD) ? STDOUT : file;
        for (Path input : inputs) {
            refuseIfSame(input, output);
        }
        for (Path other : outputs) {
            if ((output.equals(STDOUT) && other.equals(STDOUT)) || same(other, output)) {
                throw new WrongCall(name(output) + " is named for two outputs; give each a file of its own");
            }
        }
        FileKind kind = SniffedStream.kindOf(file);
        if (kind.isCapture()) {
            throw wouldReplace(file, kind);
        }
        outputs.add(output);
        return file;
    }

    /** An output that is no export, so that an export in its place was meant as an input. */
    Path report(Path file) {
        output(file);
        if (SniffedStream.kindOf(file) == FileKind.IPFIX) {
            throw wouldReplace(file, FileKind.IPFIX);
        }
        return file;
    }

    boolean hasPipeInput() {
        for (Path input : inputs) {
            if (!Files.isRegularFile(input)) {
                return true;
            }
        }
        return false;
    }

    /** An option that has lost its value takes the first file of {@code *.pcap} for it. */
    private static WrongCall wouldReplace(Path file, FileKind kind) {
        return new WrongCall(file + " is " + kind.description()
                + ", and would be overwritten; name another file for the output, or remove this one first");
    }

    private static void refuseIfSame(Path input, Path output) {
        if (same(input, output)) {
            throw new WrongCall(name(output) + " is also an input, and would be overwritten; write to another file");
        }
    }

    /** Devices and pipes may be shared, as writing to them destroys nothing. */
    private static boolean same(Path a, Path b) {
        try {
            if (Files.exists(a) || Files.exists(b)) {
                return Files.isRegularFile(a) && Files.isSameFile(a, b);
            }
            return future(a).equals(future(b));
        } catch (IOException e) {
            return false; // One of them cannot be reached, which whoever opens it reports.
        }
    }

    private static Path future(Path missing) throws IOException {
        Path absolute = missing.toAbsolutePath();
        Path folder = absolute.getParent();
        return folder == null ? absolute : folder.toRealPath().resolve(absolute.getFileName());
    }

    private static String name(Path output) {
        return output.equals(STDOUT) ? "standard output" : output.toString();
    }
}
