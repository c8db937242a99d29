package io.weir.stages.internal.aggregate;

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

/** How a rule's aggregates are laid out, as rows and as records. A row holds the domain, the keys, then the columns. */
final class Format {
    /** The octets of the headers of a message, a set and a template, and of a commonPropertiesId. */
    private static final int HEADERS = 40;

    /** The octets in a template of an enterprise element, or of a prefix and its length. */
    private static final long SPECIFIERS = 8;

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

    Format(Rule rule, long enterprise, int maxMessage) {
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

        List<Column> laidOut = new ArrayList<>();
        for (InformationElement element : rule.aggregated()) {
            Column column = new Column(element, at);
            builder.field(column.merge == Merge.UNION ? Iana.BASIC_LIST : element);
            laidOut.add(column);
            at += column.words();
        }
        columns = laidOut.toArray(new Column[0]);
        width = at;

        declarePatterns(rule, builder, maxMessage);
        RuleNames.add(builder, rule, enterprise);
        template = builder.build();
    }

    /** A pattern that no message could hold is left out, as it would cost the rule all its records. */
    private static void declarePatterns(Rule rule, Template.Builder builder, int maxMessage) {
        long room = maxMessage
                - HEADERS
                - SPECIFIERS * (rule.keys().size() + rule.aggregated().size());
        for (Map.Entry<InformationElement, Pattern> entry : rule.patterns().entrySet()) {
            long length = entry.getValue().declaredLength();
            if (length <= room || entry.getValue().isSingleValue()) {
                entry.getValue().declare(builder, rule.aggregated().contains(entry.getKey()));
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
