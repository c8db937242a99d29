package io.weir.metering.internal.extension.app;

import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.u32;
import static io.weir.api.internal.Octets.u8;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.StateField;

/** Remembers a flow's latest first fragment, to tell where the octets of the later ones belong. */
final class FragmentTrail {
    private static final int IPV6_HEADER = 40;
    private static final int FRAGMENT_HEADER = 44;

    /** The identification, above the position of the first fragment's first octet. */
    private final StateField latest;

    // Of the fragment last parsed.
    private int identification;
    private int payloadOffset;

    FragmentTrail(ExtensionSetup setup) {
        latest = setup.lastingField("latestFirstFragment", 64);
    }

    /** Notes a first fragment, whose payload has this position in the caller's own reckoning. */
    void begin(Flow flow, Packet first, int position) {
        parse(first);
        latest.set(flow, ((long) identification << 32) | Integer.toUnsignedLong(position - payloadOffset));
    }

    /** Whether a later fragment belongs to the one noted last. */
    boolean isContinuedBy(Flow flow, Packet later) {
        long first = latest.get(flow);
        if (first == 0) {
            return false;
        }
        parse(later);
        return (int) (first >>> 32) == identification;
    }

    /** The position of the fragment that was just found to continue the trail. */
    int position(Flow flow) {
        return (int) latest.get(flow) + payloadOffset;
    }

    /** Finds the identification, and how far into the fragmented part the packet's payload lies. */
    private void parse(Packet fragment) {
        byte[] octets = fragment.octets();
        int ip = fragment.ipOffset();
        if (!fragment.isIpv6()) {
            identification = u16(octets, ip + 4);
            payloadOffset =
                    (8 * (u16(octets, ip + 6) & 0x1fff)) + fragment.payloadOffset() - fragment.transportOffset();
            return;
        }
        int header = u8(octets, ip + 6);
        for (int at = ip + IPV6_HEADER; at + 8 <= fragment.end(); at += 8 + (8 * u8(octets, at + 1))) {
            if (header == FRAGMENT_HEADER) {
                identification = (int) u32(octets, at + 4);
                payloadOffset = (u16(octets, at + 2) & 0xfff8) + fragment.payloadOffset() - (at + 8);
                return;
            }
            header = u8(octets, at);
        }
    }
}
