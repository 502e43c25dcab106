"""Online learning, with the caller as the adversary."""

from __future__ import annotations

import contextlib
import weakref
from typing import Any

import numpy as np

from ._elements import Array, by_element, to_plan
from ._errors import Error, InvalidInput, refusing, seed_of, switch, whole_number
from ._labels import adopt, aligned, labels_of
from ._records import optional
from ._remote import Server, find_server
from ._sets import to_set
from .v1 import service_pb2


class Learner:
    """Play `strategy` or `plan`, then report what each element cost with update().

    `regret` is over the `rounds` so far, and `regret_bound` is proven for them. The learner lives until close(),
    so use it in a `with` block.

    An `optimistic` learner allows for a guess of each coming loss, which is the last loss unless you give another.
    """

    strategy: Array
    plan: dict[Any, float] | None
    rounds: int
    regret: float
    regret_bound: float | None
    # These three mean the same as in PlayerRound.
    probable_regret_bound: float | None
    step_size: float | None
    approximate: bool

    def __init__(self, strategies: Any, *, engine: str = "", step_size: float | None = None, oracle_samples: int = 0,
                 seed: int | None = None, sample: bool = False, server: str | Server | None = None,
                 step_decay: float = 0, optimistic: bool = False) -> None:
        self._set = to_set(strategies)
        oracle_samples, seed = whole_number("oracle_samples", oracle_samples), seed_of(seed)
        with refusing("engine, step_size or step_decay", "Give an engine's name, and numbers."):
            start = service_pb2.LearnStart(set=self._set.message, engine=engine, step_size=step_size,
                                           step_decay=step_decay, oracle_samples=oracle_samples, seed=seed,
                                           sample=switch("sample", sample), optimistic=switch("optimistic", optimistic))
        with contextlib.ExitStack() as stack:
            self._conversation = stack.enter_context(find_server(server)._connect()).converse("Learn")
            stack.callback(self._conversation.close)
            self._send(service_pb2.LearnRequest(start=start))
            self._finalizer = weakref.finalize(self, stack.pop_all().close)

    @property
    def probabilities(self) -> dict[Any, float]:
        """The current `strategy`, keyed by edge or by item."""
        return by_element(self._set, range(len(self.strategy)), self.strategy.tolist())

    def update(self, losses: Any, guess: Any = None) -> Array:
        """Returns the next strategy. A bad vector raises InvalidInput and changes nothing.

        `guess` is as for expect().
        """
        of = adopt(self._set, labels_of(losses))
        request = service_pb2.LearnRequest(loss=service_pb2.Loss(values=aligned("losses", losses, of).tolist()))
        if guess is not None:
            request.guess.CopyFrom(service_pb2.Loss(values=aligned("guess", guess, of).tolist()))
        self._send(request)
        self._set = of
        return self.strategy

    def expect(self, guess: Any) -> Array:
        """Gives an optimistic learner a guess of the next losses, and returns the strategy that allows for it."""
        of = adopt(self._set, labels_of(guess))
        self._send(service_pb2.LearnRequest(guess=service_pb2.Loss(values=aligned("guess", guess, of).tolist())))
        self._set = of
        return self.strategy

    def close(self) -> None:
        self._finalizer()

    def __enter__(self) -> Learner:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _send(self, request: service_pb2.LearnRequest) -> None:
        try:
            response = self._conversation.ask(request)
        except KeyboardInterrupt:
            self._conversation.close()  # Otherwise the next request would read this one's response.
            raise
        if response is None:
            raise Error("the learner has been closed, or belongs to the process that this one was forked from",
                        "FAILED_PRECONDITION")
        if response.error:
            raise InvalidInput(response.error)
        self.strategy = np.array(response.strategy)
        self.plan = to_plan(self._set, response.sample) if response.HasField("sample") else None
        self.rounds, self.regret = response.rounds, response.regret
        self.regret_bound, self.probable_regret_bound, self.step_size = (
            optional(response, name) for name in ("regret_bound", "probable_regret_bound", "step_size"))
        self.approximate = response.approximate
