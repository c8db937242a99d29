package io.weir.metering;

import io.weir.api.InformationElement;
import io.weir.api.internal.ElementClash;
import io.weir.api.internal.Suggestions;
import io.weir.metering.internal.ReservedIds;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Function;

/**
 * The extensions that have {@linkplain ExtensionProvider registered} themselves. Immutable.
 *
 * <pre>{@code
 * ExtensionCatalog.load().addTo(builder, List.of("tcp", "volume"), Map.of("volume-interval", "1s"));
 * }</pre>
 */
public final class ExtensionCatalog {
    private final List<ExtensionProvider> providers = new ArrayList<>();

    private ExtensionCatalog(Iterable<? extends ExtensionProvider> found) {
        Map<String, ExtensionProvider> owners = new HashMap<>();
        for (ExtensionProvider provider : found) {
            claim(owners, "the name " + checkName("an extension's name", provider.name()), provider);
            for (ExtensionOption option : provider.options()) {
                claim(owners, "the option " + option.key(), provider);
            }
            int at = 0;
            while (at < providers.size() && comesBefore(providers.get(at), provider)) {
                at++;
            }
            providers.add(at, provider);
        }
    }

    /** Finds Weir's own extensions, and those that lie beside it on the class path or module path. */
    public static ExtensionCatalog load() {
        return load(ExtensionCatalog.class.getClassLoader());
    }

    /**
     * Finds the extensions that a class loader and its parents know.
     *
     * @throws IllegalArgumentException if two share a name or an option
     */
    public static ExtensionCatalog load(ClassLoader loader) {
        return new ExtensionCatalog(ServiceLoader.load(ExtensionProvider.class, loader));
    }

    /** A catalog with one more extension, which need not have registered itself. */
    ExtensionCatalog with(ExtensionProvider provider) {
        List<ExtensionProvider> all = new ArrayList<>(providers);
        all.add(provider);
        return new ExtensionCatalog(all);
    }

    /** All of them, in the order of their fields in a record. */
    public List<ExtensionProvider> providers() {
        return List.copyOf(providers);
    }

    /**
     * The elements of all of them that IANA does not have, with the unpublished ones under this enterprise number.
     *
     * @throws IllegalArgumentException if two different ones have the same ID, or a user's has one that Weir keeps
     */
    public List<InformationElement> elements(long enterprise) {
        List<InformationElement> elements = new ArrayList<>();
        for (ExtensionProvider provider : providers) {
            for (InformationElement element : provider.elements(enterprise)) {
                ReservedIds.check(provider, element, enterprise);
                int rival = elements.indexOf(element);
                if (rival >= 0 && ElementClash.between(elements.get(rival), element)) {
                    throw new IllegalArgumentException(ElementClash.describe(elements.get(rival), element));
                }
                elements.add(element);
            }
        }
        return List.copyOf(elements);
    }

    /**
     * The named extensions and those that they imply, each once, in the order of their fields.
     *
     * @throws IllegalArgumentException if a name is unknown
     */
    public List<ExtensionProvider> resolve(Collection<String> names) {
        Set<String> wanted = new HashSet<>();
        want(names, wanted);
        List<ExtensionProvider> chosen = new ArrayList<>();
        for (ExtensionProvider provider : providers) {
            if (wanted.contains(provider.name())) {
                chosen.add(provider);
            }
        }
        return List.copyOf(chosen);
    }

    /**
     * Adds the named extensions to a meter, with those that they imply.
     *
     * @param settings values by their options' keys; commas separate those of an option that repeats
     * @throws IllegalArgumentException if a name or a value is wrong, or a key belongs to none of these extensions
     */
    public FlowMeter.Builder addTo(FlowMeter.Builder meter, Collection<String> names, Map<String, String> settings) {
        List<ExtensionProvider> chosen = resolve(names);
        List<String> keys = chosen.stream()
                .flatMap(provider -> provider.options().stream())
                .map(ExtensionOption::key)
                .toList();
        for (String key : settings.keySet()) {
            if (!keys.contains(key)) {
                throw new IllegalArgumentException("'" + key + "' is no setting of " + names + ", which have " + keys);
            }
        }
        ExtensionSettings values = new Stated(settings);
        chosen.stream().map(provider -> provider.configure(values)).toList().forEach(meter::with);
        return meter;
    }

    private void want(Collection<String> names, Set<String> wanted) {
        for (String name : names) {
            if (wanted.add(name)) {
                want(named(name).implies(), wanted);
            }
        }
    }

    private ExtensionProvider named(String name) {
        List<String> names = new ArrayList<>();
        for (ExtensionProvider provider : providers) {
            if (provider.name().equals(name)) {
                return provider;
            }
            names.add(provider.name());
        }
        throw new IllegalArgumentException("'" + name + "' is unknown; " + Suggestions.hint(name, names));
    }

    private static boolean comesBefore(ExtensionProvider one, ExtensionProvider other) {
        return one.rank() != other.rank()
                ? one.rank() < other.rank()
                : one.name().compareTo(other.name()) < 0;
    }

    private static void claim(Map<String, ExtensionProvider> owners, String what, ExtensionProvider provider) {
        ExtensionProvider other = owners.put(what, provider);
        if (other != null) {
            throw new IllegalArgumentException("two extensions have " + what + ": "
                    + other.getClass().getName() + " and " + provider.getClass().getName());
        }
    }

    static String checkName(String what, String name) {
        boolean valid = !name.isEmpty();
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            valid &= (c >= 'a' && c <= 'z') || (i > 0 && (c == '-' || (c >= '0' && c <= '9')));
        }
        if (!valid) {
            throw new IllegalArgumentException(
                    what + " is a lower-case letter and then letters, digits or hyphens, but was '" + name + "'");
        }
        return name;
    }

    private record Stated(Map<String, String> texts) implements ExtensionSettings {
        @Override
        public <T> List<T> values(ExtensionOption option, Function<String, T> parser) {
            String text = texts.get(option.key());
            if (text == null) {
                return List.of();
            }
            try {
                return (option.repeats() ? List.of(text.split(",", -1)) : List.of(text))
                        .stream().map(String::strip).map(parser).toList();
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(option.key() + ": " + e.getMessage(), e);
            }
        }
    }
}
