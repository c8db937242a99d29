package io.weir.metering.internal.extension.media;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.PacketKind;
import io.weir.metering.Selector;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds RTP and MPEG transport streams in UDP, and says whether they arrived whole.
 *
 * <p>A direction has up to three lists: of RTP streams with a jitter, of those without, and of PIDs. Only its place
 * says which direction a list describes, so both directions of a biflow have the same lists.
 */
final class MediaExtension extends DirectionalExtension {
    // The parts of a direction's fields.
    private static final int TIMED = 1;
    private static final int UNTIMED = 2;
    private static final int PIDS = 4;
    private static final int LOSS_RATE = 8;
    private static final int DELAY_FACTOR = 16;

    private static final int UDP = 17;
    private static final int PROPERTY_MATCH = 5;

    private final Template[] templates = new Template[2 * DELAY_FACTOR];
    private final Datagram datagram = new Datagram();
    private final MediaGaps gaps;
    private final RtpStreams rtp;
    private final TransportStreams transport;
    private final boolean sampled;

    MediaExtension(ExtensionSetup setup, ClockRates rates) {
        setup.readsPayload(ExtensionSetup.MAX_PAYLOAD);
        gaps = new MediaGaps(setup);
        rtp = new RtpStreams(setup, rates);
        transport = new TransportStreams(setup, gaps);
        Arrays.setAll(templates, parts -> templateOf(parts, setup.enterprise()));
        sampled = !setup.selectors().stream().allMatch(MediaExtension::keepsStreamsWhole);
        if (sampled) {
            setup.warning("media sampled")
                    .give("media has no figures, as the packets that a selector leaves out would count as lost."
                            + " Choose streams with --filter, or match their addresses and ports");
        }
    }

    private static boolean keepsStreamsWhole(Selector selector) {
        DataRecord description = selector.description();
        if (description.unsigned(description.indexOf(Iana.SELECTOR_ALGORITHM)) == PROPERTY_MATCH) {
            return description.indexOf(Iana.IP_TOTAL_LENGTH) < 0;
        }
        int skipped = description.indexOf(Iana.SAMPLING_PACKET_SPACE);
        return skipped >= 0 && description.unsigned(skipped) == 0;
    }

    private static Template templateOf(int parts, long own) {
        Template.Builder fields = Template.builder();
        for (int lists = Integer.bitCount(parts & (TIMED | UNTIMED | PIDS)); lists > 0; lists--) {
            fields.field(Iana.SUB_TEMPLATE_LIST.specifier().splittable());
        }
        if ((parts & LOSS_RATE) != 0) {
            fields.field(MediaElement.LOSS_RATE.under(own));
        }
        if ((parts & DELAY_FACTOR) != 0) {
            fields.field(MediaElement.DELAY_FACTOR.under(own)).field(MediaElement.MEDIA_RATE.under(own));
        }
        return fields.field(MediaElement.UNLISTED.under(own)).build();
    }

    @Override
    public Set<PacketKind> sees() {
        return sampled ? Set.of() : Set.of(PacketKind.UDP);
    }

    @Override
    public void update(Flow flow, Packet packet) {
        if (packet.isLaterFragment()) {
            return;
        }
        datagram.wrap(packet);
        if (datagram.readRtp()) {
            int step = rtp.see(flow, datagram);
            if (step == RtpStreams.NO_ROOM) {
                gaps.leaveOut(flow, 1, rtp.hasFoundAny(flow));
            } else {
                datagram.stripRtp();
                transport.see(flow, datagram, datagram.ssrc, step);
            }
        } else if (datagram.isUnreadable()) {
            gaps.cutHeader();
        } else {
            transport.see(flow, datagram, TransportStreams.IN_UDP, 1);
        }
    }

    private int listsOf(Flow flow) {
        return (rtp.lists(flow, true) ? TIMED : 0)
                | (rtp.lists(flow, false) ? UNTIMED : 0)
                | (transport.areListed(flow) ? PIDS : 0);
    }

    private int listsOfBoth(Flow direction) {
        Flow forward = direction.forward();
        Flow reverse = forward.reverse();
        return listsOf(forward) | (reverse == null ? 0 : listsOf(reverse));
    }

    @Override
    protected @Nullable Template directionFields(Flow flow) {
        int parts = flow.protocol() == UDP ? listsOfBoth(flow) : 0;
        if (parts == 0) {
            return null;
        }
        if (transport.areListed(flow)) {
            parts |= LOSS_RATE | (transport.hasDelayFactor(flow) ? DELAY_FACTOR : 0);
        }
        return templates[parts];
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        int lists = listsOfBoth(flow);
        if ((lists & TIMED) != 0) {
            rtp.write(flow, true, out);
        }
        if ((lists & UNTIMED) != 0) {
            rtp.write(flow, false, out);
        }
        if ((lists & PIDS) != 0) {
            transport.write(flow, out);
        }
        out.unsigned(gaps.unlisted(flow));
    }
}
