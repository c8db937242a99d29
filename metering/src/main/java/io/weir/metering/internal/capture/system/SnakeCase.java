package io.weir.metering.internal.capture.system;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import java.lang.reflect.Method;
import java.util.Map;

/** Binds the method {@code pcapNextEx} to the function {@code pcap_next_ex}. */
final class SnakeCase implements FunctionMapper {
    static final Map<String, Object> OPTIONS = Map.of(Library.OPTION_FUNCTION_MAPPER, new SnakeCase());

    @Override
    public String getFunctionName(NativeLibrary library, Method method) {
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < method.getName().length(); i++) {
            char letter = method.getName().charAt(i);
            name.append(Character.isUpperCase(letter) ? "_" : "").append(Character.toLowerCase(letter));
        }
        return name.toString();
    }
}
