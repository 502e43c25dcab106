"""What the package raises and warns of, and the checks of simple arguments."""

from __future__ import annotations

import contextlib
import importlib
import io
import numbers
import os
import sys
import warnings
from types import FrameType
from typing import Any, Iterator

import numpy as np


class Error(Exception):
    """A call failed. `code` is the name of its gRPC status, and `reason` a stable word for its cause.

    An error in a model may also have the `file`, its `line` and `column` (from 1), a `quotation` of your text, the
    first `option` that it names, and the request's `field` that is at fault. Each is None where it has none.
    """

    __module__ = "saddle"  # As tracebacks should name it.

    file: str | None = None
    line: int | None = None
    column: int | None = None
    quotation: str | None = None
    option: str | None = None
    field: str | None = None

    def __init__(self, message: str, code: str = "UNKNOWN", reason: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.reason = reason or code


class InvalidInput(Error, ValueError):
    """The message names what is at fault, and the remedy."""

    __module__ = "saddle"

    def __init__(self, message: str) -> None:
        super().__init__(message, "INVALID_ARGUMENT")


class Timeout(Error, TimeoutError):
    """The wait is over, but the session goes on."""

    __module__ = "saddle"

    def __init__(self, message: str) -> None:
        super().__init__(message, "DEADLINE_EXCEEDED")


class Note(UserWarning):
    """A decision about your input that you might not expect."""


def _fields(message: bytes, number: int) -> Iterator[bytes]:
    """Yields each value of a text or message field of a serialised Protobuf message, which has no fixed-width fields.

    Declaring google.rpc's messages here would clash with the package that owns them.
    """
    stream = io.BytesIO(message)

    def varint() -> int:
        byte = ord(stream.read(1) or b"\0")
        return byte if byte < 128 else byte - 128 + 128 * varint()

    while tag := varint():
        size = varint()
        if tag % 8 == 2:
            value = stream.read(size)
            if tag // 8 == number:
                yield value


def _text(message: bytes, number: int) -> str:
    return next(_fields(message, number), b"").decode(errors="replace")


def error_of(code: str, reason: str | None, message: str, details: bytes = b"") -> Error:
    """Returns the exception for a failed call. `details` is its serialised google.rpc.Status, if it has one.

    Input that is past a limit, however long one waits, counts as invalid too.
    """
    error = InvalidInput(message) if code == "INVALID_ARGUMENT" or reason == "TOO_LARGE" else Error(message)
    error.code, error.reason = code, reason or code
    for detail in _fields(details, 3):
        kind, body = _text(detail, 1), next(_fields(detail, 2), b"")
        if kind.endswith("/google.rpc.ErrorInfo"):
            found = {_text(entry, 1): _text(entry, 2) for entry in _fields(body, 3)}
            error.file, error.quotation, error.option = (found.get(key) for key in ("file", "quotation", "option"))
            error.line, error.column = (int(found[key]) if key in found else None for key in ("line", "column"))
        elif kind.endswith("/google.rpc.BadRequest"):
            error.field = _text(next(_fields(body, 1), b""), 1)
    return error


@contextlib.contextmanager
def refusing(name: str, remedy: str) -> Iterator[None]:
    """Turns what Python, numpy or Protobuf say of an unfit argument into InvalidInput."""
    try:
        yield
    except Error:
        raise
    except (TypeError, ValueError, OverflowError, AttributeError) as error:
        raise InvalidInput(f"{name} cannot be used ({str(error)[:200].rstrip('.')}). {remedy}") from None


def whole_number(name: str, given: Any, least: int = 0, most: int = 2**31 - 1) -> int:
    if not isinstance(given, numbers.Integral) or not least <= int(given) <= most:
        raise InvalidInput(f"{name} is {given!r}. Give a whole number from {least} to {most}.")
    return int(given)


def seed_of(given: Any) -> int | None:
    return None if given is None else whole_number("seed", given, most=2**64 - 1)


def switch(name: str, given: Any, default: bool = False) -> bool:
    if given is not None and not isinstance(given, (numbers.Integral, np.bool_)):
        raise InvalidInput(f"{name} is {given!r}. Give True or False.")
    return default if given is None else bool(given)


def one_of(name: str, given: Any, *choices: str) -> str:
    if not isinstance(given, str) or given not in choices:
        raise InvalidInput(f"{name} is {given!r}. Use {' or '.join(map(repr, choices))}.")
    return given


def note(text: str) -> None:
    """Warns at the line of the user's own code that led here."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, Note, stacklevel=level)


def needs(module: str) -> Any:
    """Imports an optional dependency."""
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise ImportError(f"this needs {package}. Install it with: pip install {package}") from None
