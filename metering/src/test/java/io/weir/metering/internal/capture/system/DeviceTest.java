package io.weir.metering.internal.capture.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class DeviceTest {
    @Test
    void libpcapListsTheLoopbackInterfaceAsTheKernelDoes() throws IOException {
        Needs.that(Jna.isLinux(), "Linux");
        Needs.tool("tcpdump");

        assertThat(Device.ofLibpcap())
                .filteredOn(Device::loopback)
                .isNotEmpty()
                .isEqualTo(Device.all().stream().filter(Device::loopback).toList());
    }
}
