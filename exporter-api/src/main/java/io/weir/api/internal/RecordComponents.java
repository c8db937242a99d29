package io.weir.api.internal;

import io.weir.api.DataType;
import io.weir.api.ElementRegistry;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The template of a Java record class, and how to write each of its components. Primitives are not boxed. */
public final class RecordComponents {
    private interface ComponentWriter {
        void write(RecordWriter out, Object owner) throws Throwable;
    }

    private interface IntegerWriter {
        void write(RecordWriter out, long value);
    }

    private final List<InformationElement> own;
    private final List<Class<?>> enclosing;
    private final ComponentWriter[] writers;
    private final Template template;

    /** @param outer the record classes whose lists hold this one */
    public RecordComponents(Class<?> type, List<InformationElement> own, List<Class<?>> outer) {
        if (!type.isRecord() || outer.contains(type)) {
            throw new IllegalArgumentException(
                    type.getName() + (type.isRecord() ? " holds itself" : " is no record class"));
        }
        this.own = own;
        enclosing = new ArrayList<>(outer);
        enclosing.add(type);
        RecordComponent[] components = type.getRecordComponents();
        writers = new ComponentWriter[components.length];
        Template.Builder fields = Template.builder().name(type.getSimpleName());
        for (int i = 0; i < writers.length; i++) {
            try {
                writers[i] = map(components[i], fields);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        type.getSimpleName() + "." + components[i].getName() + ": " + e.getMessage(), e);
            }
        }
        template = fields.build();
    }

    public Template template() {
        return template;
    }

    public void write(RecordWriter out, Object record) {
        try {
            for (ComponentWriter writer : writers) {
                writer.write(out, record);
            }
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException("an accessor of " + template + " threw a checked exception", e);
        }
    }

    private ComponentWriter map(RecordComponent component, Template.Builder fields) {
        Class<?> type = component.getType();
        if (type == List.class || type == Set.class) {
            return mapList(component, fields);
        }
        InformationElement element = element(component.getName());
        fields.field(element);
        BiConsumer<RecordWriter, Object> values =
                writerOf(MethodType.methodType(type).wrap().returnType(), element);
        if (type == double.class || type == float.class) {
            MethodHandle getter = getter(component, double.class);
            return (out, owner) -> out.floating((double) getter.invokeExact(owner));
        } else if (type.isPrimitive() && type != boolean.class) {
            MethodHandle getter = getter(component, long.class);
            IntegerWriter integers = integerWriter(element, type == long.class);
            return (out, owner) -> integers.write(out, (long) getter.invokeExact(owner));
        }
        MethodHandle getter = getter(component, Object.class);
        return (out, owner) -> values.accept(out, present((Object) getter.invokeExact(owner), component));
    }

    private ComponentWriter mapList(RecordComponent component, Template.Builder fields) {
        if (!(component.getGenericType() instanceof ParameterizedType generic
                && generic.getActualTypeArguments()[0] instanceof Class<?> itemType)) {
            throw new IllegalArgumentException("say what it holds, as in List<Integer>");
        }
        ListSemantic semantic = component.getType() == Set.class ? ListSemantic.ALL_OF : ListSemantic.ORDERED;
        Consumer<RecordWriter> begin;
        BiConsumer<RecordWriter, Object> items;
        if (itemType.isRecord()) {
            RecordComponents nested = new RecordComponents(itemType, own, enclosing);
            fields.field(Iana.SUB_TEMPLATE_LIST);
            begin = out -> out.beginSubTemplateList(semantic, nested.template);
            items = nested::write;
        } else {
            InformationElement element = element(component.getName());
            fields.field(Iana.BASIC_LIST);
            begin = out -> out.beginBasicList(semantic, element);
            items = writerOf(itemType, element);
        }
        MethodHandle getter = getter(component, Object.class);
        return (out, owner) -> {
            begin.accept(out);
            for (Object item : (Collection<?>) present((Object) getter.invokeExact(owner), component)) {
                items.accept(out, present(item, component));
            }
            out.endList();
        };
    }

    private InformationElement element(String name) {
        for (InformationElement element : own) {
            if (element.name().equals(name)) {
                return element;
            }
        }
        InformationElement element = ElementRegistry.iana().find(name);
        if (element == null) {
            List<String> names = ElementRegistry.iana().with(own).elements().stream()
                    .map(InformationElement::name)
                    .toList();
            String nearest = Suggestions.nearest(name, names);
            throw new IllegalArgumentException(
                    "no element has this name; " + (nearest == null ? "" : "did you mean '" + nearest + "'? Or ")
                            + "pass your own to RecordMapping.of");
        }
        return element;
    }

    private static BiConsumer<RecordWriter, Object> writerOf(Class<?> type, InformationElement element) {
        DataType wire = element.type();
        boolean isAddress = wire == DataType.IPV4_ADDRESS || wire == DataType.IPV6_ADDRESS;
        if ((List.of(Long.class, Integer.class, Short.class, Byte.class).contains(type)
                        && (wire.isUnsigned() || wire.isSigned()))
                || (type == Long.class && wire == DataType.MAC_ADDRESS)
                || (type == Integer.class && wire == DataType.IPV4_ADDRESS)) {
            IntegerWriter integers = integerWriter(element, type == Long.class);
            return (out, value) -> integers.write(out, ((Number) value).longValue());
        } else if ((type == Double.class || type == Float.class)
                && (wire == DataType.FLOAT32 || wire == DataType.FLOAT64)) {
            return (out, value) -> out.floating(((Number) value).doubleValue());
        } else if (type == Boolean.class && wire == DataType.BOOLEAN) {
            return (out, value) -> out.bool((Boolean) value);
        } else if (type == String.class && wire == DataType.STRING) {
            return (out, value) -> out.string((String) value);
        } else if (type == Instant.class && wire.toString().startsWith("dateTime")) {
            return (out, value) -> out.epochNanos(EpochTimes.nanosOf((Instant) value));
        } else if (InetAddress.class.isAssignableFrom(type) && isAddress) {
            return (out, value) -> out.address((InetAddress) value);
        } else if (type == byte[].class
                && (isAddress
                        || List.of(DataType.OCTET_ARRAY, DataType.MAC_ADDRESS, DataType.UNSIGNED256)
                                .contains(wire))) {
            return (out, value) -> out.octets((byte[]) value);
        }
        throw new IllegalArgumentException(
                "the element is of type " + wire + ", which cannot be written from " + type.getSimpleName());
    }

    private static IntegerWriter integerWriter(InformationElement element, boolean fromLong) {
        DataType wire = element.type();
        if (wire == DataType.MAC_ADDRESS) {
            return RecordWriter::macAddress;
        } else if (wire == DataType.IPV4_ADDRESS) {
            return (out, value) -> out.ipv4((int) value);
        } else if (wire.isSigned()) {
            return RecordWriter::signed;
        } else if (fromLong) {
            return RecordWriter::unsigned;
        }
        // Widened to a long, a negative value would pass for an unsigned64 near 2^64.
        return (out, value) -> {
            if (value < 0) {
                throw new IllegalArgumentException(
                        element.name() + " is unsigned, but was " + value + "; if it has overflowed, use a wider type");
            }
            out.unsigned(value);
        };
    }

    private static MethodHandle getter(RecordComponent component, Class<?> as) {
        Method accessor = component.getAccessor();
        accessor.trySetAccessible();
        try {
            return MethodHandles.publicLookup().unreflect(accessor).asType(MethodType.methodType(as, Object.class));
        } catch (IllegalAccessException e) {
            throw new IllegalArgumentException(
                    "Weir may not read it; add to module-info.java: opens "
                            + component.getDeclaringRecord().getPackageName() + " to io.weir.api;",
                    e);
        }
    }

    private Object present(@Nullable Object value, RecordComponent component) {
        if (value == null) {
            throw new IllegalArgumentException(
                    template + "." + component.getName() + " is or holds null, which IPFIX cannot say");
        }
        return value;
    }
}
