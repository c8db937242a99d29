package io.weir.cli.print;

import io.weir.api.internal.Suggestions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A short table whose columns are as wide as their content. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;

    public TextTable(String... headings) {
        widths = new int[headings.length];
        add((Object[]) headings);
    }

    public void add(Object... cells) {
        List<String> row = Arrays.stream(cells)
                .map(cell -> Suggestions.printable(cell.toString()))
                .toList();
        Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length()));
        rows.add(row);
    }

    public void print(OutputStream out) throws IOException {
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                line.append(row.get(i))
                        .append(" ".repeat(widths[i] + 2 - row.get(i).length()));
            }
            out.write((line.toString().stripTrailing() + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }
}
