package io.weir.metering.internal.extension.app;

import io.weir.metering.Flow;

/**
 * Lists HTTP/1 requests and responses (RFC 9112), and steps over their bodies unread. Results are those of a
 * {@link Stream}.
 */
final class Http {
    /** The state between messages. A positive state is the length of a response's body, if it has one after all. */
    static final int AT_MESSAGE = 0;

    private static final int AT_CHUNK = -1;
    private static final int AT_TRAILER = -2;

    /** Sequence numbers compare only across less than 2^31. Behind a longer body, the next message is searched for. */
    private static final int MAX_SKIP = 1 << 30;

    private static final int MAX_METHOD = 24;
    private static final String VERSION = "HTTP/1.";
    private static final int VERSION_LENGTH = VERSION.length() + 1;
    private static final String[] USUAL_METHODS = {
        "GET ", "POST ", "HEAD ", "PUT ", "DELETE ", "OPTIONS ", "CONNECT ", "PATCH ", "TRACE "
    };

    /** What the stream holds next. The caller keeps it for each flow. */
    int state;

    private final Listing listing;

    // The message being read.
    private byte[] octets = {};
    private int end;
    private int host;
    private int hostEnd;
    private int agent;
    private int agentEnd;
    private int contentLength;
    private boolean chunked;

    Http(Listing listing) {
        this.listing = listing;
    }

    int read(Flow flow, byte[] stream, int from, int to, boolean last) {
        octets = stream;
        end = to;
        if (state == AT_MESSAGE) {
            return message(flow, from, last);
        }
        // Only the request tells that a response to HEAD has no body, and that may be in another flow.
        if (mayStartWith(from, VERSION)) {
            if (to - from < VERSION.length()) {
                return Stream.INCOMPLETE;
            }
            state = AT_MESSAGE;
            return message(flow, from, last);
        }
        if (state > 0) {
            int body = state;
            state = AT_MESSAGE;
            return body;
        }
        return chunkLine(from);
    }

    private int message(Flow flow, int from, boolean last) {
        if (octets[from] == '\r' || octets[from] == '\n') {
            return 1;
        }
        return mayStartWith(from, VERSION) ? response(flow, from, last) : request(flow, from, last);
    }

    private int response(Flow flow, int from, boolean last) {
        int code = from + VERSION_LENGTH + 1;
        if (code + 3 > end) {
            return Stream.INCOMPLETE;
        }
        int status = number(code, code + 3, 10);
        if (octets[code - 1] != ' ' || status < 100) {
            return Stream.UNKNOWN;
        }
        int body = readFields(indexOf('\n', code) + 1);
        if (body > end && !last) {
            return Stream.INCOMPLETE;
        }
        listing.draft().number(status);
        listing.addMessage(flow, Item.HTTP_RESPONSE);
        if (body <= end && status >= 200 && status != 204 && status != 304) {
            state = chunked ? AT_CHUNK : contentLength;
        }
        return Math.min(body, end) - from;
    }

    private int request(Flow flow, int from, boolean last) {
        int methodEnd = from;
        while (methodEnd < end && methodEnd - from < MAX_METHOD && isOfMethod(octets[methodEnd])) {
            methodEnd++;
        }
        if (methodEnd == from || (methodEnd < end && octets[methodEnd] != ' ')) {
            return Stream.UNKNOWN;
        }
        int target = methodEnd + 1;
        int newline = indexOf('\n', methodEnd);
        int targetEnd;
        if (newline < end) {
            targetEnd = trimEnd(methodEnd, newline) - VERSION_LENGTH - 1;
            if (targetEnd < methodEnd || octets[targetEnd] != ' ' || !mayStartWith(targetEnd + 1, VERSION)) {
                return Stream.UNKNOWN;
            }
        } else if (!hasUsualMethod(from)) {
            return Stream.UNKNOWN;
        } else if (target >= end || !last) {
            return Stream.INCOMPLETE;
        } else if (octets[target] != '/') {
            // With the version out of sight, little else tells this from other text.
            return Stream.UNKNOWN;
        } else {
            targetEnd = indexOf(' ', target);
        }
        int body = readFields(newline + 1);
        if (body > end && !last) {
            return Stream.INCOMPLETE;
        }
        listing.draft()
                .text(octets, from, methodEnd)
                .text(octets, host, hostEnd)
                .text(octets, target, trimEnd(target, targetEnd))
                .text(octets, agent, agentEnd);
        listing.addMessage(flow, Item.HTTP_REQUEST);
        if (body > end) {
            return end - from;
        }
        state = chunked ? AT_CHUNK : AT_MESSAGE;
        return body - from + (chunked ? 0 : contentLength);
    }

    private static boolean isOfMethod(byte octet) {
        return (octet >= 'A' && octet <= 'Z') || octet == '-' || octet == '_';
    }

    private boolean hasUsualMethod(int from) {
        for (String method : USUAL_METHODS) {
            if (mayStartWith(from, method)) {
                return true;
            }
        }
        return false;
    }

    /** Notes the fields that matter, and returns where the body starts: beyond the end, if the fields go on. */
    private int readFields(int from) {
        host = 0;
        hostEnd = 0;
        agent = 0;
        agentEnd = 0;
        contentLength = 0;
        chunked = false;
        for (int line = from, newline; (newline = indexOf('\n', line)) < end; line = newline + 1) {
            int lineEnd = trimEnd(line, newline);
            if (isEmpty(line, newline)) {
                return newline + 1;
            } else if (host == 0 && isField(line, lineEnd, "host:")) {
                host = valueOf(line, lineEnd);
                hostEnd = lineEnd;
            } else if (agent == 0 && isField(line, lineEnd, "user-agent:")) {
                agent = valueOf(line, lineEnd);
                agentEnd = lineEnd;
            } else if (isField(line, lineEnd, "content-length:")) {
                contentLength = Math.max(0, number(valueOf(line, lineEnd), lineEnd, 10));
            } else if (isField(line, lineEnd, "transfer-encoding:")) {
                chunked = isField(lineEnd - "chunked".length(), lineEnd, "chunked");
            }
        }
        return end + 1;
    }

    /** Reads the size of a chunk, which it steps over, or a line of the trailer. */
    private int chunkLine(int from) {
        int newline = indexOf('\n', from);
        if (newline == end) {
            return Stream.INCOMPLETE;
        }
        int length = newline + 1 - from;
        if (isEmpty(from, newline)) {
            state = state == AT_TRAILER ? AT_MESSAGE : state;
        } else if (state == AT_CHUNK) {
            int digitsEnd = from;
            while (Character.digit(octets[digitsEnd], 16) >= 0) {
                digitsEnd++;
            }
            int size = number(from, digitsEnd, 16);
            state = size == 0 ? AT_TRAILER : AT_CHUNK;
            return size < 0 ? Stream.UNKNOWN : length + size;
        }
        return length;
    }

    private boolean isEmpty(int line, int newline) {
        return line == newline || (line + 1 == newline && octets[line] == '\r');
    }

    /** Whether the octets agree with the text for as long as they last. */
    private boolean mayStartWith(int from, String text) {
        for (int i = 0; i < text.length() && from + i < end; i++) {
            if (octets[from + i] != text.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private boolean isField(int line, int lineEnd, String lowerCase) {
        int i = 0;
        while (i < lowerCase.length() && line + i < lineEnd && (octets[line + i] | 0x20) == lowerCase.charAt(i)) {
            i++;
        }
        return i == lowerCase.length();
    }

    private int valueOf(int line, int lineEnd) {
        int at = Math.min(indexOf(':', line) + 1, lineEnd);
        while (at < lineEnd && isSpace(octets[at])) {
            at++;
        }
        return at;
    }

    private int trimEnd(int from, int to) {
        int at = to;
        while (at > from && isSpace(octets[at - 1])) {
            at--;
        }
        return at;
    }

    private static boolean isSpace(byte octet) {
        return octet == ' ' || octet == '\t' || octet == '\r';
    }

    /** Where the character is found, or else the end. */
    private int indexOf(char character, int from) {
        for (int at = from; at < end; at++) {
            if (octets[at] == character) {
                return at;
            }
        }
        return end;
    }

    /** The value of the digits, but at most {@link #MAX_SKIP}; or -1. */
    private int number(int from, int to, int radix) {
        long value = from < to ? 0 : -1;
        for (int at = from; at < to && value >= 0; at++) {
            int digit = Character.digit(octets[at], radix);
            value = digit < 0 ? -1 : Math.min((value * radix) + digit, MAX_SKIP);
        }
        return (int) value;
    }
}
