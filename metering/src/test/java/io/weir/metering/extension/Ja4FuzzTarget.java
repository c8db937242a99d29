package io.weir.metering.extension;

import io.weir.metering.FlowMeter;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Whatever follows a client hello's random, it is listed, and any JA4 that it gets is well formed. */
public final class Ja4FuzzTarget {
    /** Read by {@code scripts/fuzz}. */
    static final String GUIDES = "io.weir.metering.internal.extension.**";

    private static final Pattern ENDING =
            Pattern.compile("](?: t(?:1[0-3]|s3|00)[di]\\d{4}\\p{Alnum}{2}_[0-9a-f]{12}_[0-9a-f]{12})?\\z");

    private static final byte[] HELLO = Wire.clientHello("a.example");
    private static final byte[] SOUND = Arrays.copyOfRange(HELLO, 38, HELLO.length);

    private static final List<LastingRig> RIGS = List.of(rig(484), rig(65535));

    private Ja4FuzzTarget() {}

    private static LastingRig rig(int maxMessage) {
        return new LastingRig(() -> new Rig(FlowMeter.builder().maxFlows(1024).with(App::new), maxMessage));
    }

    public static void fuzzerTearDown() {
        RIGS.forEach(LastingRig::close);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        byte[] rest = input.length == 0 || input[0] % 2 == 0
                ? Damage.to(SOUND, input)
                : Arrays.copyOfRange(input, 1, Math.max(2, Math.min(input.length, 16_000)));
        byte[] hello = Wire.join(Wire.hex("01"), Wire.vector(3, Wire.hex("0303"), new byte[32], rest));
        Rig rig = RIGS.get(input.length % 2).next();
        List<String> items =
                rig.send(Wire.toServer(0, Wire.ACK, Wire.tlsRecord(hello))).items();
        if (items.size() != 1 || !ENDING.matcher(items.get(0)).find()) {
            throw new AssertionError("the hello gave " + items);
        }
    }
}
