"""Online learning, with the caller as the adversary."""

from __future__ import annotations

import contextlib
import queue
import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._connection import Error, InvalidInput, Server, find_server, translating
from ._games import to_vector
from ._sets import by_element, to_plan, to_set
from ._solve import optional
from .v1 import service_pb2


class Learner:
    """Play `strategy` or `plan`, then report what each element cost with update().

    `regret` is over the `rounds` so far, and `regret_bound` is proven for them. The learner lives until close(),
    so use it in a `with` block.
    """

    strategy: NDArray[np.float64]
    plan: dict[Any, float] | None
    rounds: int
    regret: float
    regret_bound: float | None

    def __init__(self, strategies: Any, *, engine: str = "", step_size: float | None = None, oracle_samples: int = 0,
                 seed: int | None = None, sample: bool = False, server: str | Server | None = None) -> None:
        self._set = to_set(strategies)
        self._server = find_server(server)
        self._requests: queue.SimpleQueue[service_pb2.LearnRequest | None] = queue.SimpleQueue()
        with contextlib.ExitStack() as stack:
            connection = stack.enter_context(self._server._connect())
            stack.callback(self._requests.put, None)
            self._responses = connection.call("Learn", iter(self._requests.get, None))
            self._send(service_pb2.LearnRequest(start=service_pb2.LearnStart(
                set=self._set.message, engine=engine, step_size=step_size, oracle_samples=oracle_samples, seed=seed,
                sample=sample)))
            self._finalizer = weakref.finalize(self, stack.pop_all().close)

    @property
    def probabilities(self) -> dict[Any, float]:
        """`strategy`, keyed by edge or by item."""
        return by_element(self._set, range(len(self.strategy)), self.strategy.tolist())

    def update(self, losses: Any) -> NDArray[np.float64]:
        """Returns the next strategy. A bad vector raises InvalidInput and changes nothing."""
        self._send(service_pb2.LearnRequest(loss=service_pb2.Loss(values=to_vector("losses", losses))))
        return self.strategy

    def close(self) -> None:
        self._finalizer()

    def __enter__(self) -> Learner:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _send(self, request: service_pb2.LearnRequest) -> None:
        self._requests.put(request)
        with translating():
            response = next(self._responses, None)
        if response is None:
            raise Error("the learner has been closed", "FAILED_PRECONDITION")
        if response.error:
            raise InvalidInput(response.error)
        self.strategy = np.array(response.strategy)
        self.plan = to_plan(self._set, response.sample) if response.HasField("sample") else None
        self.rounds, self.regret = response.rounds, response.regret
        self.regret_bound = optional(response, "regret_bound")
