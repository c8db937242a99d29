package io.weir.cli.lookup;

import io.weir.api.ElementRegistry;
import io.weir.api.InformationElement;
import io.weir.api.internal.Suggestions;
import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.cli.print.TextTable;
import io.weir.cli.read.IpfixInput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** {@code weir elements}. */
public final class ElementsCommand implements Command {
    private static final Option XML =
            Option.flag("--xml", "Print them in the form of IANA's registry, which ipfixDump and --elements read.");

    @Override
    public Syntax syntax() {
        return new Syntax("elements", "Look up information elements by name or number.")
                .operands("WORD", 0, Syntax.MANY, "A name, part of a name, an ID or PEN/ID. Without one, all.")
                .options(IpfixInput.ELEMENTS, ExtensionOptions.ENTERPRISE, XML)
                .example("weir elements mpls", "List the elements with mpls in their name.")
                .example("weir elements 291 29305/1", "Find out what these numbers stand for.");
    }

    @Override
    public void run(Call call) throws IOException {

        ElementRegistry registry = ExtensionOptions.withElements(ElementRegistry.iana(), call);
        for (Path file : call.parseAll(IpfixInput.ELEMENTS, call::reads)) {
            registry = registry.with(file);
        }
        List<InformationElement> found = new ArrayList<>(call.operands().isEmpty() ? registry.elements() : List.of());
        for (String word : call.operands()) {
            found.addAll(find(registry, word));
        }
        if (call.flag(XML)) {
            printXml(found, call);
            return;
        }
        TextTable table = new TextTable("ID", "NAME", "TYPE", "SEMANTICS", "UNITS");
        for (InformationElement element : found) {
            String id = (element.enterprise() == 0 ? "" : element.enterprise() + "/") + element.id();
            table.add(id, element.name(), element.type(), element.semantics(), element.units());
        }
        table.print(call.out());
    }

    /** The namespaces are those in which libfixbuf looks. */
    private static void printXml(List<InformationElement> elements, Call call) throws IOException {
        StringBuilder xml = new StringBuilder("""
                <?xml version="1.0" encoding="UTF-8"?>
                <registry xmlns="http://www.iana.org/assignments" xmlns:cert="http://www.cert.org/ipfix">
                """);
        for (InformationElement element : elements) {
            String name =
                    element.name().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
            xml.append("  <record><name>" + name + "</name>")
                    .append("<dataType>" + element.type() + "</dataType>")
                    .append("<dataTypeSemantics>" + element.semantics() + "</dataTypeSemantics>")
                    .append("<units>" + element.units() + "</units>")
                    .append("<cert:enterpriseId>" + element.enterprise() + "</cert:enterpriseId>")
                    .append("<elementId>" + element.id() + "</elementId></record>\n");
        }
        call.out().write(xml.append("</registry>\n").toString().getBytes(StandardCharsets.UTF_8));
    }

    private static List<InformationElement> find(ElementRegistry registry, String word) throws IOException {
        boolean number = word.matches("([0-9]{1,10}/)?[0-9]{1,5}");
        InformationElement exact = number ? byNumber(registry, word) : registry.find(word);
        if (exact != null) {
            return List.of(exact);
        }
        if (number) {
            throw new IOException("no element has the number " + word + "; 'weir elements' lists all that are known");
        }
        List<InformationElement> found = registry.elements().stream()
                .filter(element -> element.name().toLowerCase(Locale.ROOT).contains(word.toLowerCase(Locale.ROOT)))
                .toList();
        if (found.isEmpty()) {
            List<String> names =
                    registry.elements().stream().map(InformationElement::name).toList();
            throw new IOException("no element is named like '" + word + "'; " + Suggestions.hint(word, names));
        }
        return found;
    }

    private static @Nullable InformationElement byNumber(ElementRegistry registry, String word) {
        int slash = word.indexOf('/');
        int id = Integer.parseInt(word.substring(slash + 1));
        return id > Short.MAX_VALUE
                ? null
                : registry.find(slash < 0 ? 0 : Long.parseLong(word.substring(0, slash)), id);
    }
}
