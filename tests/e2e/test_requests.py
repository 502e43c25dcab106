"""What a caller can make the server hold, with or without a token."""

import queue
import re
import resource
import sys
from pathlib import Path

import grpc
from by_hand import HEALTH, REFLECTION, SERVING, SOLVER, text_field
from harness import EXAMPLE, Case, answer, free_address, output, until
from package import saddle
from saddle import _remote
from saddle.v1 import service_pb2

TOKEN = [("authorization", "Bearer s3cret")]


def kilobytes(server, field):
    return int(re.search(field + r":\s*(\d+)", Path(f"/proc/{server.process.pid}/status").read_text())[1])


class Requests(Case):
    def channel(self, address):
        return self.enterContext(grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]))

    def reason(self, address, method, message, **options):
        with self.assertRaises(grpc.RpcError) as caught:
            self.channel(address).unary_unary(method)(message, timeout=60, **options)
        return dict(caught.exception.trailing_metadata())["saddle-reason"]

    def test_a_request_past_the_quota_is_cut_off_as_it_arrives(self):
        health = free_address()
        server = self.server("--max-message-mb", 1, "--health-listen", health,
                             "--token-file", self.file("tokens", "ann s3cret"))
        huge, before = text_field(1, 300 << 20), kilobytes(server, "VmHWM")
        for address, method, token in ((server.address, HEALTH + "Check", []), (health, HEALTH + "Check", []),
                                       (server.address, REFLECTION, []), (server.address, SOLVER + "Solve", TOKEN)):
            self.assertEqual(self.reason(address, method, text_field(1, 2 << 20), metadata=token), "TOO_LARGE")
            declared = [*token, ("saddle-request-bytes", str(len(huge)))]
            self.assertEqual(self.reason(address, method, huge, metadata=declared), "TOO_LARGE")
            with self.assertRaises(grpc.RpcError) as caught:
                self.channel(address).unary_unary(method)(huge, timeout=60, metadata=token)
            self.assertEqual(caught.exception.code(), grpc.StatusCode.RESOURCE_EXHAUSTED)
        # Compressed, one is small on the wire and the other is not.
        for size in (1 << 20, 100 << 20):
            for method, token in ((HEALTH + "Check", None), (SOLVER + "GetSession", TOKEN)):
                self.assertEqual(self.reason(server.address, method, text_field(1, size), metadata=token,
                                             compression=grpc.Compression.Gzip), "TOO_LARGE")
        self.assertEqual(self.reason(server.address, SOLVER + "Solve", huge), "UNAUTHENTICATED")
        self.assertLess(kilobytes(server, "VmHWM") - before, 200 << 10)  # Two thirds of one such request.
        self.assertEqual(self.channel(health).unary_unary(HEALTH + "Check")(b""), SERVING)

    def test_our_clients_are_refused_before_they_send(self):
        large = self.file("large.csv", ("1," * 1999 + "1\n") * 2500)  # A request of 40 MB.
        request = service_pb2.PoseModelRequest(model={"template_name": "a" * (40 << 20)})
        for limit in (("--max-message-mb", 1), ("--max-memory-mb", 20)):
            server = self.server(*limit)
            before = kilobytes(server, "VmHWM")
            for verb in ("solve", "submit"):
                self.refused(limit[0][2:], verb, large, *server.flag)
            with self.assertRaisesRegex(saddle.Error, limit[0][2:]) as caught:
                _remote.call(server.address, "PoseModel", request)
            self.assertEqual(caught.exception.reason, "TOO_LARGE")
            self.assertLess(kilobytes(server, "VmHWM") - before, 25 << 10)

    def test_compressed_requests_still_work(self):
        server = self.server()
        for how in (grpc.Compression.Gzip, grpc.Compression.Deflate):
            self.assertEqual(self.reason(server.address, SOLVER + "GetSession", text_field(1, 120), compression=how),
                             "NOT_FOUND")

    def test_idle_calls_without_a_token_cannot_shut_out_a_health_check(self):
        server = self.server()
        channel, silence = self.channel(server.address), queue.Queue()
        calls = [channel.stream_stream(REFLECTION)(iter(silence.get, None)) for _ in range(300)]
        self.addCleanup(lambda: [silence.put(None) for _ in calls])
        until(lambda: sum(call.done() for call in calls) >= 30)
        self.assertEqual(next(channel.unary_stream(HEALTH + "Watch")(b"")), SERVING)

    def test_reflection_describes_health_and_the_log_stays_json(self):
        server = self.server()
        ask = self.channel(server.address).stream_stream(REFLECTION)
        self.assertIn(b"HealthCheckResponse", next(ask(iter([b"\x22\x15grpc.health.v1.Health"]))))
        self.assertEqual(self.reason(server.address, SOLVER + "GetSession", b"\x0a\x01\xff"), "INVALID_ARGUMENT")
        self.assertRegex(server.log(), r'\A(\{"time".*\}\n)+\Z')

    def test_the_server_works_on_when_it_can_start_no_thread(self):
        stack = 1 << 30
        server = self.server(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_STACK, (stack, stack)))
        output("list", *server.flag)
        room = kilobytes(server, "VmSize") * 1024 + stack // 2
        resource.prlimit(server.process.pid, resource.RLIMIT_AS, (room, sys.maxsize))
        # Large enough for a second solver thread.
        duel = ("--as", "ranking-duel", "--items", 30)
        self.assertEqual(answer("solve", *duel, *server.flag)["status"], "STATUS_CONVERGED")
        self.assertEqual(answer("solve", EXAMPLE, *server.flag)["status"], "STATUS_CONVERGED")
