package io.weir.cli;

/** Goes through the common calls once, so that the launcher learns which classes to put in its class data archive. */
public final class Rehearsal {
    private Rehearsal() {}

    public static void main(String[] unused) {
        new Main().run("elements", "1");
    }
}
