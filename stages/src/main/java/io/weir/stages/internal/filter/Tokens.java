package io.weir.stages.internal.filter;

import io.weir.api.internal.query.QueryMistake;
import java.util.ArrayList;
import java.util.List;

/** The words, signs and quoted texts of an expression, to be taken one by one. */
final class Tokens {
    private static final String SIGNS = "()=!<>~&|";
    private static final List<String> PAIRS = List.of("==", "!=", "<=", ">=", "&&", "||");

    /** The last token of an expression is empty and not quoted. */
    record Token(String text, boolean quoted, int start, int length) {
        boolean is(String word) {
            return !quoted && text.equalsIgnoreCase(word);
        }

        boolean isEnd() {
            return is("");
        }

        boolean isValue() {
            return quoted || (!isEnd() && SIGNS.indexOf(text.charAt(0)) < 0);
        }
    }

    final String source;
    private final List<Token> all = new ArrayList<>();
    private int next;

    Tokens(String source) {
        this.source = source;
        int at = 0;
        while (at < source.length()) {
            if (Character.isWhitespace(source.charAt(at))) {
                at++;
            } else {
                Token token = scan(at);
                all.add(token);
                at += token.length;
            }
        }
        all.add(new Token("", false, source.length(), 0));
    }

    private Token scan(int start) {
        char first = source.charAt(start);
        int end = start + 1;
        if (first == '"' || first == '\'') {
            end = source.indexOf(first, end);
            if (end < 0) {
                throw new QueryMistake("this quote is never closed", source, start, 1);
            }
            return new Token(source.substring(start + 1, end), true, start, end + 1 - start);
        }
        if (SIGNS.indexOf(first) >= 0) {
            end += end < source.length() && PAIRS.contains(source.substring(start, end + 1)) ? 1 : 0;
        } else {
            while (end < source.length()
                    && SIGNS.indexOf(source.charAt(end)) < 0
                    && !Character.isWhitespace(source.charAt(end))) {
                end++;
            }
        }
        return new Token(source.substring(start, end), false, start, end - start);
    }

    Token peek(int ahead) {
        return all.get(Math.min(next + ahead, all.size() - 1));
    }

    Token take() {
        Token token = peek(0);
        next++;
        return token;
    }

    /** Takes the next token if it is one of these. */
    boolean takes(String... words) {
        for (String word : words) {
            if (peek(0).is(word)) {
                next++;
                return true;
            }
        }
        return false;
    }

    QueryMistake mistake(Token token, String problem) {
        return new QueryMistake(problem, source, token.start, token.length);
    }
}
