package io.weir.cli.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlainLineTest {
    private static final List<String> WORDS = List.of(
            "--json",
            "--to",
            "--to",
            "--rows",
            "-n",
            "-n5",
            "--rows=5",
            "--json=false",
            "--",
            "-",
            "-h",
            "-5",
            "--ro",
            "",
            "true",
            "false",
            "a.pcap",
            "a b",
            "a,b",
            "a=b",
            "\"a\"",
            "@a",
            "${user.home}",
            "%s",
            "n");

    private final Syntax syntax = new Syntax("test", "Test.")
            .operands("FILE", 0, Syntax.MANY, "Files.")
            .options(
                    Option.flag("--json", "A flag."),
                    Option.of("--to", "DEST", "A list.").repeatable(),
                    Option.of("--rows", "N", "A value.").alias("-n"));

    @Test
    void readsWhatItTakesAsPicocliDoes() {
        Random random = new Random(1);
        int withOptions = 0;
        for (int i = 0; i < 5000; i++) {
            String[] words = Stream.generate(() -> WORDS.get(random.nextInt(WORDS.size())))
                    .limit(random.nextInt(7))
                    .toArray(String[]::new);
            Arguments plain = PlainLine.read(syntax, words);
            if (plain != null && !plain.values().isEmpty()) {
                withOptions++;
                assertThat(plain).as("%s", List.of(words)).isEqualTo(Arguments.byPicocli(syntax, words));
            }
        }
        assertThat(withOptions).isGreaterThan(300);
    }
}
