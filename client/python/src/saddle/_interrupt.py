"""Ctrl-C for the threads other than the main one, in which Python raises no KeyboardInterrupt.

Python writes the number of each signal to its "wakeup" socket. A watcher reads that, and breaks off the calls that
other threads are waiting for. A handler for SIGINT would not do: a notebook replaces it for each cell, and asyncio
changes its behaviour if it finds one.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import signal
import socket
import threading
import time
import weakref
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Callable, Iterator

from ._errors import Error

# A thread's next calls are refused until it has made none for this long. That empties a pool's queue of solves.
_REFUSAL_SECONDS = 2


class Interrupted(Error):
    """What Ctrl-C raises in a thread other than the main one.

    It is not a KeyboardInterrupt, which would kill a worker of multiprocessing's ThreadPool and leave its task pending.
    """

    def __init__(self, message: str = "Ctrl-C stopped this call.") -> None:
        super().__init__(message, "CANCELLED")


def _is_brief(method: str) -> bool:
    """Returns whether Ctrl-C lets this call finish, so that a thread can still tidy up and draw plans afterwards."""
    return method != "WatchSession" and method.endswith(("Session", "Sessions", "Learn"))


def _ctrl_c_stops_the_program() -> bool:
    """Returns False if the program has its own SIGINT handler, since that handler then decides what stops."""
    handler = signal.getsignal(signal.SIGINT)
    is_asyncios = getattr(getattr(handler, "func", None), "__module__", "") == "asyncio.runners"
    # A notebook ignores the signal between cells, and the interrupted cell may have ended by now.
    return handler in (signal.default_int_handler, signal.SIG_IGN) or is_asyncios


class _Watcher:
    def __init__(self) -> None:
        self._sockets: tuple[socket.socket, ...] = ()
        self._thread_state = threading.local()
        self.listen()

    def listen(self) -> None:
        """Installs the wakeup socket, unless this is not the main thread or an event loop has installed one."""
        self.close()
        self._lock = threading.Lock()
        self._started = False
        self._waiting: dict[threading.Thread, Callable[[], object] | None] = {}
        self._refused_until: weakref.WeakKeyDictionary[threading.Thread, float] = weakref.WeakKeyDictionary()
        self._stopped: weakref.WeakSet[threading.Thread] = weakref.WeakSet()
        with contextlib.suppress(ValueError, OSError):
            self._sockets = socket.socketpair()
            self._sockets[1].setblocking(False)
            previous = signal.set_wakeup_fd(self._sockets[1].fileno(), warn_on_full_buffer=False)
            if previous != -1:
                signal.set_wakeup_fd(previous)

    def close(self) -> None:
        if not self._sockets:
            return
        with contextlib.suppress(ValueError, OSError):
            current = signal.set_wakeup_fd(-1)
            if current != self._sockets[1].fileno():
                signal.set_wakeup_fd(current)
        for end in self._sockets:
            end.close()
        self._sockets = ()

    @contextlib.contextmanager
    def interruptible(self, method: str, break_off: Callable[[], object] | None = None) -> Iterator[None]:
        """Goes around a wait for the server. On Ctrl-C, `break_off` must end the wait, and this raises Interrupted.

        Without `break_off` the wait runs its course, and the next one raises. That is for a stream's first response,
        which has the id that is needed to cancel a solve.
        """
        thread = threading.current_thread()
        if thread is threading.main_thread() or _is_brief(method) or getattr(self._thread_state, "shielded", False):
            yield
            return
        with self._lock:
            self._start()
            if thread in self._stopped or time.monotonic() < self._refused_until.get(thread, 0):
                self._refuse(thread)
                raise Interrupted()
            self._waiting[thread] = break_off
        try:
            yield
        finally:
            with self._lock:
                if thread in self._waiting:
                    del self._waiting[thread]
                else:
                    self._refuse(thread)
                    if break_off is not None:
                        raise Interrupted() from None

    @contextlib.contextmanager
    def shielded(self) -> Iterator[None]:
        """Exempts this thread's calls from Ctrl-C, so that it can fetch what a stopped solve has found."""
        self._thread_state.shielded = True
        try:
            yield
        finally:
            self._thread_state.shielded = False

    def stop(self, thread: threading.Thread) -> None:
        """Breaks off the thread's current wait as Ctrl-C would, and refuses all of its later interruptible calls."""
        with self._lock:
            self._stopped.add(thread)
            if break_off := self._waiting.pop(thread, None):
                with contextlib.suppress(OSError):
                    break_off()

    def _refuse(self, thread: threading.Thread) -> None:
        self._refused_until[thread] = time.monotonic() + _REFUSAL_SECONDS

    def _start(self) -> None:
        """Starts the watching thread on first use, so a program that solves only in its main thread never has one."""
        if self._started or not self._sockets:
            return
        self._started = True
        signals = self._sockets[0]
        signals.setblocking(False)
        with contextlib.suppress(BlockingIOError):
            while signals.recv(4096):  # These came before any thread had a call to stop.
                pass
        signals.setblocking(True)
        with contextlib.suppress(RuntimeError):  # Python 3.12 starts no thread once the main one has ended.
            threading.Thread(target=self._watch, args=(signals,), name="saddle-ctrl-c", daemon=True).start()

    def _watch(self, signals: socket.socket) -> None:
        with contextlib.suppress(OSError):  # The socket is closed at exit.
            while numbers := signals.recv(4096):
                if signal.SIGINT in numbers and _ctrl_c_stops_the_program():
                    self._interrupt()

    def _interrupt(self) -> None:
        with self._lock:
            for thread in threading.enumerate():
                self._refuse(thread)
            for break_off in filter(None, self._waiting.values()):
                with contextlib.suppress(OSError):
                    break_off()
            self._waiting.clear()


_WATCHER = _Watcher()
interruptible, shielded = _WATCHER.interruptible, _WATCHER.shielded
atexit.register(_WATCHER.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_WATCHER.listen)


class Waiter:
    """A thread that waits on the server in the caller's place, so that the caller can give up."""

    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(1, "saddle-waiter")
        self._thread = self._pool.submit(threading.current_thread).result()

    def submit(self, work: Callable[[], Any]) -> Future[Any]:
        return self._pool.submit(work)

    def stop(self, last: Callable[[], Any]) -> Future[Any]:
        """Breaks off what the thread is waiting for. It then calls `last`, and ends."""
        _WATCHER.stop(self._thread)
        done = self._pool.submit(last)
        self._pool.shutdown(wait=False)
        return done
