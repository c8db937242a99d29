package io.weir.collector.internal.origin;

import io.weir.api.Exporter;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives each exporter an outgoing observation domain of its own, so that its sampling rate, boot time and names hold
 * for its records alone. A session continues the domain of one that has ended if it has the same address and domain
 * ID, and describes itself alike: a new connection, the next rotated file, the next Kafka record.
 */
public final class Origins {
    /** High, so that it seldom takes the ID that an exporter's template would like to keep. */
    static final int ANNOUNCEMENT_ID = 65_000;

    /** Far from the IDs that exporters choose, and within 31 bits for collectors that read it as signed. */
    private static final long FIRST_FREE_ID = 1_000_000_001;

    private static final int MAX_DOMAINS = 8192;
    private static final int MAX_REMEMBERED_FACTS = 1 << 16;

    final Exporter exporter;
    final Set<Origin> undecided = new LinkedHashSet<>();

    private final Consumer<String> onLimit;
    private final Map<Long, OutgoingDomain> byId = new LinkedHashMap<>();
    private final Set<OutgoingDomain> vacantOldestFirst = new LinkedHashSet<>();
    private final Map<Sender, Deque<OutgoingDomain>> vacantBySender = new HashMap<>();
    private long nextFreeId = FIRST_FREE_ID;
    private int rememberedFacts;

    /** An exporter as far as its transport tells. A file and Kafka tell no address. */
    record Sender(@Nullable InetAddress address, long domainId) {
        // The methods that a record is given take 20 ms to link.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Sender that && domainId == that.domainId && Objects.equals(address, that.address);
        }

        @Override
        public int hashCode() {
            return Objects.hashCode(address) * 31 + Long.hashCode(domainId);
        }
    }

    /** @param onLimit hears when a live exporter loses its domain */
    public Origins(Exporter exporter, Consumer<String> onLimit) {
        this.exporter = exporter;
        this.onLimit = onLimit;
    }

    public Origin begin(@Nullable InetAddress address, long domainId) {
        return new Origin(this, new Sender(address, domainId));
    }

    /** Lets out the options that wait for a first flow. */
    public void flush() {
        if (!undecided.isEmpty()) {
            List.copyOf(undecided).forEach(Origin::settle);
        }
    }

    boolean mayReturn(Sender sender) {
        return vacantBySender.containsKey(sender);
    }

    OutgoingDomain assign(Origin user, Sender sender, Portrait portrait) {
        OutgoingDomain domain = earlier(sender, portrait);
        if (domain != null) {
            occupy(domain);
            domain.portrait.addAll(portrait);
            domain.user = user;
            return domain;
        }
        domain = new OutgoingDomain(freeId(sender.domainId()), sender, portrait, exporter);
        byId.put(domain.id, domain);
        domain.user = user;
        domain.announce();
        return domain;
    }

    private @Nullable OutgoingDomain earlier(Sender sender, Portrait portrait) {
        Deque<OutgoingDomain> candidates = vacantBySender.get(sender);
        if (candidates != null) {
            for (OutgoingDomain domain : candidates) {
                if (domain.portrait.isContinuedBy(portrait)) {
                    return domain;
                }
            }
        }
        return null;
    }

    private long freeId(long wanted) {
        if (byId.size() == MAX_DOMAINS) {
            // The encoder keeps each domain that it has seen, so IDs are used again.
            return retireOldest();
        }
        long id = wanted;
        while (byId.containsKey(id)) {
            id = nextFreeId++;
        }
        return id;
    }

    private long retireOldest() {
        OutgoingDomain oldest = (vacantOldestFirst.isEmpty() ? byId.values() : vacantOldestFirst)
                .iterator()
                .next();
        Origin user = oldest.user;
        if (user == null) {
            occupy(oldest);
        } else {
            user.evict();
            onLimit.accept("domain " + oldest.id + " goes to another exporter and its options are forgotten, as "
                    + MAX_DOMAINS + " are forwarded at once; spread the exporters over several collectors");
        }
        byId.remove(oldest.id);
        oldest.retire();
        return oldest.id;
    }

    void vacate(OutgoingDomain domain) {
        domain.user = null;
        if (rememberedFacts + domain.portrait.size() > MAX_REMEMBERED_FACTS) {
            domain.portrait.blur();
        }
        rememberedFacts += domain.portrait.size();
        vacantOldestFirst.add(domain);
        vacantBySender
                .computeIfAbsent(domain.sender, sender -> new ArrayDeque<>())
                .addFirst(domain);
    }

    private void occupy(OutgoingDomain domain) {
        rememberedFacts -= domain.portrait.size();
        vacantOldestFirst.remove(domain);
        vacantBySender.computeIfPresent(domain.sender, (sender, domains) -> {
            domains.remove(domain);
            return domains.isEmpty() ? null : domains;
        });
    }
}
