"""Games from sets, arrays and sparse matrices."""

from __future__ import annotations

import dataclasses
from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

from ._connection import InvalidInput
from ._sets import StrategySet, is_graph, parse, reverse, simplex, to_set
from .v1 import game_pb2


def to_array(name: str, given: Any) -> NDArray[np.float64]:
    if np.iscomplexobj(given) or (isinstance(given, np.ma.MaskedArray) and np.any(given.mask)):
        raise InvalidInput(f"{name} has complex or masked entries. Give real numbers.")
    try:
        return np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InvalidInput(f"{name} is not an array of numbers: {error}") from None


def to_vector(name: str, given: Any) -> list[float]:
    array = to_array(name, given)
    if array.ndim != 1:
        raise InvalidInput(f"{name} has the shape {array.shape}. Give one number for each element.")
    return list(array.tolist())


def _attribute(name: str, row: StrategySet, column: StrategySet) -> list[Any]:
    edges = row if row._data is not None else column
    if edges._data is None or edges.keys is None:
        raise InvalidInput(f"loss is {name!r}, but neither player has a graph. Give an array.")
    for key, data in zip(edges.keys, edges._data):
        if name not in data:
            raise InvalidInput(f"loss is {name!r}, which the edge {key!r} lacks. Give every edge one.")
    return [data[name] for data in edges._data]


def _matrix(loss: Any) -> game_pb2.Matrix:
    if loss is None:
        return game_pb2.Matrix(identity=game_pb2.IdentityMatrix())
    if hasattr(loss, "tocoo"):
        entries = loss.tocoo()
        return game_pb2.Matrix(sparse=game_pb2.SparseMatrix(
            rows=entries.shape[0], cols=entries.shape[1], row_indices=entries.row.tolist(),
            col_indices=entries.col.tolist(), values=to_vector("loss", entries.data)))
    array = to_array("loss", loss)
    if array.ndim == 2:
        return game_pb2.Matrix(dense=game_pb2.DenseMatrix(
            rows=array.shape[0], cols=array.shape[1], values=array.ravel().tolist()))
    return game_pb2.Matrix(diagonal=game_pb2.DiagonalMatrix(values=to_vector("loss", array)))


def _align(row: StrategySet, column: StrategySet, diagonal: bool) -> tuple[StrategySet, StrategySet]:
    """A diagonal pairs elements by their place, so the same names in another order are a mistake."""
    if not row.keys or not column.keys:
        return row, column
    undirected = row._undirected or column._undirected
    ours, theirs = ([frozenset((key, reverse(key))) if undirected else key for key in keys]
                    for keys in (row.keys, column.keys))
    if ours == theirs:
        return dataclasses.replace(row, _undirected=undirected), dataclasses.replace(column, _undirected=undirected)
    if diagonal and set(ours) == set(theirs):
        raise InvalidInput("the players list the same elements in different orders. List them alike.")
    return row, column


def make_game(row: Any, column: Any, loss: Any, row_linear: Any, column_linear: Any,
              row_maximizes: bool | None) -> tuple[game_pb2.Game, StrategySet, StrategySet]:
    if isinstance(row, game_pb2.Game) or (isinstance(row, Mapping) and "row" in row):
        if any(part is not None for part in (column, loss, row_linear, column_linear, row_maximizes)):
            raise InvalidInput("the first argument is a whole game. Leave out the other parts.")
        game = parse(row, game_pb2.Game()) if isinstance(row, Mapping) else row
        return (game, StrategySet(game.row, list(game.row.labels) or None),
                StrategySet(game.column, list(game.column.labels) or None))
    if column is None and loss is None and not isinstance(row, (StrategySet, Mapping)) and not is_graph(row):
        loss = row if hasattr(row, "tocoo") else to_array("the matrix", row)
        if len(loss.shape) != 2:
            raise InvalidInput(f"the matrix has the shape {loss.shape}. Give two dimensions.")
        row, column = simplex(loss.shape[0]), simplex(loss.shape[1])
        row_maximizes = row_maximizes is None or row_maximizes
    ours = to_set(row)
    theirs = ours if column is None else to_set(column)
    matrix = _matrix(_attribute(loss, ours, theirs) if isinstance(loss, str) else loss)
    ours, theirs = _align(ours, theirs, matrix.WhichOneof("form") in ("identity", "diagonal"))
    return game_pb2.Game(
        row=ours.message, column=theirs.message, loss=matrix, row_maximizes=bool(row_maximizes),
        row_linear=[] if row_linear is None else to_vector("row_linear", row_linear),
        column_linear=[] if column_linear is None else to_vector("column_linear", column_linear)), ours, theirs
