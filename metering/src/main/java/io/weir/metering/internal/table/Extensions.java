package io.weir.metering.internal.table;

import io.weir.api.RecordWriter;
import io.weir.metering.Decapsulator;
import io.weir.metering.FlowExtension;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.parse.Condenser;
import io.weir.metering.internal.parse.Interest;
import io.weir.metering.internal.parse.PacketParser;
import io.weir.metering.internal.parse.ParsedPacket;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's instances of a meter's extensions, and what they declared. What one of them throws ends the
 * metering, but goes no further than the {@link Failure}, so that the open flows are still exported.
 */
public final class Extensions {
    private final FlowExtension[] all;

    /** For each extension, the {@link Interest} in selected packets, and in others. */
    private final int[] interests;

    private final int[] unselectedInterests;
    private final int[] payloads;
    private final int[] udpPayloads;

    /** Where each extension's words start in a side, and where the last one's end. */
    private final int[] firstWords;

    /** The index of the extension whose {@link #condenser} is used, or 0. */
    private final int condensing;

    private final @Nullable Condenser condenser;
    private final SideTable[] lastingTables;
    private final Failure failure;
    private final Declarations declared;
    private final EntryLayout layout;

    public Extensions(Settings settings) {
        declared = new Declarations(settings);
        failure = settings.failure();
        all = new FlowExtension[1 + settings.extensions().size()];
        interests = new int[all.length];
        unselectedInterests = new int[all.length];
        payloads = new int[all.length];
        udpPayloads = new int[all.length];
        firstWords = new int[all.length + 1];
        firstWords[0] = declared.words;
        for (int i = 0; i < all.length; i++) {
            declared.begin(i);
            all[i] = i == 0
                    ? new MplsStack(declared)
                    : settings.extensions().get(i - 1).create(declared);
            interests[i] = Interest.of(all[i].sees());
            unselectedInterests[i] = declared.seesUnselected ? interests[i] : 0;
            payloads[i] = declared.payloadOctets;
            udpPayloads[i] = declared.udpPayloadOctets;
            firstWords[i + 1] = declared.words;
        }
        declared.sealed = true;
        condensing = firstWithCondenser();
        condenser = declared.condensers.get(all[condensing]);
        lastingTables = declared.lastingTables.toArray(new SideTable[0]);
        layout = new EntryLayout(declared.words, declared.series, declared.lasting, settings.biflow(), all.length > 1);
    }

    private int firstWithCondenser() {
        for (int i = 1; i < all.length; i++) {
            if (declared.condensers.containsKey(all[i])) {
                return i;
            }
        }
        return 0;
    }

    public @Nullable Condenser condenser() {
        return condenser;
    }

    public EntryLayout layout() {
        return layout;
    }

    /** The extensions in the order of their fields. */
    public FlowExtension[] instances() {
        return all.clone();
    }

    /** The most payload that any of them reads, or {@link PacketParser#NO_OCTETS}. */
    public int payloadOctets() {
        return payloadOctets(udpPayloads, ~0, 0);
    }

    /** What they ask of selected packets, or null if none is {@linkplain #areGiven given}. */
    public @Nullable Interest interest() {
        int tcpPayload = payloadOctets(payloads, ~Interest.UDP, condensing);
        int udpPayload = payloadOctets(udpPayloads, ~Interest.TCP, condensing);
        return areGiven()
                ? new Interest(unionOf(interests, condensing), tcpPayload, udpPayload, condenser != null)
                : null;
    }

    private int payloadOctets(int[] asked, int kinds, int except) {
        int most = PacketParser.NO_OCTETS;
        for (int i = 1; i < all.length; i++) {
            // A decapsulator reads every packet, whichever its extension sees.
            if (i != except && ((interests[i] & kinds) != 0 || !declared.decapsulators.isEmpty())) {
                most = Math.max(most, asked[i]);
            }
        }
        return most;
    }

    public boolean seeUnselected() {
        return unionOf(unselectedInterests, 0) != 0;
    }

    private static int unionOf(int[] interests, int except) {
        int union = 0;
        for (int i = 1; i < interests.length; i++) {
            union |= i == except ? 0 : interests[i];
        }
        return union;
    }

    public boolean matchCopies() {
        return declared.matchesCopies;
    }

    public boolean matchTranslations() {
        return declared.matchesTranslations;
    }

    public List<Decapsulator> decapsulators() {
        return declared.decapsulators;
    }

    /** Each writes and commits an options record. */
    public List<Consumer<RecordWriter>> announcements() {
        return declared.announcements;
    }

    /** Whether the meter has any but the MPLS stack, which is always on and costs only labelled packets a call. */
    public boolean areGiven() {
        return all.length > 1;
    }

    void update(FlowView flow, ParsedPacket packet) {
        update(flow, packet, Interest.of(packet, flow.packets() == 1));
    }

    /** @param kinds the packet's, as an {@link Interest} */
    void update(FlowView flow, ParsedPacket packet, int kinds) {
        for (int i = packet.mplsDepth() > 0 ? 0 : 1; i < all.length; i++) {
            if ((interests[i] & kinds) != 0) {
                update(i, flow, packet);
            }
        }
    }

    void updateUnselected(FlowView flow, ParsedPacket packet) {
        int kinds = Interest.of(packet, false);
        for (int i = 1; i < all.length; i++) {
            if ((unselectedInterests[i] & kinds) != 0) {
                update(i, flow, packet);
            }
        }
    }

    private void update(int index, FlowView flow, ParsedPacket packet) {
        try {
            if (index == condensing && condenser != null && packet.isCondensed) {
                condenser.add(flow, packet.condensed);
            } else {
                all[index].update(flow, packet);
            }
        } catch (Throwable e) {
            failure.setOfExtension(index, e);
        }
    }

    boolean areFull(FlowView flow, ParsedPacket packet) {
        return areFull(flow, packet, Interest.of(packet, flow.packets() == 0));
    }

    boolean areFull(FlowView flow, ParsedPacket packet, int kinds) {
        for (int i = 1; i < all.length; i++) {
            try {
                if ((interests[i] & kinds) != 0 && all[i].isFull(flow, packet)) {
                    return true;
                }
            } catch (Throwable e) {
                failure.setOfExtension(i, e);
            }
        }
        return false;
    }

    /** Clears what ends with a record in the rows that outlast it. */
    void endRecord(FlowView flow) {
        FlowView reverse = flow.reverse();
        for (SideTable table : lastingTables) {
            table.endRecord(flow);
            if (reverse != null) {
                table.endRecord(reverse);
            }
        }
    }

    /** Whether any of them wants a silent flow to be kept. */
    boolean outlastSilence(FlowView flow) {
        for (int i = 1; i < all.length; i++) {
            if (outlastsSilence(i, flow)) {
                return true;
            }
        }
        return false;
    }

    /** Clears the state of those that do not. */
    void forget(FlowView flow, SeriesPool series) {
        FlowView reverse = flow.reverse();
        for (int i = 0; i < all.length; i++) {
            if (!outlastsSilence(i, flow)) {
                clear(i, flow, series);
                if (reverse != null) {
                    clear(i, reverse, series);
                }
            }
        }
    }

    private void clear(int index, FlowView side, SeriesPool series) {
        for (int word = firstWords[index]; word < firstWords[index + 1]; word++) {
            long value = side.words[side.side + word];
            side.words[side.side + word] = value != 0 && declared.series.get(word) ? series.resize(value, 0) : 0;
        }
    }

    private boolean outlastsSilence(int index, FlowView flow) {
        try {
            FlowView reverse = flow.reverse();
            return all[index].outlastsSilence(flow) || (reverse != null && all[index].outlastsSilence(reverse));
        } catch (Throwable e) {
            failure.setOfExtension(index, e);
            return false;
        }
    }

    void finish(FlowView flow) {
        for (int i = 1; i < all.length && flow.packets() > 0; i++) {
            try {
                all[i].finish(flow);
            } catch (Throwable e) {
                failure.setOfExtension(i, e);
            }
        }
    }
}
