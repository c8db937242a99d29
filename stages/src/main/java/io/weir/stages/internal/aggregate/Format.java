package io.weir.stages.internal.aggregate;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.stages.internal.aggregate.Rule.Modifier;
import io.weir.stages.internal.aggregate.Rule.Term;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** How a rule's aggregates are laid out, as rows and as records. A row holds the number of its sampling, the keys, then the columns. */
final class Format {
    /** The octets of the headers of a message, a set and a template, of a commonPropertiesId, and of a rate. */
    private static final int HEADERS = 48;

    /** The octets in a template of an enterprise element, or of a prefix and its length. */
    private static final long SPECIFIERS = 8;

    /** Past so many templates for one rule, the oldest is withdrawn. */
    private static final int MAX_VARIANTS = 64;

    /**
     * A kept or masked element.
     *
     * @param at the index in a row of the first word
     * @param prefixLength the value of the field that follows it in a record, or -1 for none
     */
    record Key(InformationElement element, Kind kind, int at, int prefixLength) {}

    final Key[] keys;
    final Column[] columns;

    /** For each word of the key, the bits that count. */
    final long[] keyMask;

    final int width;
    private final Rule rule;
    private final long enterprise;
    private final Exporter next;
    private final List<Map.Entry<InformationElement, Pattern>> exportedPatterns;
    private final List<Variant> variants = new ArrayList<>();

    Format(Rule rule, long enterprise, Exporter next) {
        this.rule = rule;
        this.enterprise = enterprise;
        this.next = next;
        List<Term> terms = rule.keys();
        keys = new Key[terms.size()];
        long[] masks = new long[1 + terms.size() * Kind.UNSIGNED256.words];
        Arrays.fill(masks, -1);
        int at = 1;
        for (int i = 0; i < keys.length; i++) {
            Term term = terms.get(i);
            int prefixLength = term.modifier() == Modifier.MASK && Prefix.of(term.element()) != null ? term.bits() : -1;
            keys[i] = new Key(term.element(), Kind.of(term.element().type()), at, prefixLength);
            if (term.modifier() == Modifier.MASK) {
                System.arraycopy(Prefix.masks(keys[i].kind, term.bits()), 0, masks, at, keys[i].kind.words);
            }
            at += keys[i].kind.words;
        }
        keyMask = Arrays.copyOf(masks, at);

        List<Column> laidOut = new ArrayList<>();
        for (InformationElement element : rule.aggregated()) {
            Column column = new Column(element, at);
            laidOut.add(column);
            at += column.words();
        }
        columns = laidOut.toArray(new Column[0]);
        width = at;
        exportedPatterns = patternsThatFit(rule, next.maxMessage());
    }

    /** A pattern that no message could hold is left out, as it would cost the rule all its records. */
    private static List<Map.Entry<InformationElement, Pattern>> patternsThatFit(Rule rule, int maxMessage) {
        List<Map.Entry<InformationElement, Pattern>> fitting = new ArrayList<>();
        long room = maxMessage
                - HEADERS
                - SPECIFIERS * (rule.keys().size() + rule.aggregated().size());
        for (Map.Entry<InformationElement, Pattern> entry : rule.patterns().entrySet()) {
            long length = entry.getValue().declaredLength();
            if (length <= room || entry.getValue().isSingleValue()) {
                fitting.add(entry);
                room -= length;
            } else {
                System.getLogger(Format.class.getName())
                        .log(
                                Level.WARNING,
                                rule + " is applied, but its pattern of " + entry.getKey()
                                        + " is too long for a message of " + maxMessage
                                        + " octets, and is not exported");
            }
        }
        return fitting;
    }

    private Template.Builder declare() {
        Template.Builder builder = Template.builder().name("of " + rule);
        for (Key key : keys) {
            Prefix prefix = key.prefixLength < 0 ? null : Prefix.of(key.element);
            if (prefix == null) {
                builder.key(key.element);
            } else {
                builder.key(prefix.network()).key(prefix.length());
            }
        }
        for (Column column : columns) {
            builder.field(column.merge == MergeFunction.UNION ? Iana.BASIC_LIST : column.element);
        }
        for (Map.Entry<InformationElement, Pattern> entry : exportedPatterns) {
            entry.getValue().declare(builder, rule.aggregated().contains(entry.getKey()));
        }
        RuleNames.add(builder, rule, enterprise);
        return builder;
    }

    private Variant variant(FlowSampling sampling) {
        for (int i = 0; i < variants.size(); i++) {
            if (variants.get(i).fits(sampling)) {
                return variants.get(i);
            }
        }
        if (variants.size() == MAX_VARIANTS) {
            next.withdraw(variants.remove(0).template);
        }
        Variant variant = new Variant(rule, declare(), sampling);
        variants.add(variant);
        return variant;
    }

    /** Commits a row as a record, and spoils it. Returns whether the record was taken. */
    boolean write(RecordWriter out, long[] rows, int row, Blobs blobs, FlowSampling sampling) {
        Variant variant = variant(sampling);
        out.domain(sampling.domain).begin(variant.template);
        for (Key key : keys) {
            key.kind.write(out, rows, row + key.at, blobs);
            if (key.prefixLength >= 0) {
                out.unsigned(key.prefixLength);
            }
        }
        for (Column column : columns) {
            column.write(out, rows, row, blobs);
        }
        variant.write(out, sampling);
        return out.commit();
    }
}
