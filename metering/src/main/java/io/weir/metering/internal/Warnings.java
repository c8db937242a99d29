package io.weir.metering.internal;

/** The meter's log. Its logger is fetched only when there is something to say, as that slows a start. */
public final class Warnings {
    private Warnings() {}

    public static void warn(String message) {
        System.getLogger("io.weir.metering").log(System.Logger.Level.WARNING, message);
    }
}
