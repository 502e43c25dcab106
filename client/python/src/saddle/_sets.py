"""Strategy sets from networkx graphs and from names."""

from __future__ import annotations

import numbers
from dataclasses import dataclass
from typing import Any, Hashable, Iterable, Mapping, Sequence

from google.protobuf import json_format

from ._connection import InvalidInput
from .v1 import game_pb2


@dataclass(frozen=True)
class StrategySet:
    """One player's strategies. `keys` names the elements in answers; without it they are numbered."""

    message: game_pb2.StrategySet
    keys: Sequence[Hashable] | None = None
    # The attributes of each edge, and whether (v, u) names the same edge as (u, v).
    _data: Sequence[Mapping[str, Any]] | None = None
    _undirected: bool = False


def parse(fields: Mapping[str, Any], message: Any) -> Any:
    try:
        return json_format.ParseDict(fields, message)
    except json_format.ParseError as error:
        raise InvalidInput(str(error)) from None


def strategy_set(fields: Mapping[str, Any], keys: Iterable[Hashable] | None = None) -> StrategySet:
    """Any family, written as in Game JSON: {"partition_matroid": {"blocks": [0, 0, 1], "picks": [1, 1]}}."""
    message = parse(fields, game_pb2.StrategySet())
    return StrategySet(message, list(keys) if keys is not None else list(message.labels) or None)


def _items(family: str, items: int | Iterable[Hashable], **fields: int) -> StrategySet:
    if not isinstance(items, Iterable):
        return strategy_set({family: {"n": int(items), **fields}})
    keys = list(items)
    if len(set(keys)) < len(keys):
        raise InvalidInput("items has a repeat. Give each its own name; for a multigraph, use edges(keys=True).")
    return strategy_set({family: {"n": len(keys), **fields}, "labels": [str(key) for key in keys]}, keys)


def simplex(items: int | Iterable[Hashable]) -> StrategySet:
    """One of the items, which are given by their count or their names."""
    return _items("simplex", items)


def k_set(items: int | Iterable[Hashable], k: int) -> StrategySet:
    """Exactly k of the items."""
    if not isinstance(k, numbers.Integral):
        raise InvalidInput(f"k is {k!r}. Give a whole number.")
    return _items("k_set", items, k=int(k))


def permutahedron(weights: Iterable[float]) -> StrategySet:
    """A permutation of the weights."""
    return strategy_set({"permutahedron": {"weights": [float(weight) for weight in weights]}})


def _on_graph(family: str, graph: Any, **ends: Hashable) -> StrategySet:
    number = {vertex: i for i, vertex in enumerate(graph)}
    edges = list(graph.edges(data=True, keys=True) if graph.is_multigraph() else graph.edges(data=True))
    message = game_pb2.StrategySet()
    spec = getattr(message, family)
    spec.graph.CopyFrom(game_pb2.Graph(
        num_vertices=len(number), directed=graph.is_directed(), vertex_labels=[str(vertex) for vertex in number],
        tails=[number[edge[0]] for edge in edges], heads=[number[edge[1]] for edge in edges]))
    for name, vertex in ends.items():
        if vertex not in number:
            raise InvalidInput(f"{name} is {vertex!r}, which is not in the graph. Give one of its nodes.")
        setattr(spec, name, number[vertex])
    return StrategySet(message, [edge[:-1] for edge in edges], [edge[-1] for edge in edges], not graph.is_directed())


def spanning_tree(graph: Any) -> StrategySet:
    """A spanning tree of every component of an undirected networkx graph."""
    return _on_graph("spanning_tree", graph)


def path(graph: Any, source: Hashable, target: Hashable) -> StrategySet:
    """A simple path."""
    return _on_graph("path", graph, source=source, target=target)


def cut(graph: Any, source: Hashable, target: Hashable) -> StrategySet:
    """The edges that leave a set of vertices which holds the source and not the target."""
    return _on_graph("cut", graph, source=source, target=target)


def perfect_matching(graph: Any) -> StrategySet:
    """A perfect matching."""
    return _on_graph("perfect_matching", graph)


def is_graph(given: Any) -> bool:
    return hasattr(given, "is_multigraph")


def to_set(given: Any) -> StrategySet:
    if isinstance(given, StrategySet):
        return given
    if is_graph(given):
        return spanning_tree(given)
    if isinstance(given, Mapping):
        return strategy_set(given)
    raise InvalidInput(f"a {type(given).__name__} is not a strategy set. Give a networkx graph, or use saddle.k_set.")


def reverse(key: Hashable) -> Hashable:
    return (key[1], key[0], *key[2:]) if isinstance(key, tuple) and len(key) > 1 else key


class ByElement(dict[Any, float]):
    """Amounts by element. An undirected edge is found either way round."""

    undirected = False

    def __missing__(self, key: Any) -> float:
        if self.undirected and reverse(key) in self:
            return self[reverse(key)]
        raise KeyError(key)


def by_element(of: StrategySet, elements: Iterable[int], amounts: Iterable[float]) -> ByElement:
    result = ByElement(zip((e if of.keys is None else of.keys[e] for e in elements), amounts))
    result.undirected = of._undirected
    return result


def to_plan(of: StrategySet, plan: game_pb2.PureStrategy) -> ByElement:
    return by_element(of, plan.elements, plan.amounts or [1.0] * len(plan.elements))
