package io.weir.metering.internal.table;

import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Decapsulator;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.FlowExtension;
import io.weir.metering.Selector;
import io.weir.metering.Series;
import io.weir.metering.StateField;
import io.weir.metering.StateTable;
import io.weir.metering.Warning;
import io.weir.metering.Word;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.parse.Condenser;
import io.weir.metering.internal.parse.PacketParser;
import io.weir.metering.internal.progress.Progress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What one thread's extensions ask for while they are constructed. */
final class Declarations implements ExtensionSetup, Progress.Source, Condenser.Host {
    private static final int MAX_SIDE_WORDS = 1024;

    final BitSet series = new BitSet();
    final BitSet lasting = new BitSet();
    final List<Decapsulator> decapsulators = new ArrayList<>();
    final List<Consumer<RecordWriter>> announcements = new ArrayList<>();
    final List<SideTable> lastingTables = new ArrayList<>();
    final IdentityHashMap<FlowExtension, Condenser> condensers = new IdentityHashMap<>();
    int words = Entry.SIDE_WORDS;

    /** The index of the extension that is declaring. */
    int index;

    // What that extension has asked for.
    int payloadOctets;
    int udpPayloadOctets;
    boolean seesUnselected;

    boolean matchesCopies;
    boolean matchesTranslations;
    boolean sealed;

    private final Settings settings;
    private final BitPacker recordBits = new BitPacker(() -> declare(false, false).index);
    private BitPacker lastingBits = newLastingBits();

    Declarations(Settings settings) {
        this.settings = settings;
    }

    /** Turns to the next extension. */
    void begin(int extension) {
        index = extension;
        lastingBits = newLastingBits();
        payloadOctets = PacketParser.NO_OCTETS;
        udpPayloadOctets = PacketParser.NO_OCTETS;
        seesUnselected = false;
    }

    @Override
    public void offer(FlowExtension extension, Condenser halves) {
        condensers.put(extension, halves);
    }

    /** No two extensions share a lasting word, as one's may outlast a silence that the other's does not. */
    private BitPacker newLastingBits() {
        return new BitPacker(() -> declare(false, true).index);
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

    void checkOpen() {
        if (sealed) {
            throw new IllegalStateException("an extension declares what it needs while it is constructed");
        }
    }

    @Override
    public StateField field(String name, int bits) {
        checkOpen();
        return new SideField(recordBits.place(name, bits));
    }

    @Override
    public StateField lastingField(String name, int bits) {
        checkOpen();
        return new SideField(lastingBits.place(name, bits));
    }

    @Override
    public StateTable table(String name, int maxRows) {
        return new SideTable(name, maxRows, new SideSeries(declare(true, false)), this);
    }

    void makeLasting(SideTable table, int word) {
        lasting.set(word);
        lastingTables.add(table);
    }

    @Override
    public Warning warning(String name) {
        return settings.warnings().named(name);
    }

    @Deprecated
    @Override
    public Word word() {
        return declare(false, false);
    }

    @Deprecated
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
        readsUdpPayload(octets);
        payloadOctets = Math.max(payloadOctets, octets);
    }

    @Override
    public void readsUdpPayload(int octets) {
        checkOpen();
        if (octets < 0 || octets > MAX_PAYLOAD) {
            throw new IllegalArgumentException("a payload has 0 to " + MAX_PAYLOAD + " octets, not " + octets);
        }
        udpPayloadOctets = Math.max(udpPayloadOctets, octets);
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
    public void matchesTranslations() {
        matchesCopies();
        matchesTranslations = true;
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
    public Progress progress() {
        return settings.progress();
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

    @Override
    public @Nullable String interfaceName(int interfaceIndex) {
        return settings.interfaces().get(interfaceIndex);
    }
}
