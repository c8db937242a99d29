package io.weir.cli.call;

import java.util.ArrayList;
import java.util.List;

/** All commands, for the help and for a configuration file that serves several of them. */
public interface Catalog {
    /** In the order of the help. */
    List<String> names();

    /** Throws a {@link WrongCall} if there is no such command. */
    Command named(String name);

    default List<Syntax> all() {
        List<Syntax> all = new ArrayList<>();
        for (String name : names()) {
            all.add(named(name).syntax());
        }
        return all;
    }
}
