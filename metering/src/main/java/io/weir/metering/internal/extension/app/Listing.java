package io.weir.metering.internal.extension.app;

import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.unsigned;

import io.weir.api.DataType;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Series;
import io.weir.metering.StateField;
import java.util.List;

/** The messages that each flow's record will list, within their bounds. */
final class Listing {
    private static final int MAX_OCTETS = 1 << 16;

    /** However little room there is, an item keeps this much text. */
    private static final int MIN_TEXT = 16;

    private final Series items;
    private final StateField listed;
    private final StateField unlisted;
    private final int maxMessages;
    private final Draft draft = new Draft();
    private final byte[] scratch = new byte[MAX_OCTETS];
    private final byte[] shortened = new byte[Draft.MAX_ITEM];

    Listing(ExtensionSetup setup, int maxMessages) {
        items = setup.series();
        listed = setup.field("listedMessages", 16);
        unlisted = setup.field("unlistedMessages", 32);
        this.maxMessages = maxMessages;
    }

    /** The enterprise elements of all items. */
    static List<InformationElement> elements() {
        return List.copyOf(Item.ELEMENTS);
    }

    /** Starts on an item's values. */
    Draft draft() {
        return draft.clear();
    }

    /** Lists the draft as a new message. Returns false, having counted the message, if a bound is reached. */
    boolean addMessage(Flow flow, Item item) {
        if (listed.get(flow) == maxMessages) {
            return refuse(flow);
        }
        listed.add(flow, 1);
        return addPart(flow, item);
    }

    /** The same for a further item of the last message. */
    boolean addPart(Flow flow, Item item) {
        int length = draft.encode(item, Draft.MAX_TEXT, scratch);
        if (items.length(flow) + length > MAX_OCTETS) {
            return refuse(flow);
        }
        items.append(flow, scratch, 0, length);
        return true;
    }

    private boolean refuse(Flow flow) {
        unlisted.add(flow, 1);
        return false;
    }

    boolean isEmpty(Flow flow) {
        return items.length(flow) == 0;
    }

    /** Writes the list, and then the number of messages that it lacks. */
    void write(Flow flow, RecordWriter out) {
        int end = items.length(flow);
        if (end > 0) {
            items.get(flow, 0, scratch, 0, end);
        }
        out.beginMultiList(ListSemantic.ORDERED);
        int room = end == 0 ? 0 : flow.roomForItem();
        int block = -1;
        for (int at = 0; at < end; ) {
            Item item = Item.numbered(scratch[at]);
            boolean fits = Math.min(end - at, Draft.MAX_ITEM) + Draft.MOST_ADDED <= room;
            if (!fits) {
                at = draft.decode(item, scratch, at);
                item = room - draft.besideText(item) < MIN_TEXT ? item.withoutFingerprint() : item;
                draft.encode(item, Math.max(MIN_TEXT, room - draft.besideText(item)), shortened);
            }
            if (item.number != block) {
                out.beginBlock(item.template);
                block = item.number;
            }
            if (fits) {
                at = writeItem(item, scratch, at, out);
            } else {
                writeItem(item, shortened, 0, out);
            }
        }
        out.endList().unsigned(unlisted.get(flow));
    }

    private static int writeItem(Item item, byte[] in, int from, RecordWriter out) {
        int at = from + 1;
        for (DataType type : item.types) {
            at = writeValue(type, in, at, out);
        }
        if (item.hasFingerprint) {
            out.octets(in, at, Ja4.LENGTH);
            at += Ja4.LENGTH;
        }
        return at;
    }

    private static int writeValue(DataType type, byte[] in, int at, RecordWriter out) {
        switch (type) {
            case STRING -> {
                out.octets(in, at + 2, u16(in, at));
                return at + 2 + u16(in, at);
            }
            case BASIC_LIST -> {
                out.beginBasicList(ListSemantic.ORDERED, Item.ALPN);
                int next = at + 1;
                for (int i = 0; i < in[at]; i++) {
                    next = writeValue(DataType.STRING, in, next, out);
                }
                out.endList();
                return next;
            }
            case IPV4_ADDRESS, IPV6_ADDRESS -> out.octets(in, at, type.length());
            default -> out.unsigned(unsigned(in, at, type.length()));
        }
        return at + type.length();
    }
}
