package io.weir.metering.internal.app;

import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.unsigned;

import io.weir.api.DataType;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.Series;
import io.weir.metering.Word;
import java.util.List;

/** The messages that each flow's record will list, within their bounds. */
public final class Listing {
    private static final int MAX_OCTETS = 1 << 16;

    /** What a message holds besides text, at most: its headers, an IPv6 flow's key and times, and the item's numbers. */
    private static final int ONCE = 132;

    // What else repeats in each part of a split record, for each direction.
    private static final int COUNTERS_AND_EXTENSIONS = 98;
    private static final int SELECTOR = 60;
    private static final int REPEATED_PORTS = 16;
    private static final int MPLS_LIST = 8;
    private static final int MPLS_LABEL = 4;

    private static final int MIN_TEXT = 16;

    // What the counts word holds, from the bottom: 16 bits of text room, 16 of messages listed, 32 of those unlisted.
    private static final long ROOM = 0xffff;
    private static final long LISTED = 1L << 16;
    private static final long UNLISTED = 1L << 32;

    private final Series items;
    private final Word counts;
    private final int maxMessages;
    private final int directions;
    private final int textRoom;
    private final int repeatedLayers;
    private final Draft draft = new Draft();
    private final byte[] scratch = new byte[MAX_OCTETS];

    public Listing(ExtensionSetup setup, int maxMessages, int repeatedTunnelOctets) {
        items = setup.series();
        counts = setup.word();
        this.maxMessages = maxMessages;
        directions = setup.biflow() ? 2 : 1;
        int perDirection = COUNTERS_AND_EXTENSIONS + (setup.selectors().isEmpty() ? 0 : SELECTOR);
        textRoom = setup.maxMessage() - ONCE - (directions * perDirection);
        repeatedLayers = repeatedTunnelOctets;
    }

    /** The enterprise elements of all items. */
    public static List<InformationElement> elements() {
        return List.copyOf(Item.ELEMENTS);
    }

    /** Works out from a record's first packet how much text an item can hold without costing the flow its record. */
    void open(Flow flow, Packet packet) {
        int labels = packet.mplsDepth() == 0 ? 0 : MPLS_LIST + (packet.mplsDepth() * MPLS_LABEL);
        int ports = Math.min(packet.egressCount(), REPEATED_PORTS) * Integer.BYTES;
        int layers = packet.outer() == null ? 0 : repeatedLayers;
        int room = textRoom - (directions * (labels + ports)) - layers;
        counts.set(flow, Math.max(MIN_TEXT, Math.min(room, Draft.MAX_TEXT)));
    }

    /** Starts on an item's values. */
    Draft draft() {
        return draft.clear();
    }

    /** Lists the draft as a new message. Returns false, having counted the message, if a bound is reached. */
    boolean addMessage(Flow flow, Item item) {
        if ((char) (counts.get(flow) / LISTED) == maxMessages) {
            return refuse(flow);
        }
        counts.add(flow, LISTED);
        return addPart(flow, item);
    }

    /** The same for a further item of the last message. */
    boolean addPart(Flow flow, Item item) {
        int length = draft.encode(item, (int) (counts.get(flow) & ROOM), scratch);
        if (items.length(flow) + length > MAX_OCTETS) {
            return refuse(flow);
        }
        items.append(flow, scratch, 0, length);
        return true;
    }

    private boolean refuse(Flow flow) {
        if (counts.get(flow) < Long.MAX_VALUE - UNLISTED) {
            counts.add(flow, UNLISTED);
        }
        return false;
    }

    public boolean isEmpty(Flow flow) {
        return items.length(flow) == 0;
    }

    /** Writes the list, and then the number of messages that it lacks. */
    public void write(Flow flow, RecordWriter out) {
        int end = items.length(flow);
        if (end > 0) {
            items.get(flow, 0, scratch, 0, end);
        }
        out.beginMultiList(ListSemantic.ORDERED);
        int block = -1;
        for (int at = 0; at < end; ) {
            Item item = Item.numbered(scratch[at++]);
            if (item.number != block) {
                out.beginBlock(item.template);
                block = item.number;
            }
            for (DataType type : item.types) {
                at = writeValue(type, at, out);
            }
        }
        out.endList().unsigned(counts.get(flow) / UNLISTED);
    }

    private int writeValue(DataType type, int at, RecordWriter out) {
        switch (type) {
            case STRING -> {
                out.octets(scratch, at + 2, u16(scratch, at));
                return at + 2 + u16(scratch, at);
            }
            case BASIC_LIST -> {
                out.beginBasicList(ListSemantic.ORDERED, Item.ALPN);
                int next = at + 1;
                for (int i = 0; i < scratch[at]; i++) {
                    next = writeValue(DataType.STRING, next, out);
                }
                out.endList();
                return next;
            }
            case IPV4_ADDRESS, IPV6_ADDRESS -> out.octets(scratch, at, type.length());
            default -> out.unsigned(unsigned(scratch, at, type.length()));
        }
        return at + type.length();
    }
}
