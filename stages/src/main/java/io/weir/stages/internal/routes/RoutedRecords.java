package io.weir.stages.internal.routes;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Hands flow records on with their routes, and all others as they are. For one thread at a time. */
public final class RoutedRecords {
    /** More than an exporter has IDs for in one domain. */
    private static final int MAX_TEMPLATES = 1 << 16;

    /** For each detail of a table: the families of source, destination and next hop. */
    private static final int FORMS = RouteTable.Detail.values().length << 3;

    @SuppressWarnings("ArrayRecordComponent") // It is filled as forms are needed, and never compared.
    private record Forms(
            FlowEnd source, FlowEnd destination, @Nullable RoutedForm[] byFamilies) {}

    private final Exporter next;
    private final Map<Template, Forms> byTemplate = new HashMap<>();

    /** Holds only the export time of the record that is being routed. */
    private final RecordView dated = new RecordView();

    @SuppressWarnings("ThreadLocalUsage") // A writer belongs to one thread and one exporter.
    private final ThreadLocal<RecordWriter> writers;

    public RoutedRecords(Exporter next) {
        this.next = next;
        Exporter dating = this::exportRouted;
        writers = ThreadLocal.withInitial(dating::newWriter);
    }

    private boolean exportRouted(DataRecord routed) {
        RecordView.of(routed).exportedWith(dated);
        return next.export(routed);
    }

    public boolean export(DataRecord record, RouteTable table) {
        Template template = record.template();
        Forms forms = template.scopeCount() > 0 ? null : formsOf(template);
        if (forms == null || !(forms.source.isPresent() || forms.destination.isPresent())) {
            return next.export(record);
        }
        forms.source.lookUp(record, table);
        forms.destination.lookUp(record, table);
        // An IPv4 prefix can have an IPv6 next hop (RFC 8950).
        int hopWords = table.lists.size(forms.destination.value(table.lists, Route.NEXT_HOP));
        boolean ipv6NextHop = hopWords == 0 ? forms.destination.isIpv6 : hopWords > 1;
        int index = (position(table.detail) << 3)
                | (forms.source.isIpv6 ? 4 : 0)
                | (forms.destination.isIpv6 ? 2 : 0)
                | (ipv6NextHop ? 1 : 0);
        RoutedForm form = forms.byFamilies[index];
        if (form == null) {
            form = new RoutedForm(template, forms.source, forms.destination, table.detail, ipv6NextHop);
            forms.byFamilies[index] = form;
        }
        dated.exportedWith(RecordView.of(record));
        RecordWriter out = writers.get();
        form.write(out, record, table.lists);
        return out.commit();
    }

    public void withdraw(Template template) {
        Forms forms = byTemplate.remove(template);
        if (forms != null) {
            for (RoutedForm form : forms.byFamilies) {
                if (form != null) {
                    next.withdraw(form.output);
                }
            }
        }
        // Lists, and records without addresses, go on under the template itself.
        next.withdraw(template);
    }

    @SuppressWarnings("EnumOrdinal") // It is an index within this process.
    private static int position(RouteTable.Detail detail) {
        return detail.ordinal();
    }

    private Forms formsOf(Template template) {
        Forms forms = byTemplate.get(template);
        if (forms == null) {
            if (byTemplate.size() >= MAX_TEMPLATES) {
                new ArrayList<>(byTemplate.keySet()).forEach(this::withdraw);
            }
            forms = new Forms(FlowEnd.source(template), FlowEnd.destination(template), new RoutedForm[FORMS]);
            byTemplate.put(template, forms);
        }
        return forms;
    }
}
