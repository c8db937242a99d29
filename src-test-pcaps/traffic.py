"""The servers and clients whose traffic ./record captures. They run only inside its network namespaces."""
import http.client
import http.server
import random
import socket
import ssl
import struct
import sys
import threading
import time

WEB_ADDRESSES = {1: (socket.AF_INET, "192.0.2.80"), 28: (socket.AF_INET6, "2001:db8::80")}


def start(function, *arguments):
    thread = threading.Thread(target=function, args=arguments)
    thread.start()
    return thread


def udp(address):
    return socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET, socket.SOCK_DGRAM)


class WebServer(http.server.ThreadingHTTPServer):
    address_family = socket.AF_INET6

    def server_bind(self):  # The inherited one looks up the host's name.
        self.socket.bind(self.server_address)


class Page(http.server.BaseHTTPRequestHandler):
    """Answers /N with N octets."""
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        body = (b"water over the weir\n" * 5000)[:int(self.path[1:])]
        self.send_response(200)
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def answer(address, port, reply):
    server = udp(address)
    server.bind((address, port))
    while True:
        request, client = server.recvfrom(2048)
        server.sendto(reply(request), client)


def dns_reply(query):
    kind = struct.unpack("!H", query[-4:-2])[0]
    address = socket.inet_pton(*WEB_ADDRESSES[kind])
    record = struct.pack("!HHHIH", 0xC00C, kind, 1, 300, len(address)) + address
    return query[:2] + struct.pack("!5H", 0x8180, 1, 1, 0, 0) + query[12:] + record


def serve(folder, *name_servers):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(f"{folder}/cert.pem", f"{folder}/key.pem")
    secure = WebServer(("::", 443), Page)
    secure.socket = tls.wrap_socket(secure.socket, server_side=True)
    start(secure.serve_forever)
    start(WebServer(("::", 80), Page).serve_forever)
    for address in name_servers:
        start(answer, address, 53, dns_reply)
    start(answer, "::", 5004, bytes)
    print("ready", flush=True)


def resolve(server, name, kind):
    labels = b"".join(bytes([len(label)]) + label.encode() for label in name.split("."))
    with udp(server) as client:
        header = struct.pack("!6H", random.getrandbits(16), 0x0100, 1, 0, 0, 0)
        client.sendto(header + labels + struct.pack("!BHH", 0, kind, 1), (server, 53))
        client.recv(512)


def fetch(address, port, name, sizes, pause=0.05):
    client = http.client.HTTPConnection(name)
    client.sock = socket.create_connection((address, port))
    if port == 443:
        tls = ssl.create_default_context()
        tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE
        tls.set_alpn_protocols(["http/1.1"])
        client.sock = tls.wrap_socket(client.sock, server_hostname=name)
    for size in sizes:
        client.request("GET", f"/{size}")
        client.getresponse().read()
        time.sleep(pause)
    client.close()


def stream(address, port, count, interval, size):
    """Sends RTP at a steady pace."""
    source = random.getrandbits(32)
    with udp(address) as client:
        for number in range(count):
            header = struct.pack("!BBHII", 0x80, 0, number, number * 160, source)
            client.sendto(header + random.randbytes(size), (address, port))
            time.sleep(interval)
        time.sleep(0.2)


def office():
    resolve("192.0.2.53", "intranet.example.org", 1)
    fetch("192.0.2.80", 80, "intranet.example.org", [1800, 12000])
    resolve("192.0.2.53", "mail.example.org", 1)
    fetch("192.0.2.80", 443, "mail.example.org", [3000, 24000])
    resolve("2001:db8::53", "www.example.org", 28)
    fetch("2001:db8::80", 443, "www.example.org", [9000])


def multicast():
    for thread in [start(stream, "233.252.0.1", 5004, 40, 0.02, 160), start(stream, "233.252.0.2", 5006, 10, 0.08, 320)]:
        thread.join()


def delay():
    for thread in [
        start(stream, "198.51.100.2", 5004, 500, 0.02, 160),
        start(stream, "2001:db8:1::2", 5004, 330, 0.03, 900),
        start(fetch, "198.51.100.2", 80, "www.example.org", [8000] * 40, 0.15),
        start(fetch, "2001:db8:1::2", 443, "www.example.org", [3000] * 40, 0.18),
    ]:
        thread.join()


{"serve": serve, "office": office, "multicast": multicast, "delay": delay}[sys.argv[1]](*sys.argv[2:])
