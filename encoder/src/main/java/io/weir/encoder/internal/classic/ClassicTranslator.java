package io.weir.encoder.internal.classic;

import io.weir.api.Destination;
import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.api.internal.ListNames;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.DomainMap;
import io.weir.encoder.internal.batch.ExportClock;
import io.weir.encoder.internal.profile.ListedFields;
import io.weir.encoder.internal.profile.RecordBuffer;
import io.weir.encoder.internal.profile.Refusal;
import io.weir.encoder.internal.profile.Translator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The classic profile. A flow record becomes up to three things: the domain's sampling rate if the collector does not
 * know it yet, the forward direction, and the reverse one. Options records are read for rates and boot times.
 */
public final class ClassicTranslator implements Translator {
    /** NetFlow's times are 32 bits of milliseconds, which is 49.7 days. The rest is the writer's margin. */
    public static final long LONGEST_NETFLOW_MILLIS = TimeUnit.DAYS.toMillis(48);

    private static final long MAX_32 = 0xffff_ffffL;
    private static final int MAX_DOMAINS = 16_384;

    /** It has no samplingAlgorithm, beside which nfcapd 1.7.1 ignores the rate. */
    private static final Template RATE = Template.builder()
            .name("of the sampling rate")
            .standing()
            .scope(Iana.OBSERVATION_DOMAIN_ID)
            .field(Iana.SAMPLING_INTERVAL)
            .build();

    /** How the records of one template are read. Only options templates have {@code options}. */
    private record Form(
            RateFields rates,
            double notedRate,
            Times times,
            DirectionReader forward,
            DirectionReader reverse,
            @Nullable OptionsForm options) {}

    private static final class Domain {
        final long id;
        final DomainSampling sampling;
        long bootMillis = Times.UNKNOWN;

        /** The rate that the collector was told, or 0. */
        long statedRate;

        Domain(long id, DomainSampling sampling) {
            this.id = id;
            this.sampling = sampling;
        }
    }

    private final int version;
    private final ExportClock clock;
    private final Caveats caveats;
    private final Map<Template, Form> forms = new HashMap<>();
    private final DomainMap<Domain> domains = new DomainMap<>();
    private final ClassicTemplates templates = new ClassicTemplates();
    private final ListedFields listed = new ListedFields();
    private final RecordBuffer out = new RecordBuffer();
    private final ListNames noNames = new ListNames();

    /** The directions of the latest record, how many records each needs, and which of those comes next. */
    private final ClassicFlow[] flows = {new ClassicFlow(), new ClassicFlow()};

    private final int[] parts = new int[2];
    private int flowCount;
    private int nextFlow;
    private int nextPart;
    private long domainId;

    public ClassicTranslator(Destination destination, ExportClock clock) {
        version = destination.version();
        this.clock = clock;
        caveats = new Caveats(destination);
    }

    @Override
    public @Nullable RecordView translate(RecordView record) {
        flowCount = 0;
        nextFlow = 0;
        nextPart = 0;
        domainId = record.domain();
        Form form = formOf(record.template());
        Domain domain = domainOf(domainId);
        if (form.options != null) {
            domain.sampling.learn(form.rates, record);
            domain.bootMillis = form.times.bootMillis(record, domain.bootMillis);
            return version == 5 ? null : translateOptions(form.options, record);
        }
        readFlows(form, domain, record);
        long rate = flows[0].get(FlowColumn.RATE);
        return version == 5 || rate == domain.statedRate ? next() : state(rate, domain);
    }

    private @Nullable RecordView translateOptions(OptionsForm form, RecordView record) {
        if (form.wire == null) {
            return null;
        }
        out.clear();
        form.write(record, out);
        return out.asRecord(form.wire, noNames, domainId);
    }

    /** Reads both directions before any record is handed out, so that a refusal holds for the whole. */
    private void readFlows(Form form, Domain domain, RecordView record) {
        if (!form.forward.hasAny(FlowColumn.COUNTERS | FlowColumn.IPV4 | FlowColumn.IPV6)
                && !form.reverse.hasAny(FlowColumn.COUNTERS)) {
            throw new Refusal("it has neither addresses nor counts, and profile=classic has only flows");
        }
        int count = readDirections(form, record);
        double rate = domain.sampling.rateOf(form.rates, form.notedRate, record);
        long now = record.exportMillis(clock.millis());
        for (int i = 0; i < count; i++) {
            if (!form.times.read(record, domain.bootMillis, now, flows[i])) {
                caveats.warn(Caveats.Kind.TIME_UNKNOWN);
            }
            if (version != 10) {
                checkNetflowTimes(flows[i]);
            }
            domain.sampling.apply(rate, flows[i]);
            parts[i] = version == 5 ? Version5Records.parts(flows[i], caveats) : 1;
        }
        flowCount = count;
    }

    /** Returns the number of directions. One that counted nothing is left out, unless it is the only one. */
    private int readDirections(Form form, RecordView record) {
        form.forward.read(record, listed, flows[0]);
        if (!form.reverse.hasAny(FlowColumn.COUNTERS)) {
            return 1;
        }
        form.reverse.read(record, listed, flows[1]);
        if (flows[1].isZero(FlowColumn.COUNTERS)) {
            return 1;
        }
        if (!flows[0].isZero(FlowColumn.COUNTERS)) {
            return 2;
        }
        form.reverse.read(record, listed, flows[0]);
        return 1;
    }

    private static void checkNetflowTimes(ClassicFlow flow) {
        if (flow.get(FlowColumn.END) - flow.get(FlowColumn.START) > LONGEST_NETFLOW_MILLIS
                || flow.get(FlowColumn.END) > MAX_32 * 1000) {
            throw new Refusal("NetFlow has no flows that last over 48 days, or end after 2106. Use profile=classic");
        }
    }

    private RecordView state(long rate, Domain domain) {
        domain.statedRate = rate;
        out.clear();
        out.put(domain.id, Integer.BYTES);
        out.put(rate, Integer.BYTES);
        return out.asRecord(RATE, noNames, domain.id);
    }

    @Override
    public @Nullable RecordView next() {
        if (nextFlow == flowCount) {
            return null;
        }
        ClassicFlow flow = flows[nextFlow];
        out.clear();
        if (version == 5) {
            Version5Records.write(flow, nextPart, parts[nextFlow], out);
        } else {
            flow.write(out);
        }
        if (++nextPart == parts[nextFlow]) {
            nextPart = 0;
            nextFlow++;
        }
        return out.asRecord(version == 5 ? Version5Records.TEMPLATE : templates.of(flow.columns()), noNames, domainId);
    }

    private Form formOf(Template template) {
        Form form = forms.get(template);
        if (form == null) {
            SourceFields fields = new SourceFields(template);
            form = new Form(
                    new RateFields(fields),
                    RateFields.notedIn(template),
                    new Times(fields),
                    new DirectionReader(fields, false),
                    new DirectionReader(fields, true),
                    template.scopeCount() == 0 ? null : new OptionsForm(template, fields));
            forms.put(template, form);
        }
        return form;
    }

    private Domain domainOf(long id) {
        Domain domain = domains.get(id);
        if (domain == null) {
            if (domains.values().size() == MAX_DOMAINS) {
                throw new Refusal("an exporter serves at most " + MAX_DOMAINS + " observation domains");
            }
            domain = new Domain(id, new DomainSampling(version == 5 ? Version5Records.LARGEST_RATE : MAX_32, caveats));
            domains.add(id, domain);
        }
        return domain;
    }

    @Override
    public void onOptionsWithdrawn() {
        for (Domain domain : domains.values()) {
            domain.statedRate = 0;
        }
    }

    /** Templates of flows and of interface names are shared, and so outlive any one that they stood for. */
    @Override
    public List<Template> wireTemplates(Template template) {
        Form form = forms.get(template);
        return form == null || form.options == null ? List.of() : form.options.ownTemplates();
    }

    @Override
    public void forget(Template template) {
        forms.remove(template);
    }

    @Override
    public int size() {
        return forms.size() + templates.size();
    }

    @Override
    public void forgetAll() {
        forms.clear();
        templates.clear();
    }
}
