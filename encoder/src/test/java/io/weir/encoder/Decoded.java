package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.InformationElement;
import io.weir.collector.IpfixReader;
import io.weir.collector.ReadProblem;
import io.weir.collector.RecordPrinter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads one session, which must have no gap, no damage and no data without its template. */
final class Decoded {
    private Decoded() {}

    static List<DataRecord> records(byte[] session) {
        List<DataRecord> records = new ArrayList<>();
        read(session, record -> records.add(record.copy()));
        return records;
    }

    static List<DataRecord> flows(byte[] session) {
        return records(session).stream()
                .filter(record -> record.template().scopeCount() == 0)
                .toList();
    }

    static List<Long> values(byte[] session, InformationElement element) {
        return records(session).stream()
                .filter(record -> record.indexOf(element) >= 0)
                .map(record -> record.unsigned(record.indexOf(element)))
                .toList();
    }

    /** Each record as JSON, without the quotation marks and the keys that describe it. */
    static List<String> text(byte[] session) {
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        read(session, RecordPrinter.json(json));
        return json.toString(StandardCharsets.UTF_8)
                .replace("\"", "")
                .replaceAll("@(domain|template):\\d+,|@scope:(\\d+|\\[[^]]*]),|template:\\d+,", "")
                .lines()
                .toList();
    }

    private static void read(byte[] session, Exporter exporter) {
        List<ReadProblem> problems = new ArrayList<>();
        try (IpfixReader reader = IpfixReader.builder().onProblem(problems::add).build(exporter)) {
            reader.read(session);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        assertThat(problems).isEmpty();
    }
}
