package io.weir.cli.extension;

import io.weir.api.ElementRegistry;
import io.weir.api.InformationElement;
import io.weir.cli.call.Call;
import io.weir.cli.call.Option;
import io.weir.cli.call.Registrations;
import io.weir.metering.ExtensionCatalog;
import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowMeter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The options that choose extensions, and the settings that those have registered. */
public final class ExtensionOptions implements ExtensionSettings {
    public static final Option ENTERPRISE =
            Option.of("--enterprise", "PEN", "The enterprise number of Weir's own elements. Default: 32473.");

    private static final ExtensionCatalog CATALOG = ExtensionCatalog.load(Registrations.of(ExtensionProvider.class));

    public static final Option WITH = with();

    private final Call call;
    private final List<ExtensionProvider> chosen;

    private ExtensionOptions(Call call, String name) {
        this.call = call;
        chosen = CATALOG.resolve(List.of(name));
    }

    public ExtensionOptions(Call call) {
        this.call = call;
        List<String> names = new ArrayList<>();
        call.apply(WITH, text -> {
            for (String name : text.split(",", -1)) {
                names.add(name.strip());
            }
            CATALOG.resolve(names); // Here an error names the option.
        });
        chosen = CATALOG.resolve(names);
        for (ExtensionProvider provider : CATALOG.providers()) {
            if (!chosen.contains(provider)) {
                refuseSettingsOf(provider);
            }
        }
    }

    private static Option with() {
        List<String> names = new ArrayList<>();
        StringBuilder help = new StringBuilder("Extensions, which add fields to each record.");
        for (ExtensionProvider provider : CATALOG.providers()) {
            names.add(provider.name());
            help.append('\n').append(provider.name()).append(": ").append(inSentence(provider.help()));
        }
        return Option.of("--with", "NAME,...", help.toString())
                .offering(names.toArray(new String[0]))
                .repeatable();
    }

    /** {@link #WITH} and every extension's settings. */
    public static List<Option> options() {
        List<Option> options = new ArrayList<>(List.of(WITH));
        for (ExtensionProvider provider : CATALOG.providers()) {
            for (ExtensionOption setting : provider.options()) {
                options.add(optionOf(setting, "For " + provider.name() + ": " + inSentence(setting.help())));
            }
        }
        return options;
    }

    private static Option optionOf(ExtensionOption setting, String help) {
        Option option = Option.of("--" + setting.key(), setting.label(), help);
        return setting.repeats() ? option.repeatable() : option;
    }

    /** Takes the capital off a sentence, unless it starts with a name such as DNS. */
    private static String inSentence(String text) {
        return text.length() < 2 || Character.isUpperCase(text.charAt(1))
                ? text
                : Character.toLowerCase(text.charAt(0)) + text.substring(1);
    }

    public static long enterprise(Call call) {
        return call.number(ENTERPRISE, 1, 0xffff_ffffL, InformationElement.EXAMPLE_ENTERPRISE);
    }

    /** Adds the enterprise elements that the extensions export. */
    public static ElementRegistry withElements(ElementRegistry elements, Call call) {
        return elements.with(CATALOG.elements(enterprise(call)));
    }

    /** Adds one extension, with the settings that the call has for it. */
    public static void add(String name, Call call, FlowMeter.Builder meter) {
        new ExtensionOptions(call, name).addTo(meter);
    }

    public void addTo(FlowMeter.Builder meter) {
        for (ExtensionProvider provider : chosen) {
            try {
                meter.with(provider.configure(this));
            } catch (IllegalArgumentException e) {
                throw call.wrong(WITH, provider.name() + ": " + e.getMessage());
            }
        }
    }

    @Override
    public <T> List<T> values(ExtensionOption setting, Function<String, T> parser) {
        List<T> given = call.parseAll(optionOf(setting, ""), parser);
        return given.isEmpty() && setting.key().equals("point") ? List.of(parser.apply(PointNames.of(call))) : given;
    }

    /** A configuration file may hold settings for other calls, but on the command line they would do nothing. */
    private void refuseSettingsOf(ExtensionProvider provider) {
        for (ExtensionOption setting : provider.options()) {
            Option option = optionOf(setting, "");
            if (call.has(option) && !call.isFromFile(option)) {
                throw call.wrong(option, "it is a setting of " + provider.name() + "; add --with " + provider.name());
            }
        }
    }
}
