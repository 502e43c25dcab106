"""Lists the pure strategies of a tiny set by brute force, from the definitions in game.proto."""

from fractions import Fraction
from functools import reduce
from itertools import combinations, permutations, product

import numpy

from . import exact


def entries(matrix, size=None, each=lambda values: values):
    """Returns a Matrix message as an array of long doubles. `each` is applied to the numbers before any are summed."""
    form = matrix.WhichOneof("form")
    if form == "identity":
        return numpy.eye(size, dtype=numpy.longdouble)
    if form == "product":
        return reduce(numpy.matmul, (entries(factor, each=each) for factor in matrix.product.factors))
    given = getattr(matrix, form)
    values = each(vector(given.values))
    if form == "diagonal":
        return numpy.diag(values)
    if form == "dense":
        return values.reshape(given.rows, given.cols)
    array = numpy.zeros((given.rows, given.cols), numpy.longdouble)
    numpy.add.at(array, (list(given.row_indices), list(given.col_indices)), values)
    return array


def vector(numbers):
    return numpy.array(list(numbers), numpy.longdouble)


def subsets(n):
    return product((0, 1), repeat=n)


def chosen(items, subset):
    return [item for item, taken in zip(items, subset) if taken]


def largest(n, is_independent):
    """Returns the bases of a matroid on n items."""
    for size in range(n, -1, -1):
        if found := [items for items in combinations(range(n), size) if is_independent(items)]:
            return [[int(i in items) for i in range(n)] for items in found]


def edges(graph):
    return list(zip(graph.tails, graph.heads))


def arcs(graph):
    """Returns (tail, head, edge) for each way in which an edge can be crossed."""
    forward = [(tail, head, e) for e, (tail, head) in enumerate(edges(graph))]
    return forward if graph.directed else forward + [(head, tail, e) for tail, head, e in forward]


def routes(moves, vertices, used=()):
    """Yields the vertices and the edges of every simple path that continues the given one, itself included."""
    yield vertices, used
    for tail, head, e in moves:
        if tail == vertices[-1] and head not in vertices:
            yield from routes(moves, (*vertices, head), (*used, e))


def is_forest(pairs):
    component = {v: v for pair in pairs for v in pair}
    for a, b in pairs:
        if component[a] == component[b]:
            return False
        component = {v: component[a] if c == component[b] else c for v, c in component.items()}
    return True


def subgraphs(graph, is_wanted):
    """Returns the sets of edges for which is_wanted(tails, heads) holds, where both lists are sorted."""
    tails, heads = list(graph.tails), list(graph.heads)
    return [x for x in subsets(len(tails)) if is_wanted(sorted(chosen(tails, x)), sorted(chosen(heads, x)))]


def simplex(given):
    return numpy.eye(given.n).tolist()


def k_set(given):
    return [x for x in subsets(given.n) if sum(x) == given.k]


def partition_matroid(given):
    wanted = [block for block, count in enumerate(given.picks) for _ in range(count)]
    return [x for x in subsets(len(given.blocks)) if sorted(chosen(given.blocks, x)) == wanted]


def spanning_tree(given):
    pairs = edges(given.graph)
    return largest(len(pairs), lambda items: is_forest([pairs[e] for e in items]))


def linear_matroid(given):
    columns = entries(given.matrix).T.astype(float).tolist()
    return largest(len(columns), lambda items: len(items) <= len(columns[0])
                   and len(exact.reduced([columns[j] for j in items])) == len(items))


def transversal_matroid(given):
    groups = [set(group.items) for group in given.groups]
    return largest(given.n, lambda items: any(all(item in group for item, group in zip(items, order))
                                              for order in permutations(groups, len(items))))


def matching_matroid(given):
    pairs = edges(given.graph)
    covered = [sorted(v for pair in chosen(pairs, x) for v in pair) for x in subsets(len(pairs))]
    return largest(given.graph.num_vertices, lambda items: list(items) in covered)


def gammoid(given):
    paths = [vertices for source in given.sources for vertices, _ in routes(arcs(given.graph), (source,))]

    def is_linked(items):
        ways = product(*([path for path in paths if path[-1] == given.targets[i]] for i in items))
        return any(len(set().union(*way)) == sum(map(len, way)) for way in ways)
    return largest(len(given.targets), is_linked)


def permutahedron(given):
    return list(permutations(given.weights))


def coverage(given):
    def shares(order):
        amounts, seen = [0] * len(order), set()
        for c in order:
            amounts[c] = sum(given.item_weights[item] for item in set(given.covers[c].items) - seen)
            seen.update(given.covers[c].items)
        return amounts
    return [shares(order) for order in permutations(range(len(given.covers)))]


def path(given):
    return [[int(e in used) for e in range(len(given.graph.tails))]
            for vertices, used in routes(arcs(given.graph), (given.source,)) if vertices[-1] == given.target]


def cut(given):
    return [[int(side[a] > side[b] if given.graph.directed else side[a] != side[b]) for a, b in edges(given.graph)]
            for side in subsets(given.graph.num_vertices) if side[given.source] and not side[given.target]]


def perfect_matching(given):
    pairs, n = edges(given.graph), given.graph.num_vertices
    return [[int(e in used) for e in range(len(pairs))] for used in combinations(range(len(pairs)), n // 2)
            if len({v for e in used for v in pairs[e]}) == n]


def cycle_cover(given):
    return subgraphs(given.graph, lambda tails, heads: tails == heads == list(range(given.graph.num_vertices)))


def circulation(given):
    return subgraphs(given.graph, lambda tails, heads: tails == heads)


def degree_subgraph(given):
    wanted = [v for v, degree in enumerate(given.degrees) for _ in range(degree)]
    return subgraphs(given.graph, lambda tails, heads: sorted(tails + heads) == wanted)


def rows_of(given, kind):
    """Returns the rows a_ub or a_eq, each followed by its bound."""
    if not given.HasField(f"a_{kind}"):
        return []
    rows = entries(getattr(given, f"a_{kind}")).astype(float).tolist()
    return [[*row, bound] for row, bound in zip(rows, getattr(given, f"b_{kind}"))]


def inequalities(given):
    equations = rows_of(given, "eq")
    rows = rows_of(given, "ub") + equations + [[-entry for entry in row] for row in equations]
    return [exact.whole_numbers(row) for row in rows]


def determinant(rows):
    return sum((-1) ** j * entry * determinant([row[:j] + row[j + 1:] for row in rows[1:]])
               for j, entry in enumerate(rows[0]) if entry) if rows else 1


def polytope(given):
    """Returns the polytope's vertices. A vertex is where n faces meet, and Cramer's rule finds it."""
    faces = inequalities(given)
    n = len(faces[0]) - 1
    faces += [[-int(i == j) for j in range(n + 1)] for i in range(n)]
    vertices = []
    for tight in combinations(faces, n):
        if divisor := determinant([row[:-1] for row in tight]):
            point = [determinant([[*row[:j], row[-1], *row[j + 1:-1]] for row in tight]) for j in range(n)]
            if all(divisor * (sum(a * x for a, x in zip(row, point)) - row[-1] * divisor) <= 0 for row in faces):
                vertices.append([exact.rounded(Fraction(x, divisor)) for x in point])
    return vertices


def integer_program(given):
    rows = inequalities(given)
    upper = list(given.upper) or [1] * (len(rows[0]) - 1)
    return [x for x in product(*(range(int(most) + 1) for most in upper))
            if all(sum(a * amount for a, amount in zip(row, x)) <= row[-1] for row in rows)]


def sequence_form(given, keep_locks=True):
    chances = iter(given.locked_chances)
    locks = {i: [next(chances) for _ in range(given.sizes[i])] for i in given.locked_sets if keep_locks}
    plans = [[1]]
    for i, (parent, size) in enumerate(zip(given.parents, given.sizes)):
        plays = [locks[i]] if i in locks else numpy.eye(size).tolist()
        plans = [plan + [plan[parent] * chance for chance in play] for plan in plans for play in plays]
    return plans


def single_walks(moves, starts, steps, must_return):
    """Returns a guard's vertex in each step, or None on the way. A move is (tail, head, duration)."""
    def onward(walk):
        if len(walk) < steps:
            for tail, head, duration in {(walk[-1], walk[-1], 1), *moves}:
                if tail == walk[-1]:
                    yield from onward((*walk, *[None] * (duration - 1), head))
        elif len(walk) == steps and (walk[-1] in starts or not must_return):
            yield walk
    return [walk for start in starts for walk in onward((start,))]


def walks(given):
    vertices, span = range(given.graph.num_vertices), given.attack_steps
    moves = [(tail, head, given.durations[e] if given.durations else 1)
             for tail, head, e in arcs(given.graph) if tail != head]
    alone = single_walks(moves, list(given.bases) or vertices, given.steps, bool(given.bases))
    return [[int(at == v) for walk in team for at in walk for v in vertices]
            + [int(any(v in walk[first:first + span] for walk in team))
               for first in range(given.steps - span + 1) for v in vertices]
            for team in product(alone, repeat=given.guards)]


ENUMERATORS = {function.__name__: function for function in (
    simplex, k_set, partition_matroid, spanning_tree, linear_matroid, transversal_matroid, matching_matroid, gammoid,
    permutahedron, coverage, path, cut, perfect_matching, cycle_cover, circulation, degree_subgraph, polytope,
    sequence_form, integer_program, walks)}


def distinct(strategies):
    return numpy.array(sorted(set(map(tuple, strategies))), numpy.longdouble)


def pure_strategies(strategy_set):
    """Returns an array with a row for each pure strategy of a StrategySet message."""
    family = strategy_set.WhichOneof("family")
    return distinct(ENUMERATORS[family](getattr(strategy_set, family)))


def needs_costs_above_zero(strategy_set):
    """Says whether the set is a cut, or a path in a graph with cycles."""
    if not strategy_set.HasField("path"):
        return strategy_set.HasField("cut")
    left = arcs(strategy_set.path.graph)
    while len(kept := [arc for arc in left if any(arc[0] == other[1] for other in left)]) < len(left):
        left = kept
    return bool(left)
