package io.weir.metering;

/**
 * Something that a meter says at most once, whichever of its threads finds cause. Only Weir implements it.
 *
 * <pre>{@code
 * if (packet.end() < needed && cut.isDue()) {
 *     cut.give("the snap length cuts payloads, so there are no figures. Capture whole packets.");
 * }
 * }</pre>
 */
public interface Warning {
    /** Whether it has not been given yet. Ask first, so as not to build its text for each packet. */
    boolean isDue();

    /** Logs the text, which should name the remedy, unless the warning has been given. */
    void give(String text);
}
