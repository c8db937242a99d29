package io.weir.testing;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A network namespace of the test's own, deleted on closing. IPv6 starts off, so that its links are silent. */
public final class Namespace implements AutoCloseable {
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final String name = "weir-" + ProcessHandle.current().pid() + "-" + COUNT.incrementAndGet();
    private final String ip;

    public Namespace() {
        Needs.superuser();
        ip = Needs.tool("ip");
        Program.Result added = Program.run(ip, "netns", "add", name);
        Needs.that(added.status() == 0, "needs network namespaces: " + added.err());
        shell("echo 1 > /proc/sys/net/ipv6/conf/default/disable_ipv6; ip link set lo up");
    }

    public String name() {
        return name;
    }

    /** The command line that runs these words inside. */
    public List<String> command(Object... words) {
        return Program.words(ip, "netns", "exec", name, words);
    }

    /** Runs a script inside, which must succeed, and returns its output. */
    public String shell(String script) {
        return Program.run(command("sh", "-ec", script)).succeeded().out();
    }

    /** Joins this namespace to another by a veth pair, with both ends up. */
    public void link(String device, Namespace other, String otherDevice) {
        shell("ip link add " + device + " type veth peer name " + otherDevice + " netns " + other.name);
        shell("ip link set " + device + " up");
        other.shell("ip link set " + otherDevice + " up");
    }

    @Override
    public void close() {
        Program.run(ip, "netns", "delete", name).succeeded();
    }
}
