package io.weir.cli.chain;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.nio.file.Path;
import java.util.List;

/** A collector's self-signed certificate, and its key. */
record Certificate(Path file, Path key) {
    static Certificate make(Path folder, String address) {
        Certificate made = new Certificate(folder.resolve("cert"), folder.resolve("key"));
        Program.run(
                        List.of(Needs.tool("openssl"), "req", "-x509", "-newkey", "ec", "-nodes", "-subj", "/CN=test"),
                        List.of("-pkeyopt", "ec_paramgen_curve:P-256", "-addext", "subjectAltName=IP:" + address),
                        List.of("-keyout", made.key, "-out", made.file))
                .succeeded();
        return made;
    }
}
