package io.weir.collector.internal.read;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import io.weir.api.internal.ListContext;
import io.weir.api.internal.LongMap;
import io.weir.api.internal.RecordView;
import io.weir.collector.ReadProblem;
import io.weir.collector.internal.origin.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one observation domain has defined in one session. */
public final class Domain implements ListContext {
    /** Roughly the octets of memory that an empty domain takes. */
    static final int WEIGHT = 4096;

    private static final int MAX_NOTES = 256;

    /** That of the protocol. */
    final int version;

    final long id;
    final Elements elements;
    final Sequence sequence = new Sequence();
    final TransportSession session;
    final Set<EarlySets.Early> early = new LinkedHashSet<>();

    /** Null unless records are forwarded. */
    final @Nullable Origin origin;

    /** The sampling interval in the latest header. */
    int netFlow5Interval = 1;

    private final Decoder decoder;
    private final LongMap<ReceivedTemplate> templates = new LongMap<>();
    private final LongMap<ReceivedTemplate> optionsTemplates = new LongMap<>();
    private final LongMap<Properties> commonProperties = new LongMap<>();
    private final LongMap<ReceivedTemplate> richByPropertiesId = new LongMap<>();

    /** Options records about templates that have yet to come, as they may over UDP. */
    private final List<Note> earlyNotes = new ArrayList<>();

    Domain(int version, long id, TransportSession session, Decoder decoder, @Nullable Origin origin) {
        this.version = version;
        this.origin = origin;
        this.id = id;
        this.session = session;
        this.decoder = decoder;
        elements = new Elements(decoder, session);
    }

    String lacks(int templateId, int octets) {
        return octets + " octets of data are skipped: domain " + id + " has no template " + templateId;
    }

    void define(ReceivedTemplate definition) {
        if (origin != null && version == Framing.IPFIX) {
            Conversion.resolveDeltas(definition);
            if (definition.hasUptimes()) {
                session.checkUptimes();
            }
        }
        ReceivedTemplate earlier = find(definition.id);
        if (earlier != null && earlier.isRepeatedBy(definition)) {
            definition.notes(earlier.notes());
        }
        withdraw(definition.id);
        if (session.reserveTemplate(definition)) {
            definitions(definition.scopeCount > 0).put(definition.id, definition);
            if (definition.fixedId != 0) {
                richByPropertiesId.put(definition.fixedId, definition);
            }
            for (int i = 0; i < earlyNotes.size(); i++) {
                if (earlyNotes.get(i).record().unsigned(0) == definition.id) {
                    Note note = earlyNotes.remove(i--);
                    session.release(note.weight());
                    addNote(note.record());
                }
            }
        }
    }

    /** Returns whether there was such a template. */
    boolean withdraw(int templateId) {
        ReceivedTemplate definition = find(templateId);
        if (definition == null) {
            return false;
        }
        definitions(definition.scopeCount > 0).remove(templateId);
        session.releaseTemplate(definition);
        if (definition.equals(richByPropertiesId.get(definition.fixedId))) {
            richByPropertiesId.remove(definition.fixedId);
        }
        return true;
    }

    void withdrawAll(boolean options) {
        definitions(options).values().forEach(definition -> withdraw(definition.id));
        // It shrinks, so that the next such withdrawal is cheap.
        definitions(options).clear();
    }

    private LongMap<ReceivedTemplate> definitions(boolean options) {
        return options ? optionsTemplates : templates;
    }

    private @Nullable ReceivedTemplate find(long templateId) {
        ReceivedTemplate definition = templates.get(templateId);
        return definition != null ? definition : optionsTemplates.get(templateId);
    }

    /** The definition by which records of this ID are read, or null. */
    @Nullable
    ReceivedTemplate definition(int templateId) {
        ReceivedTemplate definition = find(templateId);
        return definition != null && definition.hasFields() ? definition : null;
    }

    Template template(ReceivedTemplate definition) {
        return definition.template(elements, decoder.pool);
    }

    /** Attaches a record to the template that is its scope, at once or when that comes. */
    void addNote(RecordView record) {
        ReceivedTemplate subject = find(record.unsigned(0));
        Note note = Note.of(record);
        if (subject == null) {
            keepForLater(note);
            return;
        }
        if (subject.notes().contains(note)) {
            return;
        }
        List<Note> notes = new ArrayList<>(subject.notes());
        notes.removeIf(note::hasScopeOf);
        notes.add(note);
        if (notes.size() > MAX_NOTES) {
            session.report(
                    ReadProblem.Kind.LIMIT,
                    "an options record about template " + subject.id + " is refused: there are " + MAX_NOTES);
        } else if (session.reserve(note.weight(), "an options record about a template")) {
            int reserved = subject.weight() + note.weight();
            subject.notes(notes);
            session.release(reserved - subject.weight());
        }
    }

    /** The oldest gives way, since it may be about a template that was withdrawn. */
    private void keepForLater(Note note) {
        if (earlyNotes.size() == MAX_NOTES) {
            session.release(earlyNotes.remove(0).weight());
        }
        if (session.reserve(note.weight(), "an options record about a template")) {
            earlyNotes.add(note);
        }
    }

    /** Takes a record whose scope is a commonPropertiesId. With no other field it is a withdrawal (RFC 5473). */
    void defineProperties(ReceivedTemplate definition, RecordView record) {
        long propertiesId = record.unsigned(0);
        boolean withdrawal = record.template().fields().size() == 1;
        if (withdrawal && !session.allowsWithdrawal()) {
            return;
        }
        Properties earlier = commonProperties.remove(propertiesId);
        if (earlier != null) {
            session.release(earlier.weight());
        }
        Properties values =
                new Properties(definition, Arrays.copyOfRange(record.array(), record.start(), record.end()));
        if (!withdrawal && session.reserve(values.weight(), "a set of common properties")) {
            commonProperties.put(propertiesId, values);
        }
    }

    @Nullable
    Properties properties(long propertiesId) {
        Properties common = commonProperties.get(propertiesId);
        if (common != null) {
            return common;
        }
        ReceivedTemplate rich = richByPropertiesId.get(propertiesId);
        return rich == null ? null : rich.fixed;
    }

    /**
     * An item with its fixed values and common properties. The reader has appended them already, unless the items of
     * a list differ in them: a list has only one template, but a printer can show each item as it is.
     */
    public static RecordView complete(RecordView item) {
        if (item.context() instanceof Domain domain) {
            ReceivedTemplate definition = domain.definition(item.template().id());
            if (definition != null && definition.needsExpanding()) {
                return new Expander(domain.decoder.pool, false).expandItem(domain, definition, item);
            }
        }
        return item;
    }

    @Override
    public @Nullable Template template(int templateId) {
        ReceivedTemplate definition = definition(templateId);
        return definition == null ? null : template(definition);
    }

    @Override
    public FieldSpecifier specifier(long enterprise, int elementId, int length) {
        return decoder.listElement(elements, enterprise, elementId, length);
    }
}
