"""The plain parts of an answer: rounds, strategies, plans and the report."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Iterable, NamedTuple

import numpy as np

from ._elements import Array, StrategySet, by_element, to_plan
from ._errors import InvalidInput, needs, one_of
from ._trees import Choice, choices
from .v1 import game_pb2, model_pb2, session_pb2

PLAYERS = ("row", "column")
Plan = dict[Any, float]
# Pure strategies, each after its probability.
Mixture = list[tuple[float, Plan]]


def optional(message: Any, name: str) -> Any:
    return getattr(message, name) if message.HasField(name) else None


def enum_word(message: Any, name: str) -> str:
    """Returns the message's enum field `name` as a lower-case word, such as "time_limit" for STATUS_TIME_LIMIT."""
    value = message.DESCRIPTOR.fields_by_name[name].enum_type.values_by_number.get(getattr(message, name))
    return str(value.name.partition("_")[2].lower() if value else "unknown")


def player_number(player: str | None, name: str = "player") -> Any:
    word = "unspecified" if player is None else one_of(name, player, *PLAYERS)
    return getattr(model_pb2, f"PLAYER_{word.upper()}")


@dataclass(frozen=True)
class PlayerRound:
    """One player's part in a round. A figure is None if the engine has none, and so is `iterate` unless asked for."""

    regret: float | None
    regret_bound: float | None
    step_size: float | None
    iterate: Array | None
    # The iterate came from a sampling oracle. The probable bound then holds with probability 1 - 1e-6.
    approximate: bool = False
    probable_regret_bound: float | None = None


@dataclass(frozen=True)
class Round:
    round: int
    lower_bound: float
    upper_bound: float
    elapsed_seconds: float
    method: str
    row: PlayerRound
    column: PlayerRound
    gap_bound: float | None = None  # The regret bounds prove that the gap is at most this.
    # The option `gaps` sets these: the duality gap of this round's iterates, and that of the averages of all so far.
    iterate_gap: float | None = None
    average_gap: float | None = None

    @property
    def gap(self) -> float:
        return self.upper_bound - self.lower_bound


def to_round(played: session_pb2.Round, iterates: bool = True) -> Round:
    row, column = (PlayerRound(optional(player, "regret"), optional(player, "regret_bound"),
                               optional(player, "step_size"),
                               np.array(player.iterate) if iterates and player.iterate else None,
                               player.approximate, optional(player, "probable_regret_bound"))
                   for player in (played.row, played.column))
    return Round(played.round, played.lower_bound, played.upper_bound, played.elapsed_seconds, played.method,
                 row, column, *(optional(played, name) for name in ("gap_bound", "iterate_gap", "average_gap")))


def add_to_history(history: list[Round], played: session_pb2.Round) -> None:
    """Appends the round if it is over 1% later than the last one kept. A logarithmic axis shows no finer detail."""
    if not history or played.round > 1.01 * history[-1].round:
        history.append(to_round(played, iterates=False))


@dataclass(frozen=True, eq=False)
class Strategy:
    """A mixed strategy, as an array and keyed by edge or by item."""

    marginals: Array
    probabilities: dict[Any, float] = field(repr=False)
    _tree: game_pb2.SequenceForm | None = field(default=None, repr=False)
    _avoided: tuple[int, ...] = field(default=(), repr=False)
    # With `select`, a player who picks one item gets each item's payoff against the opponent's strategy here.
    ratings: dict[Any, float] = field(default_factory=dict, repr=False)

    @cached_property
    def _choices(self) -> list[Choice]:
        if self._tree is None:
            raise InvalidInput("this player's set is no game tree, so it has no behaviour. Use probabilities.")
        return list(choices(self._tree, self.marginals))

    @property
    def behaviour(self) -> dict[str, dict[str, float]]:
        """In a game tree: the chance of each action at each information set."""
        return {choice.name: choice.chances for choice in self._choices}

    @property
    def unreached(self) -> list[str]:
        """In a game tree: the information sets that the player's own choices never lead to."""
        return [choice.name for choice in self._choices if not choice.reach]

    @property
    def avoided(self) -> list[str]:
        """In a game tree: the sets that the opponent never leads to. The play there need not be the best."""
        return [self._choices[i].name for i in self._avoided]

    def to_pandas(self) -> Any:
        """Returns `probabilities` as a Series. In a game tree it has each action's chance at its information set."""
        pandas = needs("pandas")
        if self._tree is None:
            return pandas.Series(dict(self.probabilities), name="probability", dtype=float)
        chances = {(choice.name, action): chance
                   for choice in self._choices for action, chance in choice.chances.items()}
        return pandas.Series(chances, name="probability", dtype=float)


def to_strategy(of: StrategySet, marginals: Iterable[float], avoided: Iterable[int] = (),
                ratings: Iterable[float] = ()) -> Strategy:
    amounts = list(marginals)
    if of.keys is not None and len(of.keys) != len(amounts):
        raise InvalidInput(f"the set has {len(amounts)} elements, but {len(of.keys)} names. Give one for each.")
    return Strategy(np.array(amounts), by_element(of, range(len(amounts)), amounts),
                    optional(of.message, "sequence_form"), tuple(avoided), by_element(of, range(len(amounts)), ratings))


def to_mixture(of: StrategySet, strategies: Iterable[game_pb2.PureStrategy]) -> Mixture:
    """Returns (probability, plan) pairs, with the likeliest first."""
    return [(plan.probability, to_plan(of, plan)) for plan in sorted(strategies, key=lambda plan: -plan.probability)]


class Plans(NamedTuple):
    """Pure strategies. Each maps the elements that it uses to their amounts, which are 1 in most sets."""

    row: list[Plan]
    column: list[Plan]

    def to_pandas(self) -> Any:
        """Returns a DataFrame with a row for each element of each plan."""
        rows = [(player, number, *item) for player, plans in zip(PLAYERS, self) for number, plan in enumerate(plans)
                for item in plan.items()]
        return needs("pandas").DataFrame(rows, columns=["player", "plan", "element", "amount"])


class Mixtures(NamedTuple):
    """For each player, (probability, plan) pairs with the likeliest first."""

    row: Mixture
    column: Mixture


@dataclass(frozen=True)
class Report:
    """What a result means in its model's words. The values and the target are those of a security game."""

    meaning: str = ""
    row_player: str = ""
    column_player: str = ""
    planner: str | None = None  # "row" or "column".
    understood: str = ""
    notes: tuple[str, ...] = ()
    defender_value: float | None = None
    attacker_value: float | None = None
    attacked_target: str | None = None
    # In a game for the expected number of catches, the plans catch every route with at least this probability.
    capture_chance: float | None = None
    headline: str = ""  # The answer in one sentence.
    findings: tuple[str, ...] = ()  # Sentences that explain the answer.
    one_sided: bool = False  # The opponent only models the worst case, so its strategy is not shown.
    players_are_named: bool = False  # The players have names of their own, as in a game tree, and not just roles.


def to_report(report: model_pb2.Report) -> Report:
    return Report(report.meaning, report.row_player, report.column_player,
                  enum_word(report, "planner") if report.planner else None, report.understood, tuple(report.notes),
                  optional(report, "defender_value"), optional(report, "attacker_value"),
                  optional(report, "attacked_target"), optional(report, "capture_chance"),
                  report.headline, tuple(report.findings), report.one_sided, report.players_are_named)


@dataclass(frozen=True)
class Figures:
    """What a result proves about the value of the game.

    The bounds are the result's, except that the guarantee of any number of plans takes the place of that of max_plans.
    """

    lower_bound: float
    upper_bound: float
    value: str  # The digits that the bounds prove, as in "6.4", or else their range, as in "between 5 and 7.92".
    bounds: str  # They are rounded outwards.
    plans: str = ""  # With max_plans: what the plans guarantee, and whether the search for them was cut short.
    capture: str = ""  # The report's capture_chance as a sentence.

    @property
    def gap(self) -> float:
        return self.upper_bound - self.lower_bound


def to_figures(result: session_pb2.Result) -> Figures | None:
    if not result.HasField("figures"):
        return None
    figures = result.figures
    return Figures(figures.lower_bound, figures.upper_bound, figures.value, figures.bounds, figures.plans,
                   figures.capture)


@dataclass(frozen=True, eq=False)
class Answer:
    """The part of a Result that needs no server: its numbers, its strategies and its report."""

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
    # These are from the last round: the bound on the gap that the regret bounds prove, and whether an oracle sampled.
    gap_bound: float | None = field(repr=False)
    approximate: bool = field(repr=False)

    @property
    def figures(self) -> Figures:
        """The bounds with all their digits. A result from a release before 1.3 has no other figures."""
        low, high = self.lower_bound, self.upper_bound
        return Figures(low, high, repr(low) if low >= high else f"between {low!r} and {high!r}", f"{low!r} to {high!r}")

    @property
    def value(self) -> float:
        """An estimate: the middle of the bounds in `figures`. To show the value, use `figures.value`."""
        return (self.figures.lower_bound + self.figures.upper_bound) / 2

    @property
    def gap(self) -> float:
        return self.upper_bound - self.lower_bound
