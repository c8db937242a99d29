package io.weir.stages.internal.aggregate;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The two elements that state a prefix of an address element. */
public record Prefix(InformationElement address, InformationElement network, InformationElement length) {
    private static final List<Prefix> ALL = List.of(
            new Prefix(Iana.SOURCE_IPV4_ADDRESS, Iana.SOURCE_IPV4_PREFIX, Iana.SOURCE_IPV4_PREFIX_LENGTH),
            new Prefix(Iana.SOURCE_IPV6_ADDRESS, Iana.SOURCE_IPV6_PREFIX, Iana.SOURCE_IPV6_PREFIX_LENGTH),
            new Prefix(
                    Iana.DESTINATION_IPV4_ADDRESS, Iana.DESTINATION_IPV4_PREFIX, Iana.DESTINATION_IPV4_PREFIX_LENGTH),
            new Prefix(
                    Iana.DESTINATION_IPV6_ADDRESS, Iana.DESTINATION_IPV6_PREFIX, Iana.DESTINATION_IPV6_PREFIX_LENGTH));

    /** The pair for an address or prefix element, or null if IANA has none, as for a next hop. */
    public static @Nullable Prefix of(InformationElement element) {
        for (Prefix prefix : ALL) {
            if (MergeFunction.isIana(element, prefix.address) || MergeFunction.isIana(element, prefix.network)) {
                return element.enterprise() == 0
                        ? prefix
                        : new Prefix(prefix.address.reverse(), prefix.network.reverse(), prefix.length.reverse());
            }
        }
        return null;
    }

    /** A word whose first so many bits are set: none for 0 or less, all for 64 or more. */
    public static long leadingOnes(int bits) {
        return bits <= 0 ? 0 : -1L << (Long.SIZE - Math.min(bits, Long.SIZE));
    }

    /** The masks that keep so many bits of an address, one for each of its words. */
    static long[] masks(Kind kind, int bits) {
        return kind == Kind.IPV4
                ? new long[] {leadingOnes(bits) >>> Integer.SIZE}
                : new long[] {leadingOnes(bits), leadingOnes(bits - Long.SIZE)};
    }
}
