"""Draws a whole game: two sets, their constraints, and payoffs at some scale."""

import numpy
from saddle.v1 import game_pb2

from . import exact, families, sets
from .reference import COLUMN, ROW, Reference

# Integer programs meet a second solver, and picking one item opens the selections. So both come up more often.
FAMILIES = [*sets.DRAWERS, *["integer_program"] * 4, "simplex", "k_set"]


def draw_units(rng):
    """Returns the powers of ten that one game's payoffs are multiples of."""
    kind = rng.random()
    if kind < 0.35:
        return [1]
    if kind < 0.65:
        return [10.0 ** rng.randint(-9, 9)]
    if kind < 0.85:
        return [1, 1, 1, 10.0 ** rng.choice([-9, -6, -3, 3, 6, 9])]
    return [10.0 ** rng.randint(-9, 9) for _ in range(3)]


def draw_loss(rng, rows, cols, number):
    form = rng.choice(["dense"] * 3 + ["sparse", "product"] + ["diagonal", "diagonal", "identity"] * (rows == cols))
    if form == "identity":
        return {"identity": {}}
    if form == "diagonal":
        return {"diagonal": {"values": [number() for _ in range(rows)]}}
    if form == "sparse":
        count = rng.randint(0, rows * cols)
        return {"sparse": {"rows": rows, "cols": cols, "row_indices": rng.choices(range(rows), k=count),
                           "col_indices": rng.choices(range(cols), k=count),
                           "values": [number() for _ in range(count)]}}
    if form == "dense":
        table = [[number() for _ in range(cols)] for _ in range(rows)]
        if rng.random() < 0.2:
            # One element is made so costly, or so rewarding, that it is never used or always used.
            factor = rng.choice([-1, 1]) * 10.0 ** rng.choice([3, 6, 9])
            table[rng.randrange(rows)] = [factor * rng.randint(1, 3) * max(map(abs, table[0])) for _ in range(cols)]
        return sets.dense(table)
    features = rng.randint(1, 3)
    return {"product": {"factors": [sets.dense([[number() for _ in range(features)] for _ in range(rows)]),
                                    sets.dense([[rng.randint(0, 2) for _ in range(cols)] for _ in range(features)])]}}


def draw_mixture(rng, strategies):
    """Returns four pure strategies, to be played equally often."""
    return strategies[rng.choices(range(len(strategies)), k=4)]


def draw_constraints(rng, mixture, only_upper):
    """Returns constraints that the mixture meets. They are tight only where its marginals are exact doubles."""
    point = mixture.mean(axis=0).astype(float)
    is_exact = (mixture * 4 == numpy.round(mixture * 4)).all()
    room = [float(abs(mixture).max()) * rng.choice([0, 0.125, 0.5] if is_exact else [0.125, 0.5]) for _ in point]
    parts = rng.sample(["upper", "a_ub"] if only_upper else ["lower", "upper", "a_ub"], rng.randint(1, 2))
    fields = {}
    if "lower" in parts:
        fields["lower"] = (point - room).tolist()
    if "upper" in parts:
        fields["upper"] = (point + room).tolist()
    if "a_ub" in parts:
        row = [abs(a) if only_upper else a for a in sets.row_through(rng, point.tolist())[0]]
        bound = sum(exact.fraction(a) * exact.fraction(x) + abs(exact.fraction(a * r)) / 4
                    for a, x, r in zip(row, point, room))
        fields.update(a_ub=sets.dense([row]), b_ub=[sets.at_least(bound)])
    return game_pb2.Constraints(**fields)


def least_costs(reference, player):
    """Returns the least that each of the player's elements can cost."""
    loss = reference.loss if player == ROW else reference.loss.T
    replies = reference.strategies[1 - player]
    if families.needs_costs_above_zero(reference.sets[1 - player]):
        # The heaviest cut or path is NP-hard to find, so Saddle has to allow for any set of edges.
        replies = families.distinct(families.subsets(replies.shape[1]))
    costs = loss @ replies.T + reference.linear[player][:, None]
    return (reference.signs[player] * costs).min(axis=1)


def draw_game(rng):
    """Returns a game, each player's pure strategies, and a feasible mixture for each. An empty set has no mixtures."""
    shape = rng.random()
    names = ["simplex" if shape < 0.1 else rng.choice(FAMILIES), "simplex" if shape < 0.4 else rng.choice(FAMILIES)]
    if shape > 0.9:
        names[COLUMN] = names[ROW]
    drawn, strategies = zip(*(sets.draw_set(rng, name) for name in names))
    game = game_pb2.Game(row=drawn[ROW], column=drawn[COLUMN], row_maximizes=rng.random() < 0.4)
    if empty := [given for given, pure in zip(drawn, strategies) if len(pure) == 0]:
        return game_pb2.Game(row=empty[0], column=empty[0], loss={"identity": {}}), None, None

    mixtures = [draw_mixture(rng, pure) for pure in strategies]
    needy = [families.needs_costs_above_zero(given) for given in drawn]
    for player, given in enumerate((game.row, game.column)):
        if rng.random() < 0.12:
            given.constraints.CopyFrom(draw_constraints(rng, mixtures[player], needy[player] and rng.random() < 0.9))

    units, (least, most) = draw_units(rng), rng.choice([(-7, 7), (-7, 7), (0, 9), (-9, 0), (-1, 1), (0, 2)])
    is_whole = rng.random() < 0.8

    def number():
        return (rng.randint(least, most) if is_whole else rng.uniform(least, most)) * rng.choice(units)
    counts = [pure.shape[1] for pure in strategies]
    game.loss.CopyFrom(game_pb2.Matrix(**draw_loss(rng, *counts, number)))
    linears = (game.row_linear, game.column_linear)
    for linear, count in zip(linears, counts):
        if rng.random() < 0.25:
            linear.extend(number() for _ in range(count))
    for player in (ROW, COLUMN):
        if needy[player] and rng.random() < 0.95:
            reference = Reference(game, strategies)
            shortfall = numpy.maximum(0, -least_costs(reference, player))
            linears[player][:] = (reference.linear[player] + 2 * reference.signs[player] * shortfall).astype(float)
    return game, strategies, mixtures
