package io.weir.stages.internal.routes;

import com.maxmind.db.CHMCache;
import com.maxmind.db.DatabaseRecord;
import com.maxmind.db.InvalidDatabaseException;
import com.maxmind.db.InvalidNetworkException;
import com.maxmind.db.Networks;
import com.maxmind.db.Reader;
import io.weir.api.internal.Failures;
import io.weir.api.internal.Octets;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Copies the networks of a MaxMind database into a table, as the library's own look-up allocates. Only this class needs
 * the library.
 */
final class AsnDatabase {
    private AsnDatabase() {}

    static RouteTable read(InputStream in) throws IOException {
        try (Reader reader = new Reader(in, new CHMCache())) {
            RouteTable table = copy(reader.networks(Map.class));
            if (table.prefixes() == 0) {
                throw new NoTableException("is a MaxMind database without AS numbers; take one such as GeoLite2-ASN");
            }
            return table;
        } catch (InvalidDatabaseException | InvalidNetworkException | RuntimeException e) {
            // The library's iterator wraps what it finds wrong in unchecked exceptions.
            throw new NoTableException("is no sound MRT table dump or MaxMind database: " + Failures.reason(e));
        }
    }

    private static RouteTable copy(Networks<?> networks) {
        IntLists lists = new IntLists();
        PrefixList ipv4 = new PrefixList();
        PrefixList ipv6 = new PrefixList();
        int[] route = new int[Route.SIZE];
        while (networks.hasNext()) {
            DatabaseRecord<?> entry = networks.next();
            route[Route.ORIGIN_AS] = entry.data() instanceof Map<?, ?> values ? asNumber(values) : 0;
            if (route[Route.ORIGIN_AS] != 0) {
                byte[] address = entry.network().ipAddress().getAddress();
                byte[] words = Arrays.copyOf(address, 2 * Long.BYTES);
                (address.length == Integer.BYTES ? ipv4 : ipv6)
                        .add(
                                Octets.i64(words, 0),
                                Octets.i64(words, Long.BYTES),
                                entry.network().prefixLength(),
                                lists.add(route, Route.SIZE));
            }
        }
        return new RouteTable(ipv4, ipv6, lists, RouteTable.Detail.NONE);
    }

    /** MaxMind and DB-IP give a number; IPinfo gives text such as "AS64496". */
    private static int asNumber(Map<?, ?> values) {
        @Nullable Object value = values.get("autonomous_system_number");
        if (value == null) {
            value = values.get("asn");
        }
        if (value instanceof String text && text.matches("(AS)?\\d{1,10}")) {
            return (int) Long.parseLong(text.replace("AS", ""));
        }
        return value instanceof Number number ? number.intValue() : 0;
    }
}
