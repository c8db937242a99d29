package io.weir.cli.call;

/** A mistake in the command line or in a file of settings, which ends the command with exit status 2. */
public final class WrongCall extends RuntimeException {
    private static final long serialVersionUID = 1;

    public WrongCall(String causeAndRemedy) {
        super(causeAndRemedy, null, false, false);
    }
}
