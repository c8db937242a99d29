package io.weir.testing;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;

/** Writes a pcap file of whole UDP datagrams to a multicast group, on Ethernet. */
public final class StreamCapture implements AutoCloseable {
    private static final long START_SECONDS = 1_700_000_000L;
    private static final int IP_AND_UDP = 28;
    private static final int ETHERNET = 14;

    private final OutputStream out;
    private final ByteBuffer headers = ByteBuffer.allocate(16 + ETHERNET + IP_AND_UDP);
    private long octets;

    public StreamCapture(Path file) throws IOException {
        out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 20);
        out.write(HexFormat.of().parseHex("a1b2c3d4" + "00020004" + "0000000000000000" + "0000ffff" + "00000001"));
    }

    /**
     * The benchmark's trace of streams. Half its packets are of 100 television channels at 4.2 Mbit/s, every other one in
     * RTP, and half are of 800 calls.
     */
    public static Trace.Totals writeTrace(int packets, Path file) throws IOException {
        Multiplex[] channels = new Multiplex[100];
        Arrays.setAll(channels, i -> new Multiplex(2_500_000));
        byte[] voice = new byte[160];
        try (StreamCapture capture = new StreamCapture(file)) {
            for (int i = 0; i < packets; i++) {
                long micros = i * 25L / 2;
                int stream = i / 2 % (i % 2 == 0 ? 100 : 800);
                int number = i / 2 / (i % 2 == 0 ? 100 : 800);
                if (i % 2 == 1) {
                    capture.add(micros, 20_000 + 2 * stream, rtp(8, number, number * 160, stream + 1000, voice));
                } else {
                    byte[] video = channels[stream].next();
                    capture.add(
                            micros,
                            10_000 + 2 * stream,
                            stream % 2 == 0 ? video : rtp(33, number, number * 225, stream, video));
                }
            }
            return new Trace.Totals(packets, capture.octets, Math.min(packets, 900));
        }
    }

    /** An RTP packet without contributors or extension. Numbers wrap. */
    public static byte[] rtp(int payloadType, int sequenceNumber, int timestamp, int ssrc, byte[] payload) {
        ByteBuffer packet =
                ByteBuffer.allocate(12 + payload.length).put((byte) 0x80).put((byte) payloadType);
        return packet.putShort((short) sequenceNumber)
                .putInt(timestamp)
                .putInt(ssrc)
                .put(payload)
                .array();
    }

    /** Adds a datagram from and to this port. */
    public void add(long micros, int port, byte[] payload) throws IOException {
        int length = IP_AND_UDP + payload.length;
        headers.clear().putInt((int) (START_SECONDS + micros / 1_000_000)).putInt((int) (micros % 1_000_000));
        headers.putInt(ETHERNET + length).putInt(ETHERNET + length);
        headers.putLong(0x0100_5e7c_0001_0200L).putInt(1).putShort((short) 0x0800);
        headers.putInt(0x4500_0000 | length)
                .putInt(0)
                .putInt(0x4011_0000)
                .putInt(0xc000_0201)
                .putInt(0xe9fc_0001);
        headers.putShort((short) port).putShort((short) port).putInt((8 + payload.length) << 16);
        out.write(headers.array());
        out.write(payload);
        octets += length;
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
