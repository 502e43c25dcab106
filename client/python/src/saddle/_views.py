"""A result as text, as HTML and as DataFrames."""

from __future__ import annotations

import heapq
import textwrap
from html import escape
from typing import Any

from ._errors import needs
from ._network import text_of
from ._records import PLAYERS, Answer, Round, Strategy

_LEAST_SHOWN = 5e-5  # Amounts are shown with four decimals.


def player_names(result: Answer) -> list[str]:
    return [result.report.row_player or "row player", result.report.column_player or "column player"]


def label(key: Any) -> str:
    return " - ".join(map(text_of, key)) if isinstance(key, tuple) and key else text_of(key)


def likeliest(strategy: Strategy, top: int) -> list[tuple[Any, float]]:
    used = [item for item in strategy.probabilities.items() if abs(item[1]) >= _LEAST_SHOWN]
    return heapq.nlargest(top, used, key=lambda item: round(item[1], 4))


def _facts(result: Answer) -> list[tuple[str, str]]:
    figures = result.figures
    facts = [("Value", figures.value),
             ("Bounds", f"{figures.bounds} (gap {figures.gap:.2g})"),
             ("Capture", figures.capture),
             ("Status", f"{result.status.replace('_', ' ')} after {result.rounds} round{'s' * (result.rounds != 1)} "
                        f"and {result.elapsed_seconds:.3g} s"),
             ("Plans", figures.plans),
             ("Error", result.error)]
    return [fact for fact in facts if fact[1]]


def _side(name: str, strategy: Strategy, top: int) -> tuple[str, list[tuple[str, str]]]:
    """A heading, and rows of a name and its chances."""
    name = name[0].upper() + name[1:]
    if strategy.ratings and top:
        return (f"{name}: shares, and payoffs against the equilibrium",
                [(label(key), f"{amount:.4f}  {round(strategy.ratings[key], 6) + 0:g}")
                 for key, amount in heapq.nlargest(top, strategy.probabilities.items(), key=lambda pair: pair[1])])
    if strategy._tree is None:
        used = sum(abs(amount) >= _LEAST_SHOWN for amount in strategy.probabilities.values())
        return (f"{name}: {used} of {len(strategy.probabilities)} in use",
                [(label(key), f"{amount:.4f}") for key, amount in likeliest(strategy, top)])
    choices = strategy._choices
    shown = sorted(heapq.nlargest(top, range(len(choices)), key=lambda i: choices[i].reach))

    def play(i: int) -> str:
        chances = ", ".join(f"{action} {chance:.4f}" for action, chance in choices[i].chances.items()
                            if chance >= _LEAST_SHOWN)
        remark = " (the opponent never leads here)" * (i in strategy._avoided)
        return chances + remark if choices[i].reach else "(never reached)"
    return (f"{name}: {len(choices) - len(strategy.unreached)} of {len(choices)} information sets reached",
            [(choices[i].name, play(i)) for i in shown])


def _sides(result: Answer, top: int) -> list[tuple[str, list[tuple[str, str]]]]:
    sides = [_side(name, strategy, top) for name, strategy in zip(player_names(result), (result.row, result.column))]
    return (sides[::-1] if result.report.planner == "column" else sides)[:1 if result.report.one_sided else 2]


def _in_words(result: Answer) -> str:
    return " ".join((result.report.headline, *result.report.findings))


def text(result: Answer, top: int) -> str:
    def table(rows: list[tuple[str, str]], indent: str = "") -> list[str]:
        width = max((len(name) for name, _ in rows), default=0)
        return [f"{indent}{name:<{width}}  {value}" for name, value in rows]
    parts = [textwrap.wrap(_in_words(result), 100), table(_facts(result)), [result.report.meaning],
             *([heading, *table(rows, "  ")] for heading, rows in _sides(result, top))]
    return "\n\n".join("\n".join(lines) for lines in parts if any(lines))


def html(result: Answer, title: str) -> str:
    def table(caption: str, rows: list[tuple[str, str]]) -> str:
        cells = "".join(f'<tr><th style="text-align:left">{escape(name)}</th>'
                        f'<td style="text-align:left">{escape(value)}</td></tr>' for name, value in rows)
        return f"<div><p><b>{escape(caption)}</b></p><table>{cells}</table></div>"
    sides = "".join(table(*side) for side in _sides(result, 10))
    return (f"{table(title, _facts(result))}<p>{escape(_in_words(result))} {escape(result.report.meaning)}</p>"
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
