package io.weir.metering.aggregate;

import io.weir.api.ElementRegistry;
import io.weir.api.InformationElement;
import io.weir.api.internal.OptionalLibraries;
import io.weir.api.internal.TextFiles;
import io.weir.stages.internal.aggregate.Rule;
import io.weir.stages.internal.aggregate.Rule.Modifier;
import io.weir.stages.internal.aggregate.RuleChains;
import io.weir.stages.internal.aggregate.RulesFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The rules by which an {@link Aggregator} merges flows, from a TOML file or a {@linkplain #builder builder}. A flow
 * matches a rule if it has every element that the rule names, and meets every pattern. Immutable.
 */
public final class Rules {
    private final List<Rule> rules;

    private Rules(List<Rule> rules) {
        this.rules = rules;
    }

    /**
     * Reads a rules file, which may name IANA's elements and those that it declares.
     *
     * @throws IOException if the file is unreadable or has a mistake; the message gives file, line and remedy
     */
    public static Rules load(Path file) throws IOException {
        return load(file, ElementRegistry.iana());
    }

    /** The same for a file that may also name the other elements of a registry. */
    public static Rules load(Path file, ElementRegistry elements) throws IOException {
        Rules.class
                .getModule()
                .addReads(OptionalLibraries.require("org.tomlj.Toml", "org.tomlj:tomlj", "org.tomlj", "a rules file"));
        return new Rules(RulesFile.parse(file.toString(), TextFiles.read(file), elements));
    }

    public static Builder builder() {
        return new Builder();
    }

    List<Rule> inOrder() {
        return rules;
    }

    /**
     * Collects rules, on one thread. Each call adds to the {@linkplain #rule rule} that was begun last, and a mistake
     * throws an {@link IllegalArgumentException}.
     */
    public static final class Builder {
        private final List<Rule> rules = new ArrayList<>();

        private Builder() {}

        /** Begins a rule. Collectors learn its name from an options record. */
        public Builder rule(String name) {
            rules.add(new Rule(name));
            return this;
        }

        /** Shows this rule only the flows that another saw and did not match. By default it sees every flow. */
        public Builder after(String rule) {
            current().after(Objects.requireNonNull(rule, "rule"));
            return this;
        }

        /** Demands that an element meet one of the patterns, such as "192.0.2.0/28" or "80,443,8000-8080". */
        public Builder match(InformationElement element, String... patterns) {
            current().match(element, List.of(patterns));
            return this;
        }

        /** Makes these elements keys: flows that differ in them stay apart. */
        public Builder keep(InformationElement... elements) {
            return modify(elements, Modifier.KEEP);
        }

        /** Makes a prefix of an address a key. */
        public Builder mask(InformationElement address, int prefixLength) {
            current().mask(address, prefixLength);
            return this;
        }

        /** Merges the values of these elements, each in its own way: sum, minimum, maximum, OR, union or first. */
        public Builder aggregate(InformationElement... elements) {
            return modify(elements, Modifier.AGGREGATE);
        }

        /** Demands that a flow have these elements, without exporting them. */
        public Builder discard(InformationElement... elements) {
            return modify(elements, Modifier.DISCARD);
        }

        public Rules build() {
            current();
            RuleChains chains = new RuleChains();
            for (Rule rule : rules) {
                rule.check();
                chains.add(rule.copy());
            }
            return new Rules(chains.inOrder());
        }

        private Builder modify(InformationElement[] elements, Modifier modifier) {
            for (InformationElement element : elements) {
                current().modify(element, modifier);
            }
            return this;
        }

        private Rule current() {
            if (rules.isEmpty()) {
                throw new IllegalStateException("no rule was begun; call rule(name) first");
            }
            return rules.get(rules.size() - 1);
        }
    }
}
