package io.weir.cli.interop;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** A packet or a flow record, as some program shows it. Times are milliseconds since 1970. */
record Sighting(String source, String destination, long packets, long octets, long start, long end) {
    /** An address, with the port if the protocol has one. */
    static String endpoint(String address, String protocol, String port) {
        try {
            boolean hasPorts = List.of("6", "17", "tcp", "udp").contains(protocol);
            return InetAddress.getByName(address).getHostAddress()
                    + (hasPorts ? "/" + protocolOf(protocol) + port : "");
        } catch (UnknownHostException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String protocolOf(String protocol) {
        return protocol.equals("6") || protocol.equals("tcp") ? "tcp" : "udp";
    }

    static Map<String, Sighting> sum(List<Sighting> all, Function<Sighting, String> key) {
        Map<String, Sighting> sums = new TreeMap<>();
        for (Sighting one : all) {
            sums.merge(key.apply(one), one, Sighting::plus);
        }
        return sums;
    }

    private Sighting plus(Sighting other) {
        return new Sighting(
                source,
                destination,
                packets + other.packets,
                octets + other.octets,
                Math.min(start, other.start),
                Math.max(end, other.end));
    }

    Sighting times(long rate) {
        return new Sighting(source, destination, packets * rate, octets * rate, start, end);
    }

    Sighting withoutPorts() {
        return new Sighting(source.split("/", -1)[0], destination.split("/", -1)[0], packets, octets, start, end);
    }

    Sighting withoutTimes() {
        return new Sighting(source, destination, packets, octets, 0, 0);
    }

    String direction() {
        return source + " > " + destination;
    }

    String conversation() {
        return source.compareTo(destination) < 0 ? direction() : destination + " > " + source;
    }

    boolean isIpv6() {
        return source.contains(":");
    }
}
