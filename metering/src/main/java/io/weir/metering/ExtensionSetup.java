package io.weir.metering;

import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@link FlowExtension} declares what it needs, while it is being constructed. In a biflow, each direction has
 * its own copy of every field, table and series. Only Weir implements this interface.
 */
public interface ExtensionSetup {
    /** The most octets of payload that an extension can ask for. */
    int MAX_PAYLOAD = 65535;

    /** Declares a number of 1 to 64 bits that is 0 at the start of each record. Errors quote its name. */
    default StateField field(String name, int bits) {
        throw new UnsupportedOperationException("only a meter's own setup has fields");
    }

    /** Declares a number of 1 to 64 bits that is 0 at the start of a flow, and carries over into its next record. */
    default StateField lastingField(String name, int bits) {
        throw new UnsupportedOperationException("only a meter's own setup has fields");
    }

    /** Declares a table of up to so many rows, which with their keys must fit in {@link Series#MAX_LENGTH} octets. */
    default StateTable table(String name, int maxRows) {
        throw new UnsupportedOperationException("only a meter's own setup has tables");
    }

    /** The meter's warning of this name. Extensions that use the same name share it. */
    default Warning warning(String name) {
        throw new UnsupportedOperationException("only a meter's own setup has warnings");
    }

    /**
     * Declares 64 bits that are 0 at the start of each record.
     *
     * @deprecated use {@link #field}, which takes only the bits that are needed
     */
    @Deprecated
    Word word();

    /**
     * Declares 64 bits that are 0 at the start of a flow, and carry over into its next record.
     *
     * @deprecated use {@link #lastingField}
     */
    @Deprecated
    Word lastingWord();

    /** Declares a series that is empty at the start of each record. */
    Series series();

    /** Declares a series that is empty at the start of a flow, and carries over into its next record. */
    Series lastingSeries();

    /**
     * Asks for {@link Packet#octets}: all headers from the link's to the transport's, and this much of the payload behind
     * them. Every octet is copied, so ask for no more than is read.
     */
    void readsPayload(int octets);

    /** The same for UDP alone, for an extension that reads more of a datagram than of other packets. */
    default void readsUdpPayload(int octets) {
        readsPayload(octets);
    }

    /** Asks for the packets that a selector rejected as well. They are in no counter of the flow. */
    void seesUnselected();

    /** Has the meter recognise forwarded packets, count them once, and list where their copies left. */
    void matchesCopies();

    /** The same, and a packet that NAT has changed is a copy too. See {@link Packet#translated}. */
    default void matchesTranslations() {
        matchesCopies();
    }

    /** Has the meter show each packet to a decapsulator, before selection and before it looks up the flow. */
    void decapsulates(Decapsulator decapsulator);

    /** Exports an options record before the first flow, such as one that states the extension's settings. */
    void announce(Template template, Consumer<RecordWriter> values);

    /** Whether flows have two directions. */
    boolean biflow();

    /** The enterprise number for elements that nobody has published. */
    long enterprise();

    /** The meter's selectors, in their order. */
    List<Selector> selectors();

    /** The smallest message limit of the destinations. What cannot be split must fit in it with the other fields. */
    int maxMessage();

    /** The name that the source has given an interface so far, or null. It may be asked at any time. */
    default @Nullable String interfaceName(int interfaceIndex) {
        return null;
    }
}
