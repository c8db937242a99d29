package io.weir.collector;

import static io.weir.collector.Wire.bytes;
import static io.weir.collector.Wire.list;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.read;
import static io.weir.collector.Wire.set;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Common properties (RFC 5473) and rich templates. */
class FixedValuesTest {
    /** Template 300 defines a vlanId, 301 a protocol, and 256 holds only a commonPropertiesId. */
    private static final String TEMPLATES =
            set(3, "012c 0002 0001 0089 0001 003a 0002", "012d 0002 0001 0089 0001 0004 0001")
                    + set(2, "0100 0001 0089 0001");

    private static final String SETS = set(300, "01 0007", "02 0008") + set(301, "03 11");

    @Test
    void eachRecordGetsThePropertiesThatItNames() {
        assertThat(read(message(0, TEMPLATES, SETS, set(256, "01 03 02 09"))).flows())
                .containsExactly(
                        "{'commonPropertiesId':1,'vlanId':7}",
                        "{'commonPropertiesId':3,'protocolIdentifier':17}",
                        "{'commonPropertiesId':2,'vlanId':8}",
                        "{'commonPropertiesId':9}");
    }

    @Test
    void aRecordMayNameSeveralSets() {
        assertThat(read(message(0, TEMPLATES, SETS, set(2, "0101 0002 0089 0001 0089 0001"), set(257, "01 03")))
                        .flows())
                .containsExactly(
                        "{'commonPropertiesId':1,'commonPropertiesId#2':3,'vlanId':7,'protocolIdentifier':17}");
    }

    @Test
    void aWithdrawnSetAddsNothingUntilItIsDefinedAgain() {
        String withdrawal = set(3, "012e 0001 0001 0089 0001") + set(302, "01");
        String record = set(256, "01");

        assertThat(read(message(0, TEMPLATES, SETS, withdrawal, record, set(301, "01 06"), record))
                        .flows())
                .containsExactly("{'commonPropertiesId':1}", "{'commonPropertiesId':1,'protocolIdentifier':6}");
    }

    @Test
    void setsMayNameSetsAndACycleEnds() {
        String linked = set(3, "012e 0003 0001 0089 0001 0089 0001 0005 0001") + set(302, "04 05 aa", "05 04 bb");

        assertThat(read(message(0, TEMPLATES, linked, set(256, "04"))).flows())
                .containsExactly("{'commonPropertiesId':4,'commonPropertiesId#2':5,'ipClassOfService':170,"
                        + "'commonPropertiesId#3':4,'ipClassOfService#2':187}");
    }

    @Test
    void propertiesMayHoldLists() {
        String ports = set(3, "012e 0002 0001 0089 0001 0123 ffff") + set(302, "04", list("03 000e 0001 01 04"));

        assertThat(read(message(0, TEMPLATES, ports, set(256, "04"))).flows())
                .containsExactly("{'commonPropertiesId':4,"
                        + "'basicList':{'semantic':'allOf','element':'egressInterface','values':[1,4]}}");
    }

    @Test
    void theItemsOfAListGetTheirPropertiesAtAnyDepthAlsoIfItsLengthIsFixed() {
        String lists =
                set(2, "0101 0002 0124 0005 0123 ffff") + set(257, "03 0100 01 02", list("04 0124 0004", "ff 0100 03"));

        assertThat(read(message(0, TEMPLATES, SETS, lists)).flows())
                .containsExactly("{'subTemplateList':{'semantic':'allOf','template':256,'records':["
                        + "{'commonPropertiesId':1,'vlanId':7},{'commonPropertiesId':2,'vlanId':8}]},"
                        + "'basicList':{'semantic':'ordered','element':'subTemplateList','values':["
                        + "{'semantic':'undefined','template':256,'records':["
                        + "{'commonPropertiesId':3,'protocolIdentifier':17}]}]}}");
    }

    @Test
    void itemsWhosePropertiesDifferInKindEachGetTheirOwn() {
        String lists = set(2, "0101 0002 0124 ffff 0125 ffff")
                + set(257, list("03 0100 01 03"), list("03", set(256, "01 03")));

        JsonNode record = read(message(0, TEMPLATES, SETS, lists)).records().get(3);

        for (String list : new String[] {"subTemplateList", "subTemplateMultiList"}) {
            assertThat(record.get(list).findValuesAsText("vlanId")).containsExactly("7");
            assertThat(record.get(list).findValuesAsText("protocolIdentifier")).containsExactly("17");
        }
    }

    @Test
    void aListMayGrowPastTheLengthOfAMessage() {
        String lists = set(2, "0101 0001 0124 ffff") + set(257, list("03 0100", "01".repeat(40_000)));

        JsonNode record = read(message(0, TEMPLATES, SETS, lists)).records().get(3);

        assertThat(record.findValuesAsText("vlanId")).hasSize(40_000).containsOnly("7");
    }

    @Test
    void propertiesThatHoldAListOfThemselvesAreRefused() {
        String loop = set(3, "012e 0002 0001 0089 0001 0124 ffff") + set(302, "04", list("03 0100 04"));

        Wire.Read read = read(message(0, TEMPLATES, loop, set(256, "04")));

        assertThat(read.flows()).isEmpty();
        assertThat(read.kinds()).containsExactly(ReadProblem.Kind.DAMAGED);
    }

    @Test
    void aShortMessageCannotStandForGigabytes() throws IOException {
        String large = set(3, "012e 0002 0001 0089 0001 0139 ffff") + set(302, "04", list("00".repeat(60_000)));
        String many = set(256, "04".repeat(1000));
        IpfixReader reader = IpfixReader.builder().onProblem(problem -> {}).build(record -> true);

        reader.read(bytes(message(0, TEMPLATES, large), message(1, many), message(1001, set(256, "04"))));

        assertThat(reader.counters().damaged()).isEqualTo(1000 - (32 << 20) / 60_004);
    }

    @Test
    void anIdMayNameARichTemplateUntilThatIsWithdrawn() {
        String rich = set(4, "0190 0001 0001 0005", "0004 0001", "0052 ffff", "02 6574");

        assertThat(read(message(
                                0,
                                TEMPLATES,
                                rich,
                                set(400, "06"),
                                set(256, "05"),
                                set(2, "0190 0000"),
                                set(256, "05")))
                        .flows())
                .containsExactly(
                        "{'protocolIdentifier':6,'interfaceName':'et'}",
                        "{'commonPropertiesId':5,'interfaceName':'et'}",
                        "{'commonPropertiesId':5}");
    }

    @Test
    void aRichTemplateInAListShowsItsValuesInEachItem() {
        String rich = set(4, "0190 0001 0001 0000", "0004 0001", "003a 0002", "0007");

        assertThat(read(message(0, rich, set(2, "0101 0001 0124 ffff"), set(257, list("03 0190 06"))))
                        .flows())
                .containsExactly("{'subTemplateList':{'semantic':'allOf','template':400,"
                        + "'records':[{'protocolIdentifier':6,'vlanId':7}]}}");
    }

    @Test
    void vermontsPortRangesStayOctetsAndAFixedRepeatComesSecond() {
        String rich = set(4, "0190 0001 0001 0000", "000b 0002", "000b 0004", "1f40 1f90");

        assertThat(read(message(0, rich, set(400, "1f41"))).flows())
                .containsExactly("{'destinationTransportPort':8001,'destinationTransportPort#2':'1f401f90'}");
    }

    @Test
    void forwardingBindsAnOptionsRecordToTheTemplateThatItIsAbout() {
        String keys = set(3, "012e 0002 0001 0091 0002 00ad 0001") + set(302, "0101 01", "0101 02", "0200 01");
        String flows = set(2, "0101 0002 0089 0001 0005 0001");
        String data = set(257, "01 20");
        byte[] octets = bytes(message(0, TEMPLATES, SETS, flows, keys, data, flows, data));

        assertThat(read(IpfixReader.builder().forwarding(true), octets).lines())
                .containsExactly(
                        "{'@scope':['templateId'],'templateId':257,'flowKeyIndicator':2}",
                        "{'ipClassOfService':32,'vlanId':7}",
                        "{'ipClassOfService':32,'vlanId':7}");
    }

    @Test
    void forwardingKeepsTheValuesAndDropsTheIds() {
        byte[] octets = bytes(message(0, TEMPLATES, SETS, set(2, "0101 0002 0089 0001 0005 0001"), set(257, "01 20")));

        assertThat(read(IpfixReader.builder().forwarding(true), octets).lines())
                .containsExactly("{'ipClassOfService':32,'vlanId':7}");
    }
}
