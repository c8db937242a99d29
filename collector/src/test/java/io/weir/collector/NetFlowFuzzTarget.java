package io.weir.collector;

import java.io.IOException;

/** The same as for IPFIX, with the input made to begin as NetFlow 5 or 9. */
public final class NetFlowFuzzTarget {
    private NetFlowFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (input.length >= 2) {
            byte[] datagram = input.clone();
            datagram[0] = 0;
            datagram[1] = (byte) (input[1] == 5 ? 5 : 9);
            IpfixFuzzTarget.survive(datagram, datagram);
        }
    }
}
