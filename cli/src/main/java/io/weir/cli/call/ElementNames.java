package io.weir.cli.call;

import io.weir.api.ElementRegistry;
import io.weir.api.InformationElement;
import io.weir.api.internal.query.QueryMistake;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The elements that a call's columns and expressions may name. Nothing is loaded until it is needed. */
public final class ElementNames {
    private final Supplier<ElementRegistry> known;
    private final Supplier<List<InformationElement>> inInput;
    private @Nullable ElementRegistry elements;

    /** {@code inInput} looks for the elements that the input describes, which is done only for an unknown name. */
    public ElementNames(Supplier<ElementRegistry> known, Supplier<List<InformationElement>> inInput) {
        this.known = known;
        this.inInput = inInput;
    }

    public ElementRegistry elements() {
        if (elements == null) {
            elements = known.get();
        }
        return elements;
    }

    /** Parses an option that was given. */
    public <T> T parse(Call call, Option option, BiFunction<String, ElementRegistry, T> parser) {
        return call.parseAll(option, text -> parse(text, parser)).get(0);
    }

    private <T> T parse(String text, BiFunction<String, ElementRegistry, T> parser) {
        try {
            return parser.apply(text, elements());
        } catch (QueryMistake e) {
            if (!e.isUnknownName()) {
                throw e;
            }
            elements = elements().with(inInput.get());
            return parser.apply(text, elements);
        }
    }
}
