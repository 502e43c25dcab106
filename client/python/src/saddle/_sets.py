"""A function for each family of strategy sets. docs/families.md says what their pure strategies are."""

from __future__ import annotations

import collections
import dataclasses
import numbers
from typing import Any, Hashable, Iterable, Mapping, Sequence

import numpy as np
from google.protobuf import json_format

from ._elements import StrategySet
from ._errors import InvalidInput, needs, refusing, whole_number
from ._labels import (adopt, aligned, in_order, is_pandas, labels_of, positions_of, size_of, table_of, to_array,
                      to_matrix, to_vector)
from ._network import is_graph, text_of, to_graph
from ._trees import sequence_keys
from .v1 import game_pb2


def _plain(value: Any) -> Any:
    """Returns the value with lists in place of arrays and tuples, as JSON would hold it."""
    if isinstance(value, Mapping):
        return {name: _plain(part) for name, part in value.items()}
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if not isinstance(value, (list, tuple, range)):
        return value
    return list(value) if set(map(type, value)) <= {int, float, str} else [_plain(part) for part in value]


def parse(fields: Mapping[str, Any], message: Any) -> Any:
    remedy = "Write it as in Game JSON."
    try:
        with refusing(message.DESCRIPTOR.name, remedy):
            return json_format.ParseDict(_plain(fields), message)
    except json_format.ParseError as error:
        raise InvalidInput(f"{error} {remedy}") from None


def _names(name: str, given: Iterable[Hashable]) -> list[Any]:
    with refusing(name, "Give names that can be hashed, such as strings or tuples."):
        keys = list(given)
        if len(set(keys)) < len(keys):
            repeat = collections.Counter(keys).most_common(1)[0][0]
            hint = " For a multigraph, use edges(keys=True)." * isinstance(repeat, tuple)
            raise InvalidInput(f"{name} has a repeat, {repeat!r}. Give each its own name.{hint}")
    return keys


def _walk_set(message: game_pb2.StrategySet, vertices: Sequence[Hashable]) -> StrategySet:
    """Returns a set of walks whose keys are the attacks, in the order that game.proto gives for its elements.

    An attack's key is its vertex or, if attacks can begin at several steps, its vertex and its first step from 0.
    The keys cannot come from the server, since a set is made without one.
    """
    guards, steps, windows = message.walks.guards, message.walks.steps, message.walks.steps - message.walks.attack_steps
    if not (0 <= windows < steps and 0 < (guards + 1) * steps * len(vertices) <= 10**7):
        return StrategySet(message)  # The server says what is wrong.
    attacks = [(vertex, step) if windows else vertex for step in range(windows + 1) for vertex in vertices]
    return StrategySet(message, [*[None] * (guards * steps * len(vertices)), *attacks], _merged=True, _places=vertices)


def from_message(message: game_pb2.StrategySet, vertices: Sequence[Hashable] = ()) -> StrategySet:
    """Gives the set its keys. If its plans visit vertices, `vertices` may begin with the user's names for those."""
    if message.HasField("walks") and 0 < (count := message.walks.graph.num_vertices) <= 10**7:
        return _walk_set(message, vertices[:count] or list(message.walks.graph.vertex_labels) or range(count))
    if message.HasField("sequence_form") and not message.labels:
        return StrategySet(message, sequence_keys(message.sequence_form))
    return StrategySet(message, list(message.labels) or None)


def strategy_set(fields: Mapping[str, Any], keys: Iterable[Hashable] | None = None) -> StrategySet:
    """Makes a set of any family from its Game JSON, as in {"k_set": {"n": 3, "k": 2}}. `keys` names its elements."""
    message = parse(fields, game_pb2.StrategySet())
    if keys is None:
        return from_message(message)
    with refusing("keys", "Give a name for each element."):
        names = list(keys)
        hash(tuple(names))
    return StrategySet(message, names)


def _named(family: str, keys: Sequence[Hashable] | None, **fields: Any) -> StrategySet:
    with refusing(family, "Check its arguments."):
        labels = [text_of(key) for key in keys or ()]
        return StrategySet(game_pb2.StrategySet(**{family: fields}, labels=labels), keys)


def named_items(family: str, items: int | Iterable[Hashable], **fields: int) -> StrategySet:
    if not isinstance(items, Iterable):
        count = int(items) if isinstance(items, (float, np.floating)) and float(items).is_integer() else items
        return _named(family, None, n=whole_number("items", count), **fields)
    keys = _names("items", items)
    view = type(items).__name__  # networkx's views of directed edges start with Out or In.
    return dataclasses.replace(_named(family, keys, n=len(keys), **fields), _edges=view.endswith("EdgeView"),
                               _undirected=view in ("EdgeView", "MultiEdgeView"))


def _pairs(name: str, given: Any) -> tuple[list[Hashable] | None, list[Any]]:
    """Returns the labels and the values of a dict or a Series. For a list, the labels are None."""
    with refusing(name, "Give a dict or a list."):
        labels = labels_of(given)
        values = list(given.values() if isinstance(given, Mapping) else given)
    return None if labels is None else _names(name, labels), values


def _numbered_lists(name: str, lists: Iterable[Any]) -> tuple[list[dict[str, list[int]]], list[Hashable]]:
    """Numbers the items in order of first appearance. Returns the lists of numbers, and the items in that order."""
    number: dict[Hashable, int] = {}
    with refusing(name, "Give a collection of names for each."):
        numbered = [{"items": [number.setdefault(item, len(number)) for item in items]} for items in lists]
    return numbered, list(number)


def simplex(items: int | Iterable[Hashable]) -> StrategySet:
    """One of the items, which are given by their count or their names."""
    return named_items("simplex", items)


def k_set(items: int | Iterable[Hashable], k: int) -> StrategySet:
    """Exactly k of the items."""
    return named_items("k_set", items, k=whole_number("k", k))


def partition_matroid(blocks: Any, picks: Any = 1) -> StrategySet:
    """Exactly picks[b] items of each block b. `blocks` maps each item to its block. `picks` may be one count."""
    keys, block_of = _pairs("blocks", blocks)
    for block in block_of:
        if isinstance(block, (list, set)) or (isinstance(block, float) and np.isnan(block)):
            raise InvalidInput(f'blocks has {block!r} for an item. Map each item to its block, as in {{"a": "north"}}.')
    (numbered,), names = _numbered_lists("blocks", [block_of])
    if not isinstance(picks, Iterable):
        picks = dict.fromkeys(names, picks)
    labels, counts = _pairs("picks", picks)
    order = positions_of("picks", range(len(counts)) if labels is None else labels, simplex(names))
    return _named("partition_matroid", keys, blocks=numbered["items"],
                  picks=[whole_number("picks", counts[i]) for i in np.argsort(order)])


def permutahedron(weights: Iterable[float], positions: Iterable[Hashable] | None = None) -> StrategySet:
    """A permutation of the weights. `positions` names the places, and by default the weights' own labels do."""
    labels, listed = _pairs("weights", weights)
    with refusing("weights", "Give numbers."):
        values = [float(weight) for weight in listed]
    return _named("permutahedron", labels if positions is None else _names("positions", positions), weights=values)


def linear_matroid(matrix: Any) -> StrategySet:
    """A basis among the matrix's columns. A DataFrame's columns keep their names."""
    array, _, columns = table_of("matrix", matrix)
    return _named("linear_matroid", columns and _names("matrix", columns), matrix=to_matrix("matrix", array))


def transversal_matroid(groups: Any) -> StrategySet:
    """A largest set of items that can be matched to distinct groups. Each group is a collection of items."""
    numbered, items = _numbered_lists("groups", _pairs("groups", groups)[1])
    return _named("transversal_matroid", items, n=len(items), groups=numbered)


def coverage(covers: Any, weights: Any = None) -> StrategySet:
    """An order of the covers, in which each gets the weight of the items that it is first to cover.

    `covers` maps each cover to its items. `weights` maps each item to its weight, which is 1 by default.
    """
    keys, lists = _pairs("covers", covers)
    numbered, items = _numbered_lists("covers", lists)
    labels, values = _pairs("weights", dict.fromkeys(items, 1) if weights is None else weights)
    weight_of = dict(enumerate(values) if labels is None else zip(labels, values))
    used = {item: weight_of[item] for item in items if item in weight_of}
    return _named("coverage", keys, covers=numbered, item_weights=aligned("weights", used, simplex(items)).tolist())


def _rows(name: str, matrix: Any, bounds: Any, of: StrategySet) -> tuple[dict[str, Any], StrategySet]:
    """Returns the fields a_NAME and b_NAME of some linear constraints, and the set with any names from their matrix."""
    if matrix is None and bounds is None:
        return {}, of
    if matrix is None or bounds is None:
        raise InvalidInput(f"only one of a_{name} and b_{name} is given. Give both.")
    array, rows, columns = table_of(f"a_{name}", matrix)
    of = adopt(of, columns)
    if rows is None and is_pandas(matrix) and set(labels_of(bounds) or ()) == set(matrix.index):
        rows = matrix.index.tolist()  # The bounds have the same numbers for labels, perhaps in another order.
    limits = aligned(f"b_{name}", bounds, simplex(rows)) if rows else to_vector(f"b_{name}", bounds)
    return {f"a_{name}": to_matrix(f"a_{name}", in_order(f"a_{name}", matrix, array, 1, columns, of)),
            f"b_{name}": limits.tolist()}, of


def polytope(a_ub: Any = None, b_ub: Any = None, a_eq: Any = None, b_eq: Any = None) -> StrategySet:
    """A vertex of the bounded set of x >= 0 with a_ub·x <= b_ub and a_eq·x = b_eq."""
    inequalities, of = _rows("ub", a_ub, b_ub, StrategySet(game_pb2.StrategySet()))
    equations, of = _rows("eq", a_eq, b_eq, of)
    return _named("polytope", of.keys, **inequalities, **equations)


def _scipy_rows(constraints: Any) -> list[tuple[Any, Any, Any]]:
    """Converts each of SciPy's LinearConstraints, or each (A, lb, ub), to a matrix and its lower and upper limits."""
    single = hasattr(constraints, "A") or (isinstance(constraints, tuple) and not any(
        hasattr(part, "A") and hasattr(part, "lb") or isinstance(part, tuple) for part in constraints))
    with refusing("constraints", "Give a LinearConstraint or (A, lb, ub), or a list of those."):
        given = [(each.A, each.lb, each.ub) if hasattr(each, "lb") else (*each, -np.inf, np.inf)[:3] if len(each) == 1
                 else (*each, np.inf)[:3] for each in ([constraints] if single else constraints)]
        arrays = [a.tocsr() if hasattr(a, "tocsr") else np.atleast_2d(to_array("constraints", a)) for a, _, _ in given]
        rows: list[Any] = [(a, *(np.broadcast_to(np.asarray(limit, float), a.shape[:1]) for limit in limits))
                           for a, (_, *limits) in zip(arrays, given)]
    if any(np.isnan(limit).any() for _, *limits in rows for limit in limits) or any(
            (low == np.inf).any() or (high == -np.inf).any() for _, low, high in rows):
        raise InvalidInput("constraints has a limit that is NaN, or that no sum can meet. Give numbers.")
    return rows


def _stacked(parts: list[tuple[Any, Any]]) -> tuple[Any, Any]:
    """Stacks (matrix, bounds) pairs into one such pair. Returns (None, None) if they have no rows."""
    parts = [(a, b) for a, b in parts if len(b)]
    if not parts:
        return None, None
    sparse = any(hasattr(a, "tocsr") for a, _ in parts)
    with refusing("constraints", "Give every matrix a column for each element."):
        return ((needs("scipy.sparse").vstack if sparse else np.vstack)([a for a, _ in parts]),
                np.concatenate([b for _, b in parts]))


def integer_program(a_ub: Any = None, b_ub: Any = None, a_eq: Any = None, b_eq: Any = None, *, upper: Any = None,
                    constraints: Any = None, bounds: Any = None,
                    labels: Iterable[Hashable] | None = None) -> StrategySet:
    """An integer vector x from 0 to `upper`, with a_ub·x <= b_ub and a_eq·x = b_eq. `upper` is 1 by default.

    `constraints` and `bounds` are as for scipy.optimize.milp, and stand in for the other arguments.
    """
    if hasattr(a_ub, "lb") and b_ub is None:
        a_ub, constraints = None, a_ub
    if constraints is not None:
        if any(part is not None for part in (a_ub, b_ub, a_eq, b_eq)):
            raise InvalidInput("constraints is given beside a_ub or a_eq. Give the rows in one way.")
        rows = _scipy_rows(constraints)
        a_eq, b_eq = _stacked([(a[low == high], high[low == high]) for a, low, high in rows])
        a_ub, b_ub = _stacked([(sign * a[kept], sign * limit[kept]) for a, low, high in rows
                               for sign, limit in ((1, high), (-1, low))
                               for kept in [np.isfinite(limit) & (low != high)]])
    if bounds is not None:
        with refusing("bounds", "Give Bounds(0, upper), and put other lower limits in the constraints."):
            least, most = (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else bounds
            if np.any(np.asarray(least) != 0) or upper is not None:
                raise ValueError("a lower limit is not 0, or upper is given too")
            upper = np.floor(most).item() if np.size(most) == 1 else np.floor(most)
    named = StrategySet(game_pb2.StrategySet(), None if labels is None else _names("labels", labels))
    inequalities, of = _rows("ub", a_ub, b_ub, named)
    equations, of = _rows("eq", a_eq, b_eq, of)
    fields = {**inequalities, **equations}
    if isinstance(upper, numbers.Real):
        matrix = fields.get("a_ub") or fields.get("a_eq") or game_pb2.Matrix()
        upper = [upper] * (max(matrix.dense.cols, matrix.sparse.cols) or len(of.keys or ()))
    if upper is not None:
        of = adopt(of, labels_of(upper))
        fields["upper"] = aligned("upper", upper, of, missing=1).tolist()
    return _named("integer_program", of.keys, **fields)


def _vertices(name: str, given: Iterable[Hashable], graph: Any) -> list[int]:
    number = {vertex: i for i, vertex in enumerate(graph)}
    for vertex in (listed := _names(name, given)):
        if vertex not in number:
            raise InvalidInput(f"{name} is {vertex!r}, which is not in the graph. Give one of its nodes.")
    return [number[vertex] for vertex in listed]


def _on_edges(family: str, graph: Any, **ends: Hashable) -> StrategySet:
    message, keys, data = to_graph(graph)
    numbers = {name: _vertices(name, [vertex], graph)[0] for name, vertex in ends.items()}
    return StrategySet(_named(family, None, graph=message, **numbers).message, keys, data, not message.directed, True)


def spanning_tree(graph: Any) -> StrategySet:
    """A spanning tree of every component of an undirected networkx graph."""
    return _on_edges("spanning_tree", graph)


def path(graph: Any, source: Hashable, target: Hashable) -> StrategySet:
    """A simple path."""
    return _on_edges("path", graph, source=source, target=target)


def cut(graph: Any, source: Hashable, target: Hashable) -> StrategySet:
    """The edges that leave a set of vertices which holds the source and not the target."""
    return _on_edges("cut", graph, source=source, target=target)


def perfect_matching(graph: Any) -> StrategySet:
    """A perfect matching."""
    return _on_edges("perfect_matching", graph)


def cycle_cover(graph: Any) -> StrategySet:
    """Arcs of a directed graph, with one into and one out of every node."""
    return _on_edges("cycle_cover", graph)


def circulation(graph: Any) -> StrategySet:
    """Arcs of a directed graph, with as many into as out of every node."""
    return _on_edges("circulation", graph)


def degree_subgraph(graph: Any, degrees: Any) -> StrategySet:
    """A subgraph of a bipartite graph. `degrees` maps each node to its degree, or is one degree for all."""
    made = _on_edges("degree_subgraph", graph)
    counts = aligned("degrees", degrees if isinstance(degrees, Iterable) else [degrees] * len(graph), simplex(graph))
    made.message.degree_subgraph.degrees.extend(
        whole_number("degrees", int(count) if count.is_integer() else count) for count in counts.tolist())
    return made


def matching_matroid(graph: Any) -> StrategySet:
    """The nodes that a maximum matching covers."""
    message = to_graph(graph)[0]
    return _named("matching_matroid", list(graph), graph=message)


def gammoid(graph: Any, sources: Iterable[Hashable], targets: Iterable[Hashable]) -> StrategySet:
    """A largest set of targets that paths from the sources can reach without sharing a node."""
    message, keys = to_graph(graph)[0], _names("targets", targets)
    return _named("gammoid", keys, graph=message, sources=_vertices("sources", sources, graph),
                  targets=_vertices("targets", keys, graph))


def walks(graph: Any, steps: int, guards: int = 1, attack_steps: int | None = None,
          bases: Iterable[Hashable] = ()) -> StrategySet:
    """A walk for each guard, with the attacks that those foil. model("walking-patrol", ...) makes the whole game."""
    made = _named("walks", None, graph=to_graph(graph)[0], guards=whole_number("guards", guards),
                  steps=whole_number("steps", steps), bases=_vertices("bases", bases, graph),
                  attack_steps=whole_number("attack_steps", steps if attack_steps is None else attack_steps))
    return _walk_set(made.message, list(graph))


def sequence_form(information_sets: Mapping[str, Iterable[str]],
                  after: Mapping[str, tuple[str, str]] | None = None) -> StrategySet:
    """A player's plans in a game tree. saddle.read() makes both players' from an .efg file.

    `information_sets` maps each set's name to its actions. `after` maps a set to the player's last (set, action) before
    it, which must be listed earlier. The elements are (), for the start, and each (set, action).
    """
    form = game_pb2.SequenceForm()
    number: dict[Hashable, int] = {(): 0}
    with refusing("information_sets", 'Give a dict such as {"King": ["check", "bet"]}, with strings for names.'):
        before = dict(after or {})
        for name, actions in information_sets.items():
            parent = tuple(before.pop(name, ()))
            if parent not in number:
                raise InvalidInput(f"after has {parent!r} for {name!r}. Give an action of an earlier set.")
            listed = _names(f"the actions of {name!r}", actions)
            number.update({(name, action): len(number) + a for a, action in enumerate(listed)})
            form.MergeFrom(game_pb2.SequenceForm(parents=[number[parent]], sizes=[len(listed)], set_names=[name],
                                                 action_names=listed))
    if before:
        raise InvalidInput(f"after has {next(iter(before))!r}, which is no information set. Leave it out.")
    return from_message(game_pb2.StrategySet(sequence_form=form))


def constrain(strategies: Any, *, lower: Any = None, upper: Any = None, a_ub: Any = None,
              b_ub: Any = None) -> StrategySet:
    """The mixed strategies whose marginals x keep to lower <= x <= upper and a_ub·x <= b_ub.

    An element that a dict or a Series leaves out of `lower` or `upper` has no such limit.
    One number is a limit for all.
    """
    of = to_set(strategies)
    if of.message.HasField("constraints"):
        raise InvalidInput("the set has constraints already. Give them all at once.")
    fields, of = _rows("ub", a_ub, b_ub, of)
    largest = 1e15  # The API allows no larger amount, so this stands for no limit.
    for name, limits, none in (("lower", lower, -largest), ("upper", upper, largest)):
        if isinstance(limits, numbers.Real):
            limits = [limits] * (size_of(of) or 1)
        if limits is not None:
            of = adopt(of, labels_of(limits))
            fields[name] = aligned(name, limits, of, missing=none).clip(-largest, largest).tolist()
    message = game_pb2.StrategySet(constraints=game_pb2.Constraints(**fields))
    message.MergeFrom(of.message)
    return dataclasses.replace(of, message=message)


def to_set(given: Any) -> StrategySet:
    if isinstance(given, StrategySet):
        return given
    if is_graph(given):
        return spanning_tree(given)
    if isinstance(given, Mapping):
        return strategy_set(given)
    raise InvalidInput(f"a {type(given).__name__} is not a strategy set. Give a networkx graph, or use a function such "
                       "as saddle.k_set. For a matrix game, give the row player's gains alone.")
