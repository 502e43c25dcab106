"""A peer: the short SciPy script that a user might write for a route or a tree against k picks."""

import time

import compact_lp
import numpy as np
from scipy import optimize, sparse
from scipy.sparse import csgraph


def responder(strategy_set):
    """A function from the edges' costs to the cheapest strategy's edges, for a graph with no parallel edges."""
    (family, spec), = strategy_set.items()
    ends, n = (spec["graph"]["tails"], spec["graph"]["heads"]), spec["graph"]["num_vertices"]
    numbers = sparse.csr_matrix((1 + np.arange(len(ends[0])), ends), (n, n))
    numbers += numbers.T

    def respond(cost):
        lengths = sparse.csr_matrix((cost + 1e-12, ends), (n, n))
        if family == "spanning_tree":
            return numbers[csgraph.minimum_spanning_tree(lengths).nonzero()].A1 - 1
        before = csgraph.dijkstra(lengths, False, spec["source"], return_predecessors=True)[1]
        route = [spec["target"]]
        while route[-1] != spec["source"]:
            route.append(before[route[-1]])
        return numbers[route[:-1], route[1:]].A1 - 1
    return respond


def solve(game, relative, limit):
    """Column generation with smoothed duals. Returns its seconds and the value, or None at the limit."""
    loss, = compact_lp.factors(game["loss"])
    loss, respond = loss.tocsr(), responder(game["row"])
    own = np.array(game.get("row_linear", np.zeros(loss.shape[0])))
    k = next(iter(game["column"].values())).get("k", 1)
    start = time.perf_counter()
    centre = picks = np.full(loss.shape[1], k / loss.shape[1])
    rows, constants, lower = [], [], -np.inf
    while time.perf_counter() - start < limit:
        point = 0.8 * centre + 0.2 * picks
        cost = loss @ point + own
        edges = respond(cost)
        if cost[edges].sum() > lower:
            lower, centre = cost[edges].sum(), point
        rows.append(sparse.csr_matrix(loss[edges].sum(axis=0)))
        constants.append(own[edges].sum())
        met = sparse.vstack(rows).tocsc()
        used = np.flatnonzero(met.getnnz(axis=0))
        limits = sparse.bmat([[np.ones((len(rows), 1)), -met[:, used]], [None, [[1] * len(used)]]])
        program = optimize.linprog([-1, *np.zeros(len(used))], limits, [*constants, k],
                                   bounds=[(None, None)] + [(0, 1)] * len(used))
        picks = np.bincount(used, program.x[1:], len(picks))
        if program.x[0] - lower <= relative * lower:
            return time.perf_counter() - start, lower
    return None
