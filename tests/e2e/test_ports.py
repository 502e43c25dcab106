"""What each port does with its usual strangers, and the kinds of address."""

import contextlib
import gzip
import http.client
import resource
import signal
import socket
import ssl
import subprocess

from harness import EXAMPLE, Case, answer, command, environment, free_address, output, saddled
from package import saddle

BROWSER = {"User-Agent": "Mozilla/5.0", "Accept": "text/html,*/*;q=0.8", "Accept-Encoding": "gzip, deflate, br",
           "Connection": "keep-alive", "Cookie": "a=" + "b" * 4000}
OTHER_PROTOCOLS = (b"SSH-2.0-OpenSSH_9.2\r\n", b"\0\0\0\x08\x04\xd2\x16\x2f", b"*1\r\n$4\r\nPING\r\n", b"\r\n\r\n",
                   b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + bytes(range(256)), b"GET /" + b"a" * 100_000,
                   b"GET / HTTP/1.0\n\n", b"POST /metrics HTTP/1.1\r\nContent-Length: 99999999999\r\n\r\n")


def connect(address):
    host, port = address.rsplit(":", 1)
    return socket.create_connection((host, int(port)), timeout=15)


def fetch(address, path, headers=None, tls=None):
    with contextlib.closing(http.client.HTTPSConnection(address, timeout=15, context=tls) if tls else
                            http.client.HTTPConnection(address, timeout=15)) as connection:
        connection.request("GET", path, headers=headers or {})
        response = connection.getresponse()
        return response.status, response.read()


def curl(*args):
    return subprocess.run(["curl", "-q", "--silent", "--noproxy", "*", "--max-time", "15", *map(str, args)],
                          capture_output=True, text=True, errors="replace").stdout


class Ports(Case):
    def meet_strangers(self, address):
        """Leaves some connections open that have said nothing, or too little."""
        for words in OTHER_PROTOCOLS:
            with connect(address) as stranger, contextlib.suppress(ConnectionError):
                stranger.sendall(words)
                with contextlib.suppress(OSError):
                    stranger.shutdown(socket.SHUT_WR)
                while stranger.recv(65536):
                    pass
        connect(address).close()
        for words in (b"", b"", b"P", b"\x16\x03\x01") * 20:
            self.enterContext(connect(address)).sendall(words)

    def refuses_tls(self, address):
        with self.assertRaises((ssl.SSLError, ConnectionError)):
            fetch(address, "/", tls=ssl.create_default_context())
        self.assertEqual(saddled("--probe", address, "--probe-ca", self.certificate("any")[1]).returncode, 1)

    def test_the_metrics_port(self):
        metrics = free_address()
        server = self.server("--metrics-listen", metrics)
        self.meet_strangers(metrics)
        self.refuses_tls(metrics)
        self.refused("cannot reach", "list", "--server", metrics, status=1)
        for path in ("/", "/favicon.ico", "/metrics/more", "/%s%n"):
            self.assertEqual(fetch(metrics, path, BROWSER)[0], 404)
        self.assertIn("/metrics", curl(metrics))
        self.assertIn("saddle_store_ready", curl(metrics + "/metrics?any=thing"))
        self.assertIn("200 OK", curl("--head", metrics + "/metrics"))
        packed = fetch(metrics, "/metrics", {"Accept-Encoding": "gzip"})[1]
        self.assertIn(b"saddle_store_ready", gzip.decompress(packed))
        self.assertEqual(fetch(metrics, "/metrics", {"Range": "bytes=0-,0-"})[1].count(b"HELP saddle_store_ready"), 1)
        self.assertEqual(server.stop(), 0)

    def test_the_grpc_and_health_ports(self):
        health = free_address()
        server = self.server("--health-listen", health)
        for address in (server.address, health):
            self.meet_strangers(address)
            self.refuses_tls(address)
            self.refused("does not use TLS", "list", "--server", address, "--tls", status=1)
            self.assertEqual(curl(address), "")
            curl("--http2-prior-knowledge", address)
            self.assertEqual(saddled("--probe", address).returncode, 0)
        self.assertEqual(answer("solve", EXAMPLE, *server.flag)["status"], "STATUS_CONVERGED")
        self.assertEqual(server.stop(), 0)

    def test_the_grpc_port_with_tls(self):
        files = self.certificate("server")
        server, trust = self.server(*files), ssl.create_default_context(cafile=files[1])
        self.meet_strangers(server.address)
        self.refused("whether it needs TLS", "list", *server.flag, status=1)
        self.assertEqual(curl(server.address), "")
        curl("--cacert", files[1], "https://" + server.address)
        trust.maximum_version = ssl.TLSVersion.TLSv1_2
        with self.assertRaises((http.client.HTTPException, OSError)):
            fetch(server.address, "/", BROWSER, trust)
        self.assertEqual(answer("solve", EXAMPLE, *server.flag, "--tls-ca", files[1])["status"], "STATUS_CONVERGED")
        self.assertEqual(server.stop(), 0)

    def test_the_port_of_the_page(self):
        ui = self.enterContext(subprocess.Popen(command("ui", "--port", 0), stdout=subprocess.PIPE, text=True,
                                                env=environment()))
        self.addCleanup(ui.kill)
        address = ui.stdout.readline().split("/")[2]
        self.refuses_tls(address)
        self.refused("cannot reach", "list", "--server", address, status=1)
        self.meet_strangers(address)
        self.assertEqual(fetch(address, "/", BROWSER)[0], 200)
        self.assertEqual(fetch(address, "/favicon.ico", BROWSER)[0], 404)
        self.assertIn("Saddle", curl(address))

    def test_silent_connections_for_metrics_cannot_take_all_the_open_files(self):
        metrics = free_address()
        server = self.server("--metrics-listen", metrics,
                             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (100, 100)))
        for _ in range(150):
            self.enterContext(connect(metrics))
        self.assertEqual(fetch(metrics, "/metrics")[0], 200)
        self.assertEqual(saddled("--probe", server.address).returncode, 0)

    def test_a_connection_that_says_nothing_is_closed(self):
        for flags in ((), self.certificate("server")):
            with connect(self.server("--max-idle-seconds", 1, *flags).address) as silent:
                self.assertNotIn(b"saddle", b"".join(iter(lambda: silent.recv(4096), b"")))

    def test_metrics_at_a_name_at_several_addresses_and_at_one_in_use(self):
        one, other = free_address(), free_address()
        self.server("--metrics-listen", f"{one.replace('127.0.0.1', 'localhost')}, {other}")
        self.assertEqual([fetch(address, "/metrics")[0] for address in (one, other)], [200, 200])
        for flags in (("--listen", one), ("--listen", "127.0.0.1:0", "--health-listen", one),
                      ("--listen", "127.0.0.1:0", "--metrics-listen", one)):
            self.assertIn("already in use. Give " + flags[-2], saddled(*flags).stderr)


class UnixSockets(Case):
    def test_every_client_reaches_one(self):
        for address in (f"unix:{self.folder}/a:1", f"unix://{self.folder}/b", f"unix-abstract:{self.folder}"):
            health, metrics = f"unix:{self.folder}/health", self.folder / "metrics"
            server = self.server("--health-listen", health, "--metrics-listen", f"unix:{metrics}", address=address)
            self.assertEqual(server.address, address)
            self.assertEqual(answer("solve", EXAMPLE, *server.flag)["status"], "STATUS_CONVERGED")
            self.assertAlmostEqual(saddle.solve([[2, 0], [0, 2]], server=address).value, 1, 5)
            self.assertEqual([saddled("--probe", at).returncode for at in (address, health)], [0, 0])
            self.assertIn("saddle_store_ready", curl("--unix-socket", metrics, "localhost/metrics"))
            self.assertEqual(server.stop(), 0)
            self.assertEqual(list(self.folder.iterdir()), [])
        self.refused("no such socket", "list", "--server", health, status=1)

    def test_only_an_abandoned_socket_is_replaced(self):
        server = self.server(address=f"unix:{self.folder}/socket")
        precious = self.file("precious", "text")
        for address, words in ((server.address, "already in use"), (f"unix:{precious}", "already in use"),
                               (f"unix:{self.folder}/{'a' * 108}", "1 to 107 bytes"), ("unix:", "1 to 107 bytes")):
            self.assertIn(words, saddled("--listen", address).stderr)
        self.assertEqual(precious.read_text(), "text")
        output("list", *server.flag)
        server.stop(signal.SIGKILL)
        server.start()
        output("list", *server.flag)
