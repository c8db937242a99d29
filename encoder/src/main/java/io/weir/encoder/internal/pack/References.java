package io.weir.encoder.internal.pack;

import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.ElementClash;
import io.weir.api.internal.ListNames;
import io.weir.api.internal.ListVisitor;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.Definition;
import io.weir.encoder.internal.profile.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The templates and elements that one record names in its data, and where their real IDs must be written. */
final class References implements ListVisitor {
    /** The templates in lists, each once. */
    final List<Binding> named = new ArrayList<>();

    /** What a collector needs before it can read the record's lists. */
    final List<Definition> needs = new ArrayList<>();

    private final List<Template> templates = new ArrayList<>();
    private final List<InformationElement> elements = new ArrayList<>();
    private int[] positions = new int[8];
    private int[] ids = new int[8];

    /** Gives an ID to every template that the record names, but for its own. */
    void resolve(RecordView record, Dictionary dictionary) {
        templates.clear();
        elements.clear();
        named.clear();
        needs.clear();
        record.visitLists(this);
        for (int i = 0; i < templates.size(); i++) {
            dictionary.expect(templates.get(i));
        }
        long walk = dictionary.nextWalk();
        for (int i = 0; i < templates.size(); i++) {
            Binding binding = dictionary.bind(templates.get(i));
            ids[i] = binding.id;
            positions[i] -= record.start();
            if (binding.walk != walk) {
                binding.walk = walk;
                named.add(binding);
                addNeeds(binding);
            }
        }
        for (int i = 0; i < elements.size(); i++) {
            dictionary.addTypeRecord(elements.get(i), needs);
        }
    }

    /** Whether a record names just what the last one did, in which case only the positions need to be taken over. */
    boolean repeatIn(RecordView record) {
        ListNames names = record.names();
        if (names == null || names.uses() != templates.size()) {
            return false;
        }
        for (int i = 0; i < templates.size(); i++) {
            if (names.templateOf(i) != templates.get(i)) {
                return false;
            }
            positions[i] = names.positionOf(i);
        }
        for (int i = 0; i < names.elements(); i++) {
            InformationElement element = names.element(i).element();
            if (element.hasTypeRecord() && !has(element)) {
                return false;
            }
        }
        return true;
    }

    private boolean has(InformationElement element) {
        int index = elements.indexOf(element);
        return index >= 0 && !ElementClash.between(elements.get(index), element);
    }

    void addNeeds(Binding binding) {
        for (int i = 0; i < binding.needs.size(); i++) {
            needs.add(binding.needs.get(i));
        }
    }

    @Override
    public void onTemplate(int position, @Nullable Template template) {
        if (template == null) {
            throw Refusal.unknownTemplate();
        }
        if (templates.size() == positions.length) {
            positions = Arrays.copyOf(positions, positions.length * 2);
            ids = Arrays.copyOf(ids, positions.length);
        }
        positions[templates.size()] = position;
        templates.add(template);
    }

    @Override
    public void onElement(FieldSpecifier values) {
        if (values.element().hasTypeRecord() && !has(values.element())) {
            elements.add(values.element());
        }
    }

    /** Writes the real IDs into a copy of the record. */
    void patch(byte[] copy, int start) {
        for (int i = 0; i < templates.size(); i++) {
            Octets.put16(copy, start + positions[i], ids[i]);
        }
    }

    /** The record as it goes on the wire, in a new array. */
    byte[] encode(RecordView record) {
        byte[] octets = Arrays.copyOfRange(record.array(), record.start(), record.end());
        patch(octets, 0);
        return octets;
    }
}
