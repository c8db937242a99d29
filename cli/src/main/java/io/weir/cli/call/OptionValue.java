package io.weir.cli.call;

/**
 * One value of an option, and where it stands.
 *
 * @param place the file and line, or empty for the command line
 */
record OptionValue(String text, String place) {
    /** Says where the mistake is, and in which option unless the reason does that already. */
    WrongCall wrong(Option option, String reason) {
        String name = place.isEmpty() ? option.name() : place + ": " + option.key();
        String key = option.key() + " ";
        return new WrongCall(
                reason.startsWith(key) ? name + " " + reason.substring(key.length()) : name + ": " + reason);
    }
}
