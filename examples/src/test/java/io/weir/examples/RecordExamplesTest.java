package io.weir.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.collector.IpfixReader;
import io.weir.collector.RecordPrinter;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples that write their own records. ipfixDump must read each without a warning. */
class RecordExamplesTest {
    private interface Main {
        void run(String[] args) throws IOException;
    }

    @TempDir
    Path folder;

    /** The records as JSON, without quotation marks and template IDs. */
    private List<String> run(Main example, String settings) throws IOException {
        Path file = folder.resolve("example.ipfix");
        example.run(new String[] {file + settings});

        assertThat(Program.run(Needs.tool("ipfixDump"), "--rfc5610", "-i", file)
                        .succeeded()
                        .err())
                .isEmpty();
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        try (IpfixReader reader = IpfixReader.to(RecordPrinter.json(json))) {
            reader.read(file);
        }
        return json.toString(StandardCharsets.UTF_8)
                .replace("\"", "")
                .replaceAll("@?(domain|template):\\d+,", "")
                .lines()
                .toList();
    }

    private String last(Main example) throws IOException {
        List<String> records = run(example, "");
        return records.get(records.size() - 1);
    }

    @Test
    void embeddedExporterWritesAFlowWithItsPacketSizes() throws IOException {
        assertThat(last(EmbeddedExporter::main))
                .isEqualTo("{sourceIPv4Address:192.0.2.1,destinationIPv4Address:198.51.100.2,octetDeltaCount:3040,"
                        + "basicList:{semantic:ordered,element:ipTotalLength,values:[40,1500,1500]}}");
    }

    @Test
    void multicastEgressListsPortsByNumberAndByName() throws IOException {
        List<String> records = run(MulticastEgress::main, "");

        assertThat(records.get(0)).endsWith("{semantic:allOf,element:egressInterface,values:[1,4,8]}}");
        assertThat(records.get(1)).endsWith("{semantic:allOf,element:interfaceName,values:[FE0/0,FE10/10,FE2/2]}}");
    }

    @Test
    void delaySamplesAreSplitToFitADatagram() throws IOException {
        List<String> parts = run(DelaySamples::main, "?max-message=1472");

        assertThat(parts).hasSize(2);
        assertThat(parts.get(0)).startsWith("{flowId:1,packetDeltaCount:200,").contains("2026-01-01T00:00:00.020000Z");
        assertThat(parts.get(1)).startsWith("{flowId:1,packetDeltaCount:0,");
        assertThat(String.join("", parts).split("digestHashValue", -1)).hasSize(200 + 1);
    }

    @Test
    void selectorMultiListHasABlockForEachSelector() throws IOException {
        assertThat(last(SelectorMultiList::main))
                .contains("blocks:[{records:[{selectorId:100,selectorAlgorithm:5}]},{records:[{selectorId:15,"
                        + "selectorAlgorithm:1,samplingPacketInterval:1,samplingPacketSpace:99}]}]");
    }

    @Test
    void selectionSequenceReportIsAnOptionsRecordWithAList() throws IOException {
        assertThat(last(SelectionSequenceReport::main))
                .contains("@scope", "selectionSequenceId:7", "ingressInterface:1", "lineCardId:10", "lineCardId:11")
                .endsWith("selectorId:5,selectorId#2:10}");
    }

    @Test
    void ipsAlertNestsThreeDeep() throws IOException {
        assertThat(last(IpsAlert::main))
                .startsWith("{signatureId:1003,riskRating:10,subTemplateList:{semantic:allOf,records:[{basicList:{"
                        + "semantic:allOf,element:subTemplateList,values:[{semantic:exactlyOneOf,records:["
                        + "{sourceIPv4Address:192.0.2.3},{sourceIPv4Address:192.0.2.4}]}")
                .contains("[{destinationIPv4Address:192.0.2.104},{destinationIPv4Address:192.0.2.105}]");
    }

    @Test
    void bgpAsPathIsOpenedUnderItsOwnName() throws IOException {
        assertThat(last(BgpAsPath::main))
                .endsWith("bgpPathList:{semantic:ordered,element:basicList,values:["
                        + "{semantic:ordered,element:bgpDestinationAsNumber,values:[10,20,30,40]},"
                        + "{semantic:exactlyOneOf,element:bgpDestinationAsNumber,values:[50,60]}]}}");
    }

    @Test
    void biflowAsListHasTheForwardDirectionFirst() throws IOException {
        assertThat(last(BiflowAsList::main))
                .contains(
                        "records:[{octetTotalCount:18000,packetTotalCount:65},{octetTotalCount:128000,packetTotalCount:110}]");
    }

    @Test
    void enterpriseElementIsLearntByName() throws IOException {
        assertThat(last(EnterpriseElement::main)).isEqualTo("{egressInterface:4,queueDepth:312}");
        assertThat(Program.run(Needs.tool("ipfixDump"), "--rfc5610", "-i", folder.resolve("example.ipfix"))
                        .out())
                .contains("queueDepth : 312");
    }
}
