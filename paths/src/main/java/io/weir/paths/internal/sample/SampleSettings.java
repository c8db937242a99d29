package io.weir.paths.internal.sample;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.Suggestions;
import java.util.Arrays;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;

/**
 * How a point selects packets and takes their digests, where it reported that (RFC 5476 section 6.5.2).
 *
 * @param digest empty if unknown
 * @param selectors empty if it takes every packet
 * @param blind whether a selector goes by count, time or chance, and so takes other packets at another point
 */
public record SampleSettings(String digest, String selectors, boolean blind) {
    public static final SampleSettings UNKNOWN = new SampleSettings("", "", false);

    private static final String BETWEEN = "; ";
    private static final int LONGEST = 4096;
    private static final int LAST_BLIND_ALGORITHM = 4;

    /** These settings with those of a selector report. Any other record changes nothing. */
    SampleSettings with(DataRecord report) {
        int algorithm = report.indexOf(Iana.SELECTOR_ALGORITHM);
        if (algorithm < 0 || report.length(algorithm) == 0) {
            return this;
        }
        int output = report.indexOf(Iana.HASH_DIGEST_OUTPUT);
        if (output >= 0 && Arrays.equals(report.octets(output), new byte[] {1})) {
            int name = SampleFields.find(report.template(), Iana.SELECTOR_NAME);
            // The name of Weir's digest holds all its settings.
            String text = name >= 0 ? Suggestions.printable(report.string(name)) : numbers(report);
            return new SampleSettings(joined(digest, text), selectors, blind);
        }
        boolean byChance = report.octets(algorithm)[report.length(algorithm) - 1] <= LAST_BLIND_ALGORITHM;
        return new SampleSettings(digest, joined(selectors, numbers(report)), blind || byChance);
    }

    /** Whether a packet that one point lists is one that the other would list, with the same digest. */
    public boolean agreeWith(SampleSettings other) {
        return selectAs(other) && digestAs(other);
    }

    public boolean selectAs(SampleSettings other) {
        return !blind && !other.blind && selectors.equals(other.selectors);
    }

    public boolean digestAs(SampleSettings other) {
        return digest.isEmpty() || other.digest.isEmpty() || digest.equals(other.digest);
    }

    public boolean acrossNat() {
        return digest.endsWith(",nat=yes");
    }

    private static String joined(String known, String text) {
        Set<String> all = new TreeSet<>(Arrays.asList(known.split(BETWEEN, -1)));
        all.add(text);
        all.remove("");
        String joined = String.join(BETWEEN, all);
        return joined.length() > LONGEST ? known : joined;
    }

    private static String numbers(DataRecord report) {
        StringJoiner text = new StringJoiner(" ");
        for (int i = report.template().scopeCount();
                i < report.template().fields().size();
                i++) {
            InformationElement element = report.template().fields().get(i).element();
            if (element.type().isUnsigned()) {
                text.add(Suggestions.printable(element.name()) + "=" + Long.toUnsignedString(report.unsigned(i)));
            }
        }
        return text.toString();
    }
}
