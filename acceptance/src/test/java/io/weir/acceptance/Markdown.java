package io.weir.acceptance;

import io.weir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The project's pages, and the fenced blocks in them. */
final class Markdown {
    private Markdown() {}

    static List<String> pages() throws IOException {
        return pages(Needs.root());
    }

    static List<String> pages(Path root) throws IOException {
        try (Stream<Path> docs = Files.list(root.resolve("docs"))) {
            return Stream.concat(Stream.of("README.md"), docs.map(page -> "docs/" + page.getFileName()))
                    .filter(page -> page.endsWith(".md"))
                    .sorted()
                    .toList();
        }
    }

    static String text(String page) throws IOException {
        return Files.readString(Needs.root().resolve(page));
    }

    /** The lines of each block in that language, without the indentation of its fence. */
    static List<List<String>> blocks(String page, String language) throws IOException {
        List<List<String>> blocks = new ArrayList<>();
        int indent = -1;
        for (String line : text(page).lines().toList()) {
            if (line.strip().equals("```" + language)) {
                indent = line.indexOf('`');
                blocks.add(new ArrayList<>());
            } else if (line.strip().equals("```")) {
                indent = -1;
            } else if (indent >= 0) {
                blocks.get(blocks.size() - 1).add(line.substring(Math.min(indent, line.length())));
            }
        }
        return blocks;
    }

    /** For comparing code whatever its indentation. */
    static String unindented(List<String> lines) {
        return String.join("\n", lines.stream().map(String::strip).toList());
    }
}
