package io.weir.cli.extension;

import io.weir.api.ElementRegistry;
import io.weir.api.InformationElement;
import io.weir.api.internal.Quantities;
import io.weir.cli.call.Call;
import io.weir.cli.call.Option;
import io.weir.metering.FlowMeter;
import io.weir.metering.PacketHash;
import io.weir.metering.extension.App;
import io.weir.metering.extension.Delay;
import io.weir.metering.extension.Egress;
import io.weir.metering.extension.Selectors;
import io.weir.metering.extension.Tcp;
import io.weir.metering.extension.Tunnels;
import io.weir.metering.extension.Volume;
import java.util.ArrayList;
import java.util.List;

/** The options that choose extensions, and their settings. */
public final class ExtensionOptions {
    /** Its choices are in the order of their fields in a record. */
    public static final Option WITH = Option.of(
                    "--with", "NAME,...", "Extensions: egress, delay, volume, selectors, tcp, tunnels, app.")
            .offering("egress", "delay", "volume", "selectors", "tcp", "tunnels", "app")
            .repeatable();

    public static final Option ENTERPRISE =
            Option.of("--enterprise", "PEN", "The enterprise number of Weir's own elements. Default: 32473.");

    private static final Option DIGEST =
            Option.of("--digest", "SETTINGS", "For delay: any of init=N,offset=N,size=N,checksum=zero|keep.");
    private static final Option VOLUME_INTERVAL =
            Option.of("--volume-interval", "TIME", "For volume: the length of an interval. Default: 100ms.");
    private static final Option VXLAN_PORT = Option.of(
                    "--vxlan-port", "PORT", "For tunnels: a UDP port of VXLAN besides 4789, 4790 and 8472. Repeatable.")
            .repeatable();
    private static final Option APP_MESSAGES =
            Option.of("--app-messages", "N", "For app: the most messages in a record's list. Default: 256.");
    public static final List<Option> OPTIONS = List.of(WITH, DIGEST, VOLUME_INTERVAL, VXLAN_PORT, APP_MESSAGES);

    private final Call call;
    private final List<String> chosen = new ArrayList<>();

    public ExtensionOptions(Call call) {
        this.call = call;
        call.apply(WITH, names -> {
            for (String name : names.split(",", -1)) {
                chosen.add(Call.oneOf(name.strip(), WITH.choices()));
            }
        });
        needs(DIGEST, "delay");
        needs(VOLUME_INTERVAL, "volume");
        needs(VXLAN_PORT, "tunnels");
        needs(APP_MESSAGES, "app");
    }

    public static long enterprise(Call call) {
        return call.number(ENTERPRISE, 1, 0xffff_ffffL, InformationElement.EXAMPLE_ENTERPRISE);
    }

    /** Adds the enterprise elements that the extensions export. */
    public static ElementRegistry withElements(ElementRegistry elements, Call call) {
        long enterprise = enterprise(call);
        return elements.with(Tcp.elements(enterprise)).with(App.elements(enterprise));
    }

    public void addTo(FlowMeter.Builder meter) {
        for (String name : WITH.choices()) {
            if (chosen.contains(name)) {
                add(name, meter);
            }
        }
    }

    private void add(String name, FlowMeter.Builder meter) {
        switch (name) {
            case "egress" -> meter.with(Egress::new);
            case "delay" ->
                meter.with(call.parse(DIGEST, text -> Delay.using(PacketHash.DIGEST.with(text)), Delay::new));
            case "volume" ->
                meter.with(call.parse(
                        VOLUME_INTERVAL,
                        text -> Volume.every(Quantities.duration(VOLUME_INTERVAL.key(), text)),
                        Volume::new));
            case "selectors" -> meter.with(Selectors::new);
            case "tcp" -> meter.with(Tcp::new);
            case "tunnels" ->
                meter.with(Tunnels.withVxlanPorts(
                        call.parseAll(VXLAN_PORT, text -> unsigned16(VXLAN_PORT, text)).stream()
                                .mapToInt(Integer::intValue)
                                .toArray()));
            default ->
                meter.with(
                        call.parse(APP_MESSAGES, text -> App.listingAtMost(unsigned16(APP_MESSAGES, text)), App::new));
        }
    }

    private void needs(Option setting, String extension) {
        if (call.has(setting) && !chosen.contains(extension) && !call.isFromFile(setting)) {
            throw call.wrong(setting, "it is a setting of " + extension + "; add --with " + extension);
        }
    }

    private static int unsigned16(Option option, String text) {
        return (int) Quantities.number(option.key(), text, 1, 65_535);
    }
}
