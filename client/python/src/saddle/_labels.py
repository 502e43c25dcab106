"""Numbers for a set's elements. Those with labels are matched to the elements by label, and never by position."""

from __future__ import annotations

import dataclasses
import numbers
from typing import Any, Hashable, Iterable, Mapping, Sequence

import numpy as np

from ._elements import Array, StrategySet, reverse
from ._errors import InvalidInput, note, refusing, whole_number
from ._network import edge_keys, graph_of_edges
from .v1 import game_pb2


def is_pandas(given: Any) -> bool:
    return hasattr(given, "iloc")


def to_array(name: str, given: Any) -> Array:
    is_frame = is_pandas(given) and given.ndim == 2
    with refusing(name, "Give only numbers. If a column has the names, make it the index, as index_col=0 does."
                  if is_frame else "Give an array of numbers."):
        if np.iscomplexobj(given) or (isinstance(given, np.ma.MaskedArray) and np.any(given.mask)):
            raise InvalidInput(f"{name} has complex or masked entries. Give real numbers.")
        return np.asarray(given, dtype=np.float64)


def to_vector(name: str, given: Any) -> Array:
    array = to_array(name, given)
    if array.ndim != 1:
        raise InvalidInput(f"{name} has the shape {array.shape}. Give one number for each element.")
    return array


def is_named(index: Any) -> bool:
    return any(name is not None for name in index.names)


def axis_labels(index: Any, of: StrategySet | None = None) -> list[Hashable] | None:
    """Returns a pandas index's labels, or None if it may be the default index: 0, 1, 2, ..., with no name.

    Those numbers still count as labels if the set `of` has elements with those names and the index is not a RangeIndex.
    A RangeIndex is ambiguous, since pandas 3 turns any evenly spaced labels into one.
    """
    labels: list[Hashable] = index.tolist()
    if is_named(index) or labels != list(range(len(labels))):
        return labels
    may_be_default = type(index).__name__ == "RangeIndex"
    return labels if not may_be_default and of and of.keys and set(labels) <= set(of.keys) else None


def labels_of(given: Any, of: StrategySet | None = None) -> list[Hashable] | None:
    """Returns the labels of a dict or a Series, or None if `given` has none."""
    if isinstance(given, Mapping):
        return list(given)
    return axis_labels(given.index, of) if is_pandas(given) else None


def _some(labels: Iterable[Any]) -> str:
    """Quotes the first three labels for a message, and counts the rest."""
    listed = list(labels)
    return ", ".join(map(repr, listed[:3])) + (f" and {len(listed) - 3} more" if len(listed) > 3 else "")


def positions_of(name: str, labels: Sequence[Hashable], of: StrategySet, complete: bool = True) -> list[int]:
    """Returns the position of the element that each label names. With `complete`, every element must have a label."""
    if of._merged:
        raise InvalidInput(f"{name} has labels, but the template has split this player's choices into elements of its "
                           "own. Give one number for each element, as in a result's marginals.")
    if of.keys is None:
        return _numbered_positions(name, labels, of, complete)
    number = {key: e for e, key in enumerate(of.keys)}
    if len(number) < len(of.keys):
        raise InvalidInput(f"{name} has labels, but some elements have the same name. Give an array.")
    with refusing(name, "Give labels that can be hashed."):
        found = [number.get(label, number.get(reverse(label), -1) if of._undirected else -1) for label in labels]
    if -1 in found:
        unknown = [label for label, e in zip(labels, found) if e < 0]
        raise InvalidInput(f"{name} has the labels {_some(unknown)}, which name no element. The elements are "
                           f"{_some(of.keys)}. Label it with those, or give a plain array in that order.")
    counts = np.bincount(np.array(found, dtype=int), minlength=len(number))
    if (counts > 1).any():
        repeated = _some(of.keys[e] for e in np.flatnonzero(counts > 1))
        raise InvalidInput(f"{name} has more than one number for {repeated}. Keep one.")
    if complete and len(found) < len(number):
        raise InvalidInput(f"{name} has no number for {_some(of.keys[e] for e in np.flatnonzero(counts == 0))}. "
                           "Give every element one.")
    return found


def _numbered_positions(name: str, labels: Sequence[Hashable], of: StrategySet, complete: bool) -> list[int]:
    """As positions_of(), for a set without keys. Its labels are the elements' numbers, or the ends of its edges."""
    graph = graph_of_edges(of.message)
    if graph is not None and any(isinstance(label, tuple) for label in labels):
        keys: Sequence[Hashable] = edge_keys(graph, graph.vertex_labels or range(graph.num_vertices))
        return positions_of(name, labels, StrategySet(of.message, keys, _undirected=not graph.directed), complete)
    return positions_of(name, labels, StrategySet(of.message, range(size_of(of) or len(labels))), complete)


def _columns(matrix: game_pb2.Matrix) -> int:
    if matrix.product.factors:
        return _columns(matrix.product.factors[-1])
    return max(matrix.dense.cols, matrix.sparse.cols, len(matrix.diagonal.values))


def _variables(rules: game_pb2.Polytope | game_pb2.IntegerProgram) -> int:
    return max(len(limits) if matrix.HasField("identity") else _columns(matrix)
               for matrix, limits in ((rules.a_ub, rules.b_ub), (rules.a_eq, rules.b_eq)))


def size_of(of: StrategySet) -> int:
    """Returns the set's number of elements, or 0 for a family whose size only the server can work out."""
    if of.keys is not None:
        return len(of.keys)
    message = of.message
    graph = graph_of_edges(message)
    return max(message.simplex.n, message.k_set.n, message.transversal_matroid.n, len(message.partition_matroid.blocks),
               len(message.permutahedron.weights), len(message.coverage.covers), len(message.gammoid.targets),
               message.oracle.n, message.matching_matroid.graph.num_vertices, _columns(message.linear_matroid.matrix),
               _variables(message.polytope), _variables(message.integer_program), len(message.integer_program.upper),
               1 + int(sum(message.sequence_form.sizes)) if message.HasField("sequence_form") else 0,
               len(graph.tails) if graph is not None else 0)


def adopt(of: StrategySet, labels: Sequence[Hashable] | None) -> StrategySet:
    """Returns the set with `labels` as its keys, if it has none yet and they are not just its elements' numbers."""
    if of.keys is not None or labels is None or graph_of_edges(of.message) is not None:
        return of
    if size_of(of) not in (0, len(labels)) or set(labels) == set(range(len(labels))):
        return of
    return dataclasses.replace(of, keys=list(labels), _adopted=True)


def note_position(name: str, of: StrategySet) -> None:
    """Warns that the argument `name` is read by position, if the user may have meant its default index as labels."""
    if of._edges:
        note(f"{name} has a default index, so it is read in the order of graph.edges. That may not be the order in "
             "which the edges were added. Index it by the edges' ends, or give an array to silence this.")
    elif of.keys and any(isinstance(key, numbers.Real) and key != e for e, key in enumerate(of.keys)):
        note(f"{name} has a default index, so it is read by position, though the elements have numbers for names: "
             f'{_some(of.keys)}. To go by those, name the index, as rename_axis("id") does. Give an array to silence '
             "this.")


def labels_some_elements(count: int, of: StrategySet) -> bool:
    """Returns whether 0 to count - 1 name some of the elements, and are too few to be the positions of all."""
    return 0 < count < size_of(of) and (of.keys is None or set(range(count)) <= set(of.keys))


def aligned(name: str, given: Any, of: StrategySet, missing: float | None = None) -> Array:
    """Returns the numbers of the argument `name` in the order of the set's elements.

    An element that the labels leave out gets `missing`. If that is None, leaving one out is an error.
    """
    labels = labels_of(given, of)
    values = to_vector(name, list(given.values()) if isinstance(given, Mapping) else given)
    if labels is None and is_pandas(given):
        if missing is not None and labels_some_elements(len(values), of):
            labels = list(range(len(values)))
            note(f"{name} has a default index, and too few numbers to be read by position. So it is read as for the "
                 f'elements {_some(labels)}. Name the index, as rename_axis("id") does, to silence this.')
        else:
            note_position(name, of)
    if labels is None:
        return values
    found = positions_of(name, labels, of, complete=missing is None)
    result = np.full(max(size_of(of), len(found)), missing or 0.0)
    result[found] = values
    return result


def table_of(name: str, given: Any) -> tuple[Any, list[Hashable] | None, list[Hashable] | None]:
    """Returns a matrix, its row labels and its column labels. A dict of dicts is read row by row."""
    if hasattr(given, "tocoo"):
        return given, None, None
    if not isinstance(given, Mapping):
        array = to_array(name, given)
        if is_pandas(given) and array.ndim == 2:
            return array, axis_labels(given.index), axis_labels(given.columns)
        return array, None, None
    if not is_table(given):
        raise InvalidInput(f"{name} is a dict, but not of dicts. Give a dict for each row, or an array.")
    columns = list(next(iter(given.values())))
    for label, entries in given.items():
        if not isinstance(entries, Mapping) or entries.keys() != set(columns):
            raise InvalidInput(f"{name} has other labels in the row {label!r} than in its first. "
                               "Give every row the same.")
    return to_array(name, [[entries[column] for column in columns] for entries in given.values()]), list(given), columns


def is_table(given: Any) -> bool:
    if isinstance(given, Mapping):
        return isinstance(next(iter(given.values()), None), Mapping)
    return hasattr(given, "tocoo") or to_array("loss", given).ndim == 2


def in_order(name: str, given: Any, array: Any, axis: int, labels: Sequence[Hashable] | None, of: StrategySet) -> Any:
    """Puts the rows (axis 0) or columns of the array that was made from `given` in the order of the set's elements."""
    if labels is None and is_pandas(given) and (labels := axis_labels(given.axes[axis], of)) is None:
        note_position(name, of)
    return array if labels is None else np.take(array, np.argsort(positions_of(name, labels, of)), axis)


def to_matrix(name: str, array: Any) -> game_pb2.Matrix:
    if len(array.shape) != 2:
        raise InvalidInput(f"{name} has the shape {array.shape}. Give two dimensions.")
    rows, cols = (whole_number(f"a side of {name}", side) for side in array.shape)
    if not hasattr(array, "tocoo"):
        return game_pb2.Matrix(dense=game_pb2.DenseMatrix(rows=rows, cols=cols, values=array.ravel().tolist()))
    entries = array.tocoo()
    return game_pb2.Matrix(sparse=game_pb2.SparseMatrix(
        rows=rows, cols=cols, row_indices=entries.row.tolist(), col_indices=entries.col.tolist(),
        values=to_vector(name, entries.data).tolist()))
