"""Calls that share a connection, as they do behind a proxy. Only the call at fault may suffer."""

import queue
import time

import by_hand
import grpc
from by_hand import HEALTH, REFLECTION, SERVING, SOLVER, framed, text_field
from cluster import Proxy
from harness import Case, free_address
from package import saddle
from saddle.v1 import service_pb2

ANN, BOB = [("authorization", "Bearer ann-s3cret")], [("authorization", "Bearer bob-s3cret")]
DIRECT = [("grpc.enable_http_proxy", 0)]
MB = 1 << 20
# The server reads this request, and then finds no such session.
GET, FOUND_NOTHING = SOLVER + "GetSession", b"NOT_FOUND"


def request_of(size):
    """Protobuf keeps the last of a repeated string, so the id is short."""
    return text_field(1, size) + text_field(1, 1)


def declaring(size):
    return by_hand.field("saddle-request-bytes", str(size))


class Sharing(Case):
    def guarded(self, *flags):
        return self.server("--token-file", self.file("tokens", "ann ann-s3cret\nbob bob-s3cret"), *flags)

    def by_hand(self, address):
        connection = by_hand.Connection(address)
        self.addCleanup(connection.close)
        return connection

    def conversation(self, channel, method, metadata=None):
        requests = queue.Queue()
        self.addCleanup(requests.put, None)
        replies = channel.stream_stream(method)(iter(requests.get, None), metadata=metadata, timeout=120)
        return lambda request: requests.put(request) or next(replies)

    def learner(self, channel, token):
        """Returns a function that plays one more round."""
        ask = self.conversation(channel, SOLVER + "Learn", token)
        ask(service_pb2.LearnRequest(start={"set": {"simplex": {"n": 2}}}).SerializeToString())
        return lambda: ask(service_pb2.LearnRequest(loss={"values": [1, 0]}).SerializeToString())

    def assertTooLarge(self, action):
        with self.assertRaises(grpc.RpcError) as caught:
            action()
        self.assertEqual(dict(caught.exception.trailing_metadata())["saddle-reason"], "TOO_LARGE")

    def test_an_oversized_request_leaves_other_streams_alone(self):
        for limit in (("--max-message-mb", 8), ("--max-memory-mb", 30)):
            channel = self.enterContext(grpc.insecure_channel(self.guarded(*limit).address, DIRECT))
            offender = self.conversation(channel, SOLVER + "Learn", BOB)
            earlier, huge = self.learner(channel, ANN), text_field(1, 40 * MB)
            self.assertTooLarge(lambda: channel.unary_unary(SOLVER + "PoseModel")(huge, metadata=BOB))
            later = self.learner(channel, ANN)
            self.assertTooLarge(lambda: offender(huge))
            self.assertTrue(earlier() and later())

    def test_other_calls_do_not_add_up_against_a_stream(self):
        files = self.certificate("server")
        channel = self.enterContext(grpc.secure_channel(
            self.server(*files).address, grpc.ssl_channel_credentials(files[1].read_bytes()), DIRECT))
        ask, list_services = self.conversation(channel, REFLECTION), b"\x3a\x00"
        ask(list_services)
        for _ in range(200):
            self.assertEqual(channel.unary_unary(HEALTH + "Check")(b"", metadata=[("x", "y" * 4000)]), SERVING)
        self.assertIn(b"SolverService", ask(list_services))

    def test_a_request_is_refused_by_its_declared_size_amid_two_uploads(self):
        connection = self.by_hand(self.guarded("--max-message-mb", 2).address)
        request = framed(request_of(2 * MB - 7))
        self.assertEqual(len(request), 5 + 2 * MB)
        uploads = [connection.call(GET, token, declaring(2 * MB)) for token in ("ann-s3cret", "bob-s3cret")]
        for at in range(0, len(request), MB // 2):
            offender = connection.call(GET, "bob-s3cret", declaring(2 * MB + 1))
            self.assertIn(b"TOO_LARGE", connection.reply(offender))
            for upload in uploads:
                connection.send(upload, request[at:at + MB // 2])
        for upload in uploads:
            self.assertIn(FOUND_NOTHING, connection.reply(upload))

    def test_a_declared_upload_is_charged_to_its_own_caller_until_it_ends(self):
        connection = self.by_hand(self.guarded("--max-memory-mb-per-caller", 10).address)
        anns, *bobs = (connection.call(GET, name + "-s3cret", declaring(9 * MB)) for name in ("ann", "bob", "bob"))
        while not connection.ended:
            connection.receive()
        (refused,), (admitted,) = connection.ended, set(bobs) - connection.ended
        self.assertIn(b"BUSY", connection.reply(refused))
        for stream in (admitted, anns):
            connection.send(stream, framed(request_of(1)))
            self.assertIn(FOUND_NOTHING, connection.reply(stream))
        again = connection.call(GET, "bob-s3cret", declaring(9 * MB))
        connection.send(again, framed(request_of(1)))
        self.assertIn(FOUND_NOTHING, connection.reply(again))

    def test_a_wrong_declared_size_gets_no_request_past_the_limit(self):
        connection = self.by_hand(self.server("--max-message-mb", 1).address)
        for size in (1, -5, "many", 10**30):
            stream = connection.call(GET, more=declaring(size))
            connection.send(stream, framed(request_of(MB)))
            self.assertIn(b"TOO_LARGE", connection.reply(stream))

    def test_pings_on_an_idle_connection_are_answered(self):
        health = free_address()
        connections = [self.by_hand(at) for at in (self.server("--health-listen", health).address, health)]
        # By default gRPC throws a client off at its fourth ping within two hours.
        for _ in range(5):
            for connection in connections:
                connection.frame(by_hand.PING, 0, 0, bytes(8))
                self.assertNotIn(by_hand.GOAWAY, list(iter(connection.receive, by_hand.PING)))
            time.sleep(1.1)
        for connection in connections:
            stream = connection.call(HEALTH + "Check")
            connection.send(stream, framed(b""))
            self.assertIn(SERVING, connection.reply(stream))

    def test_an_idle_connection_is_closed_but_not_one_with_a_call(self):
        health = free_address()
        server = self.guarded("--max-idle-seconds", 1, "--health-listen", health)
        play = self.learner(self.enterContext(grpc.insecure_channel(server.address, DIRECT)), ANN)
        for connection in [self.by_hand(at) for at in (server.address, health)]:
            with self.assertRaisesRegex((AssertionError, ConnectionError), "hung up|reset|pipe"):
                while True:
                    connection.receive()
        self.assertTrue(play())

    def test_an_early_refusal_keeps_its_code_reason_and_text(self):
        metrics = free_address()
        proxy = Proxy({self.guarded("--max-message-mb", 1, "--metrics-listen", metrics).address: metrics})
        self.addCleanup(proxy.close)
        large = self.file("large.csv", ("1," * 1999 + "1\n") * 2000)
        long_start = self.file("start.json", {"set": {"simplex": {"n": 2}}, "engine": "a" * 8 * MB})
        for token, status, code, reason, words in (
                ("ann-s3cret", 2, "RESOURCE_EXHAUSTED", "TOO_LARGE", "larger than max-message-mb"),
                ("wrong", 1, "UNAUTHENTICATED", "UNAUTHENTICATED", "does not know")):
            server, env = saddle.Server(proxy.address, token, reconnect_seconds=0), {"SADDLE_TOKEN": token}
            self.refused(words, "learn", long_start, *proxy.flag, env=env, stdin="", status=status)
            for verb in ("solve", "submit") * 3:
                self.refused(words, verb, large, *proxy.flag, "--reconnect", 0, env=env, status=status)
                with self.assertRaisesRegex(saddle.Error, words) as caught:
                    getattr(saddle, verb)(str(large), server=server)
                self.assertEqual((caught.exception.code, caught.exception.reason), (code, reason))
