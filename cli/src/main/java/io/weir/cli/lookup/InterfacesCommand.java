package io.weir.cli.lookup;

import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Syntax;
import io.weir.cli.print.TextTable;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.metering.source.Interfaces;
import java.io.IOException;
import java.net.NetworkInterface;
import java.util.stream.Collectors;

/** {@code weir interfaces}. */
public final class InterfacesCommand implements Command {
    @Override
    public Syntax syntax() {
        return new Syntax("interfaces", "List the network interfaces, with the numbers that records give them.")
                .example("weir interfaces", "Find a name for weir probe -i.");
    }

    @Override
    public void run(Call call) throws IOException {
        TextTable table = new TextTable("INDEX", "NAME", "STATE", "ADDRESSES");
        for (Interfaces.Description each : Interfaces.list()) {
            table.add(each.index(), each.name(), each.up() ? "up" : "down", addresses(each.name()));
        }
        table.print(call.out());
    }

    private static String addresses(String name) throws IOException {
        NetworkInterface known = NetworkInterface.getByName(name);
        return known == null
                ? ""
                : known.inetAddresses()
                        .map(address -> text(address.getAddress()))
                        .sorted()
                        .collect(Collectors.joining(" "));
    }

    private static String text(byte[] address) {
        TextBuffer text = new TextBuffer();
        return (address.length == Integer.BYTES ? text.ipv4(address, 0) : text.ipv6(address, 0)).toString();
    }
}
