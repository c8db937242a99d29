package io.weir.metering.internal.capture.system;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One of the system's network interfaces, as it was when it was looked up. */
public record Device(int index, String name, int hardwareType, boolean up) {
    /** Linux's ARPHRD_ETHER. */
    public static final int ETHERNET = 1;

    /** Linux's ARPHRD_LOOPBACK. */
    public static final int LOOPBACK = 772;

    private static final int AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;
    private static final int SIOCGIFFLAGS = 0x8913;
    private static final int SIOCGIFHWADDR = 0x8927;
    private static final int IFNAMSIZ = 16;
    private static final int IFF_UP = 1;
    private static final int SIOCETHTOOL = 0x8946;
    private static final int ETHTOOL_GDRVINFO = 3;
    private static final int DRVINFO_SIZE = 196;
    private static final int PCAP_IF_LOOPBACK = 1;
    private static final int ARPHRD_PPP = 512;

    /** The drivers of interfaces that show again what the interfaces below them have shown. */
    private static final Set<String> UPPER_DRIVERS = Set.of(
            "bridge",
            "bonding",
            "team",
            "802.1Q VLAN Support",
            "macvlan",
            "ipvlan",
            "vrf",
            "openvswitch",
            "dsa",
            "hv_netvsc",
            "net_failover",
            "B.A.T.M.A.N. advanced");

    public boolean loopback() {
        return hardwareType == LOOPBACK;
    }

    /** Whether its frames have Ethernet headers. */
    public boolean ethernet() {
        return hardwareType == ETHERNET || loopback();
    }

    /** All of them, with or without an address. This needs no rights. */
    public static List<Device> all() throws IOException {
        Jna.require();
        if (Jna.isLinux()) {
            return ofLinux();
        }
        return ofLibpcap();
    }

    /** Those with these names, each once. They must be up. */
    public static List<Device> find(List<String> names) throws IOException {
        List<Device> all = all();
        Map<Integer, Device> found = new LinkedHashMap<>();
        for (String name : names) {
            Device device = find(name, all);
            found.put(device.index, device);
        }
        return List.copyOf(found.values());
    }

    private static Device find(String name, List<Device> all) throws IOException {
        int alias = Jna.isLinux() ? Libc.ifNametoindex(name) : 0;
        List<String> names = new ArrayList<>();
        for (Device device : all) {
            if (device.name.equals(name) || device.index == alias) {
                if (!device.up) {
                    String how = Jna.isLinux() ? " with: ip link set " + name + " up" : "";
                    throw new IOException("the interface " + name + " is down; bring it up" + how);
                }
                return device;
            }
            names.add(device.name);
        }
        String shown = String.join(", ", names.subList(0, Math.min(names.size(), 20)));
        throw new IOException("there is no interface named " + name + "; choose one of " + shown
                + (names.size() > 20 ? ", ..." : "") + (Jna.isLinux() ? ", or any" : ""));
    }

    /** The present name of one of Linux's interfaces, or an empty one if it is gone. */
    public static String nameOf(int index) {
        try (Memory memory = new Memory(IFNAMSIZ)) {
            String name = Libc.ifIndextoname(index, memory);
            return name == null ? "" : name;
        }
    }

    /** The index that one of Linux's interfaces has now, or 0 if there is none of that name. */
    public static int indexOf(String name) {
        return Libc.ifNametoindex(name);
    }

    /** Whether one of Linux's interfaces lies on top of others, as a bridge, bond, VLAN or PPP device does. */
    public static boolean isUpper(String name) throws IOException {
        int socket = Libc.check(Libc.socket(AF_UNIX, SOCK_DGRAM | Libc.SOCK_CLOEXEC, 0), "ask about " + name);
        try (Memory text = new Memory(IFNAMSIZ * 4);
                Memory info = new Memory(DRVINFO_SIZE)) {
            text.setString(0, name);
            info.clear();
            info.setInt(0, ETHTOOL_GDRVINFO);
            byte[] request = request(text);
            ByteBuffer data = ByteBuffer.wrap(request).order(ByteOrder.nativeOrder());
            if (Native.POINTER_SIZE == Long.BYTES) {
                data.putLong(IFNAMSIZ, Pointer.nativeValue(info));
            } else {
                data.putInt(IFNAMSIZ, (int) Pointer.nativeValue(info));
            }
            Libc.ioctl(socket, new NativeLong(SIOCETHTOOL), request);
            return UPPER_DRIVERS.contains(info.getString(Integer.BYTES))
                    || ask(socket, SIOCGIFHWADDR, text) == ARPHRD_PPP;
        } finally {
            Libc.close(socket);
        }
    }

    /** Asks the kernel, since /sys may show another network namespace. */
    private static List<Device> ofLinux() throws IOException {
        int socket = Libc.check(Libc.socket(AF_UNIX, SOCK_DGRAM | Libc.SOCK_CLOEXEC, 0), "list the interfaces");
        try {
            Pointer list = Libc.ifNameindex();
            if (list == null) {
                throw Libc.failure("list the interfaces");
            }
            List<Device> devices = new ArrayList<>();
            for (long at = 0; list.getInt(at) != 0; at += 2L * Native.POINTER_SIZE) {
                Pointer name = list.getPointer(at + Native.POINTER_SIZE);
                int type = ask(socket, SIOCGIFHWADDR, name);
                boolean up = (ask(socket, SIOCGIFFLAGS, name) & IFF_UP) != 0;
                devices.add(new Device(list.getInt(at), name.getString(0), type, up));
            }
            Libc.ifFreenameindex(list);
            return devices;
        } finally {
            Libc.close(socket);
        }
    }

    /** The first 16 bits of the answer, which stay 0 if the interface has just gone. */
    private static int ask(int socket, int question, Pointer name) {
        byte[] request = request(name);
        Libc.ioctl(socket, new NativeLong(question), request);
        return ByteBuffer.wrap(request).order(ByteOrder.nativeOrder()).getChar(IFNAMSIZ);
    }

    /** A struct ifreq. */
    private static byte[] request(Pointer name) {
        byte[] request = new byte[40];
        name.read(0, request, 0, Math.min(IFNAMSIZ - 1, (int) name.indexOf(0, (byte) 0)));
        return request;
    }

    /** For other systems. A pcap_if_t is four pointers, of which the first two are to the next and to the name, and flags. */
    static List<Device> ofLibpcap() throws IOException {
        Libpcap.require("live capture");
        byte[] error = new byte[Libpcap.ERROR_BUFFER_SIZE];
        try (Memory head = new Memory(Native.POINTER_SIZE)) {
            if (Libpcap.pcapFindalldevs(head, error) < 0) {
                throw new IOException("cannot list the interfaces: " + Native.toString(error));
            }
            try {
                List<Device> devices = new ArrayList<>();
                for (Pointer found = head.getPointer(0); found != null; found = found.getPointer(0)) {
                    String name = found.getPointer(Native.POINTER_SIZE).getString(0);
                    boolean loopback = (found.getInt(4L * Native.POINTER_SIZE) & PCAP_IF_LOOPBACK) != 0;
                    NetworkInterface known = NetworkInterface.getByName(name);
                    int index = known == null ? devices.size() + 1 : known.getIndex();
                    // Old versions of libpcap never say that a device is up. Opening it will tell.
                    devices.add(new Device(index, name, loopback ? LOOPBACK : ETHERNET, known == null || known.isUp()));
                }
                return devices;
            } finally {
                Libpcap.pcapFreealldevs(head.getPointer(0));
            }
        }
    }
}
