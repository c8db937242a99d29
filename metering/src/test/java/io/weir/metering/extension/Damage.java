package io.weir.metering.extension;

import static io.weir.api.internal.Octets.u16;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Lets a fuzz target start from sound input, so that it reaches deep without a corpus. */
final class Damage {
    private static final Logger WEIR = Logger.getLogger("io.weir");

    private Damage() {}

    /** Each three octets of the patches, behind the first, are an offset and the bits to flip there. */
    static byte[] to(byte[] sound, byte[] patches) {
        byte[] damaged = sound.clone();
        for (int at = 1; at + 3 <= patches.length; at += 3) {
            damaged[u16(patches, at) % damaged.length] ^= patches[at + 2];
        }
        return damaged;
    }

    static void silenceWarnings() {
        WEIR.setLevel(Level.OFF);
    }
}
