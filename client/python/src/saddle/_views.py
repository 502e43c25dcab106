"""Lays out the server's description of a result as text or HTML, and a result's own numbers as DataFrames."""

from __future__ import annotations

import textwrap
from html import escape
from typing import Any

from ._errors import needs
from ._records import PLAYERS, Answer, Round
from .v1 import answer_pb2, service_pb2

Rows = list[tuple[str, str]]
_WIDTH = 100  # Sentences are wrapped at this many characters.


def _figure(line: answer_pb2.Line) -> str:
    return line.text or f"{line.amount:.4f}" + (f"  {line.rating:g}" if line.HasField("rating") else "")


def _facts(description: service_pb2.DescribeAnswerResponse) -> Rows:
    return [(fact.name, fact.text) for fact in description.facts]


def _sides(description: service_pb2.DescribeAnswerResponse) -> list[tuple[str, Rows]]:
    """Returns the heading and the rows of each player's table that a summary shows."""
    return [(side.heading, [(line.label, _figure(line)) for line in side.lines])
            for side in description.sides if not side.omitted]


def _aligned(rows: list[Any], indent: str = "") -> list[str]:
    """Returns a line for each row of texts, with the columns padded to one width."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _paragraphs(*parts: list[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in parts if any(lines))


def text(description: service_pb2.DescribeAnswerResponse) -> str:
    return _paragraphs(textwrap.wrap(description.summary, _WIDTH), _aligned(_facts(description)), [description.meaning],
                       *([heading, *_aligned(rows, "  ")] for heading, rows in _sides(description)))


def comparison_text(compared: service_pb2.CompareAnswersResponse) -> str:
    """Returns the table of a sweep, or what a what-if changes for the planner, with the comparison in words."""
    table = list(zip(*([column.name, *column.texts] for column in compared.table.columns)))
    changes = [(line.label, f"{line.before:.4f}", f"{line.after:.4f}")
               for side in compared.sides[:1] for line in side.lines if line.changed]
    return _paragraphs(_aligned(table), textwrap.wrap(compared.text, _WIDTH),
                       _aligned([("", "BEFORE", "AFTER"), *changes]) if changes else [])


def html(description: service_pb2.DescribeAnswerResponse) -> str:
    def table(caption: str, rows: Rows) -> str:
        cells = "".join(f'<tr><th style="text-align:left">{escape(name)}</th>'
                        f'<td style="text-align:left">{escape(value)}</td></tr>' for name, value in rows)
        return f"<div><p><b>{escape(caption)}</b></p><table>{cells}</table></div>"
    sides = "".join(table(*side) for side in _sides(description))
    return (f"{table(description.title, _facts(description))}"
            f"<p>{escape(description.summary)} {escape(description.meaning)}</p>"
            f'<div style="display:flex;flex-wrap:wrap;gap:2em;align-items:start">{sides}</div>')


def strategies_frame(result: Answer) -> Any:
    pandas = needs("pandas")
    sides = list(zip(PLAYERS, (result.row, result.column)))
    if result.row._tree is None or result.column._tree is None:
        return pandas.DataFrame([(player, *item) for player, strategy in sides
                                 for item in strategy.probabilities.items()],
                                columns=["player", "element", "probability"])
    return pandas.DataFrame([(player, choice.name, *item, choice.reach) for player, strategy in sides
                             for choice in strategy._choices for item in choice.chances.items()],
                            columns=["player", "information_set", "action", "probability", "reach"])


def history_frame(history: list[Round]) -> Any:
    own = ["round", "lower_bound", "upper_bound", "gap", "gap_bound", "elapsed_seconds", "method"]
    if any(played.iterate_gap is not None for played in history):
        own += ["iterate_gap", "average_gap"]
    theirs = [(player, name) for player in PLAYERS for name in ("regret", "regret_bound", "step_size")]
    rows = [[getattr(played, name) for name in own]
            + [getattr(getattr(played, player), name) for player, name in theirs]
            for played in history]
    frame = needs("pandas").DataFrame(rows, columns=own + ["_".join(pair) for pair in theirs])
    return frame.astype({name: float for name in frame if name not in ("round", "method")}).set_index("round")


def stacked_frame(settings: list[dict[str, Any]], frames: list[Any]) -> Any:
    """Returns the runs' `frames` as one tidy table, in which each row starts with the `settings` of its run.

    A setting that has the name of a column, such as "gap", is called "gap_option".
    """
    pandas = needs("pandas")
    frames = [frame.reset_index(drop=frame.index.name is None) for frame in frames]
    table = pandas.concat([frame for frame in frames if len(frame)] or frames, ignore_index=True)
    for place, name in enumerate(settings[0]):
        values = [setting[name] for setting, frame in zip(settings, frames) for _ in range(len(frame))]
        table.insert(place, f"{name}_option" if name in table else name, pandas.Series(values))
    return table
