package io.weir.metering;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An extension that is written for one direction. For a biflow it is asked about each, forward first, and the elements
 * of the reverse direction are replaced by their {@linkplain #reverseOf twins}.
 *
 * <p>A basicList, subTemplateList or subTemplateMultiList has no twin, and only its place says which direction it
 * describes. So if one direction has such a list and the other has no fields, that is written with the same ones.
 */
public abstract class DirectionalExtension implements FlowExtension {
    /** The bit of an ID that marks an enterprise element's twin (RFC 5103 section 6.2). */
    private static final int REVERSE_BIT = 0x4000;

    private static final int MAX_SHAPES = 1024;

    private final List<Shape> shapes = new ArrayList<>();

    protected DirectionalExtension() {}

    /** One direction's fields, with forward elements, or null for none. Return one of a few that were built before. */
    protected abstract @Nullable Template directionFields(Flow direction);

    /** Writes the values of one direction, which may have no packets. */
    protected abstract void writeDirection(Flow direction, RecordWriter out);

    /** Fields of the whole flow, which follow those of the directions. There are none by default. */
    protected @Nullable Template sharedFields(Flow flow) {
        return null;
    }

    /** Writes the values of the {@link #sharedFields}. */
    protected void writeShared(Flow flow, RecordWriter out) {}

    /** The element that the reverse direction has in this one's place. By default it is {@link #twinOf}. */
    protected InformationElement reverseOf(InformationElement element) {
        return twinOf(element);
    }

    /**
     * The twin that RFC 5103 gives an element: IANA's under enterprise 29305, and any other with bit 0x4000 set in its ID
     * and {@code reverse} before its name. The three kinds of list stand for themselves.
     */
    public static InformationElement twinOf(InformationElement element) {
        if (element.enterprise() == 0) {
            return isPlainList(element) ? element : element.reverse();
        } else if ((element.id() & REVERSE_BIT) != 0 || element.enterprise() == InformationElement.REVERSE_ENTERPRISE) {
            throw new IllegalArgumentException(element.name() + " has the number of a reverse element already");
        }
        String name = "reverse" + Character.toUpperCase(element.name().charAt(0))
                + element.name().substring(1);
        InformationElement.Builder twin = InformationElement.builder(
                        element.enterprise(), element.id() | REVERSE_BIT, name, element.type())
                .semantics(element.semantics())
                .units(element.units())
                .description(element.description());
        if (element.rangeBegin() != 0 || element.rangeEnd() != 0) {
            twin.range(element.rangeBegin(), element.rangeEnd());
        }
        return (element.hasTypeRecord() ? twin : twin.withoutTypeRecord()).build();
    }

    private static boolean isPlainList(InformationElement element) {
        return element.equals(Iana.BASIC_LIST)
                || element.equals(Iana.SUB_TEMPLATE_LIST)
                || element.equals(Iana.SUB_TEMPLATE_MULTI_LIST);
    }

    @Override
    public final @Nullable Template fields(Flow flow) {
        return shapeOf(flow).joined;
    }

    @Override
    public final void write(Flow flow, RecordWriter out) {
        Shape shape = shapeOf(flow);
        Flow reverse = flow.reverse();
        if (shape.writesForward) {
            writeDirection(flow, out);
        }
        if (shape.writesReverse && reverse != null) {
            writeDirection(reverse, out);
        }
        if (shape.shared != null) {
            writeShared(flow, out);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Templates are built once.
    private Shape shapeOf(Flow flow) {
        Flow other = flow.reverse();
        Template forward = directionFields(flow);
        Template reverse = other == null ? null : directionFields(other);
        Template shared = sharedFields(flow);
        for (int i = 0; i < shapes.size(); i++) {
            Shape shape = shapes.get(i);
            if (shape.forward == forward && shape.reverse == reverse && shape.shared == shared) {
                return shape;
            }
        }
        if (shapes.size() == MAX_SHAPES) {
            throw new IllegalStateException(getClass().getName() + " has named over " + MAX_SHAPES
                    + " combinations of templates. Build each once, and not for each flow.");
        }
        Shape shape = new Shape(forward, reverse, shared, other != null);
        shapes.add(shape);
        return shape;
    }

    /** The templates that were named for a flow, and what comes of them. */
    private final class Shape {
        final @Nullable Template forward;
        final @Nullable Template reverse;
        final @Nullable Template shared;
        final @Nullable Template joined;
        final boolean writesForward;
        final boolean writesReverse;

        Shape(@Nullable Template forward, @Nullable Template reverse, @Nullable Template shared, boolean biflow) {
            this.forward = forward;
            this.reverse = reverse;
            this.shared = shared;
            List<FieldSpecifier> first = fieldsOf(forward, reverse);
            List<FieldSpecifier> second = biflow ? fieldsOf(reverse, forward) : List.of();
            writesForward = !first.isEmpty();
            writesReverse = !second.isEmpty();
            Template.Builder all = Template.builder();
            first.forEach(all::field);
            second.forEach(field -> all.field(reversed(field)));
            if (shared != null) {
                shared.fields().forEach(all::field);
            }
            joined = writesForward || writesReverse || shared != null ? all.build() : null;
        }
    }

    private static List<FieldSpecifier> fieldsOf(@Nullable Template own, @Nullable Template other) {
        if (own != null) {
            return own.fields();
        }
        return other != null && other.fields().stream().anyMatch(field -> isPlainList(field.element()))
                ? other.fields()
                : List.of();
    }

    private FieldSpecifier reversed(FieldSpecifier field) {
        InformationElement twin = reverseOf(field.element());
        if (twin.equals(field.element())) {
            return field;
        }
        FieldSpecifier reversed = twin.withLength(field.length());
        return field.isSplittable() ? reversed.splittable() : reversed;
    }
}
