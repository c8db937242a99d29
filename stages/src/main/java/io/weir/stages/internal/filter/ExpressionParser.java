package io.weir.stages.internal.filter;

import io.weir.api.DataType;
import io.weir.api.ElementRegistry;
import io.weir.api.internal.Protocols;
import io.weir.api.internal.Suggestions;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.ColumnReader;
import io.weir.api.internal.query.CommonColumn;
import io.weir.api.internal.query.QueryColumn;
import io.weir.stages.internal.filter.Tokens.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Reads an expression by recursive descent.
 *
 * <pre>
 * any  = all {"or" all}
 * all  = one {"and" one}
 * one  = "not" one | "(" any ")" | COLUMN SIGN VALUE | end | "proto" VALUE | "ipv4" | "ipv6" | PROTOCOL [end]
 * end  = ["src" | "dst"] ("host" ADDRESS | "net" PREFIX | "port" [SIGN] VALUE)
 * </pre>
 */
final class ExpressionParser {
    private static final int DEEPEST = 100;
    private static final int HIGHEST_PORT = 65_535;
    private static final List<String> END_WORDS = List.of("host", "net", "port", "src", "dst");

    private final Tokens tokens;
    private final ElementRegistry elements;
    private final List<QueryColumn> columns;
    private final Cells cell = new Cells();
    private int depth;

    /** The columns that the expression reads are added to the list, and read by their index there. */
    ExpressionParser(String text, ElementRegistry elements, List<QueryColumn> columns) {
        tokens = new Tokens(text);
        this.elements = elements;
        this.columns = columns;
    }

    Predicate<ColumnReader> parse() {
        Predicate<ColumnReader> whole = any();
        if (!tokens.peek(0).isEnd()) {
            throw unexpected("'and' or 'or'", List.of("and", "or"));
        }
        return whole;
    }

    private Predicate<ColumnReader> any() {
        List<Predicate<ColumnReader>> terms = new ArrayList<>();
        do {
            terms.add(all());
        } while (tokens.takes("or", "||"));
        return until(true, terms);
    }

    private Predicate<ColumnReader> all() {
        List<Predicate<ColumnReader>> terms = new ArrayList<>();
        do {
            terms.add(one());
        } while (tokens.takes("and", "&&"));
        return until(false, terms);
    }

    /** The first term that gives the deciding answer ends the test. A loop, as a list of hosts can be long. */
    private static Predicate<ColumnReader> until(boolean deciding, List<Predicate<ColumnReader>> terms) {
        if (terms.size() == 1) {
            return terms.get(0);
        }
        return flow -> {
            for (int i = 0; i < terms.size(); i++) {
                if (terms.get(i).test(flow) == deciding) {
                    return deciding;
                }
            }
            return !deciding;
        };
    }

    private Predicate<ColumnReader> one() {
        Token first = tokens.peek(0);
        if (++depth > DEEPEST) {
            throw tokens.mistake(first, "brackets and 'not' nest more than " + DEEPEST + " deep");
        }
        Predicate<ColumnReader> result;
        if (tokens.takes("not", "!")) {
            result = one().negate();
        } else if (tokens.takes("(")) {
            result = any();
            if (!tokens.takes(")")) {
                throw tokens.peek(0).isEnd()
                        ? tokens.mistake(first, "this bracket is never closed")
                        : unexpected("'and', 'or' or ')'", List.of("and", "or"));
            }
        } else {
            result = test(first);
        }
        depth--;
        return result;
    }

    private Predicate<ColumnReader> test(Token first) {
        if (!first.isValue() || first.quoted() || first.is("and") || first.is("or")) {
            throw unexpected("a test such as 'port 443' or 'octets > 1M'", List.of());
        }
        if (startsEnd()) {
            return end();
        }
        if (tokens.takes("proto") || (first.is("protocol") && tokens.peek(1).isValue() && tokens.takes("protocol"))) {
            return comparison(CommonColumn.PROTOCOL.column(), relationOrEqual());
        }
        if (tokens.takes("ipv4", "ipv6", "ip6")) {
            DataType version = first.is("ipv4") ? DataType.IPV4_ADDRESS : DataType.IPV6_ADDRESS;
            return eitherEnd(CommonColumn.SOURCE, CommonColumn.DESTINATION, value -> value.type() == version);
        }
        if (Protocols.number(first.text()) >= 0) {
            Predicate<ColumnReader> protocol = comparison(CommonColumn.PROTOCOL.column(), Relation.EQUAL);
            return startsEnd() ? protocol.and(end()) : protocol;
        }
        QueryColumn column = QueryColumn.parse(tokens.source, first.start(), first.length(), elements, firstWords());
        tokens.take();
        Relation relation = Relation.of(tokens.peek(0));
        if (relation == null) {
            throw unexpected("one of = != < <= > >= ~", List.of());
        }
        tokens.take();
        return comparison(column, relation);
    }

    private List<String> firstWords() {
        List<String> words = new ArrayList<>();
        if (Relation.of(tokens.peek(1)) == null) {
            words.addAll(END_WORDS);
            words.addAll(List.of("not", "proto"));
            words.addAll(Protocols.keywords());
        }
        return words;
    }

    private boolean startsEnd() {
        return END_WORDS.stream().anyMatch(tokens.peek(0)::is);
    }

    private Predicate<ColumnReader> end() {
        boolean source = tokens.takes("src");
        boolean destination = !source && tokens.takes("dst");
        boolean port = tokens.takes("port");
        boolean bare = !port && !tokens.takes("host", "net", "ip");
        // After src or dst, tcpdump lets the word host be left out.
        if (bare && !tokens.peek(0).text().matches(".*[.:].*")) {
            throw unexpected("'host', 'net' or 'port'", END_WORDS.subList(0, 3));
        }
        CommonColumn from = port ? CommonColumn.SOURCE_PORT : CommonColumn.SOURCE;
        CommonColumn to = port ? CommonColumn.DESTINATION_PORT : CommonColumn.DESTINATION;
        Relation relation = relationOrEqual();
        Token value = tokens.peek(0);
        Predicate<Cells> passes = valueTest(from.column(), relation);
        if (port
                && at(value, () -> ValueTests.quantity(value.text().replaceFirst(".*-", "")))
                                .doubleValue()
                        > HIGHEST_PORT) {
            throw tokens.mistake(value, "a port is a number from 0 to " + HIGHEST_PORT);
        }
        if (source || destination) {
            return someValue((source ? from : to).column(), passes, relation == Relation.UNEQUAL);
        }
        return relation == Relation.UNEQUAL
                ? someValue(from.column(), passes, true).and(someValue(to.column(), passes, true))
                : eitherEnd(from, to, passes);
    }

    private Relation relationOrEqual() {
        Relation relation = Relation.of(tokens.peek(0));
        if (relation == null) {
            return Relation.EQUAL;
        }
        tokens.take();
        return relation;
    }

    private Predicate<ColumnReader> eitherEnd(CommonColumn from, CommonColumn to, Predicate<Cells> passes) {
        return someValue(from.column(), passes, false).or(someValue(to.column(), passes, false));
    }

    private Predicate<ColumnReader> comparison(QueryColumn column, Relation relation) {
        return someValue(column, valueTest(column, relation), relation == Relation.UNEQUAL);
    }

    private Predicate<Cells> valueTest(QueryColumn column, Relation relation) {
        if (!tokens.peek(0).isValue()) {
            throw unexpected("a value", List.of());
        }
        Token value = tokens.take();
        return at(value, () -> ValueTests.of(column, relation, value.text()));
    }

    /** Whether some value of the column passes or, with {@code none}, the flow has the column and no value does. */
    private Predicate<ColumnReader> someValue(QueryColumn column, Predicate<Cells> passes, boolean none) {
        int index = indexOf(column);
        Cells values = cell;
        return flow -> {
            flow.read(index, values.clear()).nextCell();
            while (values.nextValue()) {
                if (passes.test(values)) {
                    return !none;
                }
            }
            return none && !values.isAbsent();
        };
    }

    private int indexOf(QueryColumn column) {
        for (int i = 0; i < columns.size(); i++) {
            if (columns.get(i).name().equals(column.name())) {
                return i;
            }
        }
        columns.add(column);
        return columns.size() - 1;
    }

    private <T> T at(Token token, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw tokens.mistake(token, String.valueOf(e.getMessage()));
        }
    }

    private IllegalArgumentException unexpected(String expected, List<String> words) {
        Token found = tokens.peek(0);
        String nearest = Suggestions.nearest(found.text(), words);
        return tokens.mistake(
                found,
                "expected " + expected
                        + (found.isEnd() ? ", but the expression ends" : ", not '" + found.text() + "'")
                        + (nearest == null || found.isEnd() ? "" : "; did you mean '" + nearest + "'?"));
    }
}
