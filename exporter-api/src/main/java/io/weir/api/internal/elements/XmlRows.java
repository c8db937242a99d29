package io.weir.api.internal.elements;

import io.weir.api.internal.elements.RegistryRow.Column;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The {@code record} elements of an XML registry, at any depth and in any namespace. */
final class XmlRows {
    private XmlRows() {}

    static List<RegistryRow> parse(String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        // A file of elements has no business naming other files.
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        if (text.contains("<!DOCTYPE")) {
            throw new IllegalArgumentException("a file of elements has no DOCTYPE. Remove it");
        }
        List<RegistryRow> rows = new ArrayList<>();
        try {
            XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT && tag(xml).equals("record")) {
                    RegistryRow row = readRecord(xml);
                    if (row.definesAnElement()) {
                        rows.add(row);
                    }
                }
            }
        } catch (XMLStreamException e) {
            String message = String.valueOf(e.getMessage());
            String where =
                    e.getLocation() == null ? "" : "line " + e.getLocation().getLineNumber() + ": ";
            String cause = message.substring(message.lastIndexOf('\n') + 1).replace("Message: ", "");
            throw new IllegalArgumentException(where + "this is not well-formed XML: " + cause, e);
        }
        return rows;
    }

    private static RegistryRow readRecord(XMLStreamReader xml) throws XMLStreamException {
        RegistryRow row = new RegistryRow(xml.getLocation().getLineNumber());
        while (xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()) {
                row.put(Column.named(tag(xml)), readText(xml));
            }
        }
        return row;
    }

    /** All text up to the end of the current element. A reference is an empty element with its target as data. */
    private static String readText(XMLStreamReader xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        for (int depth = 1; depth > 0; ) {
            switch (xml.next()) {
                case XMLStreamConstants.START_ELEMENT -> {
                    String target = xml.getAttributeValue(null, "data");
                    text.append(target == null ? " " : target);
                    depth++;
                }
                case XMLStreamConstants.END_ELEMENT -> depth--;
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
                default -> {}
            }
        }
        return text.toString();
    }

    private static String tag(XMLStreamReader xml) {
        return xml.getLocalName().substring(xml.getLocalName().indexOf(':') + 1);
    }
}
