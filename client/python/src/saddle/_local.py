"""The saddled that this process starts for itself, when no other is named.

It is a child process that keeps its sessions in memory. Its only link is a socket that it inherits, so no other user
can reach it, and it ends when this process does. server/transport/private_link.h describes what goes over the link.
"""

from __future__ import annotations

import atexit
import collections
import contextlib
import os
import shutil
import socket
import struct
import subprocess
import sys
import threading
import weakref
from pathlib import Path
from typing import Any, Generator, Iterator

from ._connection import Connection, Conversation, response_type
from ._errors import Error, error_of
from ._interrupt import interruptible
from .v1 import service_pb2

_LENGTH = struct.Struct("<Q")
# The Linux wheel has the server here, beside its loader and every library that it needs.
_BUNDLE = Path(__file__).parent / "_server"


def _spawn(link: socket.socket) -> subprocess.Popen[bytes]:
    environment = {key: value for key, value in os.environ.items() if not key.startswith("SADDLED_")}
    folder = os.environ.get("SADDLE_BIN")
    bundled = not folder and (_BUNDLE / "saddled").exists()
    if bundled:
        # Libraries named in LD_PRELOAD and the like were built for the machine's C library, and not for the wheel's.
        environment = {key: value for key, value in environment.items() if not key.startswith("LD_")}
        # The paths are relative since a search path cannot hold a folder with a colon in its name.
        environment["GCONV_PATH"] = "gconv"
        command = ["./ld.so", "--library-path", ".", "./saddled"]
    elif sys.platform == "linux" and (program := shutil.which("saddled", path=folder)):
        command = [program]
    else:
        raise Error("saddled is not found. Install the Linux wheel, which has it; or put it on PATH, "
                    "name its folder in SADDLE_BIN, or pass server=.", "UNAVAILABLE")
    # The server runs in a process session of its own, so that the terminal's Ctrl-C reaches only Python.
    return subprocess.Popen([*command, "--private"], stdin=link.fileno(), stdout=subprocess.DEVNULL, env=environment,
                            cwd=_BUNDLE if bundled else None, start_new_session=True)


def _lost() -> Error:
    return Error("the local saddled has ended, perhaps for lack of memory. If it gave a cause, that is on standard "
                 "error. The next call starts another.", "UNAVAILABLE")


class _Call:
    def __init__(self, end: socket.socket, method: str) -> None:
        self._socket = end
        self._response = response_type(method)

    def send(self, request: Any) -> None:
        data = request.SerializeToString()
        # If the server has hung up, receive() says why.
        with contextlib.suppress(OSError):
            self._socket.sendall(_LENGTH.pack(len(data)) + data, socket.MSG_NOSIGNAL)

    def _read(self, size: int) -> memoryview:
        data = memoryview(bytearray(size))
        done = 0
        while done < size:
            try:
                got = self._socket.recv_into(data[done:])
            except ConnectionError:
                got = 0
            if not got:
                raise _lost()
            done += got
        return data

    def receive(self) -> Any:
        """Returns the next response, or None after the last."""
        frame = self._read(_LENGTH.unpack(self._read(_LENGTH.size))[0])
        if frame[:1] == b"M":
            return self._response.FromString(bytes(frame[1:]))
        code, reason, message = str(frame[1:], errors="replace").split("\n", 2)
        if code != "OK":
            details = b""
            with contextlib.suppress(Error):  # A server before 1.3 closes the socket without sending them.
                details = bytes(self._read(_LENGTH.unpack(self._read(_LENGTH.size))[0])[1:])
            raise error_of(code, reason, message, details)
        return None

    def ask(self, request: Any) -> Any:
        if self._socket.fileno() < 0:
            return None
        self.send(request)
        return self.receive()

    def break_off(self) -> None:
        """Wakes another thread that is waiting on this call."""
        self._socket.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self._socket.close()


class LocalServer:
    """The link to this process's own server. The only instance is LOCAL.

    It starts the server at the first call, and again after a fork or if the server has died.
    """

    reconnect_seconds = 0.0

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._link: socket.socket | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._calls: weakref.WeakSet[_Call] = weakref.WeakSet()
        # These sessions are kept only in case their Result is resumed, so they may be deleted to make room.
        self._spare: set[str] = set()
        # The Results of these sessions have been garbage-collected. The next call deletes them.
        self._unwanted: collections.deque[str] = collections.deque()

    def __reduce__(self) -> str:
        return "LOCAL"

    @contextlib.contextmanager
    def _connect(self) -> Iterator[Connection]:
        with self._lock:
            while self._unwanted:
                self._delete(self._unwanted.popleft(), wait=False)
        yield self

    def call(self, method: str, request: Any) -> Any:
        with contextlib.closing(self._open(method)) as call, interruptible(method, call.break_off):
            return call.ask(request)

    def stream(self, method: str, request: Any) -> Generator[Any, None, None]:
        with contextlib.closing(self._open(method)) as call:
            with interruptible(method):
                response = call.ask(request)
            while response is not None:
                yield response
                with interruptible(method, call.break_off):
                    response = call.receive()

    def converse(self, method: str) -> Conversation:
        return self._open(method)

    def keep_for(self, owner: object, session: str) -> None:
        """Deletes the session once `owner` has gone, or sooner if its room is needed."""
        self._spare.add(session)
        weakref.finalize(owner, self._unwanted.append, session).atexit = False

    def make_room(self) -> bool:
        """Deletes the sessions that are kept only for resume(), and returns whether there were any."""
        with self._lock:
            spare = list(self._spare)
            for session in spare:
                self._delete(session, wait=True)
        return bool(spare)

    def _delete(self, session: str, wait: bool) -> None:
        if session not in self._spare:
            return
        self._spare.discard(session)
        with contextlib.suppress(Error), contextlib.closing(self._open("DeleteSession")) as call:
            call.send(service_pb2.DeleteSessionRequest(id=session))
            if wait:
                call.receive()

    def _open(self, method: str) -> _Call:
        with self._lock:
            ours, theirs = socket.socketpair()
            ours.setblocking(True)  # This overrides any socket.setdefaulttimeout().
            theirs.setblocking(True)
            call = _Call(ours, method)
            self._calls.add(call)
            with theirs, contextlib.ExitStack() as on_failure:
                on_failure.callback(call.close)
                if not self._hand_over(method, theirs):
                    self._start()
                    if not self._hand_over(method, theirs):
                        raise _lost()
                on_failure.pop_all()
            return call

    def _hand_over(self, method: str, end: socket.socket) -> bool:
        """Sends the server the method's name and its `end` of the call's socket. Returns False if no server runs."""
        if self._link is None:
            return False
        attached = (socket.SOL_SOCKET, socket.SCM_RIGHTS, struct.pack("i", end.fileno()))
        try:
            self._link.sendmsg([method.encode()], [attached], socket.MSG_NOSIGNAL)
        except ConnectionError:
            return False
        return True

    def _start(self) -> None:
        self._stop()
        link, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        link.setblocking(True)
        theirs.setblocking(True)
        with theirs, contextlib.ExitStack() as on_failure:
            on_failure.callback(link.close)
            try:
                self._process = _spawn(theirs)
            except OSError as error:
                raise Error(f"saddled did not start: {error}", "UNAVAILABLE") from None
            on_failure.pop_all()
        self._link = link

    def _stop(self) -> None:
        link, self._link = self._link, None
        process, self._process = self._process, None
        if link is not None:
            link.close()
        self._spare.clear()
        if process is not None:
            process.kill()
            process.wait()

    def _forget(self) -> None:
        """Runs in a forked child, and closes its copies of the links to the parent's server."""
        self._lock = threading.RLock()
        for call in list(self._calls):
            call.close()
        if self._process is not None:
            self._process.returncode = 0  # As far as this process knows it has ended, so _stop() leaves it alone.
        self._stop()


LOCAL = LocalServer()
atexit.register(LOCAL._stop)
if hasattr(os, "register_at_fork"):
    # A fork waits for a start that is under way. Otherwise the child would hold open a pipe that Popen waits on.
    os.register_at_fork(before=lambda: LOCAL._lock.acquire(), after_in_parent=lambda: LOCAL._lock.release(),
                        after_in_child=LOCAL._forget)
