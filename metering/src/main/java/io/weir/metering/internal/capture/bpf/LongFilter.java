package io.weir.metering.internal.capture.bpf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Compiles a long expression in pieces, and joins them by jumps. libpcap's time grows with the cube of an expression's
 * length, so that a list of some thousand hosts would take many minutes in one piece.
 */
final class LongFilter {
    private static final int TERMS_IN_PIECE = 64;
    private static final int MOST_TERMS = 20_000;
    private static final int MOST_TERMS_IN_ONE_PIECE = 500;
    private static final int DEEPEST = 100;

    private static final Pattern TOKEN = Pattern.compile("&&|\\|\\||!=|[()!&|]|[^\\s()!&|]+");

    /** These move the offsets of all that follows them, so nothing can be compiled apart. */
    private static final List<String> SHIFTING = List.of("vlan", "mpls", "pppoes", "geneve", "vxlan");

    private final String expression;
    private final Function<String, int[]> compiler;
    private final List<MatchResult> tokens;
    private final Assembler code = new Assembler();
    private int labels;

    /** The latest term with keywords, which a bare value inherits, as {@code b} does in {@code host a or b}. */
    private String qualified = "";

    private LongFilter(String expression, Function<String, int[]> compiler) {
        this.expression = expression;
        this.compiler = compiler;
        tokens = TOKEN.matcher(expression).results().toList();
    }

    static int[] compile(String expression, Function<String, int[]> compiler) {
        LongFilter filter = new LongFilter(expression, compiler);
        int end = filter.tokens.size();
        int terms = filter.terms(0, end);
        boolean shifts = filter.tokens.stream().anyMatch(token -> SHIFTING.contains(token.group()));
        int most = shifts ? MOST_TERMS_IN_ONE_PIECE : MOST_TERMS;
        if (terms > most) {
            throw new IllegalArgumentException("the filter has " + terms + " terms, and can have " + most
                    + (shifts ? " beside vlan, mpls, pppoes or geneve" : "")
                    + "; shorten it, as with net for many hosts");
        }
        if (shifts || terms <= 2 * TERMS_IN_PIECE) {
            return compiler.apply(expression);
        }
        filter.chain(0, end, "accept", "reject", 0);
        filter.code.label("accept").emit(Bpf.RET, 1);
        return filter.code.label("reject").emit(Bpf.RET, 0).program();
    }

    /** Operands between {@code and} and {@code or}, which bind equally and from the left. */
    private void chain(int from, int to, String ifTrue, String ifFalse, int depth) {
        if (depth > DEEPEST) {
            throw new IllegalArgumentException("the filter nests more than " + DEEPEST + " deep; flatten it");
        }
        List<Integer> starts = pieces(from, to);
        String name = "piece " + labels++ + ".";
        // A true piece skips the "or"s behind it, and a false one the "and"s.
        String[] whenTrue = new String[starts.size()];
        String[] whenFalse = new String[starts.size()];
        whenTrue[starts.size() - 1] = ifTrue;
        whenFalse[starts.size() - 1] = ifFalse;
        for (int i = starts.size() - 1; i > 0; i--) {
            boolean and = isAnd(starts.get(i) - 1);
            whenTrue[i - 1] = and ? name + i : whenTrue[i];
            whenFalse[i - 1] = and ? whenFalse[i] : name + i;
        }
        for (int i = 0; i < starts.size(); i++) {
            code.label(name + i);
            piece(starts.get(i), i + 1 < starts.size() ? starts.get(i + 1) - 1 : to, whenTrue[i], whenFalse[i], depth);
        }
    }

    /** Where each piece starts: one long operand, or a run of short ones behind the same operator. */
    private List<Integer> pieces(int from, int to) {
        List<Integer> starts = new ArrayList<>(List.of(from));
        int end = operandEnd(from, to);
        for (int size = terms(from, end); end < to; ) {
            int start = end + 1;
            int last = starts.get(starts.size() - 1);
            end = operandEnd(start, to);
            size += terms(start, end);
            if (size > TERMS_IN_PIECE || isAnd(start - 1) != isAnd(last > from ? last - 1 : operandEnd(from, to))) {
                starts.add(start);
                size = terms(start, end);
            }
        }
        return starts;
    }

    private void piece(int from, int to, String ifTrue, String ifFalse, int depth) {
        int open = from;
        while (open < to && !word(open).equals("(")) {
            open++;
        }
        if (terms(from, to) <= TERMS_IN_PIECE || open + 2 >= to || closing(open, to) != to - 1) {
            code.call(compiler.apply(text(from, to)), ifTrue, ifFalse);
        } else if (isNot(from)) {
            chain(from + 1, to, ifFalse, ifTrue, depth + 1);
        } else {
            String outside = qualified;
            if (open > from) {
                outside = source(from, open) + " " + source(open + 1, operandEnd(open + 1, to - 1));
                qualified = outside;
            }
            chain(open + 1, to - 1, ifTrue, ifFalse, depth + 1);
            qualified = outside;
        }
    }

    /** A piece's text, behind a term that changes no result but hands its keywords on. */
    private String text(int from, int to) {
        int second = operandEnd(from, to);
        String neutral =
                second < to && isAnd(second) ? "0 = 0 or " + qualified + " and " : "0 = 1 and " + qualified + " or ";
        String text = (qualified.isEmpty() ? "" : neutral) + (from < to ? source(from, to) : "()");
        for (int start = from; start < to; start = operandEnd(start, to) + 1) {
            int end = operandEnd(start, to);
            int first = start;
            while (first < end && isNot(first)) {
                first++;
            }
            if (end - first > 1 && !word(first).equals("(")) {
                qualified = source(first, end);
            }
        }
        return text;
    }

    private int operandEnd(int from, int to) {
        int at = from;
        while (at < to && !isOperator(at)) {
            at = (word(at).equals("(") ? closing(at, to) : at) + 1;
        }
        return Math.min(at, to);
    }

    /** Where a bracket closes. */
    private int closing(int open, int to) {
        for (int at = open, depth = 0; at < to; at++) {
            depth += word(at).equals("(") ? 1 : word(at).equals(")") ? -1 : 0;
            if (depth == 0) {
                return at;
            }
        }
        throw new IllegalArgumentException("the filter is not valid: a bracket is not closed; see man pcap-filter");
    }

    private int terms(int from, int to) {
        int terms = 1;
        for (int at = from; at < to; at++) {
            terms += isOperator(at) ? 1 : 0;
        }
        return terms;
    }

    private boolean isOperator(int at) {
        return isAnd(at) || word(at).equals("or") || word(at).equals("||");
    }

    private boolean isAnd(int at) {
        return word(at).equals("and") || word(at).equals("&&");
    }

    private boolean isNot(int at) {
        return word(at).equals("not") || word(at).equals("!");
    }

    private String word(int at) {
        return tokens.get(at).group();
    }

    private String source(int from, int to) {
        return from < to
                ? expression.substring(
                        tokens.get(from).start(), tokens.get(to - 1).end())
                : "";
    }
}
