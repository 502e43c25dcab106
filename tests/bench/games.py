"""The benchmark's games, made from seeds, as Game JSON or as a CSV file with a template."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse, spatial

sys.path.append(str(Path(__file__).resolve().parents[1] / "e2e"))
import trees  # noqa: E402
from harness import output  # noqa: E402


@dataclass
class Posed:
    """A file's text, and the flags that pose a game on it. Peers do not run these."""

    text: str
    flags: tuple


def posed_tree(root):
    return Posed("".join(trees.efg_lines(root, "")), ())


def tree(root):
    game = json.loads(output("convert", "-", stdin=posed_tree(root).text))
    return {**game, **{side: {"sequence_form": game[side]["sequence_form"]} for side in ("row", "column")}}


def graph(vertices, edges, directed=False):
    tails, heads = np.asarray(edges).T.tolist()
    return {"num_vertices": int(vertices), "tails": tails, "heads": heads,
            "directed": directed}


def roads(edges, seed, density=1.6):
    """A connected planar graph: a shortest tree, and other short links."""
    random = np.random.default_rng(seed)
    n = int(edges / density)
    points = random.random((n, 2))
    corners = spatial.Delaunay(points).simplices
    pairs = np.vstack([corners[:, [0, 1]], corners[:, [1, 2]],
                       corners[:, [0, 2]]])
    pairs = np.unique(np.sort(pairs, axis=1), axis=0)
    length = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
    tree = sparse.csgraph.minimum_spanning_tree(
        sparse.coo_matrix((length, pairs.T), (n, n)))
    in_tree = np.asarray((tree + tree.T)[pairs[:, 0], pairs[:, 1]]).ravel() > 0
    order = np.argsort(np.where(in_tree, 0, length * random.random(len(pairs))))
    return {**graph(n, pairs[order[:edges]]), "x": points[:, 0].tolist(),
            "y": points[:, 1].tolist()}


def grid(edges):
    side = round((edges / 2) ** 0.5)
    at = np.arange(side * side).reshape(side, side)
    return graph(side * side, np.vstack([np.column_stack([at[:, :-1].ravel(), at[:, 1:].ravel()]),
                                         np.column_stack([at[:-1].ravel(), at[1:].ravel()])]))


def mesh(side):
    """A square grid with one diagonal in each cell. The last two vertices are joined to its left and right sides."""
    at = np.arange(side * side).reshape(side, side)
    falls = np.random.default_rng(1).random((side - 1, side - 1)) < 0.5
    ends = [(at[:, :-1], at[:, 1:]), (at[:-1], at[1:]),
            (np.where(falls, at[:-1, :-1], at[:-1, 1:]), np.where(falls, at[1:, 1:], at[1:, :-1])),
            (at[:, 0], np.full(side, at.size)), (at[:, -1], np.full(side, at.size + 1))]
    y, x = np.divmod(at.ravel(), side)
    return {**graph(at.size + 2, np.vstack([np.column_stack([u.ravel(), v.ravel()]) for u, v in ends])),
            "x": [*(x / side).tolist(), 0, 1], "y": [*(y / side).tolist(), 0.5, 0.5]}


def mesh_sets(network, picks=20, across=6):
    """Sets of a mesh's edges. Paths join its two sides, cuts part them, and the districts are squares."""
    n = network["num_vertices"]
    sides = {"graph": network, "source": n - 2, "target": n - 1}
    squares = (across * np.column_stack([network["x"], network["y"]])[network["tails"]]).astype(int)
    return {"tree": {"spanning_tree": {"graph": network}}, "matching": {"perfect_matching": {"graph": network}},
            "path": {"path": sides}, "cut": {"cut": sides},
            "picks": {"k_set": {"n": len(network["tails"]), "k": picks}},
            "districts": {"partition_matroid": {"blocks": (squares @ [1, across]).tolist(), "picks": [1] * across**2}}}


def posed(network, template, *flags):
    weights = diagonal(len(network["tails"]), 1)["diagonal"]["values"]
    lines = (f"{u},{v},{weight:.4f}\n" for u, v, weight in zip(network["tails"], network["heads"], weights))
    return Posed("source,target,p\n" + "".join(lines), ("--as", template, "--weight", "p", *flags))


def patrol(targets, guards, attacks):
    values = np.random.default_rng(1).lognormal(0, 1, targets)
    return Posed("name,value\n" + "".join(f"t{i},{value:.4f}\n" for i, value in enumerate(values)),
                 ("--as", "patrol", "--guards", guards, "--attacks", attacks))


def tangle(vertices, edges, seed):
    """A connected graph with hubs and no small separators."""
    random = np.random.default_rng(seed)
    later = np.concatenate([np.arange(1, vertices), random.integers(
        1, vertices, edges - vertices + 1)])
    earlier = (later * random.random(edges) ** 2).astype(int)
    return graph(vertices, np.column_stack([earlier, later]))


def diagonal(n, seed):
    values = np.random.default_rng(seed).uniform(0.1, 1, n)
    return {"diagonal": {"values": values.tolist()}}


def dense(n, seed):
    values = np.random.default_rng(seed).uniform(0, 1, n * n)
    return {"dense": {"rows": n, "cols": n, "values": values.tolist()}}


def to_sparse(matrix):
    matrix = sparse.coo_matrix(matrix)
    return {"sparse": {
        "rows": matrix.shape[0], "cols": matrix.shape[1],
        "row_indices": matrix.row.tolist(), "col_indices": matrix.col.tolist(),
        "values": matrix.data.tolist()}}


def tree_duel(network, loss=diagonal, seed=1):
    trees = {"spanning_tree": {"graph": network}}
    return {"row": trees, "column": trees,
            "loss": loss(len(network["tails"]), seed)}


def taps(network, k):
    n = len(network["tails"])
    return {**tree_duel(network), "column": {"k_set": {"n": n, "k": k}}}


def matrix(entries):
    n = len(entries)
    items = {"simplex": {"n": n}}
    return {"row": items, "column": items, "row_maximizes": True,
            "loss": {"dense": {"rows": n, "cols": n, "values": entries.ravel().tolist()}}}


def noise(n):
    return matrix(np.random.default_rng(1).uniform(-1, 1, (n, n)))


def silent_duel(n):
    """Each fires once, unheard, and hits with a chance that grows from 0 to 1."""
    mine, theirs = np.meshgrid(np.linspace(0, 1, n), np.linspace(0, 1, n), indexing="ij")
    return matrix(mine - theirs - np.sign(mine - theirs) * mine * theirs)


def search(n):
    """A hider on a line is found with a chance that falls with the searcher's distance."""
    places = np.linspace(0, 1, n)
    return matrix(np.exp(-np.square(20 * np.subtract.outer(places, places))) * (1 + places) / 2)


def far_apart(network):
    """The junctions nearest (0.1, 0.1) and (0.9, 0.9)."""
    x, y = np.array(network["x"]), np.array(network["y"])
    degree = np.bincount(network["tails"] + network["heads"])
    return [int(np.argmin(np.hypot(x - at, y - at) + (degree < 5))) for at in (0.1, 0.9)]


def interdiction(network, k):
    source, target = far_apart(network)
    return {**taps(network, k), "row": {"path": {
        "graph": network, "source": source, "target": target}}}


def posed_interdiction(network, k):
    source, target = far_apart(network)
    return posed(network, "interdiction", "--from", source, "--to", target, "--attacks", k)


def signs(n):
    return np.sign(np.subtract.outer(np.arange(n), np.arange(n)))


def blotto(troops, fields):
    """Returns a Colonel Blotto game on a DAG, whose vertex (f, t) means t troops spent on the first f fields."""
    width = troops + 1
    arcs = [(f, spent, more) for f in range(fields)
            for spent in range(width if f else 1)
            for more in range(width - spent)
            if f + 1 < fields or spent + more == troops]
    f, spent, more = np.array(arcs).T
    network = graph((fields + 1) * width, np.column_stack(
        [f * width + spent, (f + 1) * width + spent + more]), directed=True)
    paths = {"path": {"graph": network, "source": 0,
                      "target": fields * width + troops}}
    sent = sparse.coo_matrix((np.ones(len(arcs)),
                              (np.arange(len(arcs)), f * width + more)),
                             (len(arcs), fields * width))
    values = np.random.default_rng(1).uniform(1, 2, fields)
    wins = sparse.kron(sparse.diags(values), signs(width))
    return {"row": paths, "column": paths, "row_maximizes": True, "loss": {
        "product": {"factors": [to_sparse(m) for m in (sent, wins, sent.T)]}}}


def ranking_duel(n):
    """Whoever ranks the wanted item higher wins."""
    pairs = [(item, n + place) for item in range(n) for place in range(n)]
    rankings = {"perfect_matching": {"graph": graph(2 * n, pairs)}}
    wanted = np.random.default_rng(1).dirichlet(np.ones(n))
    return {"row": rankings, "column": rankings,
            "loss": to_sparse(sparse.kron(sparse.diags(wanted), signs(n)))}


def middles(network):
    points = np.column_stack([network["x"], network["y"]])
    return (points[network["tails"]] + points[network["heads"]]) / 2


def routes(network):
    return interdiction(network, 1)["row"]


def scenarios(network, strategies, count):
    """In each scenario, three fronts of bad weather make the roads near them dearer."""
    random, at = np.random.default_rng(1), middles(network)
    near = np.exp(-spatial.distance.cdist(at, random.random((3 * count, 2))) ** 2 / 0.02)
    costs = random.uniform(0.5, 1.5, (len(at), 1)) * (1 + 4 * near.reshape(len(at), count, 3).sum(axis=2))
    return {"row": strategies, "column": {"simplex": {"n": count}},
            "loss": {"dense": {"rows": len(at), "cols": count, "values": costs.ravel().tolist()}}}


def sight(sites, targets, count):
    """For each site, how well it sees each of its nearest targets."""
    nearest = spatial.cKDTree(targets).query(sites, count)[1].ravel()
    quality = np.random.default_rng(2).uniform(0.2, 1, len(nearest))
    return sparse.coo_matrix((quality, (np.repeat(np.arange(len(sites)), count), nearest)), (len(sites), len(targets)))


def cameras(network, k):
    """A route, which also pays for its length, against k cameras that each see 12 roads."""
    m = len(network["tails"])
    sites = np.random.default_rng(1).random((m // 4, 2))
    return {"row": routes(network), "column": {"k_set": {"n": len(sites), "k": k}}, "row_linear": [0.01] * m,
            "loss": to_sparse(sight(sites, middles(network), 12).T)}


def sensors(n):
    sites, targets = np.random.default_rng(1).random((2, n, 2))
    return {"row": {"k_set": {"n": n, "k": n // 20}}, "column": {"k_set": {"n": n, "k": 5}}, "row_maximizes": True,
            "loss": to_sparse(sight(sites, targets, 10))}


def fair_assignment(workers, worst):
    """Each worker has ten jobs to choose from, and the least happy few count."""
    random = np.random.default_rng(1)
    whose = np.repeat(np.arange(workers), 10)
    jobs = np.where(np.arange(len(whose)) % 10, random.integers(0, workers, len(whose)), whose)
    return {"row": {"perfect_matching": {"graph": graph(2 * workers, np.column_stack([whose, workers + jobs]))}},
            "column": {"k_set": {"n": workers, "k": worst}},
            "loss": to_sparse((random.random(len(whose)), (np.arange(len(whose)), whose)))}


def with_budget(game, budget):
    """Adds a cost from 1 to 3 to each line of a posed game's file."""
    head, *lines = game.text.splitlines()
    costs = np.random.default_rng(3).uniform(1, 3, len(lines))
    return Posed(f"{head},cost\n" + "".join(f"{line},{cost:.2f}\n" for line, cost in zip(lines, costs)),
                 (*game.flags, "--cost", "cost", "--budget", budget))
