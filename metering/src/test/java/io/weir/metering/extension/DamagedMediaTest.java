package io.weir.metering.extension;

import static org.assertj.core.api.Assertions.assertThatNoException;

import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DamagedMediaTest {
    @AfterEach
    void closeMeters() {
        MediaFuzzTarget.fuzzerTearDown();
        Ja4FuzzTarget.fuzzerTearDown();
    }

    @Test
    void theFuzzTargetsOfMediaAndJa4HoldForSeededInput() {
        Random random = new Random(19);
        for (int round = 0; round < 100; round++) {
            byte[] input = new byte[random.nextInt(200)];
            random.nextBytes(input);
            assertThatNoException().as("round %d", round).isThrownBy(() -> {
                MediaFuzzTarget.fuzzerTestOneInput(input);
                Ja4FuzzTarget.fuzzerTestOneInput(input);
            });
        }
    }
}
