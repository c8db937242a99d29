package io.weir.metering.internal.select;

import io.weir.api.internal.Quantities;
import io.weir.api.internal.Suggestions;
import io.weir.metering.PacketHash;
import io.weir.metering.Selector;
import java.util.List;

/** Reads selectors from text. */
public final class SelectorSyntax {
    private static final List<String> KINDS = List.of("count", "time", "random", "probability", "hash", "match");
    private static final List<String> EXAMPLES =
            List.of("1/100", "1ms/100ms", "10/1000", "0.01", "1/100", "protocolIdentifier=17");

    private final String kind;
    private final String body;
    private final String rate;
    private final String settings;

    private SelectorSyntax(String text) {
        int colon = text.indexOf(':');
        kind = (colon < 0 ? text : text.substring(0, colon)).trim();
        body = colon < 0 ? "" : text.substring(colon + 1).trim();
        int comma = body.indexOf(',');
        rate = comma < 0 ? body : body.substring(0, comma).trim();
        settings = comma < 0 ? "" : body.substring(comma + 1);
    }

    public static Selector parse(String text) {
        try {
            return new SelectorSyntax(text).selector();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("selector '" + Suggestions.printable(text) + "': " + e.getMessage(), e);
        }
    }

    private Selector selector() {
        return switch (kind) {
            case "count" -> withoutSettings(Selector.count(packets(0), packets(1)));
            case "time" ->
                withoutSettings(Selector.time(
                        Quantities.duration("the time taken", part(0)), Quantities.duration("the period", part(1))));
            case "random" -> Selector.random(packets(0), packets(1), seed());
            case "probability" -> Selector.probability(probability(), seed());
            case "hash" -> Selector.hash(packets(0), packets(1), PacketHash.SELECTION.with(settings));
            case "match" -> {
                if (body.isEmpty()) {
                    throw misshapen();
                }
                yield PropertyMatch.parse(body);
            }
            default -> throw new IllegalArgumentException(NamedValues.unknown(kind, KINDS));
        };
    }

    private Selector withoutSettings(Selector selector) {
        NamedValues.parse(settings, List.of());
        return selector;
    }

    private long seed() {
        return NamedValues.number(NamedValues.parse(settings, List.of("seed")), "seed", -1, 0);
    }

    private long packets(int part) {
        return Quantities.number("each part of the rate", part(part), 1, Algorithm.MAX_UNSIGNED32);
    }

    private String part(int index) {
        String[] parts = rate.split("/", -1);
        if (parts.length != 2) {
            throw misshapen();
        }
        return parts[index].trim();
    }

    private double probability() {
        try {
            return Double.parseDouble(rate);
        } catch (NumberFormatException e) {
            throw misshapen();
        }
    }

    private IllegalArgumentException misshapen() {
        return new IllegalArgumentException("write it like " + kind + ":" + EXAMPLES.get(KINDS.indexOf(kind)));
    }
}
