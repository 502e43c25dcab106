"""A game's compact LP. Shares no code with Saddle."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse


@dataclass
class Polytope:
    """The points lift·w, for 0 <= w <= upper with a·w = b."""

    lift: sparse.spmatrix
    a: sparse.spmatrix
    b: np.ndarray
    upper: float = np.inf


@dataclass
class Program:
    """Minimise cost·x, for lower <= x <= upper and row_lower <= rows·x <= row_upper."""

    cost: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    rows: sparse.spmatrix
    row_lower: np.ndarray
    row_upper: np.ndarray


def ones(rows, cols, shape):
    return sparse.csr_matrix((np.ones(len(rows)), (rows, cols)), shape)


def ends(graph):
    m = len(graph["tails"])
    return [ones(graph[end], range(m), (graph["num_vertices"], m))
            for end in ("tails", "heads")]


def trees(graph):
    """Martin's formulation: the tree can be directed toward every root."""
    tails, heads = ends(graph)
    n, m = tails.shape
    each_root = sparse.eye(n)
    both_ways = sparse.hstack([sparse.eye(m)] * 2)
    a = sparse.bmat([
        [-sparse.vstack([sparse.eye(m)] * n), sparse.kron(each_root, both_ways)],
        [None, sparse.kron(each_root, sparse.hstack([tails, heads]))]])
    b = np.concatenate([np.zeros(n * m), 1 - np.eye(n).ravel()])
    return Polytope(sparse.eye(m, a.shape[1]), a, b)


def plans(form):
    """Realisation plans: the start has 1, and each information set shares out its parent's amount."""
    sets, n = len(form["sizes"]), 1 + sum(form["sizes"])
    shares = ones(np.repeat(np.arange(sets + 1), [1, *form["sizes"]]), range(n), (sets + 1, n))
    parents = ones(range(1, sets + 1), form["parents"], (sets + 1, n))
    return Polytope(sparse.eye(n), shares - parents, np.eye(1, sets + 1)[0])


def cuts(spec):
    """Heights from 1 at the source to 0 at the target. An undirected edge is cut by its fall plus its rise."""
    tails, heads = ends(spec["graph"])
    n, m = tails.shape
    terminals = ones(range(2), [spec["source"], spec["target"]], (2, n))
    a = sparse.bmat([[terminals, None, None], [(tails - heads).T, -sparse.eye(m), sparse.eye(m)]])
    falls, rises = (sparse.eye(m, n + 2 * m, first) for first in (n, n + m))
    return Polytope(falls if spec["graph"]["directed"] else falls + rises, a, np.eye(1, m + 2)[0])


def picks(blocks, counts):
    n = len(blocks)
    return Polytope(sparse.eye(n), ones(blocks, range(n), (len(counts), n)), np.array(counts),
                    1 if max(counts) > 1 else np.inf)


def describe(strategy_set):
    (family, spec), = strategy_set.items()
    if family == "spanning_tree":
        return trees(spec["graph"])
    if family == "sequence_form":
        return plans(spec)
    if family in ("simplex", "k_set"):
        return picks([0] * spec["n"], [spec.get("k", 1)])
    if family == "partition_matroid":
        return picks(spec["blocks"], spec["picks"])
    if family == "cut":
        return cuts(spec)
    tails, heads = ends(spec["graph"])
    n, m = tails.shape
    if family == "perfect_matching":
        return Polytope(sparse.eye(m), tails + heads, np.ones(n))
    b = np.zeros(n)
    b[[spec["source"], spec["target"]]] = 1, -1
    if spec["graph"]["directed"]:
        return Polytope(sparse.eye(m), tails - heads, b)
    return Polytope(sparse.hstack([sparse.eye(m)] * 2),
                    sparse.hstack([tails - heads, heads - tails]), b)


def factors(loss):
    (form, spec), = loss.items()
    if form == "product":
        return [factors(factor)[0] for factor in spec["factors"]]
    if form == "diagonal":
        return [sparse.diags(spec["values"])]
    shape = spec["rows"], spec["cols"]
    if form == "dense":
        return [sparse.csr_matrix(np.reshape(spec["values"], shape))]
    return [sparse.csr_matrix(
        (spec["values"], (spec["row_indices"], spec["col_indices"])), shape)]


def program(game):
    """The least cost is the game's value, negated if the row player maximises.

    The column player's side is dualised. Each factor of a product but the last
    gets variables of its own, so that the product is never multiplied out.
    """
    row, column = describe(game["row"]), describe(game["column"])
    sign = -1 if game.get("row_maximizes") else 1
    *inner, last = factors(game["loss"])
    a_eq, image = row.a, row.lift
    for factor in inner:
        new = factor.shape[1]
        a_eq = sparse.bmat([[a_eq, None], [factor.T @ image, -sparse.eye(new)]])
        image = sparse.eye(new, a_eq.shape[1], a_eq.shape[1] - new)
    blocks = [sign * (column.lift.T @ last.T) @ image, -column.a.T]
    cost = [np.zeros(a_eq.shape[1]), column.b]
    if game.get("row_linear"):
        cost[0][:row.lift.shape[1]] = sign * row.lift.T @ game["row_linear"]
    if column.upper < np.inf:
        blocks.append(-sparse.eye(column.a.shape[1]))
        cost.append(np.full(column.a.shape[1], column.upper))
    a_ub = sparse.hstack(blocks).tocsr()
    bounds = np.tile([0.0, np.inf], (a_ub.shape[1], 1))
    bounds[:row.a.shape[1], 1] = row.upper
    bounds[row.a.shape[1]:a_eq.shape[1] + len(column.b), 0] = -np.inf
    b_eq = np.concatenate([row.b, np.zeros(a_eq.shape[0] - len(row.b))])
    a_eq = sparse.csr_matrix(a_eq)
    a_eq.resize(a_eq.shape[0], a_ub.shape[1])
    zeros = np.zeros(a_ub.shape[0])
    return Program(np.concatenate(cost), *bounds.T, sparse.vstack([a_ub, a_eq]),
                   np.concatenate([zeros - np.inf, b_eq]), np.concatenate([zeros, b_eq]))
