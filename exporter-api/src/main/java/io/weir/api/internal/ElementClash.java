package io.weir.api.internal;

import io.weir.api.InformationElement;

/** Two elements with the same numbers and different meanings, of which a collector would know only one. */
public final class ElementClash {
    private ElementClash() {}

    /**
     * A reader names an element by its numbers if it knows no better, and gives it another type, without a type record,
     * if its own cannot have the field's length. Neither is a clash.
     */
    public static boolean between(InformationElement one, InformationElement other) {
        if (!one.equals(other)) {
            return false;
        } else if (one.type() != other.type() && one.hasTypeRecord() && other.hasTypeRecord()) {
            return true;
        }
        return !one.name().equals(other.name()) && isNamed(one) && isNamed(other);
    }

    private static boolean isNamed(InformationElement element) {
        return element.name().indexOf('/') < 0;
    }

    public static String describe(InformationElement one, InformationElement other) {
        return "the elements " + one + " (" + one.type() + ") and " + other + " (" + other.type() + ") are both "
                + one.enterprise() + "/" + one.id() + ". Give each an ID of its own";
    }
}
