package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.metering.extension.Tcp;
import java.util.List;
import org.junit.jupiter.api.Test;

class AddedProvidersTest {
    private final ExtensionCatalog catalog = ExtensionCatalog.load();

    private record Implying(String name, List<String> implies) implements ExtensionProvider {
        @Override
        public String help() {
            return "";
        }

        @Override
        public FlowExtension.Factory configure(ExtensionSettings settings) {
            return Tcp::new;
        }
    }

    @Test
    void anExtensionBringsThoseThatItImplies() {
        ExtensionCatalog more =
                catalog.with(new Implying("two", List.of("one", "egress"))).with(new Implying("one", List.of("two")));
        assertThat(more.resolve(List.of("two")))
                .extracting(ExtensionProvider::name)
                .containsExactly("egress", "one", "two");
    }

    @Test
    void aNameThatIsTakenOrMalformedIsRefused() {
        assertThatThrownBy(() -> catalog.with(new Implying("tcp", List.of())))
                .hasMessageContainingAll("two extensions have the name tcp", "TcpProvider", "Implying");
        assertThatThrownBy(() -> catalog.with(new Implying("a,b", List.of()))).hasMessageContaining("'a,b'");
    }
}
