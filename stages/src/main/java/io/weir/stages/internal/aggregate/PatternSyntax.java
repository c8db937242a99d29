package io.weir.stages.internal.aggregate;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.Octets;
import io.weir.api.internal.Protocols;
import io.weir.api.internal.Suggestions;
import io.weir.stages.internal.aggregate.Pattern.Range;
import io.weir.stages.internal.syntax.AddressSyntax;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Reads patterns, such as {@code 192.0.2.0/28} or {@code 80,443,8000-8080}. */
final class PatternSyntax {
    private final InformationElement element;
    private final Kind kind;
    private final Blobs blobs = new Blobs();

    private PatternSyntax(InformationElement element) {
        this.element = element;
        kind = Kind.of(element.type());
    }

    /** The pattern that accepts what any of these texts does. Commas separate alternatives, except in a string. */
    static Pattern parse(InformationElement element, List<String> texts) {
        PatternSyntax syntax = new PatternSyntax(element);
        if (texts.isEmpty()) {
            throw new IllegalArgumentException("the pattern of " + element + " is empty; give at least one value");
        }
        List<Range> ranges = new ArrayList<>();
        for (String text : texts) {
            if (syntax.kind == Kind.STRING) {
                ranges.add(syntax.blob(text.getBytes(StandardCharsets.UTF_8)));
                continue;
            }
            for (String alternative : text.split(",", -1)) {
                ranges.add(syntax.alternative(alternative.strip()));
            }
        }
        return new Pattern(element, ranges, syntax.blobs);
    }

    private Range alternative(String text) {
        return switch (kind) {
            case UNSIGNED, SIGNED -> numbers(text);
            case IPV4, IPV6 -> prefix(text);
            case BOOLEAN ->
                switch (text) {
                    case "true" -> value(1);
                    case "false" -> value(2);
                    default -> throw bad(text, "is not a boolean; write true or false");
                };
            case MAC -> {
                byte[] octets = hex(text);
                if (octets.length != 6) {
                    throw bad(text, "is not a MAC address; write it like 00:00:5e:00:53:01");
                }
                yield value(Octets.unsigned(octets, 0, octets.length));
            }
            case OCTETS -> blob(hex(text));
            default ->
                throw new IllegalArgumentException(element + " is of type " + element.type()
                        + ", which has no patterns; match on numbers, addresses or text");
        };
    }

    private static Range value(long word) {
        return new Range(new long[] {word}, new long[] {word}, -1);
    }

    private Range blob(byte[] octets) {
        return value(blobs.intern(octets, 0, octets.length));
    }

    private byte[] hex(String text) {
        try {
            return HexFormat.of().parseHex(text.replaceAll("^0x|[-:. ]", ""));
        } catch (IllegalArgumentException e) {
            throw bad(text, "is not a run of octets; write two hex digits for each");
        }
    }

    private Range numbers(String text) {
        int dash = text.indexOf('-', 1);
        long first = number(dash < 0 ? text : text.substring(0, dash).strip());
        long last = dash < 0 ? first : number(text.substring(dash + 1).strip());
        if (Long.compareUnsigned(first, last) > 0) {
            throw bad(text, "runs backwards; write the lower end first");
        }
        return new Range(new long[] {first}, new long[] {last}, -1);
    }

    private long number(String text) {
        String digits = text.toLowerCase(Locale.ROOT);
        if (element.equals(Iana.PROTOCOL_IDENTIFIER) && Protocols.number(digits) >= 0) {
            return Protocols.number(digits);
        }
        BigInteger number;
        try {
            number = digits.startsWith("0x") ? new BigInteger(digits.substring(2), 16) : new BigInteger(digits);
        } catch (NumberFormatException e) {
            throw bad(text, "is not a number; write numbers and ranges, like \"6\" or \"80,443,8000-8080\"");
        }
        BigInteger count = BigInteger.ONE.shiftLeft(Byte.SIZE * element.type().length());
        BigInteger least = kind == Kind.SIGNED ? count.shiftRight(1).negate() : BigInteger.ZERO;
        BigInteger most = least.add(count).subtract(BigInteger.ONE);
        if (number.compareTo(least) < 0 || number.compareTo(most) > 0) {
            throw bad(text, "is out of range; use a number from " + least + " to " + most);
        }
        return kind == Kind.SIGNED ? number.longValue() ^ Long.MIN_VALUE : number.longValue();
    }

    private Range prefix(String text) {
        int slash = text.indexOf('/');
        long[] address = address(slash < 0 ? text : text.substring(0, slash), text);
        if (slash < 0) {
            return new Range(address, address, -1);
        }
        int bits = Byte.SIZE * element.type().length();
        String digits = text.substring(slash + 1);
        int length = digits.matches("[0-9]{1,3}") ? Integer.parseInt(digits) : -1;
        if (length < 0 || length > bits) {
            throw bad(text, "is not a prefix; the length after the slash is a number from 0 to " + bits);
        }
        long[] masks = Prefix.masks(kind, length);
        long[] all = Prefix.masks(kind, bits);
        long[] first = new long[kind.words];
        long[] last = new long[kind.words];
        boolean hostBits = false;
        for (int i = 0; i < kind.words; i++) {
            first[i] = address[i] & masks[i];
            last[i] = address[i] | (all[i] & ~masks[i]);
            hostBits |= first[i] != address[i];
        }
        if (hostBits) {
            throw bad(text, "has bits set after its prefix; write " + format(first) + "/" + length);
        }
        return new Range(first, last, length);
    }

    private long[] address(String text, String whole) {
        long ipv4 = AddressSyntax.ipv4(text);
        long[] ipv6 = AddressSyntax.ipv6(text);
        if (kind == Kind.IPV4 ? ipv4 >= 0 : ipv6.length > 0) {
            return kind == Kind.IPV4 ? new long[] {ipv4} : ipv6;
        }
        String version = kind == Kind.IPV4 ? "IPv4" : "IPv6";
        String other = kind == Kind.IPV4 ? "IPv6" : "IPv4";
        if ((ipv4 >= 0 || ipv6.length > 0) && element.name().contains(version)) {
            throw bad(
                    whole,
                    "is " + other + "; match it in a rule on " + element.name().replace(version, other));
        }
        String example = kind == Kind.IPV4 ? "192.0.2.0/24" : "2001:db8::/32";
        throw bad(whole, "is not an " + version + " address or prefix; write it like " + example);
    }

    private String format(long[] address) {
        List<String> parts = new ArrayList<>();
        int bits = kind == Kind.IPV4 ? Byte.SIZE : Short.SIZE;
        for (long word : address) {
            for (int shift = 3 * bits; shift >= 0; shift -= bits) {
                parts.add(Long.toString((word >>> shift) & ((1 << bits) - 1), kind == Kind.IPV4 ? 10 : 16));
            }
        }
        return kind == Kind.IPV4
                ? String.join(".", parts)
                : String.join(":", parts).replaceFirst("(^0)?(:0)+$", "::");
    }

    private IllegalArgumentException bad(String text, String problem) {
        return new IllegalArgumentException(element + ": '" + Suggestions.printable(text) + "' " + problem);
    }
}
