"""The calls that compute an answer and keep nothing."""

from __future__ import annotations

import numbers
from dataclasses import dataclass
from typing import Any, Iterable, Mapping

import numpy as np

from ._elements import Array, StrategySet, to_plan, walk_labels
from ._errors import Error, InvalidInput, one_of, refusing, seed_of, switch, whole_number
from ._games import Game
from ._labels import adopt, aligned, is_pandas, labels_of, positions_of
from ._models import Model
from ._records import Mixture, Plan, Strategy, optional, player_number, to_mixture, to_report, to_strategy
from ._remote import Server, call
from ._sets import to_set
from ._solve import solve, to_question
from ._trees import to_behaviour
from .v1 import game_pb2, service_pb2, session_pb2


def _point(name: str, strategies: Any, given: Any) -> tuple[StrategySet, list[float]]:
    """Returns the set, and the numbers of the argument `name` in the order of its elements."""
    of = adopt(to_set(strategies), labels_of(given))
    values: Array = given.marginals if isinstance(given, Strategy) else aligned(name, given, of)
    return of, values.tolist()


@dataclass(frozen=True, eq=False)
class Distribution(Strategy):
    """A product distribution. If it is `approximate`, the marginals average some draws and `log_partition` is None."""

    log_partition: float | None = None
    approximate: bool = False
    samples: tuple[Plan, ...] = ()


def marginals(strategies: Any, log_weights: Any, *, samples: int = 0, oracle_samples: int = 0, seed: int | None = None,
              server: str | Server | None = None) -> Distribution:
    """Returns the distribution in which each pure strategy u has a probability proportional to exp(log_weights·u)."""
    of, weights = _point("log_weights", strategies, log_weights)
    answer = call(server, "Marginals", service_pb2.MarginalsRequest(
        set=of.message, log_weights=weights, samples=whole_number("samples", samples),
        oracle_samples=whole_number("oracle_samples", oracle_samples), seed=seed_of(seed)))
    point = to_strategy(of, answer.marginals)
    return Distribution(point.marginals, point.probabilities, point._tree, (), {}, optional(answer, "log_partition"),
                        answer.approximate, tuple(to_plan(of, plan) for plan in answer.samples))


def project(strategies: Any, point: Any, *, map: str = "euclidean", server: str | Server | None = None) -> Strategy:
    """Returns the marginals of the set that are nearest to `point`, by the "euclidean" or the "entropy" map.

    A cut, or a path on a graph with cycles, is refused. The entropy needs a set that omd-entropy serves.
    """
    one_of("map", map, "euclidean", "entropy")
    of, values = _point("point", strategies, point)
    request = service_pb2.ProjectRequest(set=of.message, point=values, map=f"MIRROR_MAP_{map.upper()}")
    return to_strategy(of, call(server, "Project", request).point)


def lex_base(strategies: Any, weights: Any = (), *, server: str | Server | None = None) -> Strategy:
    """Returns the base whose sorted ratios to the weights, which are 1 by default, are lexicographically largest."""
    of, values = _point("weights", strategies, () if weights is None else weights)
    return to_strategy(of, call(server, "LexBase", service_pb2.LexBaseRequest(set=of.message, weights=values)).point)


def decompose(strategies: Any, point: Any, *, server: str | Server | None = None) -> Mixture:
    """Returns a few (probability, plan) pairs that average to the point."""
    of, values = _point("point", strategies, point)
    reply = call(server, "Decompose", service_pb2.DecomposeRequest(set=of.message, point=values))
    return to_mixture(of, reply.strategies)


@dataclass(frozen=True, eq=False)
class Symmetric:
    """Whether a symmetric equilibrium exists, and what it is.

    `unique` is True only if uniqueness is proven. `reason` says why there is no such equilibrium, or why it is unique.
    """

    exists: bool
    unique: bool
    reason: str
    value: float | None
    strategy: Strategy | None


def _is_antisymmetric(game: game_pb2.Game) -> bool:
    """Returns whether swapping the players only changes the payoff's sign, as in rock-paper-scissors."""
    family = game.row.WhichOneof("family")
    if (family is None or getattr(game.row, family) != getattr(game.column, family)
            or game.row.constraints != game.column.constraints or game.objective == game_pb2.OBJECTIVE_CAPTURE
            or any(game.row_linear) or any(game.column_linear)):
        return False
    dense, sparse = game.loss.dense, game.loss.sparse
    if dense.rows == dense.cols and len(dense.values) == dense.rows**2 > 0:
        matrix = np.array(dense.values).reshape(dense.rows, dense.cols)
        return bool(matrix.any() and (matrix == -matrix.T).all())
    entries: dict[tuple[int, int], float] = {}
    for i, j, value in zip(sparse.row_indices, sparse.col_indices, sparse.values):
        entries[i, j] = entries.get((i, j), 0) + value
    return any(entries.values()) and all(value == -entries.get((j, i), 0) for (i, j), value in entries.items())


def symmetric(row: Any, loss: Any = None, *, linear: Any = None, server: str | Server | None = None) -> Symmetric:
    """Looks for an equilibrium in which both players, who have the same set, play the same point."""
    question = to_question(row, None, loss, row_linear=linear, column_linear=linear)
    game = question.game(server) if isinstance(question, Model) else question
    if _is_antisymmetric(game.message):
        result = solve(game, server=server, progress=False)
        if result.status != "converged":
            raise Error(f"the solve ended with the status {result.status}, at a gap of {result.gap:.2g}. Use solve() "
                        "with a longer time_limit, and give both players the row player's strategy.",
                        "CANCELLED" if result.status == "cancelled" else "DEADLINE_EXCEEDED")
        return Symmetric(True, False, "the payoffs are antisymmetric, so every optimal strategy is one", 0.0,
                         result.row)
    answer = call(server, "Symmetric", service_pb2.SymmetricRequest(game=game.message))
    return Symmetric(answer.exists, answer.unique, answer.reason, optional(answer, "value"),
                     to_strategy(game.row, answer.point) if answer.exists else None)


def symmetric_loss(strategies: Any, point: Any, *, server: str | Server | None = None) -> Game:
    """Returns a game with a diagonal loss whose symmetric equilibrium is `point`."""
    of, values = _point("point", strategies, point)
    reply = call(server, "SymmetricLoss", service_pb2.SymmetricLossRequest(set=of.message, point=values))
    return Game(reply.game, of, of)


@dataclass(frozen=True)
class Evaluation:
    """A plan's score. `guarantee` is the game's payoff when the opponent plays its `best_reply` to the plan.

    If it was asked for, `exploitability` is how much worse that is than the value of the game, to within `value_gap`.
    """

    guarantee: float
    best_reply: Plan
    exploitability: float | None
    value_gap: float | None


def _pure(probability: float, plan: Any, of: StrategySet) -> game_pb2.PureStrategy:
    """Converts one of the user's plans, with its probability in a mixture, to the API's message."""
    if of._places:
        named = dict(zip([*of._places, None], [*walk_labels(of), ""]))
        return game_pb2.PureStrategy(probability=probability, walks=[
            game_pb2.Walk(vertices=[named.get(vertex, str(vertex)) for vertex in walk])
            for walk in getattr(plan, "walks", plan)])
    # A plan that has been edited since it was drawn no longer matches its message.
    if (drawn := getattr(plan, "_message", None)) is not None and to_plan(of, drawn) == plan:
        return game_pb2.PureStrategy(probability=probability, elements=drawn.elements, amounts=drawn.amounts)
    amounts = dict(plan.items()) if hasattr(plan, "items") else dict.fromkeys(plan, 1.0)
    elements = positions_of("plan", list(amounts), of, complete=False)
    pairs = sorted((e, amount) for e, amount in zip(elements, amounts.values()) if amount)
    whole = all(amount == 1 for _, amount in pairs)
    return game_pb2.PureStrategy(probability=probability, elements=[e for e, _ in pairs],
                                 amounts=[] if whole else [amount for _, amount in pairs])


def _to_message(plan: Any, of: StrategySet) -> session_pb2.Strategy:
    """Converts any of the forms that evaluate() takes for `plan` to the API's message."""
    if isinstance(plan, Strategy):
        return session_pb2.Strategy(marginals=plan.marginals.tolist())
    if isinstance(plan, (set, frozenset)):
        return session_pb2.Strategy(marginals=aligned("plan", dict.fromkeys(plan, 1), of, missing=0).tolist())
    if of.message.HasField("sequence_form"):
        if is_pandas(plan) and plan.index.nlevels == 2:  # As Strategy.to_pandas() gives it.
            plan = {name: group.droplevel(0) for name, group in plan.groupby(level=0)}
        if isinstance(plan, Mapping) and not all(isinstance(play, numbers.Real) for play in plan.values()):
            return session_pb2.Strategy(behaviour=to_behaviour("plan", plan))
    if getattr(plan, "_message", None) is not None:
        plan = [plan]
    first = plan[0] if isinstance(plan, (list, tuple)) and plan else None
    if isinstance(first, Mapping):  # A rota, as sample() draws it.
        plan = [(1 / len(plan), day) for day in plan]
    if isinstance(first, Iterable) and not isinstance(first, np.ndarray):
        with refusing("plan", "Give a mixture as (probability, plan) pairs, or one plan as a set of its elements."):
            return session_pb2.Strategy(mixture=[_pure(float(probability), pure, of) for probability, pure in plan])
    return session_pb2.Strategy(marginals=aligned("plan", plan, of, missing=0).tolist())


def evaluate(game: Any, plan: Any, player: str | None = None, *, exploitability: bool | None = None,
             server: str | Server | None = None) -> Evaluation:
    """Scores a plan against the reply that exploits it most.

    game: a Game, a Model, a file's path or a matrix.
    plan: marginals, as an array or by label, where an element that is left out has 0; a set of elements; a mixture of
        (probability, plan) pairs; a list of plans as sample() draws them; or, in a game tree, a dict like
        Strategy.behaviour. A plan of walks is a list of each guard's vertices.
    player: "row" or "column". By default, the template's planner.
    exploitability: whether to solve the game too, and compare. By default, for a game tree.
    """
    question = to_question(game)
    if isinstance(question, Model):
        question, report = question._pose(server)
        player = to_report(report).planner if player is None else player
    if player is None:
        raise InvalidInput('player is not given. Say whose plan it is: "row" or "column".')
    number = player_number(player)
    ours, theirs = (question.row, question.column)[::1 if player == "row" else -1]
    answer = call(server, "Evaluate", service_pb2.EvaluateRequest(
        game=question.message, player=number, strategy=_to_message(plan, ours),
        exploitability=switch("exploitability", exploitability, default=ours.message.HasField("sequence_form"))))
    return Evaluation(answer.guarantee, to_plan(theirs, answer.best_reply), optional(answer, "exploitability"),
                      optional(answer, "value_gap"))
