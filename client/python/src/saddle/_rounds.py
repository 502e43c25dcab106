"""Following a session from round to round, across broken connections."""

from __future__ import annotations

import contextlib
import itertools
import time
from typing import AsyncIterator, Generator, Iterator

from ._connection import Connection
from ._errors import Error, note
from ._games import Game
from ._interrupt import Interrupted, Waiter, shielded
from ._local import LocalServer
from ._models import Names
from ._progress import Progress
from ._records import Round, add_to_history, to_round
from ._remote import AnyServer
from ._result import Origin, Result, to_result
from .v1 import service_pb2, session_pb2

_RETRY_SECONDS = 0.2
# A Ctrl-C this soon after the last one stops the program, and not only the solve.
_SECOND_INTERRUPT_SECONDS = 2
_last_interrupt = -float("inf")


class Rounds:
    """Iterates over the rounds of a solve, with `for` or `async for`.

    Leaving it early, or cancelling the task that reads it, cancels the session, unless that was submitted.
    """

    def __init__(self, request: service_pb2.SolveRequest | service_pb2.WatchSessionRequest, game: Game | Names,
                 server: AnyServer, cancels: bool = True) -> None:
        """`game` is the game without its payoffs. If the server makes the game, it is the user's names instead."""
        self._request, self._game, self._server, self._cancels = request, game, server, cancels
        request.watch.kept_mixtures = isinstance(server, LocalServer)
        self._starts = isinstance(request, service_pb2.SolveRequest)
        self._id = request.id if isinstance(request, service_pb2.WatchSessionRequest) else ""
        self._seen: list[Round] = []
        self._result: Result | None = None
        self._arrived = 0  # This many rounds have been received and can be read without waiting.
        self._stream = self._run()

    def __iter__(self) -> Iterator[Round]:
        # This is a generator of its own, which Python closes when a loop is left. That stops the solve at once.
        yield from self._stream

    def __next__(self) -> Round:
        return next(self._stream)

    async def __aiter__(self) -> AsyncIterator[Round]:
        import asyncio  # It is imported here because it is slow to import and few programs need it.

        def next_batch() -> list[Round]:
            first = list(itertools.islice(self._stream, 1))
            return first + list(itertools.islice(self._stream, self._arrived))

        waiter = Waiter()
        try:
            while batch := await asyncio.wrap_future(waiter.submit(next_batch)):
                for played in batch:
                    yield played
        finally:
            await asyncio.shield(asyncio.wrap_future(waiter.stop(self.close)))

    def __enter__(self) -> Rounds:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """Stops the solve. result() is then the best answer so far."""
        self._stream.close()

    def result(self) -> Result:
        """Waits for the end, passing over the rounds that are left."""
        for _ in self:
            pass
        if self._result is None:
            raise Error("the solve ended without an answer", "CANCELLED")
        return self._result

    def _await(self, progress: Progress) -> Result:
        """As result(), but Ctrl-C stops the solve and gives its best answer."""
        global _last_interrupt
        try:
            with self:
                for played in self:
                    progress.show(played)
        except Interrupted:
            if self._result is None:
                raise
            if self._result.status == "cancelled":
                note("Ctrl-C stopped this solve, so its result is the best answer so far.")
        except KeyboardInterrupt:
            previous, _last_interrupt = _last_interrupt, time.monotonic()
            if (self._result is None or self._result.status != "cancelled"
                    or _last_interrupt - previous < _SECOND_INTERRUPT_SECONDS):
                raise
            note("Ctrl-C stopped this solve, so its result is the best answer so far. "
                 "Press it twice to stop the program.")
        finally:
            progress.close(self._result is not None and self._result.status == "converged")
        return self.result()

    def _run(self) -> Generator[Round, None, None]:
        with self._server._connect() as connection:
            try:
                yield from self._follow(connection)
            finally:
                if self._cancels and self._id and self._result is None:
                    with contextlib.suppress(Error), shielded():
                        self._cancel(connection)

    def _cancel(self, connection: Connection) -> None:
        connection.call("CancelSession", service_pb2.CancelSessionRequest(id=self._id))
        end = service_pb2.WatchSessionRequest(id=self._id, from_round=2**62, watch=self._request.watch)
        for response in connection.stream("WatchSession", end):
            self._take(response.update.session, connection)

    def _follow(self, connection: Connection) -> Iterator[Round]:
        watch = service_pb2.WatchSessionRequest(watch=self._request.watch,
                                                from_round=getattr(self._request, "from_round", 0))
        give_up_at = 0.0  # A server that has never answered is not tried again.
        lost = True
        while self._result is None:
            watch.id = self._id
            stream = connection.stream("WatchSession", watch) if self._id else connection.stream("Solve", self._request)
            try:
                for response in stream:
                    lost = False
                    self._take(response.update.session, connection)
                    self._check_missed(response.update)
                    self._arrived = len(response.update.rounds)
                    for played in response.update.rounds:
                        self._arrived -= 1
                        watch.from_round = played.round + 1
                        add_to_history(self._seen, played)
                        yield to_round(played)
                    if self._result is not None:
                        break
            except Interrupted:
                raise
            except Error as error:
                if error.reason == "STORE_FULL" and isinstance(self._server, LocalServer) and self._server.make_room():
                    continue
                if not lost:
                    lost, give_up_at = True, time.monotonic() + self._server.reconnect_seconds
                dropped = error.code in ("UNAVAILABLE", "CANCELLED", "UNKNOWN") or "RST_STREAM" in str(error)
                if not dropped or time.monotonic() >= give_up_at:
                    raise
                time.sleep(_RETRY_SECONDS)
            finally:
                stream.close()

    def _check_missed(self, update: session_pb2.SessionUpdate) -> None:
        if not update.HasField("missed"):
            return
        rounds = f"rounds {update.missed.first} to {update.missed.last}"
        if self._starts:
            raise Error(f"{rounds} were lost, since the stream was broken or not read for a minute", "DATA_LOSS")
        note(f"{rounds} are skipped, since the server no longer has them.")

    def _take(self, session: session_pb2.Session, connection: Connection) -> None:
        """Records the session's id, warns of a new session's notes, and makes the result once it has finished."""
        is_new = not self._id
        self._id = session.id or self._id
        for text in session.result.report.notes if is_new else ():
            note(text)
        if session.state != session_pb2.STATE_FINISHED:
            return
        game = self._game
        if isinstance(game, Names):
            request = service_pb2.GetSessionRequest(id=self._id, include_sets=True)
            game = game.game(connection.call("GetSession", request).game)
        origin = Origin(self._server, game, self._seen)
        if self._starts and isinstance(self._server, LocalServer):
            self._server.keep_for(origin.keeper, self._id)
        self._result = to_result(session, origin)
