import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Writes Iana.java from elements.csv. From the project's root:
 *
 * <pre>java exporter-api/src/iana/GenerateIana.java</pre>
 */
public final class GenerateIana {
    private static final String HEAD = """
            // Generated from elements.csv by: java exporter-api/src/iana/GenerateIana.java
            package io.weir.api;

            import java.util.ArrayList;
            import java.util.List;

            /** The elements of IANA's IPFIX registry. */
            public final class Iana {
                static final List<InformationElement> ALL = new ArrayList<>(%d);
            """;
    private static final String TAIL = """

                private Iana() {}

                private static InformationElement add(
                        int id, String name, DataType type, ElementSemantics semantics, Units units, long begin, long end) {
                    InformationElement element = InformationElement.builder(0, id, name, type)
                            .semantics(semantics)
                            .units(units)
                            .range(begin, end)
                            .build();
                    ALL.add(element);
                    return element;
                }
            }
            """;

    public static void main(String[] args) throws IOException {
        Path module = Path.of("exporter-api");
        List<String> rows = Files.readAllLines(module.resolve("src/iana/elements.csv"));
        StringBuilder source = new StringBuilder(HEAD.formatted(rows.size() - 1));
        for (String row : rows.subList(1, rows.size())) {
            source.append(declaration(row.split(",", -1)));
        }
        Path target = args.length > 0 ? Path.of(args[0]) : module.resolve("src/main/java/io/weir/api/Iana.java");
        Files.writeString(target, source + TAIL);
    }

    private static String declaration(String[] cells) {
        String name = cells[1];
        String semantics = cells[3].isEmpty() ? "default" : cells[3];
        String units = cells[4].isEmpty() ? "none" : cells[4];
        String[] range = (cells[5].isEmpty() ? "0-0" : cells[5]).split("-");
        List<String> facts = new ArrayList<>(List.of(cells[2]));
        if (!semantics.equals("default")) {
            facts.add(semantics);
        }
        if (!units.equals("none")) {
            facts.add("in " + units);
        }
        if (!cells[5].isEmpty()) {
            facts.add("range " + cells[5]);
        }
        if (!cells[6].equals("current")) {
            facts.add(cells[6] + " by IANA");
        }
        return """

                    /** {@code %s} (%s): %s. */
                    public static final InformationElement %s =
                            add(%s, "%s", DataType.%s, ElementSemantics.%s, Units.%s, %dL, %dL);
                """.formatted(name, cells[0], String.join(", ", facts), constant(name), cells[0], name,
                constant(cells[2]), constant(semantics), constant(units), Long.decode(range[0]), Long.decode(range[1]));
    }

    private static String constant(String name) {
        return name.replace("4-octet words", "fourOctetWords")
                .replace("IPv", "Ipv")
                .replace("IPSec", "Ipsec")
                .replace("MCast", "Mcast")
                .replace("VRFname", "vrfName")
                .replaceAll("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_")
                .toUpperCase(Locale.ROOT);
    }
}
