package io.weir.metering.internal.pipeline;

import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.metering.internal.InterfaceBook;
import io.weir.metering.internal.export.Reports;
import java.nio.charset.StandardCharsets;

/** Reports each interface's name in an options record, once. Any thread may call it. */
final class InterfaceReports {
    private static final int MOST_REPORTS = 65536;

    /** Short enough for the smallest message. */
    private static final int LONGEST_NAME = 100;

    private final Template template = Template.builder()
            .name("of interface names")
            .scope(Iana.INGRESS_INTERFACE)
            .field(Iana.INTERFACE_NAME)
            .standing()
            .build();
    private final InterfaceBook names;
    private final Reports reports;
    private int reported;

    InterfaceReports(InterfaceBook names, Reports reports) {
        this.names = names;
        this.reports = reports;
    }

    synchronized void learn(int index, String name, long clock) {
        // Encoding replaces half a surrogate pair, which the cut may leave.
        byte[] text = name.substring(0, Math.min(name.length(), LONGEST_NAME)).getBytes(StandardCharsets.UTF_8);
        if (name.isEmpty() || reported == MOST_REPORTS || !names.put(index, new String(text, StandardCharsets.UTF_8))) {
            return;
        }
        reported++;
        reports.add(
                clock,
                out -> out.begin(template)
                        .unsigned(Integer.toUnsignedLong(index))
                        .octets(text)
                        .commit());
    }
}
