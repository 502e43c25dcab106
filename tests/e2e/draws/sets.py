"""Draws a tiny strategy set of each family. Each function takes a random.Random, and returns the family's fields."""

import math
from fractions import Fraction

from saddle.v1 import game_pb2

from . import families

# With more pure strategies than this, the exact LPs take most of a draw's time.
MOST_STRATEGIES = 12


def dense(rows):
    return {"dense": {"rows": len(rows), "cols": len(rows[0]), "values": [entry for row in rows for entry in row]}}


def some(rng, n, least=0):
    return sorted(rng.sample(range(n), rng.randint(least, n)))


def graph(rng, n, directed, pairs=None, most_edges=6):
    """Returns a random graph, which may have loops, parallel edges and several components."""
    pairs = pairs or [rng.sample(range(n), 2) if rng.random() < 0.93 else [rng.randrange(n)] * 2
                      for _ in range(rng.randint(n - 1, most_edges))]
    return {"num_vertices": n, "tails": [a for a, _ in pairs], "heads": [b for _, b in pairs], "directed": directed}


def at_least(number):
    """Returns the least double that is not under a Fraction."""
    return float(number) if float(number) >= number else math.nextafter(float(number), math.inf)


def draw_big_m(rng):
    return 10 ** rng.choice([3, 5, 6, 7, 7, 8, 9, 9])


def row_through(rng, point, big_m=None):
    """Returns a row that the point meets, and its bound. It may be scaled, mix scales, or have big-M entries."""
    row, slack = [rng.randint(-4, 6) for _ in point], rng.randint(0, 3)
    shape = "big-M" if big_m else rng.choice(["plain"] * 5 + ["big-M", "scaled", "mixed"])
    if shape == "scaled":
        unit = 2.0 ** rng.randint(-30, 30)
        row, slack = [entry * unit for entry in row], slack * unit
    elif shape == "big-M":
        big_m = big_m or draw_big_m(rng)
        row = [rng.choice([-big_m, big_m, big_m]) if rng.random() < 0.4 else entry for entry in row]
        if rng.random() < 0.6:
            # A neighbouring point then breaks the row by so little that a solver's tolerance may let it pass.
            slack = big_m - rng.randint(1, 3)
    elif shape == "mixed":
        row = [entry * 10 ** rng.choice([0, 2, 4, 5, 8]) for entry in row]
    return row, at_least(sum(Fraction(a) * Fraction(x) for a, x in zip(row, point)) + Fraction(slack))


def rows_through(rng, point, big_m=None):
    rows, bounds = zip(*(row_through(rng, point, big_m) for _ in range(rng.randint(2 if big_m else 1, 3))))
    fields = {"a_ub": dense(rows), "b_ub": list(bounds)}
    if rng.random() < 0.2:
        row = [rng.randint(0, 3) for _ in point]
        fields.update(a_eq=dense([row]), b_eq=[sum(a * x for a, x in zip(row, point))])
    return fields


def simplex(rng):
    return {"n": rng.randint(1, 5)}


def k_set(rng):
    n = rng.randint(1, 5)
    return {"n": n, "k": rng.randint(0, n) if rng.random() < 0.3 else (n + 1) // 2}


def partition_matroid(rng):
    blocks = [rng.randrange(2) for _ in range(rng.randint(2, 5))]
    return {"blocks": blocks, "picks": [min(blocks.count(b), rng.choice([0, 1, 1, 1, 2])) for b in range(2)]}


def spanning_tree(rng):
    return {"graph": graph(rng, rng.randint(2, 4), False)}


def linear_matroid(rng):
    units = [10.0 ** rng.choice([0, 0, 0, 3, 6]) for _ in range(rng.randint(2, 4))]
    return {"matrix": dense([[rng.randint(-2, 2) * unit for unit in units] for _ in range(rng.randint(1, 3))])}


def transversal_matroid(rng):
    n = rng.randint(2, 5)
    return {"n": n, "groups": [{"items": some(rng, n)} for _ in range(rng.randint(1, 3))]}


def matching_matroid(rng):
    return {"graph": graph(rng, rng.randint(3, 5), False, most_edges=5)}


def gammoid(rng):
    n = rng.randint(3, 5)
    return {"graph": graph(rng, n, rng.random() < 0.6), "sources": rng.sample(range(n), rng.randint(1, 2)),
            "targets": some(rng, n, 2)}


def permutahedron(rng):
    unit = rng.choice([1, 1, 1, 0.1, 1e-6, 1e6])
    return {"weights": [rng.randint(-2, 5) * unit for _ in range(rng.randint(1, 3))]}


def coverage(rng):
    n, unit = rng.randint(1, 4), rng.choice([1, 1, 1, 0.1, 1e-6, 1e6])
    return {"covers": [{"items": some(rng, n)} for _ in range(rng.randint(2, 3))],
            "item_weights": [rng.randint(0, 4) * unit for _ in range(n)]}


def cut(rng):
    n = rng.randint(2, 4)
    return {"graph": graph(rng, n, rng.random() < 0.5), "source": 0, "target": n - 1}


def path(rng):
    if rng.random() < 0.5:
        return cut(rng)
    n = rng.randint(2, 4)
    forward = [sorted(rng.sample(range(n), 2)) for _ in range(rng.randint(n, 6))]
    return {"graph": graph(rng, n, True, forward), "source": 0, "target": n - 1}


def perfect_matching(rng):
    return {"graph": graph(rng, rng.choice([2, 4, 4]), False, most_edges=7)}


def cycle_cover(rng):
    return {"graph": graph(rng, rng.randint(2, 3), True)}


def circulation(rng):
    return {"graph": graph(rng, rng.randint(2, 3), True, most_edges=5)}


def degree_subgraph(rng):
    pairs = [(rng.randrange(2), rng.randrange(2, 4)) for _ in range(rng.randint(3, 6))]
    taken = [v for pair in pairs if rng.random() < 0.5 for v in pair]
    return {"graph": graph(rng, 4, False, pairs), "degrees": [taken.count(v) for v in range(4)]}


def polytope(rng):
    point = [rng.randint(0, 2) for _ in range(rng.randint(1, 3))]
    fields = rows_through(rng, point)
    # A limit on the total keeps the set bounded.
    fields["a_ub"]["dense"]["rows"] += 1
    fields["a_ub"]["dense"]["values"] += [1] * len(point)
    fields["b_ub"].append(sum(point) + rng.randint(0, 2))
    return fields


def integer_program(rng):
    upper = [rng.choice([0, 1, 1, 1, 1, 2, 2, 3]) for _ in range(rng.choice([1, 2, 2, 3, 3, 4]))]
    # The point is now and then outside the box, and the set may then be empty.
    point = [rng.randint(0, most) + 2 * (rng.random() < 0.03) for most in upper]
    # Branch and bound goes wrong most often when several rows share one big M.
    big_m = draw_big_m(rng) if rng.random() < 0.45 else None
    return {**rows_through(rng, point, big_m), "upper": upper if set(upper) != {1} or rng.random() < 0.5 else []}


def sequence_form(rng):
    parents, sizes = [], []
    for _ in range(rng.randint(1, 3)):
        parents.append(rng.randint(0, sum(sizes)))
        sizes.append(rng.choice([1, 2, 2, 2, 3]))
    fields = {"parents": parents, "sizes": sizes}
    if rng.random() < 0.2:
        locked = rng.randrange(len(sizes))
        quarters = [rng.randrange(sizes[locked]) for _ in range(4)]
        fields.update(locked_sets=[locked], locked_chances=[quarters.count(a) / 4 for a in range(sizes[locked])])
    return fields


def walks(rng):
    guards = rng.choice([1, 1, 2])
    n, steps = (rng.randint(2, 3), rng.randint(1, 3)) if guards == 1 else (2, rng.randint(1, 2))
    roads = graph(rng, n, rng.random() < 0.3, most_edges=3)
    return {"graph": roads, "guards": guards, "steps": steps, "attack_steps": rng.randint(1, steps),
            "bases": some(rng, n, 1) if rng.random() < 0.4 else [],
            "durations": [rng.randint(1, 2) for _ in roads["tails"]] if rng.random() < 0.3 else []}


def oracle(rng):
    return {"n": rng.randint(1, 4), **({"low": -1, "high": 3} if rng.random() < 0.3 else {})}


DRAWERS = {function.__name__: function for function in (
    simplex, k_set, partition_matroid, spanning_tree, linear_matroid, transversal_matroid, matching_matroid, gammoid,
    permutahedron, coverage, path, cut, perfect_matching, cycle_cover, circulation, degree_subgraph, polytope,
    sequence_form, integer_program, walks, oracle)}


def draw_set(rng, family):
    """Returns a StrategySet and its pure strategies. Few of the sets are empty, or have only one strategy."""
    while True:
        drawn = game_pb2.StrategySet(**{family: DRAWERS[family](rng)})
        if family == "oracle":
            amounts = rng.choice([(0, 1), (-0.2, 0, 0.2, 1), (0, 0.1, 0.3, 0.7), (-1, 0, 1 / 3, 3)])
            strategies = families.distinct(rng.choices(amounts, k=drawn.oracle.n) for _ in range(rng.randint(1, 6)))
        else:
            strategies = families.pure_strategies(drawn)
        if len(strategies) <= MOST_STRATEGIES and rng.random() < {0: 0.03, 1: 0.15}.get(len(strategies), 1):
            return drawn, strategies
