"""The benchmark's games, made from seeds, as Game JSON."""

import numpy as np
from scipy import sparse, spatial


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


def dense(n, seed, low=0):
    values = np.random.default_rng(seed).uniform(low, 1, n * n)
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


def matrix(n):
    items = {"simplex": {"n": n}}
    return {"row": items, "column": items, "loss": dense(n, 1, low=-1)}


def interdiction(network, k):
    """From the junction nearest (0.1, 0.1) to that nearest (0.9, 0.9)."""
    x, y = np.array(network["x"]), np.array(network["y"])
    degree = np.bincount(network["tails"] + network["heads"])
    source, target = (int(np.argmin(np.hypot(x - at, y - at) + (degree < 5)))
                      for at in (0.1, 0.9))
    return {**taps(network, k), "row": {"path": {
        "graph": network, "source": source, "target": target}}}


def signs(n):
    return np.sign(np.subtract.outer(np.arange(n), np.arange(n)))


def blotto(troops, fields):
    """Vertex (f, t) is having spent t troops on the first f fields."""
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
