"""Reaching a running saddled, over gRPC."""

from __future__ import annotations

import contextlib
import os
import queue
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generator, Iterator, Union

from ._connection import Connection, Conversation, response_type
from ._errors import InvalidInput, error_of, needs, refusing
from ._interrupt import interruptible
from ._local import LOCAL, LocalServer


@contextlib.contextmanager
def _translating() -> Iterator[None]:
    """Turns a gRPC error into the package's Error."""
    try:
        yield
    except needs("grpc").RpcError as error:
        trailers = dict(error.trailing_metadata() or ())
        code, text = error.code(), error.details()
        # A proxy may reset a call that was refused early. gRPC then reports the reset, but this copy survives.
        number, _, copy = trailers.get("saddle-error-bin", b"").decode(errors="replace").partition(" ")
        for known in needs("grpc").StatusCode:
            if str(known.value[0]) == number:
                code, text = known, copy
        raise error_of(code.name, trailers.get("saddle-reason"), text,
                       trailers.get("grpc-status-details-bin", b"")) from None


class _GrpcConnection:
    def __init__(self, channel: Any, token: str) -> None:
        self._channel = channel
        self._metadata = [("authorization", f"Bearer {token}")] if token else []

    def start(self, kind: str, method: str, request: Any) -> Any:
        start = getattr(self._channel, kind)(f"/saddle.v1.SolverService/{method}",
                                             lambda message: message.SerializeToString(),
                                             response_type(method).FromString)
        # With the size, the server can refuse a request that is too large before it is sent.
        size = [] if kind == "stream_stream" else [("saddle-request-bytes", str(request.ByteSize()))]
        with refusing("token", "Give printable ASCII text."), _translating():
            return (start.future if kind == "unary_unary" else start)(request, metadata=self._metadata + size)

    def call(self, method: str, request: Any) -> Any:
        pending = self.start("unary_unary", method, request)
        try:
            with _translating(), interruptible(method, pending.cancel):
                return pending.result()
        finally:
            pending.cancel()

    def stream(self, method: str, request: Any) -> Generator[Any, None, None]:
        with contextlib.ExitStack() as stack, _translating():
            with interruptible(method):
                responses = self.start("unary_stream", method, request)
                stack.callback(responses.cancel)
                response = next(responses, None)
            while response is not None:
                yield response
                with interruptible(method, responses.cancel):
                    response = next(responses, None)

    def converse(self, method: str) -> Conversation:
        return _GrpcConversation(self, method)


class _GrpcConversation:
    def __init__(self, connection: _GrpcConnection, method: str) -> None:
        self._requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._closed = False
        self._responses = connection.start("stream_stream", method, iter(self._requests.get, None))

    def ask(self, request: Any) -> Any:
        if self._closed:
            return None
        self._requests.put(request)
        with _translating():
            return next(self._responses, None)

    def close(self) -> None:
        self._closed = True
        self._requests.put(None)


@dataclass(frozen=True)
class Server:
    """A running saddled. The token defaults to SADDLE_TOKEN, and any TLS file implies `tls`."""

    address: str
    token: str | None = field(default=None, repr=False)
    tls: bool = False
    tls_ca: str | None = None
    tls_cert: str | None = None
    tls_key: str | None = None
    reconnect_seconds: float = 60

    def __post_init__(self) -> None:
        if not isinstance(self.address, str) or self.address.startswith(("http://", "https://")):
            raise InvalidInput(f'server is {self.address!r}. Give "HOST:PORT", or a saddle.Server.')

    @contextlib.contextmanager
    def _connect(self) -> Iterator[Connection]:
        """Opens a channel that lasts for one operation, so that none is open when the process forks."""
        grpc = needs("grpc")  # It is imported here so that a process that uses only the local server never loads it.
        options = [("grpc.max_receive_message_length", -1), ("grpc.max_reconnect_backoff_ms", 1000),
                   ("grpc.keepalive_time_ms", 10_000), ("grpc.http2.max_pings_without_data", 0),
                   ("grpc.use_local_subchannel_pool", 1)]
        if self.address.startswith(("127.", "localhost:", "[::1]", "unix:", "unix-abstract:")):
            options.append(("grpc.enable_http_proxy", 0))
        pems = [read_file(name, getattr(self, name)) if getattr(self, name) else None
                for name in ("tls_ca", "tls_key", "tls_cert")]
        with (grpc.secure_channel(self.address, grpc.ssl_channel_credentials(*pems), options)
              if self.tls or any(pems) else grpc.insecure_channel(self.address, options)) as channel:
            yield _GrpcConnection(channel, os.environ.get("SADDLE_TOKEN", "") if self.token is None else self.token)


AnyServer = Union[Server, LocalServer]


def read_file(name: str, path: Any) -> bytes:
    try:
        with refusing(name, "Give a file's path."):
            return Path(path).expanduser().read_bytes()
    except OSError as error:
        raise InvalidInput(f"{name} is {str(path)[:200]!r}, which cannot be read: {error.strerror}. "
                           "Check the path.") from None


def find_server(server: str | AnyServer | None) -> AnyServer:
    if isinstance(server, (Server, LocalServer)):
        return server
    address = server or os.environ.get("SADDLE_SERVER")
    if not address:
        return LOCAL
    return Server(address, None, os.environ.get("SADDLE_TLS", "").lower() in ("1", "true", "yes", "on"),
                  os.environ.get("SADDLE_TLS_CA"), os.environ.get("SADDLE_TLS_CERT"), os.environ.get("SADDLE_TLS_KEY"))


def call(server: str | AnyServer | None, method: str, request: Any) -> Any:
    with find_server(server)._connect() as connection:
        return connection.call(method, request)
