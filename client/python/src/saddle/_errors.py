"""What the package raises and warns of, and the checks of simple arguments."""

from __future__ import annotations

import contextlib
import importlib
import numbers
import os
import sys
import warnings
from types import FrameType
from typing import Any, Iterator

import numpy as np


class Error(Exception):
    """A call failed. `code` is the name of its gRPC status, and `reason` a stable word for its cause."""

    __module__ = "saddle"  # As tracebacks should name it.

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


def error_of(code: str, reason: str | None, message: str) -> Error:
    """Input that is past a limit however long one waits is bad input too."""
    error = InvalidInput(message) if code == "INVALID_ARGUMENT" or reason == "TOO_LARGE" else Error(message)
    error.code, error.reason = code, reason or code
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
