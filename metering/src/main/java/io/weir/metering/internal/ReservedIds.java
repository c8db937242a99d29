package io.weir.metering.internal;

import io.weir.api.InformationElement;
import io.weir.api.internal.ElementClash;
import io.weir.metering.ExtensionCatalog;
import io.weir.metering.ExtensionProvider;
import java.util.List;

/** Keeps a user's extension off the IDs that Weir uses, or may come to use, under the meter's enterprise number. */
public final class ReservedIds {
    private static final int FIRST_FREE = 1000;
    private static final int REVERSE_BIT = 0x4000;

    private ReservedIds() {}

    /**
     * Throws an {@link IllegalArgumentException} if the element takes such an ID. It may be one of Weir's elements, as in an
     * extension that wraps one of Weir's.
     *
     * @param owner the extension or provider that names it
     */
    public static void check(Object owner, InformationElement element, long enterprise) {
        if (element.enterprise() != enterprise || (element.id() & ~REVERSE_BIT) >= FIRST_FREE || isWeirs(owner)) {
            return;
        }
        for (ExtensionProvider provider : ExtensionCatalog.load().providers()) {
            for (InformationElement own :
                    isWeirs(provider) ? provider.elements(enterprise) : List.<InformationElement>of()) {
                if (own.equals(element) && !ElementClash.between(own, element)) {
                    return;
                }
            }
        }
        throw new IllegalArgumentException(
                "the element " + element + " of " + owner.getClass().getName() + " is " + enterprise + "/"
                        + element.id() + ", but Weir keeps the IDs below " + FIRST_FREE
                        + " under that enterprise number. Give it a higher one.");
    }

    private static boolean isWeirs(Object owner) {
        String name = owner.getClass().getPackageName();
        return name.startsWith("io.weir.metering.internal") || name.equals("io.weir.metering.extension");
    }
}
