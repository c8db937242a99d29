package io.weir.api;

import io.weir.api.internal.elements.ElementFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds elements by number or name: IANA's, their reverse twins, and those that were added. Immutable. */
public final class ElementRegistry {
    private static final ElementRegistry IANA = new ElementRegistry(Iana.ALL);

    private final Map<Long, InformationElement> byNumber = new LinkedHashMap<>();
    private final Map<String, InformationElement> byName = new HashMap<>();

    private ElementRegistry(List<InformationElement> elements) {
        for (InformationElement element : elements) {
            InformationElement replaced = byNumber.put(number(element.enterprise(), element.id()), element);
            if (replaced != null) {
                byName.remove(replaced.name(), replaced);
            }
            byName.putIfAbsent(element.name(), element);
        }
    }

    /** The registry of IANA's elements. */
    public static ElementRegistry iana() {
        return IANA;
    }

    /** A registry with these elements too. One with known numbers replaces the old; a name stays with its first owner. */
    public ElementRegistry with(Collection<InformationElement> more) {
        List<InformationElement> all = new ArrayList<>(byNumber.values());
        all.addAll(more);
        return new ElementRegistry(all);
    }

    /**
     * A registry with the elements of a file too, which is XML or CSV in the form of IANA's registry. An enterprise
     * number comes from an {@code enterpriseId} element or column; without one an element is IANA's.
     *
     * @throws IOException if the file cannot be read or is wrong, naming it and the line
     */
    public ElementRegistry with(Path file) throws IOException {
        return with(ElementFile.read(file));
    }

    /** The element with these numbers, or null. */
    public @Nullable InformationElement find(long enterprise, int id) {
        InformationElement element = byNumber.get(number(enterprise, id));
        boolean reverse = element == null && enterprise == InformationElement.REVERSE_ENTERPRISE;
        return reverse ? reverseOf(byNumber.get(number(0, id))) : element;
    }

    /** The element with exactly this name, or null. */
    public @Nullable InformationElement find(String name) {
        InformationElement element = byName.get(name);
        String prefix = "reverse";
        if (element != null || !name.startsWith(prefix) || name.length() == prefix.length()) {
            return element;
        }
        String rest = name.substring(prefix.length());
        InformationElement forward = byName.get(Character.toLowerCase(rest.charAt(0)) + rest.substring(1));
        InformationElement reverse = reverseOf(forward == null ? byName.get(rest) : forward);
        return reverse != null && reverse.name().equals(name) ? reverse : null;
    }

    /** All elements but the reverse twins. */
    public List<InformationElement> elements() {
        return List.copyOf(byNumber.values());
    }

    private static @Nullable InformationElement reverseOf(@Nullable InformationElement forward) {
        return forward != null && forward.isReversible() ? forward.reverse() : null;
    }

    private static long number(long enterprise, int id) {
        return enterprise << Short.SIZE | id;
    }
}
