"""A strategy set with the names of its elements, and amounts that are keyed by those names."""

from __future__ import annotations

import numbers
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Callable, Hashable, Iterable, Mapping, Sequence

import numpy as np

from .v1 import game_pb2

if TYPE_CHECKING:
    Array = np.ndarray[Any, np.dtype[np.float64]]
else:
    Array = np.ndarray  # Before numpy 1.22, ndarray cannot be subscripted at run time.


@dataclass(frozen=True, repr=False)
class StrategySet:
    """One player's strategies. `keys` names the elements in answers; without it they are numbered."""

    message: game_pb2.StrategySet
    keys: Sequence[Hashable] | None = None
    # Pickled results hold the fields below by name, so they cannot be renamed.
    # If the set was made from a networkx graph, this has the attributes of each edge.
    _data: Sequence[Mapping[str, Any]] | None = None
    # The key (v, u) names the same edge as (u, v).
    _undirected: bool = False
    # The elements are a graph's edges, whose order is the graph's and not the user's.
    _edges: bool = False
    # The keys came from the labels of a Series, a DataFrame or a dict, so a position also finds an element.
    _adopted: bool = False
    # Several elements may share a key, and their amounts are then added up. An element whose key is None is not shown.
    _merged: bool = False
    # If the plans are walks, this has the user's name for each vertex that a guard can visit.
    _places: Sequence[Hashable] = ()
    # If the set came from from_best_response(), this is the user's function.
    _respond: Callable[[Array], Any] | None = None

    def __repr__(self) -> str:
        return f"<StrategySet {self.message.WhichOneof('family')}{f' of {len(self.keys)}' if self.keys else ''}>"


def reverse(key: Hashable) -> Hashable:
    """Swaps the two ends in an edge's key. Any other key is returned as it is."""
    return (key[1], key[0], *key[2:]) if isinstance(key, tuple) and len(key) > 1 else key


class ByElement(dict[Any, float]):
    """Amounts by element. An undirected edge is found either way round."""

    undirected = False
    by_position: Sequence[Hashable] = ()
    # A plan of walks lists each guard's vertex in each step here, with None while the guard is between two vertices.
    # The dict itself then has the attacks that the plan foils.
    walks: Sequence[Sequence[Hashable]] = ()
    # If a key stands for several elements, the dict does not determine the plan. evaluate() then needs this original.
    _message: game_pb2.PureStrategy | None = None

    def __contains__(self, key: Any) -> bool:
        return super().__contains__(key) or (self.undirected and super().__contains__(reverse(key)))

    def __missing__(self, key: Any) -> float:
        if key in self:
            return self[reverse(key)]
        if isinstance(key, numbers.Integral) and 0 <= int(key) < len(self.by_position):
            if (named := self.by_position[int(key)]) in self:
                return self[named]
        raise KeyError(key)

    def get(self, key: Any, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default


def by_element(of: StrategySet, elements: Iterable[int], amounts: Iterable[float]) -> ByElement:
    """Returns the amounts of the numbered `elements`, under the keys that the set `of` gives them."""
    pairs = zip((e if of.keys is None else of.keys[e] for e in elements), amounts)
    result = ByElement(() if of._merged else pairs)  # Unless keys are shared, this leaves nothing for the loop.
    for key, amount in pairs:
        if key is not None:
            result[key] = result.get(key, 0.0) + amount
    result.undirected = of._undirected
    if of._adopted:
        result.by_position = of.keys or ()
    return result


def walk_labels(of: StrategySet) -> Sequence[str]:
    """Returns the server's name for each vertex in the set's `_places`."""
    graph = of.message.walks.graph
    return graph.vertex_labels or list(map(str, range(graph.num_vertices)))


def to_plan(of: StrategySet, plan: game_pb2.PureStrategy) -> ByElement:
    """Returns a pure strategy of the set `of` as a dict from its keys to their amounts."""
    # Auxiliary elements come last and have no labels, so this leaves them out.
    elements = plan.elements[:len(plan.labels) or None]
    found = by_element(of, elements, plan.amounts or [1.0] * len(elements))
    if of._merged:
        found._message = game_pb2.PureStrategy()
        found._message.CopyFrom(plan)
    if plan.walks:
        named = dict(zip(walk_labels(of), of._places))
        found.walks = [[named.get(name, name or None) for name in walk.vertices] for walk in plan.walks]
    return found
