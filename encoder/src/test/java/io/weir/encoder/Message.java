package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** A message taken apart by RFC 7011 section 3 alone, so that tests need not trust Weir's reader. */
record Message(int length, long exportTime, long sequence, long domain, List<Message.Set> sets) {
    /** A set, with its content in hex. */
    record Set(int id, String content) {
        /** The ID of the template that a template set defines or withdraws first. */
        int templateId() {
            return Integer.parseInt(content.substring(0, 4), 16);
        }

        /** Such as "T256" for a template, "W256" for its withdrawal and "256" for its data. */
        String label() {
            if (id >= 256) {
                return Integer.toString(id);
            }
            return (content.startsWith("0000", 4) ? "W" : "T") + templateId();
        }
    }

    static List<Message> allOf(byte[] stream) {
        List<Message> messages = new ArrayList<>();
        for (ByteBuffer in = ByteBuffer.wrap(stream); in.hasRemaining(); ) {
            int start = in.position();
            assertThat((int) in.getChar()).as("version").isEqualTo(10);
            int length = in.getChar();
            Message message = new Message(length, u32(in), u32(in), u32(in), new ArrayList<>());
            while (in.position() < start + length) {
                int id = in.getChar();
                int end = in.getChar() - 4 + in.position();
                message.sets.add(new Set(id, HexFormat.of().formatHex(Arrays.copyOfRange(stream, in.position(), end))));
                in.position(end);
            }
            assertThat(in.position()).as("end of the last set").isEqualTo(start + length);
            assertThat(message.sets).as("sets").isNotEmpty();
            messages.add(message);
        }
        return messages;
    }

    static List<Set> setsOf(byte[] stream) {
        return allOf(stream).stream().flatMap(message -> message.sets.stream()).toList();
    }

    /** The labels of all sets, with a bar between messages. */
    static String outline(byte[] stream) {
        List<String> messages = new ArrayList<>();
        for (Message message : allOf(stream)) {
            messages.add(String.join(" ", message.sets.stream().map(Set::label).toList()));
        }
        return String.join(" | ", messages);
    }

    private static long u32(ByteBuffer in) {
        return Integer.toUnsignedLong(in.getInt());
    }
}
