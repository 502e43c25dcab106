"""Solving, round by round or at once, and playing the answer."""

from __future__ import annotations

import contextlib
import math
import sys
import time
import uuid
from dataclasses import dataclass, field
from typing import Any, Generator, Iterator, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._connection import Connection, Error, InvalidInput, LocalServer, Server, find_server, translating
from ._games import make_game
from ._sets import StrategySet, by_element, parse, to_plan
from .v1 import model_pb2, service_pb2, session_pb2


def optional(message: Any, name: str) -> float | None:
    return float(getattr(message, name)) if message.HasField(name) else None


@dataclass(frozen=True)
class PlayerRound:
    """Each is None where the engine has none, and `iterate` unless it was asked for."""

    regret: float | None
    regret_bound: float | None
    step_size: float | None
    iterate: NDArray[np.float64] | None


@dataclass(frozen=True)
class Round:
    round: int
    lower_bound: float
    upper_bound: float
    elapsed_seconds: float
    method: str
    row: PlayerRound
    column: PlayerRound


@dataclass(frozen=True, eq=False)
class Strategy:
    """A mixed strategy, as an array and keyed by edge or by item."""

    marginals: NDArray[np.float64]
    probabilities: dict[Any, float] = field(repr=False)


class Plans(NamedTuple):
    """Pure strategies. Each maps the elements that it uses to their amounts, which are 1 in most sets."""

    row: list[dict[Any, float]]
    column: list[dict[Any, float]]


@dataclass(frozen=True, eq=False)
class Result:
    """Whatever the status ("converged", "time_limit", ...), the strategies are feasible and earn the bounds."""

    status: str
    lower_bound: float
    upper_bound: float
    rounds: int
    elapsed_seconds: float
    engine: str
    method: str
    error: str
    session_id: str
    row: Strategy = field(repr=False)
    column: Strategy = field(repr=False)
    _sets: tuple[StrategySet, StrategySet] = field(repr=False)
    _server: Server | LocalServer = field(repr=False)

    @property
    def value(self) -> float:
        """The middle of the bounds."""
        return (self.lower_bound + self.upper_bound) / 2

    @property
    def gap(self) -> float:
        return self.upper_bound - self.lower_bound

    def sample(self, count: int = 1, seed: int | None = None, player: str | None = None) -> Plans:
        """Draws `count` plans for each player, or for the "row" or "column" `player` alone.

        Without a seed they come from system entropy.
        """
        players = {None: model_pb2.PLAYER_UNSPECIFIED, "row": model_pb2.PLAYER_ROW, "column": model_pb2.PLAYER_COLUMN}
        if player not in players:
            raise InvalidInput(f'player is {player!r}. Use "row" or "column", or leave it out for both.')
        if count == 0:
            return Plans([], [])
        with self._server._connect() as connection:
            drawn = connection.call("SampleSession", service_pb2.SampleSessionRequest(
                id=self.session_id, count=count, seed=seed, player=players[player]))
        return Plans([to_plan(self._sets[0], plan) for plan in drawn.row.strategies],
                     [to_plan(self._sets[1], plan) for plan in drawn.column.strategies])


def _to_round(played: session_pb2.Round) -> Round:
    row, column = (PlayerRound(optional(player, "regret"), optional(player, "regret_bound"),
                               optional(player, "step_size"), np.array(player.iterate) if player.iterate else None)
                   for player in (played.row, played.column))
    return Round(played.round, played.lower_bound, played.upper_bound, played.elapsed_seconds, played.method,
                 row, column)


class Rounds:
    """Iterates over the rounds of a solve. Leaving it early cancels the session."""

    def __init__(self, request: service_pb2.SolveRequest, sets: tuple[StrategySet, StrategySet],
                 server: Server | LocalServer) -> None:
        self._request, self._sets, self._server = request, sets, server
        self._id = ""
        self._result: Result | None = None
        self._stream = self._run()

    def __iter__(self) -> Iterator[Round]:
        # Not `self`, so that breaking out of a loop stops the solve at once.
        yield from self._stream

    def __next__(self) -> Round:
        return next(self._stream)

    def __enter__(self) -> Rounds:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """Stops the solve. result() is then the best answer so far."""
        self._stream.close()

    def result(self) -> Result:
        """Waits for the end, passing over the rounds that are left."""
        for _ in self:
            pass
        if self._result is None:
            raise Error("the solve ended without an answer", "CANCELLED")
        return self._result

    def _run(self) -> Generator[Round, None, None]:
        with self._server._connect() as connection:
            try:
                yield from self._follow(connection)
            finally:
                if self._id and self._result is None:
                    with contextlib.suppress(Error), translating():
                        connection.call("CancelSession", service_pb2.CancelSessionRequest(id=self._id))
                        for response in connection.call(
                                "WatchSession", service_pb2.WatchSessionRequest(id=self._id, from_round=2**62)):
                            self._take(response.update.session)

    def _follow(self, connection: Connection) -> Iterator[Round]:
        watch = service_pb2.WatchSessionRequest(watch=self._request.watch)
        give_up_at = 0.0  # At once, for a server that has never answered.
        lost = True
        while self._result is None:
            watch.id = self._id
            stream = connection.call("WatchSession", watch) if self._id else connection.call("Solve", self._request)
            try:
                with translating():
                    for response in stream:
                        lost = False
                        self._take(response.update.session)
                        if response.update.HasField("missed"):
                            raise Error(f"rounds {response.update.missed.first} to {response.update.missed.last} "
                                        "were lost, since the stream was broken or not read for a minute", "DATA_LOSS")
                        for played in response.update.rounds:
                            watch.from_round = played.round + 1
                            yield _to_round(played)
            except Error as error:
                if not lost:
                    lost, give_up_at = True, time.monotonic() + self._server.reconnect_seconds
                dropped = error.code in ("UNAVAILABLE", "CANCELLED", "UNKNOWN") or "RST_STREAM" in str(error)
                if not dropped or time.monotonic() >= give_up_at:
                    raise
                time.sleep(0.2)
            finally:
                stream.cancel()

    def _take(self, session: session_pb2.Session) -> None:
        self._id = session.id or self._id
        if session.state != session_pb2.STATE_FINISHED:
            return
        result = session.result
        row, column = (Strategy(np.array(side.marginals), by_element(of, range(len(side.marginals)), side.marginals))
                       for of, side in zip(self._sets, (result.row, result.column)))
        status = session_pb2.DESCRIPTOR.enum_types_by_name["Status"].values_by_number[result.status].name
        self._result = Result(status.removeprefix("STATUS_").lower(), result.lower_bound, result.upper_bound,
                              result.rounds, result.elapsed_seconds, result.engine, result.method, result.error,
                              session.id, row, column, self._sets, self._server)


def rounds(row: Any, column: Any = None, loss: Any = None, *, row_linear: Any = None, column_linear: Any = None,
           row_maximizes: bool | None = None, server: str | Server | None = None, time_limit: float | None = None,
           stride: int = 1, iterates: bool = False, latest_only: bool = False, **options: Any) -> Rounds:
    """As solve(), but gives every `stride`-th round; the solver waits for the reader.

    With `latest_only` it gives only the newest round whenever there is news, and never waits.
    """
    game, ours, theirs = make_game(row, column, loss, row_linear, column_linear, row_maximizes)
    options.setdefault("time_limit_seconds", time_limit)
    given = {name: value.item() if isinstance(value, np.generic) else value
             for name, value in options.items() if value is not None}
    request = service_pb2.SolveRequest(
        game=game, options=parse(given, session_pb2.SolveOptions()), request_id=uuid.uuid4().hex,
        watch=session_pb2.WatchOptions(stride=stride, iterates=iterates, latest_only=latest_only),
        every_round=not latest_only)
    return Rounds(request, (ours, theirs), find_server(server))


def _show(played: Round, first_gap: float, target: float, finished: bool = False) -> None:
    """The bar is the share of the orders of magnitude between the first gap and the target."""
    gap = played.upper_bound - played.lower_bound
    share = math.log(first_gap / gap) / math.log(first_gap / target) if 0 < target < gap else float(gap <= target)
    print(f"\r[{'#' * round(24 * share):<24}] round {played.round}  gap {gap:.1e}  {played.elapsed_seconds:.1f} s ",
          end="\n" if finished else "", file=sys.stderr, flush=True)


def solve(row: Any, column: Any = None, loss: Any = None, *, progress: bool | None = None, **options: Any) -> Result:
    """Solves a game in which the row player pays x'·loss·y + row_linear·x + column_linear·y.

    row, column: a StrategySet, or a networkx graph for its spanning trees. The column defaults to the row.
        An array or a sparse matrix alone is a matrix game of the row player's gains. A Game dict also works.
    loss: None for the identity, an edge attribute's name or a vector for a diagonal, an array or a sparse matrix.
    progress: whether to draw a bar. By default, on a terminal and in a notebook.
    options: row_linear, column_linear, row_maximizes; server; time_limit; and the other fields of SolveOptions,
        such as engine, gap, relative_gap, max_rounds and seed.
    """
    if progress is None:
        progress = sys.stderr.isatty() or "ipykernel" in sys.modules
    first_gap = 0.0
    with rounds(row, column, loss, latest_only=True, **options) as stream:
        for played in stream:
            if not progress:
                continue
            first_gap = first_gap or played.upper_bound - played.lower_bound
            scale = max(abs(played.lower_bound), abs(played.upper_bound))
            _show(played, first_gap, options.get("gap") or (options.get("relative_gap") or 1e-6) * scale,
                  stream._result is not None)
        return stream.result()
