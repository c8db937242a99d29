package io.weir.cli.console;

import java.lang.reflect.Proxy;

/** SIGHUP, which the JVM would take for a request to end. */
public final class Hangup {
    private Hangup() {}

    /**
     * Runs the action on each SIGHUP, in place of the one before. Under {@code nohup} the signal stays ignored. The JDK's
     * only way to this is {@code sun.misc.Signal}, which is called by reflection as the compiler always warns of it.
     */
    public static void handle(Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Object proxy = Proxy.newProxyInstance(null, new Class<?>[] {handler}, (self, method, arguments) -> {
                action.run();
                return null;
            });
            signal.getMethod("handle", signal, handler)
                    .invoke(null, signal.getConstructor(String.class).newInstance("HUP"), proxy);
        } catch (ReflectiveOperationException e) {
            // Windows has no such signal, and -Xrs leaves it to the system.
            System.getLogger("io.weir.cli").log(System.Logger.Level.DEBUG, "SIGHUP cannot be handled", e);
        }
    }
}
