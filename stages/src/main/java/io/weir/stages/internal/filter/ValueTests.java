package io.weir.stages.internal.filter;

import io.weir.api.DataType;
import io.weir.api.internal.NtpTime;
import io.weir.api.internal.Octets;
import io.weir.api.internal.Protocols;
import io.weir.api.internal.Suggestions;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.QueryColumn;
import io.weir.stages.internal.syntax.AddressSyntax;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes the test of one value from the right side of a comparison, which is read as the column's type asks. A value of
 * another type fails the test. What is wrong with the text throws {@link IllegalArgumentException}.
 */
final class ValueTests {
    private static final Pattern NUMBER = Pattern.compile("(-?[0-9]{1,40}(?:\\.[0-9]{1,40})?)(?:([kmgt])(i?))?");
    private static final BigInteger MOST = BigInteger.ONE.shiftLeft(Long.SIZE).subtract(BigInteger.ONE);
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private ValueTests() {}

    static Predicate<Cells> of(QueryColumn column, Relation relation, String text) {
        DataType type = column.type();
        if (relation == Relation.CONTAINS && type != DataType.STRING) {
            throw new IllegalArgumentException("~ looks inside text, and " + column.name() + " is none; use =");
        }
        return switch (type) {
            case STRING -> text(relation, text.getBytes(StandardCharsets.UTF_8));
            case IPV4_ADDRESS, IPV6_ADDRESS -> within(equalityOnly(column, relation, text));
            case MAC_ADDRESS -> mac(equalityOnly(column, relation, text));
            case BOOLEAN -> bool(equalityOnly(column, relation, text));
            case DATE_TIME_SECONDS, DATE_TIME_MILLISECONDS, DATE_TIME_MICROSECONDS, DATE_TIME_NANOSECONDS ->
                time(relation, text);
            case OCTET_ARRAY ->
                text.startsWith("0x") && relation.isEquality() ? equalTo(hex(text)) : numbers(relation, text);
            default -> numbers(relation, column.isProtocol() ? protocol(text) : text);
        };
    }

    private static String equalityOnly(QueryColumn column, Relation relation, String text) {
        if (!relation.isEquality()) {
            throw new IllegalArgumentException(column.name() + " has no order; compare it with = or !=");
        }
        return text;
    }

    private static String protocol(String text) {
        if (Protocols.number(text) < 0 && !text.isEmpty() && !Character.isDigit(text.charAt(0))) {
            throw new IllegalArgumentException(
                    "'" + text + "' is no protocol; " + Suggestions.hint(text, Protocols.keywords()));
        }
        return Protocols.number(text) < 0 ? text : Integer.toString(Protocols.number(text));
    }

    /** A number, or for equality a range such as 8000-8080. */
    private static Predicate<Cells> numbers(Relation relation, String text) {
        int dash = text.indexOf('-', 1);
        if (dash < 0 || !relation.isEquality()) {
            return number(relation, quantity(text));
        }
        BigDecimal first = quantity(text.substring(0, dash));
        BigDecimal last = quantity(text.substring(dash + 1));
        if (first.compareTo(last) > 0) {
            throw new IllegalArgumentException("'" + text + "' runs backwards; write the lower end first");
        }
        return number(Relation.AT_LEAST, first).and(number(Relation.AT_MOST, last));
    }

    /** Such as 1500, 0x12, 1.5M for a million and a half, or 64Ki for 64 times 1,024. */
    static BigDecimal quantity(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.matches("0x[0-9a-f]{1,16}")) {
            return new BigDecimal(new BigInteger(lower.substring(2), 16));
        }
        Matcher parts = NUMBER.matcher(lower);
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a number; write it like 443, 0x12, 10k or 1.5M");
        }
        BigDecimal number = new BigDecimal(parts.group(1));
        if (parts.group(2) != null) {
            BigDecimal base = BigDecimal.valueOf(parts.group(3).isEmpty() ? 1000 : 1024);
            number = number.multiply(base.pow("kmgt".indexOf(parts.group(2)) + 1));
        }
        if (number.abs().toBigInteger().compareTo(MOST) > 0) {
            throw new IllegalArgumentException("'" + text + "' is larger than any counter");
        }
        return number;
    }

    private static Predicate<Cells> number(Relation relation, BigDecimal number) {
        BigInteger floor = number.setScale(0, RoundingMode.FLOOR).toBigInteger();
        long bits = floor.longValue();
        // An integer that equals the floor of a fraction is less than the fraction.
        int atFloor = new BigDecimal(floor).compareTo(number);
        boolean negative = floor.signum() < 0;
        int beyondSigned = floor.bitLength() < Long.SIZE ? 0 : -floor.signum();
        double approximate = number.doubleValue();
        return value -> switch (value.type()) {
            case UNSIGNED64, OCTET_ARRAY ->
                value.length() > 0
                        && value.length() <= Long.BYTES
                        && relation.holds(negative ? 1 : orElse(Long.compareUnsigned(value.bits(), bits), atFloor));
            case SIGNED64 -> relation.holds(orElse(beyondSigned, orElse(Long.compare(value.bits(), bits), atFloor)));
            case FLOAT32, FLOAT64 -> {
                boolean single = value.length() == Float.BYTES;
                double real = single ? Float.intBitsToFloat((int) value.bits()) : Double.longBitsToDouble(value.bits());
                double other = single ? (float) approximate : approximate;
                yield !Double.isNaN(real) && relation.holds(real < other ? -1 : real > other ? 1 : 0);
            }
            default -> false;
        };
    }

    private static int orElse(int order, int ifEqual) {
        return order != 0 ? order : ifEqual;
    }

    /** An address or a prefix. An aggregate's prefix passes if all of it lies within. */
    static Predicate<Cells> within(String text) {
        String[] parts = text.split("/", -1);
        long ipv4 = AddressSyntax.ipv4(parts[0]);
        long[] ipv6 = AddressSyntax.ipv6(parts[0]);
        if (ipv4 < 0 && ipv6.length == 0) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an IP address; write it like 192.0.2.1, 192.0.2.0/24 or 2001:db8::/32");
        }
        DataType type = ipv4 >= 0 ? DataType.IPV4_ADDRESS : DataType.IPV6_ADDRESS;
        int most = type.length() * Byte.SIZE;
        int bits = parts.length == 1
                ? most
                : parts.length == 2 && parts[1].matches("[0-9]{1,3}") ? Integer.parseInt(parts[1]) : -1;
        if (bits < 0 || bits > most) {
            throw new IllegalArgumentException("the length after the slash is a number from 0 to " + most);
        }
        long high = ipv4 >= 0 ? ipv4 << Integer.SIZE : ipv6[0];
        long low = ipv4 >= 0 ? 0 : ipv6[1];
        return value -> value.type() == type
                && value.prefixLength() >= bits
                && agree(Octets.i64(value.array(), value.offset()), high, bits)
                && (bits <= Long.SIZE
                        || agree(Octets.i64(value.array(), value.offset() + Long.BYTES), low, bits - Long.SIZE));
    }

    private static boolean agree(long a, long b, int leadingBits) {
        return Long.numberOfLeadingZeros(a ^ b) >= Math.min(leadingBits, Long.SIZE);
    }

    private static Predicate<Cells> mac(String text) {
        if (!text.matches("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}")) {
            throw new IllegalArgumentException("'" + text + "' is not a MAC address; write it like 00:00:5e:00:53:01");
        }
        return equalTo(hex(text));
    }

    private static Predicate<Cells> bool(String text) {
        if (!text.equals("true") && !text.equals("false")) {
            throw new IllegalArgumentException("write true or false");
        }
        return equalTo(new byte[] {(byte) (text.equals("true") ? 1 : 2)});
    }

    private static byte[] hex(String text) {
        try {
            return HexFormat.of().parseHex(text.replaceAll("^0x|[-:]", ""));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a run of octets; write two hex digits for each", e);
        }
    }

    private static Predicate<Cells> equalTo(byte[] octets) {
        return value -> compare(value, octets) == 0;
    }

    private static int compare(Cells value, byte[] octets) {
        return Arrays.compareUnsigned(
                value.array(), value.offset(), value.offset() + value.length(), octets, 0, octets.length);
    }

    private static Predicate<Cells> text(Relation relation, byte[] text) {
        return relation == Relation.CONTAINS
                ? value -> contains(value, text)
                : value -> relation.holds(compare(value, text));
    }

    /** Host names are the usual text, so the case of ASCII letters does not count. */
    private static boolean contains(Cells value, byte[] part) {
        for (int start = 0; start + part.length <= value.length(); start++) {
            int same = 0;
            while (same < part.length && lower(value.array()[value.offset() + start + same]) == lower(part[same])) {
                same++;
            }
            if (same == part.length) {
                return true;
            }
        }
        return false;
    }

    private static int lower(byte octet) {
        return octet >= 'A' && octet <= 'Z' ? octet + ('a' - 'A') : octet;
    }

    private static Predicate<Cells> time(Relation relation, String text) {
        Instant instant = instant(text);
        long second = instant.getEpochSecond();
        int nano = instant.getNano();
        return value -> {
            long perSecond = switch (value.type()) {
                case DATE_TIME_SECONDS -> 1;
                case DATE_TIME_MILLISECONDS -> 1000;
                case DATE_TIME_MICROSECONDS, DATE_TIME_NANOSECONDS -> NANOS_PER_SECOND;
                default -> 0;
            };
            if (perSecond == 0) {
                return false;
            }
            long ticks = switch (value.type()) {
                case DATE_TIME_MICROSECONDS -> NtpTime.microsToEpochNanos(value.bits());
                case DATE_TIME_NANOSECONDS -> NtpTime.nanosToEpochNanos(value.bits());
                default -> value.bits();
            };
            long nanos = ticks % perSecond * (NANOS_PER_SECOND / perSecond);
            return relation.holds(orElse(Long.compare(ticks / perSecond, second), Long.compare(nanos, nano)));
        };
    }

    private static Instant instant(String text) {
        String dated = text.contains("T") || text.contains(" ") ? text.replace(' ', 'T') : text + "T00:00";
        try {
            return OffsetDateTime.parse(dated.matches(".*T.*[-+Z].*") ? dated : dated + "Z")
                    .toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a time; write it like 2026-01-31T12:00, which is UTC, or add +01:00", e);
        }
    }
}
