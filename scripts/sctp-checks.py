"""Exports over SCTP to a collector on the kernel's own sockets. scripts/sctp-test runs this where there is SCTP."""

import json
import platform
import socket
import struct
import subprocess
import sys
import tempfile
import time
from subprocess import PIPE

SYNTH = [sys.argv[1], "synth", "--packets", "100000", "--seed", "1", "--to"]
PATIENCE = 600


def listen(host="127.0.0.1"):
    server = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, proto=socket.IPPROTO_SCTP)
    server.settimeout(PATIENCE)
    server.bind((host, 0))
    server.listen()
    return server


def export(server, settings=""):
    host, port = server.getsockname()[:2]
    url = f"sctp://[{host}]:{port}" if ":" in host else f"sctp://{host}:{port}"
    return subprocess.Popen(SYNTH + [url + settings, "--stats", "-"], stdout=PIPE, stderr=PIPE, text=True)


def messages(peer):
    """Each SCTP message must be exactly one IPFIX message."""
    with peer:
        message = b""
        while True:
            part, _, flags, _ = peer.recvmsg(65536)
            if not part:
                return
            message += part
            if flags & socket.MSG_EOR:
                assert struct.unpack("!HH", message[:4]) == (10, len(message))
                yield message
                message = b""


def sets(message):
    at = 16
    while at < len(message):
        set_id, length = struct.unpack_from("!HH", message, at)
        yield set_id, message[at + 4 : at + length]
        at += length


def content(stream, templates):
    """The octets of all template sets, or of all data sets."""
    return b"".join(body for message in stream for set_id, body in sets(message) if (set_id < 256) == templates)


def flows(stream):
    """As ipfixDump counts them. It must know every template."""
    dump = subprocess.run(["ipfixDump", "--in", "-"], input=b"".join(stream), capture_output=True, check=True)
    assert b"emplate" not in dump.stderr, dump.stderr
    return dump.stdout.count(b" packetDeltaCount : ")


def ended(weir, status):
    error = weir.communicate(timeout=PATIENCE)[1]
    assert weir.returncode == status, error
    return error


def in_a_file():
    with tempfile.NamedTemporaryFile() as file:
        subprocess.run(SYNTH + [file.name], check=True, stderr=subprocess.DEVNULL)
        rest = file.read()
    while rest:
        length = struct.unpack_from("!H", rest, 2)[0]
        yield rest[:length]
        rest = rest[length:]


def everything_arrives(expected, host):
    with listen(host) as server:
        weir = export(server)
        received = list(messages(server.accept()[0]))
    ended(weir, 0)
    assert content(received, False) == content(expected, False)
    return f"{len(received)} messages, {sum(map(len, received))} octets"


def old_data_is_abandoned_but_no_template():
    with listen() as server:
        weir = export(server, "?lifetime=50ms&max-message=1400&timeout=10m")
        peer = server.accept()[0]
        # Waits for the sender's buffer to fill behind ours, and for some messages to grow old.
        while not any(int(row.split()[7]) > 20000 for row in open("/proc/net/sctp/assocs").readlines()[1:]):
            assert weir.poll() is None
            time.sleep(0.1)
        time.sleep(3)
        received = list(messages(peer))
    stats, error = weir.communicate(timeout=PATIENCE)
    counts = json.loads(stats)
    assert weir.returncode == 1 and counts["notSentRecords"] > 0, error
    assert flows(received) + counts["notSentRecords"] == counts["records"], counts
    return f"{counts['notSentRecords']} of {counts['records']} records given up, and counted"


def a_stalled_collector_is_detected():
    with listen() as server:
        weir = export(server, "?timeout=2s")
        with server.accept()[0]:
            server.close()
            for line in weir.stderr:
                if "stopped reading" in line:
                    weir.kill()
                    return line.strip()
    raise AssertionError("no word of the stall")


def a_hang_up_is_followed_by_a_fresh_session():
    with listen() as server:
        weir = export(server, "?retry=100ms&max-message=1400")
        first = messages(server.accept()[0])
        next(first)
        first.close()
        second = list(messages(server.accept()[0]))
    weir.communicate(timeout=PATIENCE)
    assert struct.unpack_from("!I", second[0], 8) == (0,)
    assert next(sets(second[0]))[0] in (2, 3)
    return f"{len(second)} messages in the second"


def a_closed_port_is_refused():
    with listen() as server:
        port = server.getsockname()[1]
    error = ended(subprocess.Popen(SYNTH + [f"sctp://127.0.0.1:{port}"], stderr=PIPE, text=True), 1)
    assert "connection refused" in error, error
    return "exit status 1"


print("\nLinux", platform.release(), flush=True)
FILE = list(in_a_file())
for check, *arguments in [
    (everything_arrives, FILE, "127.0.0.1"),
    (everything_arrives, FILE, "::1"),
    (old_data_is_abandoned_but_no_template,),
    (a_stalled_collector_is_detected,),
    (a_hang_up_is_followed_by_a_fresh_session,),
    (a_closed_port_is_refused,),
]:
    print(f"passed: {check.__name__.replace('_', ' ')} ({check(*arguments)})", flush=True)
