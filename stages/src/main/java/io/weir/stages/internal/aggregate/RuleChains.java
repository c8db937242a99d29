package io.weir.stages.internal.aggregate;

import io.weir.api.internal.Suggestions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Rules by name, and the chains that they form with {@code after}. Mistakes are thrown as by {@link Rule}. */
public final class RuleChains {
    private final Map<String, Rule> rules = new LinkedHashMap<>();

    public void add(Rule rule) {
        if (rules.putIfAbsent(rule.name(), rule) != null) {
            throw new IllegalArgumentException("two rules are named '" + rule.name() + "'; give each its own name");
        }
    }

    /** Checks that the rule before this one exists, and does not lead back to it. */
    void check(Rule rule) {
        String after = rule.precedingRule();
        if (after != null && !rules.containsKey(after)) {
            throw new IllegalArgumentException(rule + " comes after '" + Suggestions.printable(after)
                    + "', but no rule has that name; " + Suggestions.hint(after, rules.keySet()));
        }
        List<String> chain = chain(rule);
        Rule last = rules.get(chain.get(chain.size() - 1));
        if (last != null && rule.name().equals(last.precedingRule())) {
            throw new IllegalArgumentException("the rules form a cycle: " + String.join(" after ", chain) + " after "
                    + rule.name() + "; remove one 'after'");
        }
    }

    /** All rules in the order given, except that each comes later than the one that precedes it. */
    public List<Rule> inOrder() {
        if (rules.isEmpty()) {
            throw new IllegalArgumentException("there is no rule; begin each with [[rule]]");
        }
        Set<String> names = new LinkedHashSet<>();
        for (Rule rule : rules.values()) {
            check(rule);
            List<String> chain = chain(rule);
            for (int i = chain.size() - 1; i >= 0; i--) {
                names.add(chain.get(i));
            }
        }
        List<Rule> ordered = new ArrayList<>();
        for (String name : names) {
            ordered.add(rules.get(name));
        }
        return ordered;
    }

    /** The names of a rule and of those before it, up to the first that is unknown or would repeat. */
    private List<String> chain(Rule rule) {
        Set<String> names = new LinkedHashSet<>();
        Rule link = rule;
        while (link != null && names.add(link.name())) {
            link = rules.get(link.precedingRule());
        }
        return new ArrayList<>(names);
    }
}
