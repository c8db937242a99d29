package io.weir.encoder.internal.profile;

/** A record cannot go to a destination. It has no stack trace, as it is counted and not thrown at the caller. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The reason is a constant, so that each kind of refusal is logged once. */
    public Refusal(String reason) {
        super(reason, null, false, false);
    }

    public static Refusal unknownTemplate() {
        return new Refusal("one of its lists names a template that is not known");
    }
}
