package io.weir.encoder.internal.profile;

import io.weir.api.Profile;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns records into those that a destination's profile puts on the wire, which have wire templates of their own. */
public interface Translator {
    static Translator of(Profile profile) {
        return profile == Profile.FLAT ? new Flattener() : new PropertiesTranslator(profile == Profile.RICH);
    }

    /**
     * Translates a record.
     *
     * @return the record itself, or one that is valid until the next call, or null for options that the profile omits
     * @throws Refusal if it has no translation
     */
    @Nullable
    RecordView translate(RecordView record);

    /** A further record that stands for the one just translated, or null if there is none. */
    default @Nullable RecordView next() {
        return null;
    }

    /** Tells that the collector was made to forget all options, those that the translator added too. */
    default void onOptionsWithdrawn() {}

    /** The templates that have stood for this one on the wire. */
    List<Template> wireTemplates(Template template);

    void forget(Template template);

    /** The number of templates that are remembered. */
    int size();

    void forgetAll();

    /** Keeps a commonPropertiesId for records that define it themselves; false if fixed values have it already. */
    default boolean reserveProperties(long id) {
        return true;
    }
}
