package io.weir.stages.internal.anonymize;

import io.weir.api.internal.Octets;
import io.weir.stages.internal.aggregate.Prefix;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/**
 * The prefix-preserving permutation of Xu, Fan, Ammar and Moon. Each bit of an address is flipped by the first bit of
 * an AES block that holds the bits before it, filled up with a secret pad. For one thread at a time.
 */
public final class CryptoPan {
    private static final int BLOCK = 16;
    private static final int CACHE_BITS = 16;

    private final Cipher aes;
    private final long padHigh;
    private final long padLow;
    private final byte[] plain = new byte[Long.SIZE * BLOCK];
    private final byte[] encrypted = new byte[Long.SIZE * BLOCK];

    // Each entry holds an input and its flips, relative to those of zero: so a new, all-zero entry is a true one.
    private final long[] ipv4Cache = new long[1 << CACHE_BITS];
    private final long[] highCache = new long[2 << CACHE_BITS];
    private final long[] lowCache = new long[3 << CACHE_BITS];
    private final long zeroHighFlips;
    private final long zeroLowFlips;

    /** The first half of the key is for AES; the second, once encrypted, is the pad. */
    @SuppressWarnings("InsecureCryptoUsage") // The scheme uses AES on single blocks, as a pseudorandom function.
    public CryptoPan(byte[] key) {
        try {
            aes = Cipher.getInstance("AES/ECB/NoPadding");
            aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, 0, BLOCK, "AES"));
            byte[] pad = aes.doFinal(key, BLOCK, BLOCK);
            padHigh = Octets.i64(pad, 0);
            padLow = Octets.i64(pad, Long.BYTES);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime lacks AES, which anonymisation needs", e);
        }
        zeroHighFlips = flips(0, 0, 0, Long.SIZE);
        zeroLowFlips = flips(0, 0, Long.SIZE, Long.SIZE);
    }

    public int ipv4(int address) {
        int slot = slot(address);
        int zeroFlips = (int) (zeroHighFlips >>> Integer.SIZE);
        if ((int) (ipv4Cache[slot] >>> Integer.SIZE) != address) {
            long high = (long) address << Integer.SIZE;
            ipv4Cache[slot] = high | (flips(high, 0, 0, Integer.SIZE) ^ Integer.toUnsignedLong(zeroFlips));
        }
        return address ^ (int) ipv4Cache[slot] ^ zeroFlips;
    }

    /** The first 64 bits of an IPv6 address's pseudonym, which all hosts of a subnet share. */
    public long ipv6High(long high) {
        int at = 2 * slot(high);
        if (highCache[at] != high) {
            highCache[at] = high;
            highCache[at + 1] = flips(high, 0, 0, Long.SIZE) ^ zeroHighFlips;
        }
        return high ^ highCache[at + 1] ^ zeroHighFlips;
    }

    /** The last 64 bits. */
    public long ipv6Low(long high, long low) {
        int at = 3 * slot(31 * high + low);
        if (lowCache[at] != high || lowCache[at + 1] != low) {
            lowCache[at] = high;
            lowCache[at + 1] = low;
            lowCache[at + 2] = flips(high, low, Long.SIZE, Long.SIZE) ^ zeroLowFlips;
        }
        return low ^ lowCache[at + 2] ^ zeroLowFlips;
    }

    private static int slot(long word) {
        return (int) ((word * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - CACHE_BITS));
    }

    /** Which of so many bits of an address, from this one on, are flipped. No block depends on another's result. */
    private long flips(long high, long low, int from, int count) {
        for (int i = 0; i < count; i++) {
            long knownHigh = Prefix.leadingOnes(from + i);
            long knownLow = Prefix.leadingOnes(from + i - Long.SIZE);
            Octets.put64(plain, i * BLOCK, (high & knownHigh) | (padHigh & ~knownHigh));
            Octets.put64(plain, i * BLOCK + Long.BYTES, (low & knownLow) | (padLow & ~knownLow));
        }
        try {
            aes.update(plain, 0, count * BLOCK, encrypted, 0);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        long flips = 0;
        for (int i = 0; i < count; i++) {
            flips = (flips << 1) | (Octets.u8(encrypted, i * BLOCK) >>> 7);
        }
        return flips;
    }
}
