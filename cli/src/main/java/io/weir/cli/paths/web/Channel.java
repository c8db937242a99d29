package io.weir.cli.paths.web;

import io.weir.collector.internal.print.TextBuffer;
import java.net.InetAddress;

/** A multicast group as one source sends to it (RFC 4607), which is what has a tree. */
record Channel(InetAddress source, InetAddress group) {
    String name() {
        return new TextBuffer().address(group).put(" from ").address(source).toString();
    }
}
