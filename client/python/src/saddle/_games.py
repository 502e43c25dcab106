"""Games from sets, arrays and sparse matrices."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Any, Hashable, Mapping, Sequence

import numpy as np
from google.protobuf import json_format

from ._elements import Array, StrategySet, reverse
from ._errors import InvalidInput, note, switch
from ._labels import (adopt, aligned, in_order, is_pandas, is_table, labels_of, positions_of, table_of, to_array,
                      to_matrix, to_vector)
from ._network import is_graph
from ._sets import from_message, parse, simplex, to_set
from .v1 import game_pb2

# The relative error that about ten roundings can leave.
_ROUNDING = 1e-15


@dataclass(frozen=True, repr=False)
class Game:
    """A game, held as the API's Game message together with the names of both players' elements."""

    message: game_pb2.Game
    row: StrategySet
    column: StrategySet

    def __repr__(self) -> str:
        return f"<Game {self.message.title or f'of {self.row} against {self.column}'}>"

    def to_json(self) -> str:
        """Returns the game as the JSON that the command line reads."""
        return str(json_format.MessageToJson(self.message, preserving_proto_field_name=True))

    def without_payoffs(self) -> Game:
        """Returns a copy without the loss and the linear terms, which are large and which a result does not need."""
        whole = self.message
        kept = game_pb2.Game(row=whole.row, column=whole.column, title=whole.title, row_maximizes=whole.row_maximizes)
        if whole.HasField("objective"):
            kept.objective = whole.objective
        if whole.HasField("layout"):
            kept.layout.CopyFrom(whole.layout)
        # The loss's form is kept, since an identity or a diagonal shows that both players have the same elements.
        if form := whole.loss.WhichOneof("form"):
            getattr(kept.loss, form).SetInParent()
        # The sets must point into the copy, since a submessage keeps the whole of its parent in memory.
        return Game(kept, dataclasses.replace(self.row, message=kept.row, _data=None),
                    dataclasses.replace(self.column, message=kept.column, _data=None))


def _attribute(name: str, row: StrategySet, column: StrategySet) -> list[Any]:
    """Returns each edge's value of the attribute `name`, from the first player whose set has a graph."""
    edges = row if row._data is not None else column
    if edges._data is None or edges.keys is None:
        raise InvalidInput(f"loss is {name!r}, but neither player has a graph. Give an array.")
    for key, data in zip(edges.keys, edges._data):
        if name not in data:
            raise InvalidInput(f"loss is {name!r}, which the edge {key!r} lacks. Give every edge one.")
    return [data[name] for data in edges._data]


def _pair(row: StrategySet, column: StrategySet, diagonal: bool) -> tuple[StrategySet, StrategySet]:
    """Compares the players' keys, and returns the sets. If the keys agree, each set learns whether they are edges.

    A `diagonal` loss pairs the elements by position, so keys that differ are then refused or warned of.
    """
    if not row.keys or not column.keys or row is column:
        return row, column
    undirected = row._undirected or column._undirected
    ours, theirs = ([frozenset((key, reverse(key))) if undirected else key for key in keys]
                    for keys in (row.keys, column.keys))
    if ours == theirs:
        shared = {"_undirected": undirected, "_edges": row._edges or column._edges}
        return dataclasses.replace(row, **shared), dataclasses.replace(column, **shared)
    if diagonal and set(ours) == set(theirs):
        raise InvalidInput("the players list the same elements in different orders. List them alike, as in "
                           "k_set(graph.edges, 2).")
    if diagonal and len(ours) == len(theirs):
        e = next(e for e, key in enumerate(ours) if key != theirs[e])
        note(f"the players' elements have different names, and are paired by position: {row.keys[e]!r} with "
             f"{column.keys[e]!r}. Give both the same names, or give the loss as a matrix.")
    return row, column


def _diagonal(loss: Any, row: StrategySet, column: StrategySet) -> tuple[game_pb2.Matrix, StrategySet, StrategySet]:
    """Returns the identity or diagonal matrix for `loss`, and the two sets with any names that it gives them."""
    row, column = _pair(row, column, diagonal=True)
    if loss is None:
        return game_pb2.Matrix(identity=game_pb2.IdentityMatrix()), row, column
    if isinstance(loss, str):
        values = to_vector(f"the attribute {loss!r}", _attribute(loss, row, column))
    elif (labels := labels_of(loss)) is None:
        values = aligned("loss", loss, row if row._edges or column.keys is None else column)
    else:
        # The labels are matched to the player whose keys include the first label. A player without keys adopts them.
        first = next(iter(labels), None)
        by_column = column.keys is not None and (row.keys is None or (first in column.keys and first not in row.keys))
        named = column if by_column else adopt(row, labels)
        values = aligned("loss", loss, named)
        other = row if by_column else column
        if other.keys and not set(labels).isdisjoint(other.keys):
            positions_of("loss", labels, other)  # Labels that fit some of the other's elements must fit them all.
        row, column = _pair(adopt(row, named.keys), adopt(column, named.keys), diagonal=False)
    return game_pb2.Matrix(diagonal=game_pb2.DiagonalMatrix(values=values.tolist())), row, column


def _table(loss: Any, row: StrategySet, column: StrategySet) -> tuple[game_pb2.Matrix, StrategySet, StrategySet]:
    """Returns the full matrix for `loss` in the elements' order, and the two sets with any names that it gives them."""
    array, *labels = table_of("loss", loss)
    sets = [adopt(of, names) for of, names in zip(_pair(row, column, diagonal=False), labels)]
    for axis, name in enumerate(("loss's index", "loss's header")):
        array = in_order(name, loss, array, axis, labels[axis], sets[axis])
    return to_matrix("loss", array), sets[0], sets[1]


def _choices(count: int, labels: Sequence[Hashable] | None) -> StrategySet:
    """Returns the set of a player who picks one of a matrix's `count` rows, or one of its columns."""
    if labels is not None and len(set(labels)) < count:
        note("some of the matrix's labels repeat, so that side's choices are numbered. Make the labels distinct.")
        labels = None
    if labels is None:
        return simplex(count)
    return dataclasses.replace(simplex(labels), _adopted=True)


def _is_bare_matrix(given: Any) -> bool:
    if not isinstance(given, Mapping):
        return not isinstance(given, StrategySet) and not is_graph(given)
    return is_table(given) and not any(name in game_pb2.StrategySet.DESCRIPTOR.fields_by_name for name in given)


def _entries(matrix: Any) -> Array:
    """Returns the matrix's entries as a vector. For a sparse matrix, a single 0 stands for all that are not stored."""
    if not hasattr(matrix, "tocoo"):
        return to_array("the matrices", matrix).ravel()
    stored = matrix.tocoo().data
    return to_vector("the matrices", np.append(stored, [0] * (len(stored) < matrix.shape[0] * matrix.shape[1])))


def _check_constant_sum(row: Any, column: Any) -> None:
    """Raises InvalidInput unless the two players' payoff matrices add up to the same constant in every entry."""
    ours, *our_labels = table_of("the first matrix", row)
    theirs, *their_labels = table_of("the second matrix", column)
    if ours.shape != theirs.shape:
        raise InvalidInput(f"the matrices have the shapes {ours.shape} and {theirs.shape}. Give both a row for each of "
                           "the row player's choices, or give the row player's gains alone.")
    for axis, (names, labels) in enumerate(zip(our_labels, their_labels)):
        if labels is not None and labels != names and (names is not None or is_pandas(row)):
            order = positions_of("the second matrix", labels, simplex(names or range(len(labels))))
            theirs = np.take(theirs, np.argsort(order), axis)
    sums = _entries(ours + theirs)
    # Payoffs such as 0.7 and 0.3 add up to their constant only to within rounding.
    largest = max(np.abs(_entries(matrix)).max(initial=0) for matrix in (ours, theirs))
    if sums.size and not np.ptp(sums) <= _ROUNDING * largest < np.inf:
        raise InvalidInput(f"the two matrices add up to between {sums.min():.15g} and {sums.max():.15g}, and Saddle "
                           "solves only games in which that sum is constant. Give the first matrix alone to find what "
                           "the row player can guarantee.")


def is_whole_game(given: Any) -> bool:
    return isinstance(given, (Game, game_pb2.Game)) or (isinstance(given, Mapping) and "row" in given)


def game(row: Any, column: Any = None, loss: Any = None, *, row_linear: Any = None, column_linear: Any = None,
         row_maximizes: bool | None = None) -> Game:
    """Makes a game without solving it, from the same arguments as solve() takes."""
    if is_whole_game(row):
        if any(part is not None for part in (column, loss, row_linear, column_linear, row_maximizes)):
            raise InvalidInput("the first argument is a whole game. Leave out the other parts.")
        if isinstance(row, Game):
            return row
        message = parse(row, game_pb2.Game()) if isinstance(row, Mapping) else row
        return Game(message, from_message(message.row), from_message(message.column))
    if loss is None and _is_bare_matrix(row) and (column is None or _is_bare_matrix(column)):
        if column is not None:
            _check_constant_sum(row, column)
        array, row_labels, column_labels = table_of("the matrix", row)
        matrix = to_matrix("the matrix", array)
        ours, theirs = _choices(array.shape[0], row_labels), _choices(array.shape[1], column_labels)
        row_maximizes = switch("row_maximizes", row_maximizes, default=True)
    else:
        ours = to_set(row)
        theirs = ours if column is None else to_set(column)
        is_matrix = loss is not None and not isinstance(loss, str) and is_table(loss)
        matrix, ours, theirs = (_table if is_matrix else _diagonal)(loss, ours, theirs)
        row_maximizes = switch("row_maximizes", row_maximizes)
    ours, theirs = adopt(ours, labels_of(row_linear)), adopt(theirs, labels_of(column_linear))
    linear = [np.zeros(0) if terms is None else aligned(name, terms, of)
              for name, terms, of in (("row_linear", row_linear, ours), ("column_linear", column_linear, theirs))]
    return Game(game_pb2.Game(row=ours.message, column=theirs.message, loss=matrix, row_maximizes=row_maximizes,
                              row_linear=linear[0].tolist(), column_linear=linear[1].tolist()), ours, theirs)
