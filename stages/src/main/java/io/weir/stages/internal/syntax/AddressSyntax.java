package io.weir.stages.internal.syntax;

import io.weir.api.internal.Octets;
import java.net.InetAddress;
import java.net.UnknownHostException;

/** Reads IP addresses, and never looks a name up. */
public final class AddressSyntax {
    private AddressSyntax() {}

    /** The address, or -1. A leading zero is refused, as some read it as octal. */
    public static long ipv4(String text) {
        String[] parts = text.split("\\.", -1);
        long address = 0;
        for (String part : parts) {
            if (parts.length != 4 || !part.matches("0|[1-9][0-9]{0,2}") || Integer.parseInt(part) > 255) {
                return -1;
            }
            address = (address << Byte.SIZE) | Integer.parseInt(part);
        }
        return address;
    }

    /** The two words of the address, or none. */
    @SuppressWarnings("AddressSelection") // A literal has one address.
    public static long[] ipv6(String text) {
        if (!text.matches("[0-9a-fA-F]*:[0-9a-fA-F:.]*")) {
            return new long[0];
        }
        try {
            // In brackets, the text is never looked up as a name.
            byte[] octets = InetAddress.getByName("[" + text + "]").getAddress();
            return octets.length == Integer.BYTES
                    ? new long[] {0, (0xffffL << Integer.SIZE) | Octets.u32(octets, 0)}
                    : new long[] {Octets.i64(octets, 0), Octets.i64(octets, Long.BYTES)};
        } catch (UnknownHostException e) {
            return new long[0];
        }
    }
}
