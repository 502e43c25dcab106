"""The three kinds of call, which both a remote and the local server offer. Each raises Error."""

from __future__ import annotations

from typing import Any, Generator, Protocol

from .v1 import service_pb2


class Conversation(Protocol):
    def ask(self, request: Any) -> Any:
        """Sends the request and returns the response, or None if the server has ended the call."""

    def close(self) -> None:
        """Cancels the call."""


class Connection(Protocol):
    def call(self, method: str, request: Any) -> Any:
        """Sends one request, and returns its one response."""

    def stream(self, method: str, request: Any) -> Generator[Any, None, None]:
        """Sends one request, and yields each response. Closing the generator cancels the call."""

    def converse(self, method: str) -> Conversation:
        """Opens a two-way stream, in which each request gets one response."""


def response_type(method: str) -> Any:
    return getattr(service_pb2, f"{method}Response")
