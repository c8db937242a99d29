package io.weir.metering.internal.extension.app;

import static io.weir.api.DataType.IPV4_ADDRESS;
import static io.weir.api.DataType.IPV6_ADDRESS;
import static io.weir.api.DataType.STRING;
import static io.weir.api.DataType.UNSIGNED16;
import static io.weir.api.DataType.UNSIGNED32;
import static io.weir.api.DataType.UNSIGNED8;
import static io.weir.metering.internal.extension.Enterprise.CERT;
import static io.weir.metering.internal.extension.Enterprise.CESNET;
import static io.weir.metering.internal.extension.Enterprise.FLOWMON;
import static io.weir.metering.internal.extension.Enterprise.IXIA;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A kind of item in the list of messages. A DNS message is several items, since a record can be split only between
 * them; each names the message by its ID.
 */
final class Item {
    static final List<InformationElement> ELEMENTS = new ArrayList<>();

    /** What the basicList of a hello holds. */
    static final InformationElement ALPN = element(FLOWMON, 337, "tlsAlpn", STRING);

    private static final InformationElement DNS_ID = element(CERT, 226, "dnsID", UNSIGNED16);
    private static final InformationElement DNS_QR = element(CERT, 174, "dnsQueryResponse", UNSIGNED8);
    private static final InformationElement DNS_TYPE = element(CERT, 175, "dnsQRType", UNSIGNED16);
    private static final InformationElement DNS_OWNER = element(IXIA, 198, "dnsRecordName", STRING);
    private static final InformationElement DNS_TTL = element(CERT, 199, "dnsTTL", UNSIGNED32);
    private static final InformationElement SERVER_NAME = element(CERT, 294, "sslServerName", STRING);
    private static final InformationElement CIPHER = element(CERT, 187, "sslServerCipher", UNSIGNED32);
    private static final InformationElement CLIENT_VERSION = element(FLOWMON, 340, "tlsClientVersion", UNSIGNED16);
    private static final InformationElement SERVER_VERSION = element(FLOWMON, 333, "tlsServerVersion", UNSIGNED16);
    private static final InformationElement QUIC_VERSION = element(CESNET, 892, "quicVersion", UNSIGNED32);

    private static final InformationElement JA4 = element(CESNET, 809, "ja4", STRING);

    private static final List<Item> ALL = new ArrayList<>();

    static final Item DNS_QUERY = new Item(DNS_ID, DNS_QR);
    static final Item DNS_RESPONSE = new Item(DNS_ID, DNS_QR, element(CERT, 177, "dnsResponseCode", UNSIGNED8));
    static final Item DNS_QUESTION = new Item(DNS_ID, element(CERT, 179, "dnsQName", STRING), DNS_TYPE);
    static final Item DNS_A = answer(element(IXIA, 199, "dnsRdataIPv4Address", IPV4_ADDRESS));
    static final Item DNS_AAAA = answer(element(IXIA, 200, "dnsRdataIPv6Address", IPV6_ADDRESS));
    static final Item DNS_CNAME = answer(element(CERT, 180, "dnsCName", STRING));
    static final Item DNS_NS = answer(element(CERT, 183, "dnsNSDName", STRING));
    static final Item DNS_PTR = answer(element(CERT, 184, "dnsPTRDName", STRING));
    static final Item DNS_TXT = answer(element(CERT, 208, "dnsTXTData", STRING));
    static final Item DNS_SOA = answer(element(CERT, 214, "dnsSOAMName", STRING));
    static final Item DNS_MX =
            answer(element(CERT, 181, "dnsMXPreference", UNSIGNED16), element(CERT, 182, "dnsMXExchange", STRING));
    static final Item DNS_SRV =
            answer(element(CERT, 218, "dnsSRVPort", UNSIGNED16), element(CERT, 219, "dnsSRVTarget", STRING));
    static final Item DNS_OTHER_ANSWER = answer();

    static final Item TLS_CLIENT_HELLO = new Item(CLIENT_VERSION, SERVER_NAME, Iana.BASIC_LIST);
    static final Item TLS_SERVER_HELLO = new Item(SERVER_VERSION, CIPHER, Iana.BASIC_LIST);
    static final Item QUIC_CLIENT_HELLO = new Item(QUIC_VERSION, CLIENT_VERSION, SERVER_NAME, Iana.BASIC_LIST);
    static final Item QUIC_SERVER_HELLO = new Item(QUIC_VERSION, SERVER_VERSION, CIPHER, Iana.BASIC_LIST);

    /** A client hello that was seen whole. */
    static final Item TLS_WHOLE_CLIENT_HELLO = new Item(CLIENT_VERSION, SERVER_NAME, Iana.BASIC_LIST, JA4);

    static final Item QUIC_WHOLE_CLIENT_HELLO =
            new Item(QUIC_VERSION, CLIENT_VERSION, SERVER_NAME, Iana.BASIC_LIST, JA4);

    static final Item HTTP_REQUEST =
            new Item(Iana.HTTP_REQUEST_METHOD, Iana.HTTP_REQUEST_HOST, Iana.HTTP_REQUEST_TARGET, Iana.HTTP_USER_AGENT);
    static final Item HTTP_RESPONSE = new Item(Iana.HTTP_STATUS_CODE);

    final int number = ALL.size();
    final Template template;

    /** Whether its last field is a JA4, which unlike other text is never cut. */
    final boolean hasFingerprint;

    /** The types of its other fields. */
    final DataType[] types;

    private Item(InformationElement... elements) {
        Template.Builder fields = Template.builder();
        List.of(elements).forEach(fields::field);
        hasFingerprint = elements[elements.length - 1].equals(JA4);
        types = new DataType[elements.length - (hasFingerprint ? 1 : 0)];
        Arrays.setAll(types, i -> elements[i].type());
        template = fields.build();
        ALL.add(this);
    }

    static Item numbered(int number) {
        return ALL.get(number);
    }

    Item withoutFingerprint() {
        return !hasFingerprint ? this : equals(TLS_WHOLE_CLIENT_HELLO) ? TLS_CLIENT_HELLO : QUIC_CLIENT_HELLO;
    }

    private static Item answer(InformationElement... data) {
        List<InformationElement> elements = new ArrayList<>(List.of(DNS_ID, DNS_OWNER, DNS_TYPE, DNS_TTL));
        elements.addAll(List.of(data));
        return new Item(elements.toArray(new InformationElement[0]));
    }

    private static InformationElement element(long enterprise, int id, String name, DataType type) {
        InformationElement element =
                InformationElement.builder(enterprise, id, name, type).build();
        ELEMENTS.add(element);
        return element;
    }
}
