package io.weir.stages.internal.aggregate;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.Suggestions;
import io.weir.api.internal.Utf8;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one rule says. Each method checks its part, and throws an {@link IllegalArgumentException} with a remedy. */
public final class Rule {
    /** As many as a flowKeyIndicator can mark, if each is masked and so takes two fields. */
    private static final int MAX_ELEMENTS = 32;

    private static final int MAX_NAME_LENGTH = 64;

    /** What becomes of an element. */
    public enum Modifier {
        DISCARD,
        KEEP,
        MASK,
        AGGREGATE;

        /** The word in a rules file. */
        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** An element with its modifier, and the bits that a mask keeps. */
    record Term(InformationElement element, Modifier modifier, int bits) {}

    private final String name;
    private final Map<InformationElement, Pattern> patterns = new LinkedHashMap<>();
    private final Map<InformationElement, Term> terms = new LinkedHashMap<>();
    private @Nullable String after;

    public Rule(String name) {
        if (name.isBlank()
                || Utf8.length(name) < 0
                || name.length() > MAX_NAME_LENGTH
                || !name.equals(Suggestions.printable(name))) {
            throw new IllegalArgumentException("a rule's name has 1 to " + MAX_NAME_LENGTH
                    + " printable characters, but was '" + Suggestions.printable(name) + "'");
        }
        this.name = name;
    }

    /** A rule that says the same, and does not change with this one. */
    public Rule copy() {
        Rule copy = new Rule(name);
        copy.patterns.putAll(patterns);
        copy.terms.putAll(terms);
        copy.after = after;
        return copy;
    }

    public void after(String rule) {
        after = rule;
    }

    public void match(InformationElement element, List<String> alternatives) {
        if (patterns.putIfAbsent(element, PatternSyntax.parse(element, alternatives)) != null) {
            throw new IllegalArgumentException(element + " has two patterns; join them with a comma");
        }
    }

    public void mask(InformationElement element, long bits) {
        if (!Kind.of(element.type()).isAddress()) {
            throw new IllegalArgumentException(element + " is not an IP address, so it cannot be masked; "
                    + "keep it, or match a range such as \"8000-8080\"");
        }
        int most = Byte.SIZE * element.type().length();
        if (bits < 0 || bits > most) {
            throw new IllegalArgumentException(
                    "the mask of " + element + " is " + bits + "; use a prefix length from 0 to " + most);
        }
        add(new Term(element, Modifier.MASK, (int) bits));
    }

    /** Gives an element any modifier but a mask. */
    public void modify(InformationElement named, Modifier modifier) {
        // The egress list is the one list that can be merged, and goes by either name.
        boolean egress = modifier == Modifier.AGGREGATE && named.equals(Iana.BASIC_LIST);
        InformationElement element = egress ? Iana.EGRESS_INTERFACE : named;
        if (modifier != Modifier.DISCARD) {
            checkExportable(element, modifier);
        }
        add(new Term(element, modifier, 0));
    }

    private static void checkExportable(InformationElement element, Modifier modifier) {
        Kind kind = Kind.of(element.type());
        String problem = null;
        if (kind == Kind.LIST) {
            problem = "is a list, and only egress lists are merged; remove it, or aggregate egressInterface";
        } else if (MergeFunction.isIana(element, Iana.FLOW_START_DELTA_MICROSECONDS)
                || MergeFunction.isIana(element, Iana.FLOW_END_DELTA_MICROSECONDS)) {
            problem = "counts from the time of its own message, and would be wrong in another; remove it";
        } else if (element.equals(Iana.PADDING_OCTETS) || element.equals(Iana.COMMON_PROPERTIES_ID)) {
            problem = "says nothing about a flow outside its own session; remove it";
        } else if (modifier == Modifier.AGGREGATE) {
            MergeFunction merge = MergeFunction.of(element);
            if ((merge == MergeFunction.SUM && kind != Kind.UNSIGNED)
                    || (kind == Kind.FLOAT && merge != MergeFunction.FIRST)) {
                problem = "is of type " + element.type() + ", which rules cannot calculate with; keep it, or remove it";
            }
        }
        if (problem != null) {
            throw new IllegalArgumentException(element + " " + problem);
        }
    }

    private void add(Term term) {
        Term earlier = terms.get(term.element);
        if (earlier != null && !earlier.equals(term)) {
            throw new IllegalArgumentException(term.element + " is under both " + earlier.modifier.word() + " and "
                    + term.modifier.word() + "; choose one");
        }
        if (earlier == null && terms.size() == MAX_ELEMENTS) {
            throw new IllegalArgumentException(this + " names more than " + MAX_ELEMENTS + " elements; name fewer");
        }
        terms.put(term.element, term);
    }

    /** Checks what can be known only when the rule is whole. */
    public void check() {
        if (keys().isEmpty() && aggregated().isEmpty()) {
            throw new IllegalArgumentException(
                    this + " exports nothing; add aggregate = [\"packetDeltaCount\", \"octetDeltaCount\"]");
        }
    }

    String name() {
        return name;
    }

    @Nullable
    String precedingRule() {
        return after;
    }

    Map<InformationElement, Pattern> patterns() {
        return patterns;
    }

    /** What is kept or masked, except where the pattern leaves only one value, which the template then states. */
    List<Term> keys() {
        List<Term> keys = new ArrayList<>();
        for (Term term : terms.values()) {
            Pattern pattern = patterns.get(term.element);
            boolean varies = pattern == null || !pattern.isSingleValue();
            if (term.modifier == Modifier.MASK || (term.modifier == Modifier.KEEP && varies)) {
                keys.add(term);
            }
        }
        return keys;
    }

    /** Whether its records have a field for this element. */
    boolean exports(InformationElement element) {
        return aggregated().contains(element) || keys().stream().anyMatch(key -> key.element.equals(element));
    }

    /** The elements that a collector gets, in fields or as patterns. */
    List<InformationElement> stated() {
        List<InformationElement> elements = new ArrayList<>(terms.keySet());
        elements.removeAll(elements(Modifier.DISCARD));
        elements.addAll(patterns.keySet());
        return elements;
    }

    List<InformationElement> aggregated() {
        return elements(Modifier.AGGREGATE);
    }

    List<InformationElement> elements(Modifier modifier) {
        List<InformationElement> elements = new ArrayList<>();
        for (Term term : terms.values()) {
            if (term.modifier == modifier) {
                elements.add(term.element);
            }
        }
        return elements;
    }

    @Override
    public String toString() {
        return "rule '" + name + "'";
    }
}
