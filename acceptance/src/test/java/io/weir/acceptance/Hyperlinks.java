package io.weir.acceptance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the links of a manual, in the source tree or in a package. */
final class Hyperlinks {
    private static final Pattern LINK = Pattern.compile("]\\(([^)#\\s]*)(?:#([^)\\s]*))?\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");
    private static final Pattern FENCED = Pattern.compile("(?ms)^ *```.*?^ *```");

    private Hyperlinks() {}

    /** The links that lead to no file below the root, or to no heading of it. Those to the web are passed over. */
    static List<String> dead(Path root) throws IOException {
        List<String> dead = new ArrayList<>();
        for (String page : Markdown.pages(root)) {
            Path from = root.resolve(page);
            for (Matcher link = LINK.matcher(prose(from)); link.find(); ) {
                if (link.group(1).contains("://")) {
                    continue;
                }
                Path to = link.group(1).isEmpty()
                        ? from
                        : from.resolveSibling(link.group(1)).normalize();
                String anchor = link.group(2);
                if (!to.startsWith(root)
                        || !Files.exists(to)
                        || (anchor != null && !anchors(to).contains(anchor))) {
                    dead.add(page + ": " + link.group().substring(1));
                }
            }
        }
        return dead;
    }

    /** As GitHub makes them. A heading that repeats gets a number. */
    private static Set<String> anchors(Path page) throws IOException {
        Set<String> anchors = new HashSet<>();
        for (Matcher heading = HEADING.matcher(prose(page)); heading.find(); ) {
            String plain = heading.group(1)
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .replace(' ', '-');
            String anchor = plain;
            for (int repeat = 1; !anchors.add(anchor); repeat++) {
                anchor = plain + "-" + repeat;
            }
        }
        return anchors;
    }

    private static String prose(Path page) throws IOException {
        return FENCED.matcher(Files.readString(page)).replaceAll("");
    }
}
