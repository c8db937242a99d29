package io.weir.api;

import io.weir.api.internal.RecordComponents;
import java.util.List;
import java.util.Objects;

/**
 * A template made from a Java record, whose components are named for their elements. Immutable.
 *
 * <pre>{@code
 * record PortLoad(int ingressInterface, long octetDeltaCount, Instant observationTimeMilliseconds) {}
 *
 * static final RecordMapping<PortLoad> LOAD = RecordMapping.of(PortLoad.class);
 *
 * LOAD.write(out, new PortLoad(3, 1500, Instant.now()));
 * }</pre>
 *
 * <table>
 *   <caption>The types of components</caption>
 *   <tr><th>Component<th>Element
 *   <tr><td>{@code long}, {@code int}, {@code short}, {@code byte}<td>An integer; also a MAC address from a {@code long}, and an IPv4 address from an {@code int}
 *   <tr><td>{@code double}, {@code float}, {@code boolean}, {@code String}<td>The same kind
 *   <tr><td>{@code Instant}, {@code InetAddress}<td>Any time; an address of the same version
 *   <tr><td>{@code byte[]}<td>An octet array, an address or an unsigned256
 *   <tr><td>A {@code List} or {@code Set} of these<td>A basicList of the named element: {@code ordered} for a list, {@code allOf} for a set
 *   <tr><td>A {@code List} or {@code Set} of records<td>A subTemplateList. The component may have any name
 * </table>
 *
 * <p>An unsigned element refuses a negative value, so a port needs an {@code int}. Only a {@code long} for an unsigned64
 * stands for its 64 bits, which makes -1 the largest value.
 *
 * <p>In a module, the record must be public in an exported package, or its package be open to {@code io.weir.api}.
 *
 * @param <R> the record class
 */
public final class RecordMapping<R extends Record> {
    private final RecordComponents components;

    private RecordMapping(RecordComponents components) {
        this.components = components;
    }

    /**
     * Maps a record class. Do it once, as each mapping has a template of its own.
     *
     * @param own the elements that it names and IANA does not have
     * @throws IllegalArgumentException if a component names no element, or its type does not suit it
     */
    public static <R extends Record> RecordMapping<R> of(Class<R> type, InformationElement... own) {
        return new RecordMapping<>(new RecordComponents(type, List.of(own), List.of()));
    }

    /** The template, with a field for each component in their order. */
    public Template template() {
        return components.template();
    }

    /**
     * Writes and commits one record. A value that is null or does not fit throws, and leaves no trace.
     *
     * @return what {@link RecordWriter#commit} does
     */
    public boolean write(RecordWriter out, R value) {
        Objects.requireNonNull(value, "value");
        out.begin(template());
        try {
            components.write(out, value);
        } catch (RuntimeException | Error e) {
            out.abort();
            throw e;
        }
        return out.commit();
    }
}
