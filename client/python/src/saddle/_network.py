"""Graphs: from networkx to the API's message, and which edge or vertex each of a game's elements is named after."""

from __future__ import annotations

import collections
import json
from dataclasses import dataclass
from typing import Any, Hashable, Mapping, Sequence

import numpy as np

from ._errors import InvalidInput
from .v1 import game_pb2


def is_graph(given: Any) -> bool:
    return hasattr(given, "is_multigraph")


def _coordinates(graph: Any) -> dict[str, Any]:
    """Returns a Graph's fields x and y from the nodes' `pos`, or `x` and `y`. It is empty if any node lacks them."""
    try:
        points = np.array([data["pos"] if "pos" in data else (data["x"], data["y"])
                           for _, data in graph.nodes(data=True)], dtype=float)
    except (KeyError, TypeError, ValueError):
        return {}
    if points.shape != (len(graph), 2) or not np.isfinite(points).all():
        return {}
    return {"x": points[:, 0].tolist(), "y": points[:, 1].tolist()}


def to_graph(graph: Any) -> tuple[game_pb2.Graph, list[Hashable], list[Mapping[str, Any]]]:
    """Converts a networkx graph. Returns the Graph message, each edge's key, and each edge's attributes."""
    if not is_graph(graph):
        raise InvalidInput(f"graph is a {type(graph).__name__}. Give a networkx graph.")
    number = {vertex: i for i, vertex in enumerate(graph)}
    edges = list(graph.edges(data=True, keys=True) if graph.is_multigraph() else graph.edges(data=True))
    message = game_pb2.Graph(
        num_vertices=len(number), directed=graph.is_directed(), vertex_labels=[text_of(vertex) for vertex in number],
        tails=[number[edge[0]] for edge in edges], heads=[number[edge[1]] for edge in edges], **_coordinates(graph))
    return message, [edge[:-1] for edge in edges], [edge[-1] for edge in edges]


def _without_numpy(key: Any) -> Any:
    """Replaces numpy's scalars by Python's, since numpy 2 would print (0, 1) as (np.int64(0), np.int64(1))."""
    if type(key) in (tuple, frozenset):
        return type(key)(map(_without_numpy, key))
    if isinstance(key, np.floating):
        return float(str(key))  # The same digits, even for a float32.
    return key.item() if isinstance(key, (np.integer, np.bool_, np.str_)) else key


def text_of(key: Any) -> str:
    """Returns the key as text that Protobuf can carry, even if it came from a file name that was not Unicode."""
    return str(_without_numpy(key)).encode(errors="backslashreplace").decode()


def graph_of_edges(of: game_pb2.StrategySet) -> game_pb2.Graph | None:
    """Returns the set's graph if its elements are that graph's edges, and otherwise None."""
    family = of.WhichOneof("family")
    if family in (None, "matching_matroid", "gammoid", "walks"):
        return None
    graph: game_pb2.Graph | None = getattr(getattr(of, family), "graph", None)
    return graph


def edge_keys(graph: game_pb2.Graph, vertices: Sequence[Hashable]) -> list[Hashable]:
    """Returns each edge's two ends. If any edges are parallel, every key also gets an index, as in a MultiGraph."""
    seen: collections.Counter[Hashable] = collections.Counter()
    keys = []
    for ends in zip(graph.tails, graph.heads):
        if not 0 <= min(ends) <= max(ends) < len(vertices):
            raise InvalidInput(f"an edge joins {ends}, but the graph has {len(vertices)} vertices. Correct it.")
        pair = ends if graph.directed else tuple(sorted(ends))
        keys.append((vertices[ends[0]], vertices[ends[1]], seen[pair]))
        seen[pair] += 1
    return [key if len(seen) < len(keys) else key[:2] for key in keys]


@dataclass(frozen=True)
class Places:
    """`at` has the edge or the vertex of each of a player's elements, or -1 if the element has none."""

    at: Sequence[int]
    on_vertices: bool = False


@dataclass(frozen=True)
class Network:
    graph: game_pb2.Graph
    places: tuple[Places | None, Places | None]


def network_of(game: game_pb2.Game) -> Network | None:
    """Returns the network whose edges or vertices give the elements their keys, or None if there is none.

    A graph with labels on its edges alone is one that a template has made up, and does not count.
    """
    if game.HasField("layout"):
        layout = game.layout
        column = (Places(layout.column_vertices, True) if layout.column_vertices
                  else Places(layout.column_edges) if layout.column_edges else None)
        return Network(layout.graph, (Places(layout.row_edges) if layout.row_edges else None, column))
    graph = graph_of_edges(game.row) or graph_of_edges(game.column)
    if graph is None or (graph.edge_labels and not graph.vertex_labels and not graph.x):
        return None
    count, joined = len(graph.tails), (graph.tails, graph.heads)

    def places(of: game_pb2.StrategySet, described: game_pb2.Elements) -> Places | None:
        if described.count:
            return Places(range(count)) if described.are_edges else None
        # Only a session's game says what its elements are. For any other, the sets and the loss must show it.
        own = graph_of_edges(of)
        fits = (count in (of.simplex.n, of.k_set.n, len(of.partition_matroid.blocks)) if own is None
                else (own.tails, own.heads) == joined)
        # With any other loss, as many items as edges need not be those edges.
        paired = own is not None or game.loss.WhichOneof("form") in (None, "identity", "diagonal")
        return Places(range(count)) if fits and paired else None
    return Network(graph, (places(game.row, game.row_elements), places(game.column, game.column_elements)))


def vertex_ids(graph: game_pb2.Graph) -> Sequence[str]:
    """Returns the vertices' labels. On a road map, whose labels are street names, it returns the map's own ids."""
    ids = list(graph.vertex_labels)
    for tail, head, text in zip(graph.tails, graph.heads, graph.edge_properties):
        if '"label_by_ids":' in text:
            properties = json.loads(text)
            ids[tail], ids[head] = properties["tail_id"], properties["head_id"]
    return ids
