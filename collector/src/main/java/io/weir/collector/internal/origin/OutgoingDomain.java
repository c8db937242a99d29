package io.weir.collector.internal.origin;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The observation domain in which the records of one exporter go on, with the options that stand in it. */
final class OutgoingDomain {
    private static final int MAX_TEMPLATES = 64;
    private static final int MAX_FIELDS = 256;

    final long id;
    final Origins.Sender sender;
    final Portrait portrait;

    /** The session's domain that uses this, or null once it has ended. */
    @Nullable
    Origin user;

    private final Exporter exporter;

    /** Templates of its own, as withdrawing one takes back its standing records in every domain. */
    private final Map<Form, Template> standing = new LinkedHashMap<>(4, 0.75f, true);

    private record Form(int scopeCount, List<FieldSpecifier> fields) {
        // The methods that a record is given take 20 ms to link.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Form that && scopeCount == that.scopeCount && fields.equals(that.fields);
        }

        @Override
        public int hashCode() {
            return fields.hashCode() * 31 + scopeCount;
        }
    }

    OutgoingDomain(long id, Origins.Sender sender, Portrait portrait, Exporter exporter) {
        this.id = id;
        this.sender = sender;
        this.portrait = portrait;
        this.exporter = exporter;
    }

    /** Says whose records these are, if the ID does not (RFC 7119 section 6). */
    void announce() {
        if (id == sender.domainId()) {
            return;
        }
        InetAddress address = sender.address();
        Template.Builder fields = Template.builder()
                .id(Origins.ANNOUNCEMENT_ID)
                .scope(Iana.OBSERVATION_DOMAIN_ID)
                .field(Iana.ORIGINAL_OBSERVATION_DOMAIN_ID);
        if (address != null) {
            fields.field(
                    address instanceof Inet4Address
                            ? Iana.ORIGINAL_EXPORTER_IPV4_ADDRESS
                            : Iana.ORIGINAL_EXPORTER_IPV6_ADDRESS);
        }
        RecordWriter out = exporter.newWriter();
        out.domain(id);
        out.begin(standing(fields.build())).unsigned(id).unsigned(sender.domainId());
        if (address != null) {
            out.address(address);
        }
        out.commit();
    }

    void exportOptions(RecordView record) {
        Template template = record.template();
        boolean stands = template.fields().size() <= MAX_FIELDS && Facts.areStatedBy(template);
        if (stands) {
            portrait.addFact(record);
        }
        RecordView options = record;
        int scope = template.indexOf(Iana.OBSERVATION_DOMAIN_ID);
        if (id != sender.domainId() && scope >= 0 && scope < template.scopeCount() && namesDomain(record, scope)) {
            options = record.copy();
            Octets.put32(options.array(), options.offset(scope), id);
        }
        exporter.export(options.relabel(stands ? standing(template) : template, id));
    }

    private boolean namesDomain(RecordView record, int field) {
        return record.length(field) == Integer.BYTES
                && Octets.u32(record.array(), record.offset(field)) == sender.domainId();
    }

    private Template standing(Template options) {
        Form form = new Form(options.scopeCount(), options.fields());
        Template template = standing.get(form);
        if (template == null) {
            if (standing.size() == MAX_TEMPLATES) {
                Template oldest = standing.values().iterator().next();
                standing.values().remove(oldest);
                exporter.withdraw(oldest);
            }
            template = standingTwin(options);
            standing.put(form, template);
        }
        return template;
    }

    private static Template standingTwin(Template options) {
        Template.Builder twin = Template.builder().standing().id(options.id());
        for (int i = 0; i < options.fields().size(); i++) {
            FieldSpecifier field = options.fields().get(i);
            if (i < options.scopeCount()) {
                twin.scope(field);
            } else if (Facts.isKey(options, i)) {
                twin.key(field);
            } else {
                twin.field(field);
            }
        }
        for (DataRecord note : options.notes()) {
            twin.note(note.template(), out -> {
                for (int i = 1; i < note.template().fields().size(); i++) {
                    out.copy(note, i);
                }
            });
        }
        return twin.build();
    }

    /** Takes back all that stands, so that the ID can serve another exporter. */
    void retire() {
        standing.values().forEach(exporter::withdraw);
        standing.clear();
    }
}
