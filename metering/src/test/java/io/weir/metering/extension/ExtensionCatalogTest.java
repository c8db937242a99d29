package io.weir.metering.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.InformationElement;
import io.weir.metering.ExtensionCatalog;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.FlowMeter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ExtensionCatalogTest {
    private final ExtensionCatalog catalog = ExtensionCatalog.load();

    @Test
    void fieldsKeepTheirOrderWhateverTheOrderOfTheNames() {
        assertThat(catalog.resolve(List.of("app", "tunnels", "tcp", "selectors", "volume", "delay", "egress", "app")))
                .extracting(ExtensionProvider::name)
                .containsExactly("egress", "delay", "volume", "selectors", "tcp", "tunnels", "app");
    }

    @Test
    void settingsReachTheirExtension() {
        Rig rig = new Rig(catalog.addTo(FlowMeter.builder(), List.of("volume"), Map.of("volume-interval", "1s")));
        byte[] packet = Wire.toServer(0, Wire.ACK, new byte[0]);
        assertThat(rig.send(packet).at(900_000).send(packet).items()).containsExactly("0ms 2 80");
    }

    @Test
    void mistakesAreNamed() {
        FlowMeter.Builder meter = FlowMeter.builder();
        assertThatThrownBy(() -> catalog.resolve(List.of("volum"))).hasMessageContainingAll("'volum'", "volume");
        assertThatThrownBy(() -> catalog.addTo(meter, List.of("tcp"), Map.of("vxlan-port", "1")))
                .hasMessageContaining("'vxlan-port' is no setting of [tcp]");
        assertThatThrownBy(() -> catalog.addTo(meter, List.of("tunnels"), Map.of("vxlan-port", "1,70000")))
                .hasMessageContainingAll("vxlan-port", "70000");
    }

    @Test
    void noTwoElementsShareANumberOrAName() {
        List<InformationElement> elements = catalog.elements(32473);
        assertThat(elements).extracting(InformationElement::name).contains("tunnelId", "reverseUnionTCPFlags");
        assertThat(elements)
                .doesNotHaveDuplicates()
                .extracting(InformationElement::name)
                .doesNotHaveDuplicates();
    }

    @Test
    void theModulePathHasTheSameExtensionsAsTheClassPath() throws IOException {
        String module = Files.readString(Path.of("src/main/java/module-info.java"));
        assertThat(Pattern.compile("[\\w.]+\\.extension\\.[\\w.]+Provider")
                        .matcher(module)
                        .results()
                        .map(MatchResult::group))
                .containsExactlyInAnyOrderElementsOf(catalog.providers().stream()
                        .map(provider -> provider.getClass().getName())
                        .toList());
    }
}
