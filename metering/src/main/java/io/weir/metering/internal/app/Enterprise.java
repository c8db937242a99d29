package io.weir.metering.internal.app;

/** The enterprises whose published elements the extensions use where IANA has none. */
public final class Enterprise {
    public static final long IXIA = 3054;
    public static final long CERT = 6871;
    public static final long CESNET = 8057;
    public static final long NTOP = 35632;
    public static final long FLOWMON = 39499;

    /** The bit of an ID that marks the reverse twin, for CERT and for Weir (RFC 5103 section 6.2). */
    public static final int REVERSE = 0x4000;

    private Enterprise() {}
}
