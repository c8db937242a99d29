package io.weir.metering.internal.table;

import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Decapsulator;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.FlowExtension;
import io.weir.metering.Selector;
import io.weir.metering.Series;
import io.weir.metering.Word;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.parse.PacketParser;
import io.weir.metering.internal.parse.ParsedPacket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/**
 * One thread's instances of a meter's extensions, and what they declared. What one of them throws ends the
 * metering, but goes no further than the {@link Failure}, so that the open flows are still exported.
 */
public final class Extensions {
    private static final int MAX_SIDE_WORDS = 1024;

    private final FlowExtension[] all;
    private final int[] seeingUnselected;
    private final Failure failure;
    private final Declarations declared;
    private final EntryLayout layout;

    public Extensions(Settings settings) {
        declared = new Declarations(settings);
        List<FlowExtension> made = new ArrayList<>();
        int[] seeing = new int[settings.extensions().size()];
        int seeingCount = 0;
        failure = settings.failure();
        made.add(new MplsStack(declared));
        for (FlowExtension.Factory factory : settings.extensions()) {
            declared.seesUnselected = false;
            declared.index = made.size();
            made.add(factory.create(declared));
            if (declared.seesUnselected) {
                seeing[seeingCount++] = declared.index;
            }
        }
        declared.sealed = true;
        all = made.toArray(new FlowExtension[0]);
        seeingUnselected = Arrays.copyOf(seeing, seeingCount);
        layout = new EntryLayout(declared.words, declared.series, declared.lasting, settings.biflow(), all.length > 1);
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
        return declared.payloadOctets;
    }

    public boolean seeUnselected() {
        return seeingUnselected.length > 0;
    }

    public boolean matchCopies() {
        return declared.matchesCopies;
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
        for (int i = packet.mplsDepth() > 0 ? 0 : 1; i < all.length; i++) {
            update(i, flow, packet);
        }
    }

    void updateUnselected(FlowView flow, ParsedPacket packet) {
        for (int index : seeingUnselected) {
            update(index, flow, packet);
        }
    }

    private void update(int index, FlowView flow, ParsedPacket packet) {
        try {
            all[index].update(flow, packet);
        } catch (Throwable e) {
            failure.setOfExtension(index, e);
        }
    }

    boolean areFull(FlowView flow, ParsedPacket packet) {
        for (int i = 1; i < all.length; i++) {
            try {
                if (all[i].isFull(flow, packet)) {
                    return true;
                }
            } catch (Throwable e) {
                failure.setOfExtension(i, e);
            }
        }
        return false;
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

    private static final class Declarations implements ExtensionSetup {
        final BitSet series = new BitSet();
        final BitSet lasting = new BitSet();
        final List<Decapsulator> decapsulators = new ArrayList<>();
        final List<Consumer<RecordWriter>> announcements = new ArrayList<>();
        int words = Entry.SIDE_WORDS;
        int payloadOctets = PacketParser.NO_OCTETS;

        /** The index of the extension that is declaring. */
        int index;

        boolean seesUnselected;
        boolean matchesCopies;
        boolean sealed;

        private final Settings settings;

        Declarations(Settings settings) {
            this.settings = settings;
        }

        private SideWord declare(boolean isSeries, boolean isLasting) {
            checkOpen();
            if (words == MAX_SIDE_WORDS) {
                throw new IllegalStateException("a flow has room for " + MAX_SIDE_WORDS + " words. Use a series.");
            }
            series.set(words, isSeries);
            lasting.set(words, isLasting);
            return new SideWord(words++);
        }

        private void checkOpen() {
            if (sealed) {
                throw new IllegalStateException("an extension declares what it needs while it is constructed");
            }
        }

        @Override
        public Word word() {
            return declare(false, false);
        }

        @Override
        public Word lastingWord() {
            return declare(false, true);
        }

        @Override
        public Series series() {
            return new SideSeries(declare(true, false));
        }

        @Override
        public Series lastingSeries() {
            return new SideSeries(declare(true, true));
        }

        @Override
        public void readsPayload(int octets) {
            checkOpen();
            if (octets < 0 || octets > MAX_PAYLOAD) {
                throw new IllegalArgumentException("a payload has 0 to " + MAX_PAYLOAD + " octets, not " + octets);
            }
            payloadOctets = Math.max(payloadOctets, octets);
        }

        @Override
        public void seesUnselected() {
            checkOpen();
            seesUnselected = true;
        }

        @Override
        public void matchesCopies() {
            checkOpen();
            matchesCopies = true;
        }

        @Override
        public void decapsulates(Decapsulator decapsulator) {
            checkOpen();
            int owner = index;
            decapsulators.add((packet, tunnel) -> {
                try {
                    decapsulator.decapsulate(packet, tunnel);
                } catch (Throwable e) {
                    settings.failure().setOfExtension(owner, e);
                }
            });
        }

        @Override
        public void announce(Template template, Consumer<RecordWriter> values) {
            checkOpen();
            int owner = index;
            announcements.add(out -> {
                try {
                    values.accept(out.begin(template));
                    out.commit();
                } catch (Throwable e) {
                    out.abort();
                    settings.failure().setOfExtension(owner, e);
                }
            });
        }

        @Override
        public boolean biflow() {
            return settings.biflow();
        }

        @Override
        public long enterprise() {
            return settings.enterprise();
        }

        @Override
        public List<Selector> selectors() {
            return settings.selectors();
        }

        @Override
        public int maxMessage() {
            return settings.maxMessage();
        }
    }
}
