package io.weir.cli.paths;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.Units;
import io.weir.collector.internal.delay.HopJson;
import io.weir.paths.FlowResult;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathFlow;
import io.weir.paths.PathSummary;
import java.net.Inet6Address;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** {@code --to}: the lines of {@code --json} as IPFIX records, whose elements have the same names. */
final class HopRecords implements HopOutput {
    private static final int FIRST_ID = 900;
    private static final List<String> POINTS = List.of("from", "to");
    private static final List<String> COUNTS =
            List.of("matched", "lost", "ambiguous", "reordered", "duplicated", "unmatched");
    private static final List<String> TIMES =
            List.of("minMicros", "medianMicros", "p99Micros", "maxMicros", "jitterMicros");
    private static final List<String> STATES = List.of("fromState", "toState");

    private final Exporter exporter;
    private final RecordWriter out;
    private final long enterprise;
    private final boolean withFlows;
    private final Map<Form, Template> templates = new HashMap<>();

    /** Which fields a record has. A hop's own record has no flow, and so version 0. */
    private record Form(int version, boolean icmp, boolean translated, boolean timed) {}

    HopRecords(Exporter exporter, long enterprise, boolean withFlows) {
        this.exporter = exporter;
        this.enterprise = enterprise;
        this.withFlows = withFlows;
        out = exporter.newWriter();
    }

    @Override
    public void accept(IntervalResult interval) {
        exporter.advanceTo(interval.end().toEpochMilli());
        for (HopResult hop : interval.hops()) {
            begin(new Form(0, false, false, hop.summary().matched() > 0), interval, hop, hop.summary());
            out.string(HopJson.state(interval, hop.from()))
                    .string(HopJson.state(interval, hop.to()))
                    .commit();
            for (int i = 0; withFlows && i < hop.flows().size(); i++) {
                write(interval, hop, hop.flows().get(i));
            }
        }
        exporter.flush();
    }

    private void write(IntervalResult interval, HopResult hop, FlowResult result) {
        PathFlow flow = result.flow();
        PathFlow translated = result.translated();
        boolean ipv6 = flow.source() instanceof Inet6Address;
        Form form = new Form(
                ipv6 ? 6 : 4,
                flow.protocol() == (ipv6 ? 58 : 1),
                translated != null,
                result.summary().matched() > 0);
        begin(form, interval, hop, result.summary());
        writeEnds(flow);
        out.unsigned(flow.protocol());
        if (form.icmp) {
            out.unsigned(flow.icmpTypeCode());
        }
        if (translated != null) {
            writeEnds(translated);
        }
        out.commit();
    }

    private void writeEnds(PathFlow flow) {
        out.address(flow.source())
                .address(flow.destination())
                .unsigned(flow.sourcePort())
                .unsigned(flow.destinationPort());
    }

    private void begin(Form form, IntervalResult interval, HopResult hop, PathSummary summary) {
        out.begin(templates.computeIfAbsent(form, this::template));
        out.epochMillis(interval.start().toEpochMilli())
                .epochMillis(interval.end().toEpochMilli());
        out.string(hop.from()).string(hop.to());
        out.unsigned(summary.matched()).unsigned(summary.lost()).unsigned(summary.ambiguous());
        out.unsigned(summary.reordered()).unsigned(summary.duplicated()).unsigned(summary.unmatched());
        if (form.timed) {
            out.signed(summary.quantileMicros(0))
                    .signed(summary.quantileMicros(500))
                    .signed(summary.quantileMicros(990));
            out.signed(summary.quantileMicros(1000)).signed(summary.jitterMicros());
        }
    }

    private Template template(Form form) {
        Template.Builder fields =
                Template.builder().field(Iana.FLOW_START_MILLISECONDS).field(Iana.FLOW_END_MILLISECONDS);
        POINTS.forEach(name -> fields.field(element(name, DataType.STRING).build()));
        COUNTS.forEach(name -> fields.field(element(name, DataType.UNSIGNED64)
                .semantics(ElementSemantics.DELTA_COUNTER)
                .units(Units.PACKETS)
                .build()));
        if (form.timed) {
            TIMES.forEach(name -> fields.field(
                    element(name, DataType.SIGNED32).units(Units.MICROSECONDS).build()));
        }
        if (form.version == 0) {
            STATES.forEach(name -> fields.field(element(name, DataType.STRING).build()));
            return fields.build();
        }
        boolean ipv6 = form.version == 6;
        fields.field(ipv6 ? Iana.SOURCE_IPV6_ADDRESS : Iana.SOURCE_IPV4_ADDRESS)
                .field(ipv6 ? Iana.DESTINATION_IPV6_ADDRESS : Iana.DESTINATION_IPV4_ADDRESS)
                .field(Iana.SOURCE_TRANSPORT_PORT)
                .field(Iana.DESTINATION_TRANSPORT_PORT)
                .field(Iana.PROTOCOL_IDENTIFIER);
        if (form.icmp) {
            fields.field(ipv6 ? Iana.ICMP_TYPE_CODE_IPV6 : Iana.ICMP_TYPE_CODE_IPV4);
        }
        if (form.translated) {
            fields.field(ipv6 ? Iana.POST_NAT_SOURCE_IPV6_ADDRESS : Iana.POST_NAT_SOURCE_IPV4_ADDRESS)
                    .field(ipv6 ? Iana.POST_NAT_DESTINATION_IPV6_ADDRESS : Iana.POST_NAT_DESTINATION_IPV4_ADDRESS)
                    .field(Iana.POST_NAPT_SOURCE_TRANSPORT_PORT)
                    .field(Iana.POST_NAPT_DESTINATION_TRANSPORT_PORT);
        }
        return fields.build();
    }

    /** The elements are numbered in the order of the lists above. */
    private InformationElement.Builder element(String name, DataType type) {
        int index = Stream.of(POINTS, COUNTS, TIMES, STATES)
                .flatMap(List::stream)
                .toList()
                .indexOf(name);
        return InformationElement.builder(enterprise, FIRST_ID + index, name, type);
    }
}
