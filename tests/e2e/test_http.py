"""saddled's HTTP port, and the same port of `saddle ui`."""

import contextlib
import gzip
import http.client
import json
import re
import socket
import ssl
import subprocess

import grpc
from cluster import Proxy
from harness import EXAMPLE, ROOT, Case, answer, command, environment, free_address, output, saddled, until

SERVICE = "/saddle.v1.SolverService/"
# Its value is 1 / (1 + 1/3).
GAME = {"row": {"simplex": {"n": 2}}, "column": {"simplex": {"n": 2}}, "loss": {"diagonal": {"values": [1, 3]}}}
ENDLESS = {"engine": "mwu", "gap": 0, "time_limit_seconds": 600}
ANN, BOB = ({"Authorization": f"Bearer {name}-s3cret"} for name in ("ann", "bob"))


def curl(*args):
    return subprocess.run(["curl", "-q", "--silent", "--fail", "--noproxy", "*", "--max-time", "60", *map(str, args)],
                          capture_output=True, text=True, check=True).stdout


class HttpCase(Case):
    tls = None

    def serve(self, *flags):
        self.http = free_address()
        return self.server("--http-listen", self.http, *flags)

    def tokens(self):
        return "--token-file", self.file("tokens", "ann ann-s3cret\nbob bob-s3cret\n")

    def send(self, verb, path, body=None, headers=None):
        """Returns the response. Closing it closes its connection."""
        connection = (http.client.HTTPSConnection(self.http, timeout=60, context=self.tls) if self.tls else
                      http.client.HTTPConnection(self.http, timeout=60))
        self.addCleanup(connection.close)
        connection.request(verb, path, body, headers or {})
        return self.enterContext(connection.getresponse())

    def post(self, method, request, headers=None):
        return self.send("POST", SERVICE + method, json.dumps(request), headers)

    def call(self, method, request, headers=None):
        response = self.post(method, request, headers)
        body = json.load(response)
        self.assertEqual(response.status, 200, body)
        return body

    def assertRefused(self, response, status, code, words, reason=None):
        error = json.load(response)
        self.assertEqual((response.status, error["code"], error["reason"]), (status, code, reason or code.upper()),
                         error)
        self.assertIn(words, error["message"])

    def connect(self):
        host, port = self.http.split(":")
        return self.enterContext(socket.create_connection((host, int(port)), timeout=60))


class Calls(HttpCase):
    def test_a_solve_is_submitted_and_streamed_with_curl_alone(self):
        server = self.serve()
        api = f"http://{self.http}{SERVICE}"
        request = {"game": GAME, "options": {"engine": "mwu", "gap": 0, "max_rounds": 500, "label": "by curl"}}
        session = json.loads(curl(api + "CreateSession", "-d", json.dumps(request)))["session"]["id"]
        lines = curl("-N", api + "WatchSession", "--json", json.dumps({"id": session})).splitlines()
        updates = [json.loads(line)["update"] for line in lines]
        self.assertEqual([int(r["round"]) for update in updates for r in update["rounds"]], list(range(1, 501)))
        self.assertEncloses(updates[-1]["session"]["result"], 0.75, 0.1)
        self.assertEqual(updates[-1]["session"]["result"], answer("result", session, *server.flag))
        self.assertIn("by curl", curl("-X", "POST", api + "ListSessions"))
        self.assertRegex(output("list", *server.flag), r"LABEL +GAME\n.* by curl ")
        self.refused("options.label has 201 bytes", "submit", EXAMPLE, "--label", "x" * 201, *server.flag)

    def test_every_method_that_is_not_two_way_is_served(self):
        self.serve()
        service = (ROOT / "proto/saddle/v1/service.proto").read_text()
        methods = re.findall(r"rpc (\w+)\((stream )?", service)
        self.assertGreater(len(methods), 25)
        for method, two_way in methods:
            with self.subTest(method):
                self.assertIn(self.post(method, {}).status, (501,) if two_way else (200, 400, 404))

    def test_a_connect_client_makes_unary_calls(self):
        self.serve()
        buf = [ROOT / "build/tools/node_modules/.bin/buf", "curl", "--schema", ROOT / "proto"]
        runs = [subprocess.run([*buf, "-d", json.dumps(request), f"http://{self.http}{SERVICE}{method}"], text=True,
                               capture_output=True, timeout=60, env=environment({"NO_PROXY": "127.0.0.1"}))
                for method, request in (("Project", {"set": GAME["row"], "point": [3, 0]}),
                                        ("GetSession", {"id": "x"}))]
        self.assertEqual(json.loads(runs[0].stdout), {"point": [1, 0]})
        self.assertEqual(json.loads(runs[1].stderr)["code"], "not_found")

    def test_refusals_are_those_of_the_connect_protocol(self):
        self.serve("--max-message-mb", 1)
        listing, large = SERVICE + "ListSessions", b" " * (3 << 20)
        self.assertRefused(self.post("GetSession", {"id": "none"}), 404, "not_found", "none")
        self.assertRefused(self.post("WatchSession", {"id": "none"}), 404, "not_found", "none")
        self.assertRefused(self.post("GetSession", {"colour": 1}), 400, "invalid_argument", "colour")
        self.assertRefused(self.post("Guess", {}), 404, "unimplemented", "METHOD")
        self.assertRefused(self.send("GET", listing), 405, "unimplemented", "POST")
        self.assertRefused(self.send("POST", listing, "{"), 400, "invalid_argument", "line 1")
        self.assertRefused(self.send("POST", listing, b'{"page_token": "\xff"}'), 400, "invalid_argument", "UTF-8")
        self.assertRefused(self.send("POST", listing, "{}", {"Content-Type": "multipart/form-data; boundary=x"}),
                           415, "invalid_argument", "Content-Type")
        for body, headers in ((large, {}), (iter([large]), {}), (gzip.compress(large), {"Content-Encoding": "gzip"}),
                              (None, {"Content-Length": len(large), "Expect": "100-continue"})):
            self.assertRefused(self.send("POST", listing, body, headers), 429, "resource_exhausted", "max-message-mb",
                               "TOO_LARGE")
        packed = self.send("POST", listing, gzip.compress(b"{}"),
                           {"Content-Encoding": "gzip", "Accept-Encoding": "br, gzip"})
        self.assertEqual(json.loads(gzip.decompress(packed.read()))["sessions"], [])

    def test_json_that_would_swell_past_the_memory_limit_is_refused(self):
        self.serve("--max-memory-mb", 100)
        self.assertRefused(self.post("Sample", {"row": {"mixture": [{}] * 500_000}}), 429, "resource_exhausted",
                           "--max-memory-mb", "TOO_LARGE")

    def test_a_stream_that_its_reader_leaves_holds_nothing(self):
        self.serve("--max-http-calls", 1, "--max-streams", 1)
        # The first stream has nothing to send for a long time, and the second never ends.
        quiet = {"game": GAME, "options": ENDLESS, "watch": {"stride": 10**15}, "cancel_on_disconnect": True}
        for method, request in (("Solve", quiet), ("WatchSessions", {}), ("WatchSessions", {})):
            stream = until(lambda: (tried := self.post(method, request)).status == 200 and tried)
            first = json.loads(stream.readline())
            self.assertRefused(self.post("ListSessions", {}), 429, "resource_exhausted", "--max-http-calls", "BUSY")
            stream.close()
        self.assertEqual(len(first["sessions"]), 1)
        until(lambda: b"STATUS_CANCELLED" in self.post("ListSessions", {}).read())

    def test_one_stream_follows_many_sessions_until_the_server_stops(self):
        server = self.serve()
        running = self.call("CreateSession", {"game": GAME, "options": ENDLESS})["session"]["id"]
        stream = self.post("WatchSessions", {"outlines": [{"id": running}, {"id": "gone"}]})
        known, rounds = {}, []

        def read_until(condition):
            while not condition():
                news = json.loads(stream.readline())
                known.update({session["id"]: session for session in news["sessions"]})
                for removed in news["removed"]:
                    del known[removed]
                rounds.extend(int(r["round"]) for outline in news["outlines"] for r in outline["rounds"])

        read_until(lambda: len(rounds) > 100)
        other = self.call("CreateSession", {"game": GAME})["session"]["id"]
        self.call("CancelSession", {"id": running})
        read_until(lambda: [session["state"] for session in known.values()] == ["STATE_FINISHED"] * 2)
        outline = [int(r["round"]) for r in self.call("GetHistory", {"id": running})["rounds"]]
        self.assertEqual(rounds, sorted(set(rounds)))
        self.assertLessEqual(set(outline), set(rounds))
        self.call("DeleteSession", {"id": other})
        read_until(lambda: other not in known)
        self.assertEqual(server.stop(), 0)
        self.assertEqual(json.loads(stream.readlines()[-1])["error"]["reason"], "STOPPING")

    def test_the_proxy_of_the_compose_file_passes_a_stream(self):
        metrics = free_address()
        server = self.serve("--metrics-listen", metrics, *self.tokens())
        proxy = self.enterContext(contextlib.closing(Proxy({server.address: metrics}, {self.http: metrics})))
        self.http = proxy.http
        self.assertEqual(json.loads(self.post("WatchSessions", {}, ANN).readline())["sessions"], [])


class Access(HttpCase):
    def test_two_tokens_cannot_see_each_others_sessions(self):
        server = self.serve(*self.tokens())
        session = self.call("CreateSession", {"game": GAME}, ANN)["session"]["id"]
        for method in ("GetSession", "WatchSession", "GetHistory", "CancelSession", "ResumeSession", "SampleSession",
                       "DecomposeSession", "DeleteSession"):
            self.assertRefused(self.post(method, {"id": session}, BOB), 404, "not_found", "no such session")
        self.assertRefused(self.post("DescribeAnswer", {"answer": {"session_id": session}}, BOB),
                           404, "not_found", "session")
        self.assertEqual(self.call("ListSessions", {}, BOB)["sessions"], [])
        news = self.post("WatchSessions", {"outlines": [{"id": session}]}, BOB).readline()
        self.assertEqual(json.loads(news), {"sessions": [], "removed": [], "outlines": []})
        self.assertIn(session, output("list", *server.flag, env={"SADDLE_TOKEN": "ann-s3cret"}))

        self.assertEqual(self.send("GET", "/", headers={"Host": "saddle.example"}).status, 200)
        # The body is never sent, so these are refused without it.
        for headers, words in (({}, "needs a token"), ({"Authorization": "Bearer ann-s3cre"}, "does not know")):
            self.assertRefused(self.send("POST", SERVICE + "ListSessions", None, {"Content-Length": 9, **headers}),
                               401, "unauthenticated", words)
        self.assertRegex(server.log(), r'"refused".*127\.0\.0\.1')
        self.assertNotIn("s3cre", server.log())

    def test_a_grpc_caller_cannot_pass_for_the_gateway(self):
        with grpc.insecure_channel(self.serve(*self.tokens()).address, [("grpc.enable_http_proxy", 0)]) as channel:
            for secret in (b"", bytes(32)):
                with self.assertRaises(grpc.RpcError) as caught:
                    channel.unary_unary(SERVICE + "ListSessions")(
                        b"", metadata=(("saddle-voucher-bin", secret), ("saddle-caller-bin", b"ann")))
                self.assertEqual(caught.exception.code(), grpc.StatusCode.UNAUTHENTICATED)

    def test_a_client_certificate_names_the_same_caller_on_both_ports(self):
        root = self.certificate("root")
        issuer = self.certificate("issuer", root)
        server = self.serve(*self.certificate("server", root), "--tls-client-ca", issuer[1])

        def become(files):
            self.tls = ssl.create_default_context(cafile=root[1])
            if files:
                self.tls.load_cert_chain(files[1], files[3])

        for subject in ("/CN=ann", "/O=staff"):
            client = self.certificate("client", issuer, subject, "URI:spiffe://example.org/planner")
            become(client)
            self.assertEqual(self.call("ListSessions", {})["sessions"], [])
            session = self.call("CreateSession", {"game": GAME})["session"]["id"]
            self.assertIn(session, output("list", *server.flag, "--tls-ca", root[1], *client))
        self.assertEqual(self.post("ListSessions", {}, {"Origin": "https://elsewhere.example"}).status, 403)
        for files in (None, self.certificate("stranger", root)):
            become(files)
            with self.assertRaises((ssl.SSLError, ConnectionError)):
                self.post("ListSessions", {})

    def test_a_renewed_certificate_is_served(self):
        self.serve(*self.certificate("server"))
        renewed = self.certificate("server")[1].read_text()
        host, port = self.http.split(":")
        until(lambda: ssl.get_server_certificate((host, int(port))) == renewed)

    def test_an_address_beyond_loopback_needs_tls_and_tokens(self):
        run = saddled("--listen", "127.0.0.1:0", "--http-listen", "0.0.0.0:0")
        self.assertEqual(run.returncode, 2)
        self.assertIn("--http-listen is 0.0.0.0:0, which other machines can reach", run.stderr)

    def serve_ui(self, *flags, env=None):
        ui = self.enterContext(subprocess.Popen(command("ui", "--port", 0, *flags), stdout=subprocess.PIPE, text=True,
                                                env=environment(env)))
        self.addCleanup(ui.terminate)
        self.http = ui.stdout.readline().split("/")[2]

    def test_without_tokens_other_origins_and_host_names_are_refused(self):
        listing = SERVICE + "ListSessions"
        for serve in (self.serve, self.serve_ui):
            serve()
            for verb, path, headers in (("GET", "/", {"Host": "elsewhere.example"}),
                                        ("POST", listing, {"Host": "localhost.elsewhere.example:80"}),
                                        ("POST", listing, {"Origin": "http://elsewhere.example"}),
                                        ("POST", listing, {"Origin": "http://127.0.0.1:1"}),
                                        ("OPTIONS", listing, {"Origin": "null"})):
                self.assertEqual(self.send(verb, path, headers=headers).status, 403, headers)
            self.call("ListSessions", {}, {"Host": "localhost:9", "Origin": "http://localhost:9"})
            self.assertIn(b"<title>", self.send("GET", "/").read())

    def test_saddle_ui_uses_its_own_token_or_else_the_pages(self):
        server = self.server(*self.tokens())
        self.serve_ui(*server.flag, env={"SADDLE_TOKEN": "ann-s3cret"})
        last = json.loads(self.post("Solve", {"game": GAME}).readlines()[-1])
        self.assertEncloses(last["update"]["session"]["result"], 0.75)
        self.serve_ui(*server.flag)
        self.assertRefused(self.post("ListSessions", {}), 401, "unauthenticated", "needs a token")
        self.assertEqual(self.post("ListSessions", {}, {"Authorization": "Bearer \xe9"}).status, 401)
        self.assertEqual(len(self.call("ListSessions", {}, ANN)["sessions"]), 1)


class Limits(HttpCase):
    def test_strangers_keep_no_one_out(self):
        server = self.serve()
        for words in (b"", b"POST /", b"GET / HTTP/1.1\r\nA: b\r\n") * 100:
            self.connect().sendall(words)
        self.assertEqual(self.call("ListSessions", {})["sessions"], [])
        self.assertEncloses(answer("solve", self.file("game.json", GAME), *server.flag), 0.75)
        self.assertEqual(server.stop(), 0)

    def test_an_endless_head_and_a_silent_client_are_dropped(self):
        self.serve("--max-idle-seconds", 1)
        chunked = f"POST {SERVICE}Solve HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n".encode()
        for words in (b"", b"GET / HTTP/1.1\r\nA: " + b"b" * 100_000, chunked + b"0" * 1_000_000,
                      f"POST {SERVICE}Solve HTTP/1.1\r\nContent-Length: 9\r\n\r\n{{".encode()):
            client = self.connect()
            client.sendall(words)
            self.assertNotIn(b"200 OK", b"".join(iter(lambda: client.recv(4096), b"")))
