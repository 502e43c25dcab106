"""Administrators, stopping, and callers who would hold up the server."""

import json
import queue
import signal
import time

import grpc
import numpy as np
from by_hand import HEALTH
from harness import ENDLESS, EXAMPLE, Case, answer, free_address, output, saddled, until
from package import saddle
from saddle.v1 import service_pb2, session_pb2

NOT_SERVING = b"\x08\x02"
# The oracle's player hides in one of 30 places.
HIDING = {"row": {"oracle": {"n": 30}}, "column": {"simplex": {"n": 30}}, "loss": {"identity": {}}}
LONG_CALL = service_pb2.MarginalsRequest(set={"k_set": {"n": 20_000, "k": 99}}, log_weights=[0] * 20_000,
                                         oracle_samples=10**6)


def token(name):
    return {"SADDLE_TOKEN": f"{name}-s3cret"}


def reason(error):
    return dict(error.trailing_metadata())["saddle-reason"]


def cheapest(query):
    costs = list(query.costs)
    return {"amounts": [float(e == costs.index(min(costs))) for e in range(len(costs))]}


class Stream:
    """A two-way call."""

    def __init__(self, channel, name, caller):
        self.requests, self.request_type = queue.SimpleQueue(), getattr(service_pb2, f"{name}Request")
        method = channel.stream_stream(f"/saddle.v1.SolverService/{name}", self.request_type.SerializeToString,
                                       getattr(service_pb2, f"{name}Response").FromString)
        self.responses = method(iter(self.requests.get, None), timeout=60,
                                metadata=[("authorization", f"Bearer {caller}-s3cret")])

    def ask(self, **fields):
        self.requests.put(self.request_type(**fields))
        return next(self.responses)


class Operated(Case):
    def tokens(self):
        return "--token-file", self.file("tokens", "".join(f"{n} {n}-s3cret\n" for n in ("ann", "bob", "cy", "root")))

    def channel(self, address):
        return self.enterContext(grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]))

    def stream(self, server, name, caller="ann"):
        stream = Stream(self.channel(server.address), name, caller)
        self.addCleanup(stream.requests.put, None)
        self.addCleanup(stream.responses.cancel)  # gRPC would cancel a call that nothing refers to.
        return stream

    def oracle(self, server, caller="ann", seconds=600):
        """A solve, and its first response."""
        stream = self.stream(server, "SolveWithOracle", caller)
        return stream, stream.ask(start={"game": HIDING, "options": {"time_limit_seconds": seconds}})

    def error(self, action, *args, **options):
        with self.assertRaises(grpc.RpcError) as caught:
            action(*args, **options)
        return caught.exception


class Administrators(Operated):
    def test_an_administrator_lists_and_cancels_but_reads_no_answers(self):
        server = self.server(*self.tokens(), "--admin", "cy,root")
        anns, bobs = (output("submit", EXAMPLE, *ENDLESS, *server.flag, env=token(name)).strip()
                      for name in ("ann", "bob"))
        root = {"env": token("root")}
        self.assertEqual([(s["id"], s["owner"]) for s in answer("list", "--all", *server.flag, **root)["sessions"]],
                         [(bobs, "bob"), (anns, "ann")])
        table = output("list", "--all", "--limit", 1, *server.flag, **root)
        self.assertEqual([line.split()[:2] for line in table.splitlines()], [["ID", "OWNER"], [bobs, "bob"]])
        self.assertEqual(answer("list", *server.flag, **root)["sessions"], [])
        self.refused("not an administrator", "list", "--all", *server.flag, env=token("bob"), status=1)
        self.refused("no such session", "cancel", anns, *server.flag, env=token("bob"))
        for verb in ("result", "watch", "resume", "sample", "delete"):
            self.refused("no such session", verb, anns, *server.flag, **root)
        self.refused("no such session", "cancel", "unknown", *server.flag, **root)
        self.assertIn(anns, output("cancel", anns, *server.flag, **root))
        self.assertEqual(answer("result", anns, *server.flag, env=token("ann"))["status"], "STATUS_CANCELLED")
        self.assertNotEqual(answer("list", *server.flag, env=token("bob"))["sessions"][0]["state"], "STATE_FINISHED")
        cancelled, = (json.loads(line) for line in server.log().splitlines() if '"event":"cancelled"' in line)
        self.assertEqual((cancelled["caller"], cancelled["detail"]), ("root", "it belongs to ann"))

    def test_an_administrator_is_not_shown_a_report(self):
        server = self.server(*self.tokens(), "--admin", "root")
        roads = self.file("roads.csv", "from,to\ns,a\na,t\ns,t\n")
        output("solve", roads, "--as", "interdiction", "--from", "s", "--to", "t", *server.flag, env=token("ann"))
        self.assertIn("report", answer("list", *server.flag, env=token("ann"))["sessions"][0]["result"])
        self.assertNotIn("report", answer("list", "--all", *server.flag, env=token("root"))["sessions"][0]["result"])

    def test_administrators_need_authentication(self):
        self.assertIn("callers have no names", saddled("--listen", "127.0.0.1:0", "--admin", "root").stderr)

    def test_the_log_has_the_address_of_each_call_on_a_session(self):
        server = self.server()
        session = output("submit", EXAMPLE, *ENDLESS, *server.flag).strip()
        for verb in ("cancel", "resume", "delete"):
            output(verb, session, *server.flag)
        events = {line["event"]: line for line in map(json.loads, server.log().splitlines())}
        for event in ("created", "cancelled", "resumed", "deleted"):
            self.assertRegex(events[event]["address"], r"127\.0\.0\.1:\d+$")
            self.assertNotIn(server.address, events[event]["address"])


class SilentOracles(Operated):
    def test_a_solve_that_gets_no_reply_ends_and_frees_its_place(self):
        server = self.server("--max-calls", 1)
        stream, _ = self.oracle(server, seconds=0.01)
        error = self.error(next, stream.responses)
        self.assertEqual(error.code(), grpc.StatusCode.DEADLINE_EXCEEDED)
        self.assertIn("query unanswered", error.details())
        self.assertTrue(self.oracle(server)[1].HasField("query"))

    def test_a_solve_whose_replies_stop_gives_its_best_answer(self):
        stream, response = self.oracle(self.server(), seconds=1)
        while not response.rounds:
            response = stream.ask(reply=cheapest(response.query))
        result = next(stream.responses).result
        self.assertEqual(result.status, session_pb2.STATUS_TIME_LIMIT)
        self.assertLessEqual(result.lower_bound, 1 / 30)
        self.assertGreaterEqual(result.upper_bound, 1 / 30)
        self.assertAlmostEqual(sum(plan.probability for plan in result.row.mixture), 1)

    def test_a_slow_python_function_gets_the_best_answer_too(self):
        asked = []

        def respond(costs):
            asked.append(costs)
            if len(asked) == 5:
                time.sleep(1.5)
            return [float(e == costs.argmin()) for e in range(30)]
        for server in (None, self.server().address):
            asked.clear()
            result = saddle.solve(saddle.from_best_response(30, respond), saddle.simplex(30), np.eye(30),
                                  time_limit=0.5, server=server)
            self.assertEqual(result.status, "time_limit")

    def test_two_callers_cannot_take_every_place(self):
        server = self.server(*self.tokens(), "--max-calls", 8, "--max-calls-per-caller", 4)
        for caller, share in (("ann", 4), ("bob", 2)):
            for _ in range(share):
                self.oracle(server, caller)
            self.assertEqual(reason(self.error(self.oracle, server, caller)), "BUSY")
        self.assertTrue(self.oracle(server, "cy")[1].HasField("query"))
        self.assertEncloses(answer("solve", self.file("game.json", {**HIDING, "row": HIDING["column"]}), *server.flag,
                                   env=token("ann")), 1 / 30)


class Stopping(Operated):
    def marginals(self, server):
        return self.channel(server.address).unary_unary("/saddle.v1.SolverService/Marginals",
                                                        service_pb2.MarginalsRequest.SerializeToString)

    def test_sigterm_reports_not_ready_and_lets_a_call_end(self):
        health = free_address()
        server = self.server("--drain-seconds", 600, "--health-listen", health)
        stream, response = self.oracle(server)
        server.process.send_signal(signal.SIGTERM)
        for address in (health, server.address):
            check = self.channel(address).unary_unary(HEALTH + "Check")
            until(lambda: check(b"") == NOT_SERVING)
        self.assertEqual(reason(self.error(self.marginals(server), LONG_CALL, timeout=60)), "STOPPING")
        while not response.HasField("result"):
            response = stream.ask(reply=cheapest(response.query))
        self.assertAlmostEqual(response.result.upper_bound, 1 / 30, places=5)
        self.assertEqual(server.process.wait(60), 0)

    def test_calls_that_outlast_the_drain_are_told_why_they_end(self):
        server = self.server("--drain-seconds", 0.2, "--max-calls", 1)
        oracle, _ = self.oracle(server)
        learner = self.stream(server, "Learn")
        learner.ask(start={"set": {"simplex": {"n": 3}}})
        # Of two calls, one is refused only once the other is under way.
        calls = [self.marginals(server).future(LONG_CALL, timeout=60) for _ in range(2)]
        until(lambda: any(call.done() for call in calls))
        self.assertEqual(server.stop(), 0)
        self.assertCountEqual([reason(call.exception()) for call in calls], ["BUSY", "STOPPING"])
        for stream in (oracle, learner):
            error = self.error(next, stream.responses)
            self.assertEqual((error.code(), reason(error)), (grpc.StatusCode.UNAVAILABLE, "STOPPING"))


class Memory(Operated):
    def test_a_request_on_an_idle_server_is_never_called_busy(self):
        server = self.server("--max-memory-mb", 20)
        project = self.channel(server.address).unary_unary("/saddle.v1.SolverService/Project",
                                                           service_pb2.ProjectRequest.SerializeToString)
        outcomes = set()
        for n in (round(10_000 * 1.5**step) for step in range(13)):
            for compression in (None, grpc.Compression.Gzip):
                request = service_pb2.ProjectRequest(set={"simplex": {"n": n}}, point=[1] * n)
                error = project.future(request, timeout=60, compression=compression).exception()
                outcomes.add(error and reason(error))
        self.assertEqual(outcomes, {None, "TOO_LARGE"})
