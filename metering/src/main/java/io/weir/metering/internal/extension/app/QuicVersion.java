package io.weir.metering.internal.extension.app;

import org.jspecify.annotations.Nullable;

/** What differs between the versions of QUIC, as far as their Initial packets go. */
enum QuicVersion {
    /** RFC 9001 section 5.2. */
    ONE("38762cf7f55934b34d179ae6a4c80cadccbb7f0a", "quic ", 0),
    /** RFC 9369 section 3. */
    TWO("0dede3def700a6db819381be6e269dcbf9bd2ed9", "quicv2 ", 1),
    DRAFTS_29_TO_32("afbfec289993d24c9e9786f19c6111e04390a899", "quic ", 0),
    DRAFTS_23_TO_28("c3eef712c72ebb5a11a7d2432bb46365bef9f502", "quic ", 0);

    private static final int DRAFT = 0xff00_0000;
    private static final int MVFST = 0xface_b002;
    private static final int MVFST_EXPERIMENTAL = 0xface_b00e;

    final String saltHex;
    final String labelPrefix;
    private final int initialType;

    QuicVersion(String saltHex, String labelPrefix, int initialType) {
        this.saltHex = saltHex;
        this.labelPrefix = labelPrefix;
        this.initialType = initialType;
    }

    static @Nullable QuicVersion numbered(int number) {
        int draft = number - DRAFT;
        if (number == 1 || draft == 33 || draft == 34) {
            return ONE;
        } else if (number == 0x6b33_43cf) {
            return TWO;
        } else if (number == MVFST || number == MVFST_EXPERIMENTAL) {
            return DRAFTS_23_TO_28;
        } else if (draft >= 23 && draft <= 32) {
            return draft >= 29 ? DRAFTS_29_TO_32 : DRAFTS_23_TO_28;
        }
        return null;
    }

    /** A long header's packet type, as version 1 numbers it. */
    int packetType(int firstOctet) {
        return ((firstOctet >> 4) - initialType) & 3;
    }
}
