package io.weir.api.internal.elements;

/** A file gives elements, or is refused with a reason. */
public final class ElementFileFuzzTarget {
    private ElementFileFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            if (ElementFile.parse(input).isEmpty()) {
                throw new AssertionError("a file without elements was accepted");
            }
        } catch (IllegalArgumentException refused) {
            if (refused.getMessage() == null) {
                throw new AssertionError("refused without a reason", refused);
            }
        }
    }
}
