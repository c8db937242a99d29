package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** libfixbuf's ipfixDump as an independent reader of random records. */
class IpfixDumpTest {
    private static final Pattern FIELD =
            Pattern.compile("\\s*\\([\\d/]+\\)\\s+(?:\\(S\\)\\s+)?(\\w+) : (?:\\(len: \\d+\\) )?(.*)");
    private static final Pattern LIST = Pattern.compile("\\s*\\+\\+\\+ (\\w+List) \\+\\+\\+");
    private static final Pattern HEADER = Pattern.compile(".*semantic: \\d+-(\\w+)(?:\\s+ie: \\([\\d/]+\\) (\\w+))?.*");
    private static final Pattern VALUE = Pattern.compile("\\s*\\d+\\s*: (?:\\(len: \\d+\\) )?(.*)");

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20})
    void readsRandomRecordsToTheSameValuesAndLearnsOurElementsByName(int seed, @TempDir Path folder)
            throws IOException {
        List<String> written = new ArrayList<>();
        byte[] session = MemorySink.export("max-message=" + (seed % 2 == 0 ? 65_535 : 8000), (exporter, out) -> {
            RandomRecords records = new RandomRecords(seed, true);
            for (int i = 0; i < 30; i++) {
                written.addAll(records.write(out));
                assertThat(out.commit()).isTrue();
            }
        });
        Path file = Files.write(folder.resolve("random.ipfix"), session);

        Program.Result dump = Program.run(Needs.tool("ipfixDump"), "--rfc5610", "--data", "-i", file);

        assertThat(dump.succeeded().err()).isEmpty();
        written.removeIf(word -> word.equals("end") || word.startsWith("block "));
        assertThat(wordsOf(dump.out())).isEqualTo(written);
    }

    private static List<String> wordsOf(String dump) {
        List<String> words = new ArrayList<>();
        String list = "";
        String element = "";
        for (String line : dump.lines().toList()) {
            Matcher opening = LIST.matcher(line);
            Matcher header = HEADER.matcher(line);
            Matcher value = VALUE.matcher(line);
            Matcher field = FIELD.matcher(line);
            if (opening.matches()) {
                list = opening.group(1);
                // The line before named the list's field, or numbered it as an item, and had no value.
                words.remove(words.size() - 1);
            } else if (header.matches()) {
                words.add(list + " " + header.group(1));
                element = header.group(2);
            } else if (value.matches()) {
                words.add(element + "=" + value.group(1));
            } else if (field.matches() && !field.group(1).matches("informationElement.*|privateEnterpriseNumber")) {
                words.add(field.group(1) + "=" + field.group(2));
            }
        }
        return words;
    }
}
