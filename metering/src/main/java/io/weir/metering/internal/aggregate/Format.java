package io.weir.metering.internal.aggregate;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.internal.aggregate.Rule.Modifier;
import io.weir.metering.internal.aggregate.Rule.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** How a rule's aggregates are laid out, as rows and as records. A row holds the domain, the keys, then the columns. */
final class Format {
    private static final int RULE_NAME_ID = 200;
    private static final int PRECEDING_RULE_NAME_ID = 201;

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
    private final Template template;

    Format(Rule rule, Template ruleNames) {
        Template.Builder builder = Template.builder().name("of " + rule);
        List<Term> terms = rule.keys();
        keys = new Key[terms.size()];
        long[] masks = new long[1 + terms.size() * Kind.UNSIGNED256.words];
        Arrays.fill(masks, -1);
        int at = 1;
        for (int i = 0; i < keys.length; i++) {
            Term term = terms.get(i);
            keys[i] = declare(builder, term, at);
            if (term.modifier() == Modifier.MASK) {
                System.arraycopy(Prefix.masks(keys[i].kind, term.bits()), 0, masks, at, keys[i].kind.words);
            }
            at += keys[i].kind.words;
        }
        keyMask = Arrays.copyOf(masks, at);

        List<InformationElement> aggregated = rule.aggregated();
        List<Column> laidOut = new ArrayList<>();
        for (InformationElement element : aggregated) {
            Column column = new Column(element, at);
            builder.field(column.merge == Merge.UNION ? Iana.BASIC_LIST : element);
            laidOut.add(column);
            at += column.words();
        }
        columns = laidOut.toArray(new Column[0]);
        width = at;

        rule.patterns().forEach((element, pattern) -> pattern.declare(builder, aggregated.contains(element)));
        String after = Objects.requireNonNullElse(rule.precedingRule(), "");
        template = builder.note(ruleNames, out -> out.string(rule.name()).string(after))
                .build();
    }

    /** The options template that tells which rule made the records of a template. */
    static Template ruleNames(long enterprise) {
        return Template.builder()
                .name("of rule names")
                .scope(Iana.TEMPLATE_ID)
                .field(InformationElement.builder(enterprise, RULE_NAME_ID, "ruleName", DataType.STRING)
                        .description("The aggregation rule that made the records of a template.")
                        .build())
                .field(InformationElement.builder(
                                enterprise, PRECEDING_RULE_NAME_ID, "precedingRuleName", DataType.STRING)
                        .description("The rule whose unmatched flows a rule sees; empty if it sees all.")
                        .build())
                .build();
    }

    private static Key declare(Template.Builder builder, Term term, int at) {
        Prefix prefix = term.modifier() == Modifier.MASK ? Prefix.of(term.element()) : null;
        if (prefix == null) {
            builder.key(term.element());
        } else {
            builder.key(prefix.network()).key(prefix.length());
        }
        return new Key(term.element(), Kind.of(term.element().type()), at, prefix == null ? -1 : term.bits());
    }

    /** Commits a row as a record, and spoils it. */
    void write(RecordWriter out, long[] rows, int row, Blobs blobs) {
        out.domain(rows[row]).begin(template);
        for (Key key : keys) {
            key.kind.write(out, rows, row + key.at, blobs);
            if (key.prefixLength >= 0) {
                out.unsigned(key.prefixLength);
            }
        }
        for (Column column : columns) {
            column.write(out, rows, row, blobs);
        }
        out.commit();
    }
}
