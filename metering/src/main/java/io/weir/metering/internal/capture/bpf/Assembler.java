package io.weir.metering.internal.capture.bpf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Puts a {@link Bpf} program together, with named targets for its jumps. */
final class Assembler {
    private final List<int[]> instructions = new ArrayList<>();
    private final Map<String, Integer> labels = new HashMap<>();
    private final Map<Integer, String> jumps = new HashMap<>();

    Assembler emit(int code, int ifTrue, int ifFalse, int k) {
        instructions.add(new int[] {code, ifTrue, ifFalse, k});
        return this;
    }

    Assembler emit(int code, int k) {
        return emit(code, 0, 0, k);
    }

    Assembler label(String name) {
        labels.put(name, instructions.size());
        return this;
    }

    Assembler jump(String label) {
        jumps.put(instructions.size(), label);
        return emit(Bpf.JMP | Bpf.JA, 0);
    }

    /** A conditional jump reaches only 255 instructions, so it steps over one that reaches any. */
    Assembler jumpIf(int test, int k, String label) {
        return emit(Bpf.JMP | test, 0, 1, k).jump(label);
    }

    Assembler jumpUnless(int test, int k, String label) {
        return emit(Bpf.JMP | test, 1, 0, k).jump(label);
    }

    /** Adds a whole program, which jumps to a label where it would accept or reject. */
    Assembler call(int[] program, String accepted, String rejected) {
        for (int at = 0; at < program.length; at += Bpf.WIDTH) {
            if (program[at] == Bpf.RET) {
                jump(program[at + 3] != 0 ? accepted : rejected);
            } else {
                emit(program[at], program[at + 1], program[at + 2], program[at + 3]);
            }
        }
        return this;
    }

    int[] program() {
        int[] program = new int[instructions.size() * Bpf.WIDTH];
        for (int i = 0; i < instructions.size(); i++) {
            int[] instruction = instructions.get(i);
            if (jumps.containsKey(i)) {
                instruction[3] = Objects.requireNonNull(labels.get(jumps.get(i))) - i - 1;
            }
            System.arraycopy(instruction, 0, program, i * Bpf.WIDTH, Bpf.WIDTH);
        }
        return program;
    }
}
