package io.weir.encoder.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SpoolEntryTest {
    /** Version 1, written out by the layout in SpoolEntry's comment. Later versions of Weir must go on reading it. */
    private static final byte[] ENTRY = HexFormat.of()
            .parseHex(("01 00000007 00000000000003e8 00000001 00000001 0000000000000000 0005 0100000509"
                            + " 00000000 00000000 00000002"
                            + " ffffffff 00 00000007 0002 0002 0100 0008 0100000100c00001 00000000"
                            + " 00000000")
                    .replace(" ", ""));

    @Test
    void firstVersionStaysReadable() throws IOException {
        Batch batch = new Batch(100);
        new SpoolEntry(100).decode(ByteBuffer.wrap(ENTRY), batch);

        assertThat(new long[] {batch.domain, batch.clockMillis, batch.flows, batch.length})
                .containsExactly(7, 1000, 1, 21);
        assertThat(batch.needs).hasSize(2).allMatch(need -> need.kind() == Definition.Kind.TEMPLATE && need.setId == 2);
        assertThat(new SpoolEntry(100).encode(batch)).isEqualTo(ByteBuffer.wrap(ENTRY));
    }

    @Test
    void laterVersionIsRefusedByName() {
        assertThatThrownBy(() -> new SpoolEntry(100).decode(ByteBuffer.wrap(new byte[] {2}), new Batch(100)))
                .hasMessageContaining("another version of Weir");
    }

    @Test
    void damagedEntriesAreRefusedOrRead() throws IOException {
        Random random = new Random(5473);
        for (int i = 0; i < 3000; i++) {
            byte[] damaged = Arrays.copyOf(ENTRY, ENTRY.length + 4 - random.nextInt(8));
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            SpoolEntryFuzzTarget.fuzzerTestOneInput(damaged);
        }
    }
}
