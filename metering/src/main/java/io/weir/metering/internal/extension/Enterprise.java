package io.weir.metering.internal.extension;

/** The enterprises whose published elements the extensions use where IANA has none. */
public final class Enterprise {
    public static final long IXIA = 3054;
    public static final long CERT = 6871;
    public static final long CESNET = 8057;
    public static final long NTOP = 35632;
    public static final long FLOWMON = 39499;

    private Enterprise() {}
}
