package io.weir.cli.read;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.RecordList;
import io.weir.collector.IpfixReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the elements that files name in type records of their own (RFC 5610), by a look at how they begin. */
final class DescribedElements implements Exporter {
    private static final int MOST_RECORDS = 100_000;

    private final Map<String, InformationElement> found = new LinkedHashMap<>();
    private int records;

    private static final class SeenEnough extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private DescribedElements() {}

    static List<InformationElement> in(List<Path> files) {
        DescribedElements elements = new DescribedElements();
        for (Path file : files) {
            if (Files.isRegularFile(file) && elements.records < MOST_RECORDS) {
                elements.lookAt(file);
            }
        }
        return List.copyOf(elements.found.values());
    }

    private void lookAt(Path file) {
        try (IpfixReader reader = IpfixReader.builder().onProblem(problem -> {}).build(this)) {
            reader.read(file);
        } catch (IOException | SeenEnough e) {
            // What is wrong with the file is said when it is read in earnest.
            System.getLogger("io.weir.cli").log(System.Logger.Level.DEBUG, "looked at a part of " + file, e);
        }
    }

    @Override
    public boolean export(DataRecord record) {
        if (++records > MOST_RECORDS) {
            throw new SeenEnough();
        }
        note(record);
        return true;
    }

    private void note(DataRecord record) {
        List<FieldSpecifier> fields = record.template().fields();
        for (int field = 0; field < fields.size(); field++) {
            InformationElement element = fields.get(field).element();
            if (element.enterprise() != 0) {
                found.putIfAbsent(element.name(), element);
            }
            if (element.type().isList()) {
                for (RecordList list = record.list(field); list.next(); ) {
                    note(list.item());
                }
            }
        }
    }
}
