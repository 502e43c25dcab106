"""An answer, and what can be done with it."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from . import _plots, _views
from ._describe import ask, describe, to_message
from ._elements import to_plan
from ._errors import Error, note, one_of, refusing, seed_of, whole_number
from ._games import Game
from ._interrupt import shielded
from ._local import LocalServer
from ._records import (PLAYERS, Answer, Figures, Mixtures, Plans, Round, enum_word, optional, player_number,
                       to_figures, to_mixture, to_report, to_round, to_strategy)
from ._remote import AnyServer, call
from .v1 import answer_pb2, service_pb2, session_pb2

_TOP = 10  # By default a summary lists this many of each player's choices.


def fetch_history(server: AnyServer, session_id: str, iterates: bool = False) -> list[Round]:
    found = call(server, "GetHistory", service_pb2.GetHistoryRequest(id=session_id, iterates=iterates))
    if found.note:
        note(found.note)
    return list(map(to_round, found.rounds))


class Keeper:
    """The local server keeps a solve's session for as long as one of these is alive."""


@dataclass(eq=False)
class Origin:
    """Where a result came from. With the local server, it has enough to draw plans after the session has gone."""

    server: AnyServer
    game: Game  # Without its payoffs.
    seen: list[Round] = field(default_factory=list)  # Some of the rounds that this program received.
    # Each player's marginals, and the mixture if the solve kept one.
    strategies: tuple[session_pb2.Strategy, ...] = ()
    history: list[Round] | None = None
    keeper: Keeper = field(default_factory=Keeper)


@dataclass(frozen=True, eq=False)
class Result(Answer):
    """Whatever the status ("converged", "time_limit", ...), the strategies are feasible and earn the bounds."""

    _origin: Origin = field(repr=False)
    explanation: tuple[str, ...] = field(default=(), repr=False)  # With explain=True, it says what `auto` chose.
    # With max_plans, the planner's bound is what those plans earn. This is the bound with any number of plans.
    unrestricted_guarantee: float | None = field(default=None, repr=False)
    # The time limit ended the search for those plans. More time may find better ones.
    plan_search_cut_short: bool = field(default=False, repr=False)
    _figures: Figures | None = field(default=None, repr=False)

    @property
    def figures(self) -> Figures:
        """What the bounds prove about the value, in the words that every client shows."""
        return self._figures or super().figures

    @property
    def history(self) -> list[Round]:
        """An outline of the solve, from its first round to its last. Later rounds are about 2% apart."""
        origin = self._origin
        if origin.history is None:
            try:
                with shielded():
                    outline = fetch_history(origin.server, self.session_id)
            except Error as error:
                outline = origin.seen
                note(f"the server cannot give this solve's history ({error}), so it has only the rounds that this "
                     "program saw.")
            # The session may have been resumed since.
            origin.history = [played for played in outline if played.round < self.rounds] + origin.seen[-1:]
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
        if listed is not None and listed.HasField("column_guarantee"):
            caught = math.floor(1e4 * listed.column_guarantee + 1e-6) / 1e4  # A guarantee is rounded down.
            note(f"the checkpoints' mixture, as listed, catches at least {caught:g} of trips. Their bound is for "
                 "the plans of sample().")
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
        """Returns a DataFrame of both players' "strategies", or of the "history"."""
        if one_of("what", what, "strategies", "history") == "history":
            return _views.history_frame(self.history)
        return _views.strategies_frame(self)

    def plot(self, what: str | None = None, *, ax: Any = None, positions: Any = None) -> Any:
        """Draws the "network", the "strategies", the "convergence" or the "regret", and returns matplotlib's axes.

        By default it is the network, if the game has one. `positions` maps each node to its (x, y).
        """
        if isinstance(what, str) and what in ("convergence", "regret"):
            return _plots.curves({self.engine: self.history}, what, "round", ax)
        return _plots.plot(self._describe, what, ax, positions)

    def summary(self, top: int = _TOP) -> str:
        """Returns the value, its bounds and each player's `top` likeliest choices, as text."""
        return _views.text(self._describe(whole_number("top", top)))

    def export(self, file: str | os.PathLike[str]) -> None:
        """Writes both strategies to a .csv, .graphml or .geojson file, as `saddle solve --output` does."""
        with refusing("file", "Give a file's path."):
            path = Path(file).expanduser()
            request = service_pb2.ExportAnswerRequest(answer=self._answer(), name=path.name)
        path.write_bytes(ask(self._origin.server, "ExportAnswer", request).file.contents)

    def _repr_html_(self) -> str:
        return _views.html(self._describe(_TOP))

    def _answer(self) -> answer_pb2.Answer:
        """Returns the result with its game and its strategies, which is all that a server needs to show it."""
        answer = answer_pb2.Answer(game=self._origin.game.message, result=to_message(self))
        for shown, kept in zip((answer.result.row, answer.result.column), self._origin.strategies):
            shown.MergeFrom(session_pb2.Strategy(marginals=kept.marginals, avoided_sets=kept.avoided_sets,
                                                 ratings=kept.ratings))
        return answer

    def _describe(self, top: int, include_network: bool = False) -> service_pb2.DescribeAnswerResponse:
        return describe(self._origin.server, self._answer(), self._origin.game, top, include_network)

    def __getstate__(self) -> dict[str, Any]:
        if isinstance(self._origin.server, LocalServer):
            self.history  # This fetches the history now, since the copy may be used in another process.
        return self.__dict__

    def _ask_session(self, method: str, request: Any) -> Any:
        """Makes a call about the session. Returns None if there was no session, or if the local server lacks it."""
        if not self.session_id:
            return None
        try:
            return call(self._origin.server, method, request)
        except Error as error:
            if error.code == "NOT_FOUND" and isinstance(self._origin.server, LocalServer):
                return None
            raise


def to_result(session: session_pb2.Session, origin: Origin) -> Result:
    result = session.result
    origin.strategies = result.row, result.column
    row, column = (to_strategy(of, found.marginals, found.avoided_sets, found.ratings)
                   for of, found in ((origin.game.row, result.row), (origin.game.column, result.column)))
    if result.report.HasField("attacked_target"):
        # The attacker's marginals only prove the bound. The attack itself goes to one target.
        attack = [float(label == result.report.attacked_target) for label in origin.game.message.column.labels]
        origin.strategies = result.row, session_pb2.Strategy(marginals=attack)
        column = replace(to_strategy(origin.game.column, attack), marginals=column.marginals)
    last = to_round(session.latest_round)
    if last.round:
        origin.seen.append(last)
    return Result(enum_word(result, "status"), result.lower_bound, result.upper_bound, result.rounds,
                  result.elapsed_seconds, result.engine, result.method, result.error, session.id, row, column,
                  to_report(result.report), last.gap_bound, last.row.approximate or last.column.approximate, origin,
                  tuple(result.explanation), optional(result, "unrestricted_guarantee"), result.plan_search_cut_short,
                  to_figures(result))
