package io.weir.collector.internal.read;

/** Values that other records share: common properties (RFC 5473), or the fixed values of a rich template. */
final class Properties {
    final ReceivedTemplate definition;

    /** One record of the definition. Its scope, if any, is the ID and not one of the values. */
    final byte[] octets;

    private final int weight;

    Properties(ReceivedTemplate definition, byte[] octets) {
        this.definition = definition;
        this.octets = octets;
        weight = octets.length + definition.weight();
    }

    /** Roughly the octets of memory that this takes, with its definition, which it may outlive. */
    int weight() {
        return weight;
    }
}
