package io.weir.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;

/** The five flows of ten packets in the aggregation drafts, written without Weir's help, and the drafts' rules. */
final class DraftFlows {
    static final String ONE_RULE = """
            [[rule]]
            name = "ports"
            match = { sourceIPv4Address = "192.0.2.0/28" }
            keep = ["destinationTransportPort"]
            aggregate = ["packetDeltaCount"]
            """;

    static final String CHAIN = """
            [[rule]]
            name = "inbound"
            match = { destinationIPv4Address = "192.0.2.0/28", destinationTransportPort = 80 }
            keep = ["sourceIPv4Address"]
            mask = { destinationIPv4Address = 30 }
            aggregate = ["packetDeltaCount"]

            [[rule]]
            name = "other"
            after = "inbound"
            match = { destinationTransportPort = 80 }
            mask = { sourceIPv4Address = 30, destinationIPv4Address = 30 }
            aggregate = ["packetDeltaCount"]
            """;

    private static final int NETWORK = 0xc0000200;
    private static final int TIME = 1_700_000_000;

    /** Source host, destination host, destination port. */
    private static final int[][] FLOWS = {{1, 101, 80}, {2, 102, 110}, {3, 103, 80}, {101, 1, 80}, {102, 2, 80}};

    private DraftFlows() {}

    /** A pcap file of raw IP: empty UDP datagrams of 28 octets. */
    static Path capture(Path folder) throws IOException {
        ByteBuffer out = ByteBuffer.allocate(4096);
        out.putInt(0xa1b2c3d4).putInt(0x00020004).putLong(0).putInt(65535).putInt(101);
        for (int i = 0; i < 10 * FLOWS.length; i++) {
            int[] flow = FLOWS[i % FLOWS.length];
            out.putInt(TIME).putInt(i).putInt(28).putInt(28);
            out.putInt(0x4500001c).putInt(0).putInt(0x40110000);
            out.putInt(NETWORK + flow[0]).putInt(NETWORK + flow[1]);
            out.putShort((short) 40000).putShort((short) flow[2]).putInt(0x00080000);
        }
        return Files.write(folder.resolve("draft.pcap"), Arrays.copyOf(out.array(), out.position()));
    }

    /** One IPFIX message, whose packet counts have a reduced size. */
    static byte[] message() {
        ByteBuffer out = ByteBuffer.allocate(16 + 24 + 4 + 12 * FLOWS.length);
        out.putShort((short) 10)
                .putShort((short) out.capacity())
                .putInt(TIME)
                .putInt(0)
                .putInt(7);
        out.put(HexFormat.of().parseHex("00020018" + "01000004" + "00080004" + "000c0004" + "000b0002" + "00020002"));
        out.putShort((short) 256).putShort((short) (4 + 12 * FLOWS.length));
        for (int[] flow : FLOWS) {
            out.putInt(NETWORK + flow[0]).putInt(NETWORK + flow[1]);
            out.putShort((short) flow[2]).putShort((short) 10);
        }
        return out.array();
    }
}
