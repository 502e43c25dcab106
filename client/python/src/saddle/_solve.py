"""Solving: at once, round by round, or in the background."""

from __future__ import annotations

import os
import uuid
from typing import Any

import numpy as np

from ._errors import InvalidInput, note, refusing, switch, whole_number
from ._games import Game, game
from ._local import LocalServer
from ._models import Model, read
from ._oracles import OracleRounds, has_oracle
from ._progress import Progress
from ._records import Answer
from ._remote import Server, call, find_server
from ._result import Result
from ._rounds import Rounds
from ._sessions import Session, solve_options
from .v1 import service_pb2, session_pb2


def to_question(row: Any, column: Any = None, loss: Any = None, **terms: Any) -> Game | Model:
    """Returns the game or the model that solve()'s arguments stand for."""
    if not isinstance(row, (Model, str, os.PathLike)):
        return game(row, column, loss, **terms)
    if any(part is not None for part in (column, loss, *terms.values())):
        raise InvalidInput("the first argument is a file or a model, and so a whole game. Leave out the other parts. "
                           "For a file of losses, use read(file, loss=True).")
    return row if isinstance(row, Model) else read(row)


def _has_mixtures(result: Result) -> bool:
    """Returns whether a warm start can use the result's mixtures, which saves the server decomposing the marginals."""
    return any(kept.mixture for kept in result._origin.strategies) and not result.report.attacked_target


def _start(given: Any) -> session_pb2.Start:
    with refusing("start", "Give an earlier Result, or a pair of arrays of marginals, of which one may be None."):
        if isinstance(given, Result) and _has_mixtures(given):
            return session_pb2.Start(row=given._origin.strategies[0], column=given._origin.strategies[1])
        row, column = (given.row.marginals, given.column.marginals) if isinstance(given, Answer) else given
        return session_pb2.Start(**{name: session_pb2.Strategy(marginals=np.asarray(marginals, float).tolist())
                                    for name, marginals in (("row", row), ("column", column)) if marginals is not None})


def _fields(question: Game | Model, options: dict[str, Any]) -> dict[str, Any]:
    """Returns the fields that SolveRequest and CreateSessionRequest have in common."""
    start = options.pop("start", None)
    return {"model" if isinstance(question, Model) else "game": question.message,
            "options": solve_options(session_pb2.SolveOptions(), options),
            "start": None if start is None else _start(start)}


def rounds(row: Any, column: Any = None, loss: Any = None, *, row_linear: Any = None, column_linear: Any = None,
           row_maximizes: bool | None = None, server: str | Server | None = None, time_limit: float | None = None,
           stride: int = 1, iterates: bool = False, latest_only: bool = False, cancel_on_disconnect: bool = False,
           **options: Any) -> Rounds:
    """As solve(), but gives every `stride`-th round; the solver waits for the reader.

    With `latest_only` it gives only the newest round whenever there is news, and never waits.
    With `cancel_on_disconnect` a server cancels the solve if this program dies or loses its connection.
    """
    question = to_question(row, column, loss, row_linear=row_linear, column_linear=column_linear,
                           row_maximizes=row_maximizes)
    found = find_server(server)
    watch = session_pb2.WatchOptions(stride=whole_number("stride", stride, most=2**62),
                                     iterates=switch("iterates", iterates),
                                     latest_only=switch("latest_only", latest_only))
    request = service_pb2.SolveRequest(
        **_fields(question, {"time_limit": time_limit, **options}), watch=watch, every_round=not watch.latest_only,
        cancel_on_disconnect=switch("cancel_on_disconnect", cancel_on_disconnect),
        request_id="" if isinstance(found, LocalServer) else uuid.uuid4().hex)  # Only a remote call is tried again.
    if isinstance(question, Game) and has_oracle(question):
        return OracleRounds(request, question, found)
    return Rounds(request, question._names if isinstance(question, Model) else question.without_payoffs(), found)


def solve(row: Any, column: Any = None, loss: Any = None, *, progress: bool | None = None, **options: Any) -> Result:
    """Solves a game in which the row player pays x'·loss·y + row_linear·x + column_linear·y.

    row, column: a StrategySet, or a networkx graph for its spanning trees. The column defaults to the row.
        A matrix alone is a game of the row player's gains. A second holds the column player's, and the two must
        add up to a constant. A Model, a file's path or a Game dict is a whole game.
    loss: None for the identity; an edge attribute's name or a vector for a diagonal; or a matrix.
        A Series, a DataFrame or a dict is matched to the elements by its labels.
    progress: whether to draw a bar. By default, on a terminal and in a notebook.
    options: row_linear, column_linear, row_maximizes; server; time_limit; cancel_on_disconnect; and the other fields
        of SolveOptions, such as engine, label, learner, gap, relative_gap, max_rounds, seed, select and max_plans.
        `start` is an earlier Result for the same sets, with their elements in the same order.

    Ctrl-C stops the solve, and the result is then the best answer so far.
    """
    options["latest_only"] = True
    stream = rounds(row, column, loss, **options)
    return stream._await(Progress(progress, options.get("gap"), options.get("relative_gap")))


def submit(row: Any, column: Any = None, loss: Any = None, *, row_linear: Any = None, column_linear: Any = None,
           row_maximizes: bool | None = None, server: str | Server | None = None, request_id: str = "",
           **options: Any) -> Session:
    """As solve(), but returns at once. A repeat with the same `request_id` gives the same session."""
    question = to_question(row, column, loss, row_linear=row_linear, column_linear=column_linear,
                           row_maximizes=row_maximizes)
    if has_oracle(question):
        raise InvalidInput("a set from from_best_response() needs this program while it is solved. Use solve() or "
                           "rounds().")
    found = find_server(server)
    request = service_pb2.CreateSessionRequest(**_fields(question, options), request_id=str(request_id))
    created = call(found, "CreateSession", request).session
    for text in created.result.report.notes:
        note(text)
    return Session(created.id, found, question._names if isinstance(question, Model) else question.without_payoffs())
