package io.weir.metering.internal.capture.bpf;

import io.weir.metering.Direction;
import io.weir.metering.LinkType;
import io.weir.metering.internal.capture.system.Device;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The program by which Linux chooses the frames for a packet socket, and cuts them to the snap length: by interface, by
 * direction, and then by the user's expression.
 */
public final class SocketFilter {
    /** BPF_MAXINSNS. */
    private static final int MAX_INSTRUCTIONS = 4096;

    private final List<Device> devices;
    private final int snapLength;
    private final @Nullable BpfCompiler user;
    private int[] ethernet = {Bpf.RET, 0, 0, 1};
    private int[] otherLinks = ethernet;

    /** No devices means all of them. */
    public SocketFilter(List<Device> devices, int snapLength, @Nullable BpfCompiler user) throws IOException {
        this.devices = devices;
        this.snapLength = snapLength;
        this.user = user;
        if (user == null) {
            return;
        }
        Device sample = null;
        boolean others = devices.isEmpty();
        for (Device device : devices.isEmpty() ? Device.all() : devices) {
            others |= !device.ethernet();
            sample = sample == null && device.ethernet() && device.up() ? device : sample;
        }
        boolean ethernets = devices.isEmpty() || sample != null;
        ethernet = !ethernets
                ? BpfCompiler.nothing()
                : sample == null ? user.compile(LinkType.ETHERNET) : user.compileFor(sample.name());
        otherLinks = !others
                ? BpfCompiler.nothing()
                : ethernets ? user.compileOrWarn(LinkType.RAW) : user.compile(LinkType.RAW);
    }

    /** The same filter for other interfaces, at least one. It is compiled again only for a new kind of link. */
    public SocketFilter on(List<Device> others) throws IOException {
        for (Device other : others) {
            if (devices.stream().noneMatch(device -> device.ethernet() == other.ethernet())) {
                return new SocketFilter(others, snapLength, user);
            }
        }
        SocketFilter filter = new SocketFilter(others, snapLength, null);
        filter.ethernet = ethernet;
        filter.otherLinks = otherLinks;
        return filter;
    }

    /** The program for frames that go this way, or either way if the direction is unknown. */
    public int[] program(Direction direction) {
        return program(direction, 0);
    }

    /** The program for a socket that is given frames without their link headers, as libpcap's for "any" is. */
    public int[] cookedProgram() {
        return program(Direction.UNKNOWN, Bpf.LINK_HEADER);
    }

    private int[] program(Direction direction, int linkHeader) {
        Assembler code = new Assembler();
        code.emit(Bpf.LD | Bpf.ABS, Bpf.INTERFACE_INDEX);
        for (Device device : devices) {
            code.jumpIf(Bpf.JEQ, device.index(), "observed");
        }
        code.jump(devices.isEmpty() ? "observed" : "reject");

        code.label("observed").emit(Bpf.LD | Bpf.ABS, Bpf.PACKET_TYPE).jumpIf(Bpf.JEQ, Bpf.OUTGOING, "outgoing");
        code.jump(direction == Direction.EGRESS ? "reject" : "wanted");
        // What leaves through loopback comes in again, and counts then.
        code.label("outgoing").emit(Bpf.LD | Bpf.ABS, Bpf.HARDWARE_TYPE).jumpIf(Bpf.JEQ, Device.LOOPBACK, "reject");
        code.jump(direction == Direction.INGRESS ? "reject" : "wanted");

        code.label("wanted").emit(Bpf.LD | Bpf.ABS, Bpf.HARDWARE_TYPE);
        code.jumpIf(Bpf.JEQ, Device.ETHERNET, "ethernet").jumpIf(Bpf.JEQ, Device.LOOPBACK, "ethernet");
        append(code, otherLinks, Bpf.NETWORK_HEADER);
        append(code.label("ethernet"), ethernet, linkHeader);
        int[] program = code.label("reject").emit(Bpf.RET, 0).program();
        if (program.length > MAX_INSTRUCTIONS * Bpf.WIDTH) {
            throw new IllegalArgumentException("the filter has " + program.length / Bpf.WIDTH
                    + " instructions, and the kernel takes " + MAX_INSTRUCTIONS + "; shorten it");
        }
        return program;
    }

    private void append(Assembler code, int[] program, int origin) {
        for (int at = 0; at < program.length; at += Bpf.WIDTH) {
            int operation = program[at];
            int k = program[at + 3];
            if (Bpf.readsFrame(operation, k)) {
                k += origin;
            } else if (operation == Bpf.RET && k != 0) {
                k = snapLength;
            }
            code.emit(operation, program[at + 1], program[at + 2], k);
        }
    }
}
