"""Reaching a server, and starting one."""

from __future__ import annotations

import contextlib
import os
import secrets
import shutil
import subprocess
import tempfile
import weakref
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator

import grpc

from .v1 import service_pb2


class Error(Exception):
    """A call failed. `code` is the name of its gRPC status, and `reason` a stable word for its cause."""

    def __init__(self, message: str, code: str = "UNKNOWN", reason: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.reason = reason or code


class InvalidInput(Error, ValueError):
    """The message names the field at fault."""

    def __init__(self, message: str) -> None:
        super().__init__(message, "INVALID_ARGUMENT")


@contextlib.contextmanager
def translating() -> Iterator[None]:
    try:
        yield
    except grpc.RpcError as error:
        if error.code() == grpc.StatusCode.INVALID_ARGUMENT:
            raise InvalidInput(error.details()) from None
        reason = dict(error.trailing_metadata() or ()).get("saddle-reason")
        raise Error(error.details(), error.code().name, reason) from None


class Connection:
    def __init__(self, channel: Any, token: str) -> None:
        self._channel = channel
        self._metadata = [("authorization", f"Bearer {token}")] if token else []

    def call(self, method: str, request: Any) -> Any:
        """Returns the response, or a stream of them."""
        kind = {"Solve": "unary_stream", "WatchSession": "unary_stream", "Learn": "stream_stream"}
        start = getattr(self._channel, kind.get(method, "unary_unary"))(
            f"/saddle.v1.SolverService/{method}", lambda message: message.SerializeToString(),
            getattr(service_pb2, f"{method}Response").FromString)
        with translating():
            return start(request, metadata=self._metadata)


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

    @contextlib.contextmanager
    def _connect(self) -> Iterator[Connection]:
        options = [("grpc.max_receive_message_length", -1), ("grpc.max_reconnect_backoff_ms", 1000),
                   ("grpc.keepalive_time_ms", 10_000), ("grpc.http2.max_pings_without_data", 0),
                   ("grpc.use_local_subchannel_pool", 1)]
        if self.address.startswith(("127.", "localhost:", "[::1]")):
            options.append(("grpc.enable_http_proxy", 0))
        pems = [Path(name).read_bytes() if name else None for name in (self.tls_ca, self.tls_key, self.tls_cert)]
        with (grpc.secure_channel(self.address, grpc.ssl_channel_credentials(*pems), options)
              if self.tls or any(pems) else grpc.insecure_channel(self.address, options)) as channel:
            yield Connection(channel, os.environ.get("SADDLE_TOKEN", "") if self.token is None else self.token)


class LocalServer:
    """A saddled that runs only while connected. Its sessions last as long as this object."""

    reconnect_seconds = 0.0

    def __init__(self) -> None:
        self._folder = Path(tempfile.mkdtemp(prefix="saddle-"))
        weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        self._token = secrets.token_hex(16)
        (self._folder / "tokens").write_text(f"local {self._token}\n")

    @contextlib.contextmanager
    def _connect(self) -> Iterator[Connection]:
        program = shutil.which("saddled", path=os.environ.get("SADDLE_BIN"))
        if not program:
            raise Error("saddled is not found. Put it on PATH, name its folder in SADDLE_BIN, or pass server=.",
                        "UNAVAILABLE")
        limits = [f"--max-{name}=1000000000000"
                  for name in ("time-limit", "call-seconds", "booked-seconds", "booked-seconds-per-caller")]
        with tempfile.TemporaryFile("w+") as log, subprocess.Popen(
                [program, "--listen=127.0.0.1:0", f"--store=sqlite:{self._folder}/store",
                 f"--token-file={self._folder}/tokens", *limits], stdout=subprocess.PIPE, stderr=log, text=True,
                env={key: value for key, value in os.environ.items() if not key.startswith("SADDLED_")}) as process:
            try:
                words = process.stdout.readline().split() if process.stdout else []
                if not words:
                    log.seek(0)
                    raise Error(f"saddled did not start: {log.read()}", "UNAVAILABLE")
                with Server(words[-1], self._token)._connect() as connection:
                    yield connection
            finally:
                process.terminate()
                process.wait()


def find_server(server: str | Server | None) -> Server | LocalServer:
    if isinstance(server, Server):
        return server
    address = server or os.environ.get("SADDLE_SERVER")
    if not address:
        return LocalServer()
    return Server(address, None, os.environ.get("SADDLE_TLS", "").lower() in ("1", "true", "yes", "on"),
                  os.environ.get("SADDLE_TLS_CA"), os.environ.get("SADDLE_TLS_CERT"), os.environ.get("SADDLE_TLS_KEY"))
