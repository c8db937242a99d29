package io.weir.cli;

import io.weir.collector.IpfixListener;
import io.weir.collector.IpfixReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** Goes through the common calls once, so that the launcher learns which classes to put in its class data archive. */
public final class Rehearsal {
    /** A pcap header, a record header, and a TCP segment in IPv4 in Ethernet. */
    private static final String CAPTURE = "a1b2c3d4000200040000000000000000" + "0000ffff00000001"
            + "6553f100000000000000003600000036"
            + "0200000000020200000000010800"
            + "450000280000000040060000c0000201c0000202"
            + "c00000500000000000000000" + "5002ffff00000000";

    /** A pcapng section, a named interface, and in an enhanced packet block a fragment behind an MPLS label. */
    private static final String PCAPNG = "0a0d0d0a0000001c1a2b3c4d00010000ffffffffffffffff0000001c"
            + "000000010000001c000100000000ffff" + "0002000465746830" + "0000001c"
            + "00000006000000500000000000060a24181e40000000002e0000002e"
            + "0200000000020200000000018847" + "00010140"
            + "4500001c0001200040110000c0000201c0000202" + "c000003500100000" + "0000" + "00000050";

    private static final String RULES = """
            # Any file in TOML loads the same parser.
            [[rule]]
            name = "web"
            match = { sourceIPv4Address = "192.0.2.0/24", destinationTransportPort = "80,443", protocolIdentifier = 6 }
            keep = ["destinationTransportPort"]
            mask = { destinationIPv4Address = 24 }
            aggregate = ["packetDeltaCount", "octetDeltaCount"]
            """;

    private static final String EXTENSIONS = "app,delay,id,link,media,sequence,tcp,transit,tunnels,volume";

    private Rehearsal() {}

    /** The one argument is a folder for scratch files. */
    public static void main(String[] folder) throws IOException {
        Path capture = Files.write(Path.of(folder[0], "in.pcap"), HexFormat.of().parseHex(CAPTURE));
        Path pcapng =
                Files.write(Path.of(folder[0], "in.pcapng"), HexFormat.of().parseHex(PCAPNG));
        Path rules = Files.writeString(Path.of(folder[0], "rules.toml"), RULES);
        Path export = Path.of(folder[0], "out.ipfix");
        Path stats = Path.of(folder[0], "stats.json");
        Path forwarded = Path.of(folder[0], "forwarded.ipfix");
        Main main = new Main();
        main.run("replay", capture.toString(), "--to", export.toString(), "--stats", stats.toString());
        main.run("replay", pcapng.toString(), "--idle-timeout", "15s", "--domain=1");
        main.run("synth", "--json", "--biflow", "--packets", "100", "--with", "egress");
        main.run("replay", capture.toString(), "--rules", rules.toString(), "--to", export.toString());
        main.run("dump", export.toString());
        main.run("top", export.toString(), "--where", "tcp and octets > 1");
        main.run("aggregate", "--rules", rules.toString(), export.toString(), "--to", forwarded.toString());
        listen(Files.readAllBytes(export));
        main.run("synth", "--packets", "100", "--with", EXTENSIONS, "--threads", "2", "--to", export.toString());
        main.run("dump", export.toString(), "--csv");
        main.run("top", export.toString(), "--by", "source");
        main.run("top", capture.toString());
        // Enough packets for the table to get a thread of its own.
        main.run("synth", "--packets", "5000", "--to", export.toString());
        // This fails before it captures, but has loaded JNA by then.
        main.run("probe", "-i", "no such interface", "--duration", "1s");
        main.run("--version");
        for (Path scratch : new Path[] {capture, pcapng, rules, export, forwarded, stats}) {
            Files.delete(scratch);
        }
        main.exit(0);
    }

    private static void listen(byte[] message) {
        try (IpfixListener listener = IpfixListener.open("udp://127.0.0.1:0");
                IpfixReader reader = IpfixReader.builder().forwarding(true).build(record -> true);
                DatagramChannel sender = DatagramChannel.open()) {
            sender.send(ByteBuffer.wrap(message), listener.address());
            listener.stop();
            listener.run(reader);
        } catch (IOException e) {
            // Where there is no loopback, the archive only lacks a few classes.
        }
    }
}
