package io.weir.cli;

/** A mistake in the command line or in a file of settings, which ends the command with exit status 2. */
final class WrongCall extends RuntimeException {
    private static final long serialVersionUID = 1;

    WrongCall(String causeAndRemedy) {
        super(causeAndRemedy, null, false, false);
    }
}
