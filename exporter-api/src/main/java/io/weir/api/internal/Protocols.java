package io.weir.api.internal;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** IANA's keywords for the common IP protocols. */
public final class Protocols {
    private static final @Nullable String[] KEYWORDS = new String[256];
    private static final Map<String, Integer> NUMBERS = new LinkedHashMap<>();

    static {
        String table = "1 ICMP 2 IGMP 4 IPv4 6 TCP 17 UDP 33 DCCP 41 IPv6 47 GRE 50 ESP 51 AH 58 ICMPv6 89 OSPF 103 PIM"
                + " 112 VRRP 132 SCTP 136 UDPLite";
        String[] words = table.split(" ", -1);
        for (int i = 0; i < words.length; i += 2) {
            int number = Integer.parseInt(words[i]);
            KEYWORDS[number] = words[i + 1];
            NUMBERS.put(words[i + 1].toLowerCase(Locale.ROOT), number);
        }
        NUMBERS.put("icmp6", 58); // As tcpdump and nfdump spell it.
    }

    private Protocols() {}

    public static @Nullable String keyword(long number) {
        return number >= 0 && number < KEYWORDS.length ? KEYWORDS[(int) number] : null;
    }

    /** The number for a keyword in any case, or -1. */
    public static int number(String keyword) {
        return NUMBERS.getOrDefault(keyword.toLowerCase(Locale.ROOT), -1);
    }

    /** In lower case. */
    public static Set<String> keywords() {
        return NUMBERS.keySet();
    }
}
