"""Asks the server to describe, export or compare results. Nothing here runs until the user asks to see one."""

from __future__ import annotations

import collections
import dataclasses
from typing import Any

from ._errors import Error
from ._games import Game
from ._interrupt import shielded
from ._local import LOCAL
from ._network import text_of
from ._records import PLAYERS, Answer, player_number
from ._remote import AnyServer, call
from .v1 import answer_pb2, model_pb2, service_pb2, session_pb2


def to_message(result: Answer) -> session_pb2.Result:
    """Returns the result as the API's message, without its strategies.

    The session is never asked in its place, since that may have been resumed or deleted since.
    """
    report = {**dataclasses.asdict(result.report), "planner": player_number(result.report.planner)}
    if "players_are_named" not in vars(result.report):
        # The result was pickled by release 1.2, in which only the players of a game tree had names.
        report["players_are_named"] = result.row._tree is not None
    status = "STATUS_UNSPECIFIED" if result.status == "unknown" else f"STATUS_{result.status.upper()}"
    return session_pb2.Result(
        status=status, lower_bound=result.lower_bound, upper_bound=result.upper_bound, rounds=result.rounds,
        elapsed_seconds=result.elapsed_seconds, engine=result.engine, method=result.method, error=result.error,
        report=model_pb2.Report(**report), figures=session_pb2.Figures(**dataclasses.asdict(result.figures)))


def ask(server: AnyServer, method: str, request: Any) -> Any:
    """Makes a call that needs no session. If the result's own server has gone, the local one answers instead."""
    with shielded():
        try:
            return call(server, method, request)
        except Error as error:
            if server is LOCAL or error.code not in ("UNAVAILABLE", "UNAUTHENTICATED"):
                raise
            try:
                return call(LOCAL, method, request)
            except Error:
                raise error from None


def _label(key: Any) -> str:
    return " - ".join(map(text_of, key)) if isinstance(key, tuple) and key else text_of(key)


def describe(server: AnyServer, answer: answer_pb2.Answer, game: Game, top: int,
             include_network: bool = False) -> service_pb2.DescribeAnswerResponse:
    """Returns the server's description, in which a line that shows one element has the user's own name for it."""
    found: service_pb2.DescribeAnswerResponse = ask(server, "DescribeAnswer", service_pb2.DescribeAnswerRequest(
        answer=answer, top=top, include_network=include_network))
    for player, side in zip(PLAYERS, by_player(found)):
        keys = getattr(game, player).keys or ()
        uses = collections.Counter(keys)
        for line in side.lines:
            if keys and line.HasField("element") and (key := keys[line.element]) is not None and uses[key] == 1:
                line.label = _label(key)
    return found


def by_player(description: service_pb2.DescribeAnswerResponse) -> list[answer_pb2.Side]:
    """Returns the row player's side and then the column player's. The server puts the planner's first."""
    return sorted(description.sides, key=lambda side: side.player)
