"""A progress bar: tqdm's if that is installed, and otherwise a plain line."""

from __future__ import annotations

import contextlib
import importlib
import math
import sys
from typing import Any

from ._errors import switch
from ._records import Round

_WIDTH = 24
# A bar that was not asked for waits this long, so that a loop of small solves prints nothing.
_DELAY_SECONDS = 0.3


class Progress:
    """Shows how far the gap has fallen from its first value toward the target, on a logarithmic scale."""

    def __init__(self, wanted: bool | None, gap: float | None, relative_gap: float | None) -> None:
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._delay = math.inf if not switch("progress", wanted, watched) else _DELAY_SECONDS if wanted is None else 0
        self._gap, self._relative_gap = float(gap or 0), float(relative_gap or 1e-6)
        self._first_gap = 0.0
        self._text = ""
        self._tqdm: Any = None

    def show(self, played: Round) -> None:
        self._first_gap = self._first_gap or played.gap
        if played.elapsed_seconds < self._delay:
            return
        target = self._gap or self._relative_gap * max(abs(played.lower_bound), abs(played.upper_bound))
        if 0 < target < played.gap <= self._first_gap:
            share = math.log(self._first_gap / played.gap) / math.log(self._first_gap / target)
        else:
            share = float(played.gap <= target)
        if not self._text:
            with contextlib.suppress(ImportError):
                self._tqdm = importlib.import_module("tqdm").tqdm(
                    total=_WIDTH, ascii=" #", bar_format=f"[{{bar:{_WIDTH}}}] {{desc}}")
        self._text = f"round {played.round}  gap {played.gap:.1e}  {played.elapsed_seconds:.1f} s"
        self._draw(share)

    def close(self, converged: bool) -> None:
        if not self._text:
            return
        if converged:
            self._draw(1)
        if self._tqdm is not None:
            self._tqdm.close()
        else:
            print(file=sys.stderr)

    def _draw(self, share: float) -> None:
        filled = round(_WIDTH * share)
        if self._tqdm is None:
            print(f"\r[{'#' * filled:<{_WIDTH}}] {self._text} ", end="", file=sys.stderr, flush=True)
        else:
            self._tqdm.n = filled
            self._tqdm.set_description_str(self._text)
