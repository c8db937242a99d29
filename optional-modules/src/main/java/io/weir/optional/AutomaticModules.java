package io.weir.optional;

import io.weir.api.internal.OptionalLibraries;

/** See {@link OptionalLibraries}. */
public final class AutomaticModules implements OptionalLibraries {
    /** For the module system, which demands it of a provider. */
    public AutomaticModules() {}
}
