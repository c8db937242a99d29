package io.weir.metering.forwarding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.weir.api.Iana;
import io.weir.metering.PacketHash;
import io.weir.metering.Selector;
import java.net.InetAddress;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectorSyntaxTest {
    /** The fields are those of RFC 5476 section 6.5.2. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    count:1/10          | 1 samplingPacketInterval=1 samplingPacketSpace=9
                    time:1ms/100ms      | 2 samplingTimeInterval=1000 samplingTimeSpace=99000
                    random:10/1000      | 3 samplingSize=10 samplingPopulation=1000
                    probability:0.01,seed=5 | 4 samplingProbability=0.01
                    match:protocolIdentifier=17,sourceIPv4Address=192.0.2.1 \
                        | 5 protocolIdentifier=17 sourceIPv4Address=192.0.2.1
                    match:destinationIPv6Address=ff02::1 | 5 destinationIPv6Address=ff02:0:0:0:0:0:0:1
                    hash:1/4            | 6 hashIPPayloadOffset=0 hashIPPayloadSize=32 hashOutputRangeMin=0 \
                    hashOutputRangeMax=4294967295 hashSelectedRangeMin=0 hashSelectedRangeMax=1073741823 \
                    hashDigestOutput=false hashInitialiserValue=2587859519
                    hash:4/4,init=0xbeef,offset=64,size=8 | 6 hashIPPayloadOffset=64 hashIPPayloadSize=8 \
                    hashOutputRangeMin=0 hashOutputRangeMax=4294967295 hashSelectedRangeMin=0 \
                    hashSelectedRangeMax=4294967295 hashDigestOutput=false
                    """)
    void descriptionHasTheParametersButNoSecret(String text, String description) {
        Selector selector = Selector.parse(text);

        assertThat(Device.text(selector.description())).isEqualTo("selectorAlgorithm=" + description);
        assertThat(Selector.parse(selector.toString())).isEqualTo(selector);
    }

    @Test
    void factoriesGiveWhatTheTextGives() {
        assertThat(Selector.time(Duration.ofMillis(1), Duration.ofSeconds(1)))
                .isEqualTo(Selector.parse("time:1000us/1s"));
        assertThat(Selector.random(1, 2, -1)).isEqualTo(Selector.parse("random:1/2,seed=0xffffffffffffffff"));
        assertThat(Selector.hash(1, 2, PacketHash.SELECTION.withChecksum()))
                .isEqualTo(Selector.parse("hash:1/2,checksum=keep"))
                .isNotEqualTo(Selector.parse("hash:1/2"));
        assertThat(Selector.match(Iana.VLAN_ID, 7)).isEqualTo(Selector.parse("match:vlanId=7"));
        assertThat(Selector.match(Iana.SOURCE_IPV4_ADDRESS, InetAddress.getLoopbackAddress()))
                .isEqualTo(Selector.parse("match:sourceIPv4Address=127.0.0.1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                    cuont:1/100           | Did you mean count?
                    1/100                 | Use one of count, time, random, probability, hash, match
                    count:100             | write it like count:1/100
                    match                 | write it like match:protocolIdentifier=17
                    count:0/100           | must be a whole number from 1 to 4294967295, but was '0'
                    count:1/4294967296    | from 1 to 4294967295
                    hash:100/1            | needs 1 <= n <= N
                    count:1/2,seed=1      | it takes no settings, but has 'seed'
                    time:1/100            | must be a duration with a unit
                    time:1ns/1s           | must be whole microseconds
                    time:1s/2h            | from 1us to 71m
                    time:2s/1s            | must not be longer than the period, 1s
                    probability:1%        | write it like probability:0.01
                    probability:0         | above 0 and at most 1
                    probability:NaN       | above 0 and at most 1
                    hash:1/2,init=-1      | init must be a whole number from 0 to 4294967295
                    hash:1/2,size=2000    | size must be a whole number from 0 to 1024
                    hash:1/2,checksum=off | checksum must be zero or keep
                    hash:1/2,ofset=4      | Did you mean offset?
                    match:vlanId          | vlanId needs a value
                    match:vlanId=1,vlanId=2 | vlanId is given twice
                    match:protocolIdentifier=256 | from 0 to 255
                    match:octetDeltaCount=1 | 'octetDeltaCount' is unknown
                    match:sourceIPv4Address=localhost | must be one address
                    match:sourceIPv4Address=192.0.2.0/24 | For prefixes, use a capture filter
                    match:sourceIPv6Address=192.0.2.1 | cannot hold the address 192.0.2.1
                    """)
    void mistakeNamesTheSelectorAndTheRemedy(String text, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Selector.parse(text))
                .withMessageStartingWith("selector '" + text + "': ")
                .withMessageContaining(message);
    }
}
