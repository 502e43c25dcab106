"""Sets that are known only by a Python function, and the solve that calls it."""

from __future__ import annotations

import contextlib
import dataclasses
from typing import Any, Callable, Generator, Hashable, Iterable

import numpy as np

from ._connection import Conversation
from ._elements import Array, StrategySet
from ._errors import Error, InvalidInput, refusing
from ._games import Game
from ._labels import aligned
from ._records import PLAYERS, Round, add_to_history, to_round
from ._remote import AnyServer
from ._result import Origin, to_result
from ._rounds import Rounds
from ._sets import named_items
from .v1 import model_pb2, service_pb2, session_pb2


def from_best_response(elements: int | Iterable[Hashable], respond: Callable[[Array], Any], *,
                       low: float | None = None, high: float | None = None) -> StrategySet:
    """Makes a strategy set from a function that computes its best responses.

    elements: their count, or their labels.
    respond: gets an array with a cost for each element, of either sign, and returns the cheapest pure strategy as one
        amount for each element. It must be exact, since the bounds rest on it. It is called on your own thread.
    low, high: if either is given, a reply with an amount outside them is refused. The other is then 0 or 1.
    """
    if not callable(respond):
        raise InvalidInput(f"respond is a {type(respond).__name__}. Give a function from costs to a strategy.")
    of = named_items("oracle", elements)
    with refusing("low or high", "Give numbers."):
        if low is not None or high is not None:
            of.message.oracle.low, of.message.oracle.high = low or 0, 1 if high is None else high
    return dataclasses.replace(of, _respond=respond)


def has_oracle(game: Any) -> bool:
    return isinstance(game, Game) and (game.row._respond is not None or game.column._respond is not None)


class OracleRounds(Rounds):
    """The rounds of a solve that lives as long as its stream, and has no session."""

    def __init__(self, request: service_pb2.SolveRequest, game: Game, server: AnyServer) -> None:
        self._sets = {model_pb2.PLAYER_ROW: game.row, model_pb2.PLAYER_COLUMN: game.column}
        kept = game.without_payoffs()
        # The result does not keep the user's functions, since it must be picklable and they may not be.
        self._kept = dataclasses.replace(kept, **{name: dataclasses.replace(getattr(kept, name), _respond=None)
                                                  for name in PLAYERS})
        request.options.record_iterates |= request.watch.iterates
        self._start = service_pb2.OracleStart(game=request.game, options=request.options, start=request.start)
        super().__init__(request, self._kept, server)

    def _run(self) -> Generator[Round, None, None]:
        with self._server._connect() as connection, contextlib.closing(connection.converse("SolveWithOracle")) as call:
            response = call.ask(service_pb2.SolveWithOracleRequest(start=self._start))
            while response is not None:
                try:
                    for played in response.rounds:
                        add_to_history(self._seen, played)
                        self._last = played
                        if played.round % (self._request.watch.stride or 1) == 0:
                            yield to_round(played)
                    if response.HasField("result"):
                        return self._finish(response.result)
                    reply = self._reply(response.query)
                except (GeneratorExit, KeyboardInterrupt):
                    with contextlib.suppress(Error):
                        self._stop(call, response)
                    raise
                response = call.ask(service_pb2.SolveWithOracleRequest(reply=reply))

    def _reply(self, query: service_pb2.OracleQuery) -> service_pb2.OracleReply:
        of = self._sets[query.player]
        if of._respond is None:
            raise InvalidInput("an oracle has no function. Make the set with from_best_response().")
        given = of._respond(np.array(query.costs))
        return service_pb2.OracleReply(amounts=aligned("respond's answer", given, of, missing=0).tolist())

    def _stop(self, call: Conversation, response: service_pb2.SolveWithOracleResponse) -> None:
        if not response.HasField("result"):
            response = call.ask(service_pb2.SolveWithOracleRequest(stop=True))
        self._finish(response.result)

    def _finish(self, result: session_pb2.Result) -> None:
        session = session_pb2.Session(result=result, latest_round=getattr(self, "_last", None))
        origin = Origin(self._server, self._kept, self._seen)
        origin.history = origin.seen
        self._result = to_result(session, origin)
