package io.weir.metering;

import io.weir.api.InformationElement;
import java.util.List;

/**
 * Makes a {@link FlowExtension} known by its name, to the {@link ExtensionCatalog} and so to the command's {@code
 * --with}, its help and {@code weir elements}.
 *
 * <p>A provider is found by {@link java.util.ServiceLoader}. Name its class in {@code
 * META-INF/services/io.weir.metering.ExtensionProvider}, and in a module with {@code provides}. It is made even when its
 * extension is off, so it should do no work before {@link #configure}.
 */
public interface ExtensionProvider {
    /** Lower-case letters, digits and hyphens, such as {@code volume}. */
    String name();

    /** What it adds to a record, in a few words for the help. */
    String help();

    /** Its settings, which become options of the command and keys of its configuration file. */
    default List<ExtensionOption> options() {
        return List.of();
    }

    /**
     * The elements that it exports and IANA does not have, reverse twins included.
     *
     * @param enterprise the number for elements that nobody has published
     */
    default List<InformationElement> elements(long enterprise) {
        return List.of();
    }

    /** The names of the extensions that are turned on with it. */
    default List<String> implies() {
        return List.of();
    }

    /** Where its fields stand in a record: lower ranks come first, and equal ones go by name. The default is after Weir's own. */
    default int rank() {
        return 1000;
    }

    /**
     * Reads the settings, once for a meter.
     *
     * @throws IllegalArgumentException if they do not go together
     */
    FlowExtension.Factory configure(ExtensionSettings settings);
}
