package io.weir.metering.internal.parse;

/** How many octets extensions read behind the header of each protocol, or {@link PacketParser#NO_OCTETS}. */
public record KeptPayload(int ofTcp, int ofUdp) {}
