"""Calls one long-lived saddled, and starts another if it dies."""

import queue
import subprocess

import grpc
from harness import Server
from saddle.v1 import service_pb2

from . import families
from .options import AMPLE_SECONDS, PLAYERS

# A call that outlasts the solve's own time limit by this much has hung.
DEADLINE_SECONDS = 2 * AMPLE_SECONDS


class Service:
    def __init__(self):
        self.start()
        listed = self.call("ListTemplates")
        self.templates = {template.name: template for template in listed.templates}
        self.engines = {engine.name: engine for engine in listed.engines}

    def start(self):
        self.server = Server("--store", "memory")
        self.channel = grpc.insecure_channel(self.server.address)

    def close(self):
        self.channel.close()
        self.server.close()

    def restart(self):
        """Returns how the server ended, with the end of its log."""
        try:
            ending = f"status {self.server.process.wait(1)}"
        except subprocess.TimeoutExpired:
            ending = "still running"
        last_words = self.server.log().splitlines()[-3:]
        self.close()
        self.start()
        return " | ".join([ending, *last_words])

    def method(self, kind, name):
        return kind(f"/saddle.v1.SolverService/{name}", lambda request: request.SerializeToString(),
                    getattr(service_pb2, f"{name}Response").FromString)

    def call(self, name, **fields):
        request = getattr(service_pb2, f"{name}Request")(**fields)
        return self.method(self.channel.unary_unary, name)(request, timeout=DEADLINE_SECONDS)

    def last_session(self, name, **fields):
        request = getattr(service_pb2, f"{name}Request")(watch={"latest_only": True}, **fields)
        *_, last = self.method(self.channel.unary_stream, name)(request, timeout=DEADLINE_SECONDS)
        return last.update.session

    def solve_with_oracle(self, strategies, **start):
        """Answers each query with the cheapest of that player's strategies, and returns the result."""
        requests = queue.SimpleQueue()
        requests.put(service_pb2.SolveWithOracleRequest(start=start))
        method = self.method(self.channel.stream_stream, "SolveWithOracle")
        try:
            for response in method(iter(requests.get, None), timeout=DEADLINE_SECONDS):
                if response.HasField("result"):
                    return response.result
                known = strategies[PLAYERS.index(response.query.player)]
                cheapest = known[(known @ families.vector(response.query.costs)).argmin()]
                requests.put(service_pb2.SolveWithOracleRequest(reply={"amounts": cheapest.astype(float).tolist()}))
        finally:
            requests.put(None)
