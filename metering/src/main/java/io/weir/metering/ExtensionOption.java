package io.weir.metering;

/** A setting of an extension. The key {@code volume-interval} is the command's {@code --volume-interval}. Immutable. */
public final class ExtensionOption {
    private final String key;
    private final String label;
    private final String help;
    private final boolean repeats;

    private ExtensionOption(String key, String label, String help, boolean repeats) {
        this.key = ExtensionCatalog.checkName("an option's key", key);
        this.label = label;
        this.help = help;
        this.repeats = repeats;
    }

    /**
     * A setting with a value.
     *
     * @param key best begun with the extension's name, as no two options may share one
     * @param label what the help calls the value, such as {@code TIME}
     * @param help what it sets, and then its default
     */
    public static ExtensionOption of(String key, String label, String help) {
        return new ExtensionOption(key, label, help, false);
    }

    /** A setting that is on or off. Read it with {@link ExtensionSettings#flag}. */
    public static ExtensionOption flag(String key, String help) {
        return of(key, "", help);
    }

    /** The same setting, of which every value counts and not only the last. */
    public ExtensionOption repeatable() {
        return new ExtensionOption(key, label, help, true);
    }

    public String key() {
        return key;
    }

    /** Empty for a flag. */
    public String label() {
        return label;
    }

    public String help() {
        return help;
    }

    public boolean repeats() {
        return repeats;
    }
}
