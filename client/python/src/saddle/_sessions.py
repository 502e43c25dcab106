"""Solves that run on a server while the program does something else."""

from __future__ import annotations

import concurrent.futures
import contextlib
import difflib
import math
import threading
import uuid
from dataclasses import dataclass
from datetime import datetime, timezone
from typing import Any, Generator, Iterable

import numpy as np
from google.protobuf import json_format

from ._errors import Error, InvalidInput, Timeout, refusing, switch, whole_number
from ._games import Game
from ._interrupt import Waiter
from ._local import LocalServer
from ._models import Names
from ._network import text_of
from ._progress import Progress
from ._records import Round, enum_word, player_number, to_round
from ._remote import AnyServer, Server, call, find_server
from ._result import Result, fetch_history
from ._rounds import Rounds
from .v1 import service_pb2, session_pb2

_LONGEST_SECONDS = 1e12  # No server allows a longer time limit.


def solve_options(message: Any, options: dict[str, Any]) -> Any:
    """Sets the message's fields from `options`, and returns it. `time_limit` is short for its time_limit_seconds."""
    fields = message.DESCRIPTOR.fields_by_name
    for name, value in options.items():
        if value is None:
            continue
        field = fields.get(name + "_seconds" if name == "time_limit" else name)
        field = field or message.DESCRIPTOR.fields_by_camelcase_name.get(name)
        if field is None:
            known = [known.removesuffix("_seconds") for known in fields]
            meant = difflib.get_close_matches(name, known) or known
            raise InvalidInput(f"{name} is no option. Use {' or '.join(meant)}. The options of a file or a template go "
                               "to read() or model().")
        if field.name in ("learner", "planner"):
            value = player_number(value, field.name)
        if field.name == "time_limit_seconds" and isinstance(value, float) and value == math.inf:
            value = _LONGEST_SECONDS
        kind = {field.CPPTYPE_STRING: "text", field.CPPTYPE_BOOL: "True or False",
                field.CPPTYPE_DOUBLE: "a finite number"}.get(field.cpp_type, "a whole number from 0")
        try:
            with refusing(name, f"Give {kind}."):
                json_format.ParseDict({field.name: value.item() if isinstance(value, np.generic) else value}, message)
        except json_format.ParseError:
            raise InvalidInput(f"{name} is {value!r}. Give {kind}.") from None
    return message


@dataclass(frozen=True)
class SessionInfo:
    """A session as it was when it was asked about."""

    id: str
    title: str
    status: str  # It is "queued" or "running" until the session ends, and then the result's status.
    lower_bound: float
    upper_bound: float
    rounds: int
    elapsed_seconds: float
    created: datetime
    label: str = ""  # The name that the option `label` gave the run.


def _info(session: session_pb2.Session) -> SessionInfo:
    result = session.result
    finished = session.state == session_pb2.STATE_FINISHED
    status = enum_word(result, "status") if finished else enum_word(session, "state")
    return SessionInfo(session.id, session.title, status,
                       result.lower_bound, result.upper_bound, result.rounds, result.elapsed_seconds,
                       session.create_time.ToDatetime().replace(tzinfo=timezone.utc), session.options.label)


class Session:
    """A session, from submit() or by its id. It stays on its server until it is deleted."""

    def __init__(self, id: str, server: str | AnyServer | None = None, _game: Game | Names = Names()) -> None:
        self.id, self._server, self._game = text_of(id), find_server(server), _game

    def __repr__(self) -> str:
        return f"<Session {self.id}>"

    def info(self) -> SessionInfo:
        return _info(call(self._server, "GetSession", service_pb2.GetSessionRequest(id=self.id)).session)

    def game(self) -> Game:
        request = service_pb2.GetSessionRequest(id=self.id, include_game=True)
        message, named = call(self._server, "GetSession", request).game, self._game
        return named.game(message) if isinstance(named, Names) else Game(message, named.row, named.column)

    def rounds(self, from_round: int = 1, *, stride: int = 1, iterates: bool = False) -> Rounds:
        """Iterates over the rounds. The solver does not wait for the reader, and goes on if the reader stops."""
        watch = session_pb2.WatchOptions(stride=whole_number("stride", stride, most=2**62),
                                         iterates=switch("iterates", iterates))
        return self._watch(watch, whole_number("from_round", from_round, most=2**62))

    def history(self, *, iterates: bool = False) -> list[Round]:
        """Returns the rounds so far, thinned to about 2% apart, or with `iterates` those whose iterates are kept."""
        return fetch_history(self._server, self.id, switch("iterates", iterates))

    def result(self, timeout: float | None = None, *, progress: bool | None = None) -> Result:
        """Waits for the end, or raises Timeout after so many seconds. Neither that nor Ctrl-C stops the session."""
        stream, bar = self._watch(session_pb2.WatchOptions(latest_only=True)), Progress(progress, None, None)
        if timeout is None or timeout == math.inf:
            return stream._await(bar)
        with refusing("timeout", "Give a number of seconds."):
            if not float(timeout) >= 0:
                raise ValueError(f"it is {timeout}")
        waiter = Waiter()
        try:
            pending = waiter.submit(lambda: stream._await(bar))
            if not concurrent.futures.wait([pending], min(float(timeout), threading.TIMEOUT_MAX)).done:
                # If the session has ended, its answer is on the way, so this waits for it past the timeout.
                if (status := self.info().status) in ("queued", "running"):
                    raise Timeout(f"the session is still {status} after {timeout} s. Wait again, or cancel() it.")
            result: Result = pending.result()
            return result
        finally:
            waiter.stop(stream.close)

    def cancel(self) -> None:
        """Asks the server to stop the session. result() is then the best answer so far."""
        call(self._server, "CancelSession", service_pb2.CancelSessionRequest(id=self.id))

    def resume(self, *, gap: float | None = None, relative_gap: float | None = None, max_rounds: int | None = None,
               time_limit: float | None = None) -> Session:
        """Continues a session that has stopped: to a new gap, and for this many more rounds or seconds."""
        request = service_pb2.ResumeSessionRequest(id=self.id, request_id=uuid.uuid4().hex)
        call(self._server, "ResumeSession", solve_options(
            request, {"gap": gap, "relative_gap": relative_gap, "max_rounds": max_rounds, "time_limit": time_limit}))
        return self

    def delete(self) -> None:
        call(self._server, "DeleteSession", service_pb2.DeleteSessionRequest(id=self.id))

    def _watch(self, watch: session_pb2.WatchOptions, from_round: int = 1, cancels: bool = False) -> Rounds:
        request = service_pb2.WatchSessionRequest(id=self.id, from_round=from_round, watch=watch)
        return Rounds(request, self._game, self._server, cancels)


def resume(result: Result, *, progress: bool | None = None, **limits: Any) -> Result:
    """Goes on from a result, as solve() would have. `limits` are those of Session.resume().

    With the local server it works only in the process that did the solve.
    """
    if not isinstance(result, Result):
        raise InvalidInput(f"result is a {type(result).__name__}. Give what solve() returned.")
    if not result.session_id:
        raise InvalidInput("this result has no session, since a function of yours gave its best responses. Solve "
                           "again with start=result.")
    session = Session(result.session_id, result._origin.server, result._origin.game)
    try:
        with refusing("a limit", "Give gap, relative_gap, max_rounds or time_limit."):
            session.resume(**limits)
    except Error as error:
        if error.code != "NOT_FOUND" or not isinstance(session._server, LocalServer):
            raise
        raise Error("this result's session is not in this process. Resume it in the one that solved it, or solve it "
                    "again.", error.code, error.reason) from None
    later = session._watch(session_pb2.WatchOptions(latest_only=True), cancels=True)._await(
        Progress(progress, limits.get("gap"), limits.get("relative_gap")))
    later._origin.seen[:0] = result._origin.seen
    later._origin.keeper = result._origin.keeper
    return later


def sessions(server: str | Server | None = None) -> list[SessionInfo]:
    """Lists your sessions on the server, newest first."""
    found: list[SessionInfo] = []
    request = service_pb2.ListSessionsRequest(page_size=1000)
    while True:
        page = call(server, "ListSessions", request)
        found += map(_info, page.sessions)
        if not page.next_page_token:
            return found
        request.page_token = page.next_page_token


@dataclass(frozen=True)
class SessionNews:
    """What has happened to your sessions since the last news."""

    sessions: list[SessionInfo]  # These are new or have changed.
    removed: list[str]  # The sessions with these ids were deleted, or are no longer among the newest.
    rounds: dict[str, list[Round]]  # The outlines' new rounds, by their session's id.


def watch_sessions(server: str | Server | None = None, *, newest: int = 100,
                   outlines: Iterable[Session | str] = ()) -> Generator[SessionNews, None, None]:
    """Yields your `newest` sessions at once, and then news of them as it comes, until the loop is left.

    `outlines` are sessions or their ids. The news has their rounds too, as Session.history() would give them.
    """
    with refusing("outlines", "Give a list of sessions or of their ids."):
        followed: list[Any] = [outlines] if isinstance(outlines, (Session, str)) else [*outlines]
    request = service_pb2.WatchSessionsRequest(newest=whole_number("newest", newest))
    for session in followed:
        request.outlines.add(id=session.id if isinstance(session, Session) else text_of(session))
    with find_server(server)._connect() as connection:
        with contextlib.closing(connection.stream("WatchSessions", request)) as responses:
            for news in responses:
                yield SessionNews(list(map(_info, news.sessions)), list(news.removed),
                                  {outline.id: list(map(to_round, outline.rounds)) for outline in news.outlines})
