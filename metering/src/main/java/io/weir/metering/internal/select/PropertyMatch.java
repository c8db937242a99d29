package io.weir.metering.internal.select;

import io.weir.api.DataType;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.internal.Octets;
import io.weir.api.internal.Suggestions;
import io.weir.metering.Packet;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** Property match filtering (RFC 5475 section 6.1): each of some elements must have its value. */
public final class PropertyMatch extends Algorithm {
    private static final List<String> NAMES =
            Arrays.stream(Property.values()).map(p -> p.element.name()).toList();

    private record Condition(Property property, long high, long value, String text) {}

    private final Condition[] conditions;

    private PropertyMatch(Condition... conditions) {
        super(5);
        this.conditions = conditions;
    }

    public static PropertyMatch of(InformationElement element, long value) {
        if (property(element.name()).isAddress()) {
            throw new IllegalArgumentException(element + " is matched with an address, not the number " + value);
        }
        return parse(element.name() + "=" + value);
    }

    public static PropertyMatch of(InformationElement element, InetAddress address) {
        return new PropertyMatch(address(property(element.name()), address));
    }

    static PropertyMatch parse(String text) {
        List<Condition> conditions = new ArrayList<>();
        for (Map.Entry<String, String> setting : NamedValues.parse(text, NAMES).entrySet()) {
            Property property = property(setting.getKey());
            if (property.isAddress()) {
                conditions.add(address(property, literal(property, setting.getValue())));
            } else {
                long value = NamedValues.number(setting.getKey(), setting.getValue(), property.most);
                conditions.add(new Condition(property, 0, value, Long.toString(value)));
            }
        }
        return new PropertyMatch(conditions.toArray(new Condition[0]));
    }

    private static Property property(String name) {
        for (Property property : Property.values()) {
            if (property.element.name().equals(name)) {
                return property;
            }
        }
        throw new IllegalArgumentException(NamedValues.unknown(name, NAMES));
    }

    /** Brackets keep the JDK from looking up a name, and an IPv4 address fits between them as a mapped one. */
    private static InetAddress literal(Property property, String text) {
        try {
            return InetAddress.getByName("[" + (text.contains(":") ? "" : "::ffff:") + text + "]");
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(
                    property.element + " must be one address, but was '" + Suggestions.printable(text)
                            + "'. For prefixes, use a capture filter",
                    e);
        }
    }

    private static Condition address(Property property, InetAddress address) {
        byte[] octets = address.getAddress();
        String text = address.getHostAddress();
        boolean ipv4 = octets.length == Integer.BYTES;
        if (property.element.type() != (ipv4 ? DataType.IPV4_ADDRESS : DataType.IPV6_ADDRESS)) {
            throw new IllegalArgumentException(property.element + " cannot hold the address " + text);
        }
        return ipv4
                ? new Condition(property, 0, Octets.u32(octets, 0), text)
                : new Condition(property, Octets.i64(octets, 0), Octets.i64(octets, Long.BYTES), text);
    }

    @Override
    Predicate<Packet> start(int position) {
        return packet -> {
            for (Condition condition : conditions) {
                if (!condition.property.matches(packet, condition.high, condition.value)) {
                    return false;
                }
            }
            return true;
        };
    }

    @Override
    List<InformationElement> parameters() {
        return Arrays.stream(conditions).map(c -> c.property.element).toList();
    }

    @Override
    void writeParameters(RecordWriter out) {
        for (Condition condition : conditions) {
            switch (condition.property.element.type()) {
                case IPV4_ADDRESS -> out.ipv4((int) condition.value);
                case IPV6_ADDRESS -> out.ipv6(condition.high, condition.value);
                default -> out.unsigned(condition.value);
            }
        }
    }

    @Override
    double share() {
        return 1;
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",", "match:", "");
        for (Condition condition : conditions) {
            text.add(condition.property.element + "=" + condition.text);
        }
        return text.toString();
    }
}
