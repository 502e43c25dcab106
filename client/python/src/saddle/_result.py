"""An answer, and what can be done with it."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, field
from typing import Any

from . import _plots, _views
from ._elements import to_plan
from ._errors import Error, one_of, seed_of, whole_number
from ._games import Game
from ._interrupt import shielded
from ._local import LocalServer
from ._records import (PLAYERS, Mixtures, Plans, Report, Round, Strategy, add_to_history, enum_word, player_number,
                       to_mixture, to_report, to_round, to_strategy)
from ._remote import AnyServer, call
from .v1 import service_pb2, session_pb2


class Keeper:
    """The local server keeps a solve's session for as long as one of these is alive."""


@dataclass(eq=False)
class Origin:
    """What a result needs beyond its numbers. For the local server it is enough to do without the session."""

    server: AnyServer
    game: Game  # Without its payoffs.
    seen: list[Round] = field(default_factory=list)
    # Each player's marginals, and the mixture if the solve kept one.
    strategies: tuple[session_pb2.Strategy, ...] = ()
    history: list[Round] | None = None
    keeper: Keeper = field(default_factory=Keeper)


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
    report: Report = field(repr=False)
    # The last round's: a bound on the gap that is proven from the regret bounds, and whether an oracle sampled.
    gap_bound: float | None = field(repr=False)
    approximate: bool = field(repr=False)
    _origin: Origin = field(repr=False)

    @property
    def value(self) -> float:
        """The middle of the bounds."""
        return (self.lower_bound + self.upper_bound) / 2

    @property
    def gap(self) -> float:
        return self.upper_bound - self.lower_bound

    @property
    def history(self) -> list[Round]:
        """The rounds, thinned to about 1% apart. Those that the server no longer has may be missing."""
        origin = self._origin
        if origin.history is None:
            stored: list[Round] = []
            request = service_pb2.WatchSessionRequest(id=self.session_id)
            with contextlib.suppress(Error), shielded(), origin.server._connect() as connection:
                for response in connection.stream("WatchSession", request):
                    for played in response.update.rounds:
                        add_to_history(stored, played)
                    if stored and stored[-1].round > self.rounds:  # It has been resumed since.
                        break
            by_number = {played.round: played for played in (*origin.seen, *stored) if played.round <= self.rounds}
            origin.history = [by_number[number] for number in sorted(by_number)]
        return origin.history

    def sample(self, count: int = 1, seed: int | None = None, player: str | None = None) -> Plans:
        """Draws `count` plans for each player, or for the "row" or "column" `player` alone.

        Without a seed they come from system entropy.
        """
        count, seed = whole_number("count", count), seed_of(seed)
        request = service_pb2.SampleSessionRequest(id=self.session_id, count=count, seed=seed,
                                                   player=player_number(player))
        if count == 0:
            return Plans([], [])
        game = self._origin.game
        drawn = self._ask_session("SampleSession", request)
        if drawn is None:
            row, column = (kept if player in (None, name) else None
                           for name, kept in zip(PLAYERS, self._origin.strategies))
            drawn = call(self._origin.server, "Sample", service_pb2.SampleRequest(
                game=game.message, row=row, column=column, count=count, seed=seed))
        return Plans([to_plan(game.row, plan) for plan in drawn.row.strategies],
                     [to_plan(game.column, plan) for plan in drawn.column.strategies])

    def mixture(self, player: str | None = None) -> Mixtures:
        """Lists the pure strategies with their probabilities, for each player or for one."""
        listed = self._ask_session(
            "DecomposeSession", service_pb2.DecomposeSessionRequest(id=self.session_id, player=player_number(player)))
        mixtures = []
        for name, kept in zip(PLAYERS, self._origin.strategies):
            of = getattr(self._origin.game, name)
            if listed is not None or player not in (None, name):
                strategies = getattr(listed, name, ())
            else:
                strategies = kept.mixture or call(self._origin.server, "Decompose", service_pb2.DecomposeRequest(
                    set=of.message, point=kept.marginals)).strategies
            mixtures.append(to_mixture(of, strategies))
        return Mixtures(*mixtures)

    def to_pandas(self, what: str = "strategies") -> Any:
        """A DataFrame of both players' "strategies", or of the "history"."""
        if one_of("what", what, "strategies", "history") == "history":
            return _views.history_frame(self.history)
        return _views.strategies_frame(self)

    def plot(self, what: str | None = None, *, ax: Any = None, positions: Any = None) -> Any:
        """Draws the "network", the "strategies" or the "convergence", and returns matplotlib's axes.

        By default it is the network, if the game has one. `positions` maps each node to its (x, y).
        """
        return _plots.plot(self, what, ax, positions)

    def summary(self, top: int = 10) -> str:
        """The value, its bounds and each player's likeliest choices, as text."""
        return _views.text(self, whole_number("top", top))

    def _repr_html_(self) -> str:
        return _views.html(self)

    def __getstate__(self) -> dict[str, Any]:
        if isinstance(self._origin.server, LocalServer):
            self.history  # The copy may never see this server.
        return self.__dict__

    def _ask_session(self, method: str, request: Any) -> Any:
        """None if the session was the local server's, and this process does not have it."""
        try:
            return call(self._origin.server, method, request)
        except Error as error:
            if error.code == "NOT_FOUND" and isinstance(self._origin.server, LocalServer):
                return None
            raise


def to_result(session: session_pb2.Session, origin: Origin) -> Result:
    result = session.result
    origin.strategies = result.row, result.column
    last = to_round(session.latest_round)
    if last.round:
        origin.seen.append(last)
    return Result(enum_word(result, "status"), result.lower_bound, result.upper_bound, result.rounds,
                  result.elapsed_seconds, result.engine, result.method, result.error, session.id,
                  to_strategy(origin.game.row, result.row.marginals),
                  to_strategy(origin.game.column, result.column.marginals), to_report(result.report), last.gap_bound,
                  last.row.approximate or last.column.approximate, origin)
