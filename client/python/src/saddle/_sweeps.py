"""One game, solved under many settings."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Iterable, Mapping

from . import _plots, _views
from ._describe import ask, to_message
from ._errors import InvalidInput, needs, one_of, refusing
from ._models import Model
from ._remote import call
from ._result import Result
from ._solve import solve, to_question
from .v1 import answer_pb2, service_pb2, session_pb2

_TERMS = ("row_linear", "column_linear", "row_maximizes")
_SOLVE_OPTIONS = {"time_limit", *session_pb2.SolveOptions.DESCRIPTOR.fields_by_name}


def _proven_value(result: Result) -> float:
    text = result.figures.value
    return math.nan if text.startswith("between") else float(text)


@dataclass(frozen=True, eq=False)
class Sweep(Sequence[Result]):
    """A list of results. `settings` has what each was solved with."""

    settings: list[dict[str, Any]]
    results: list[Result]

    def __getitem__(self, index: Any) -> Any:
        return self.results[index]

    def __len__(self) -> int:
        return len(self.results)

    def to_pandas(self, what: str = "results") -> Any:
        """Returns a DataFrame of the "results", or of every run's "history" or "strategies".

        "results" has a row for each result, indexed by its settings. Its `value` has only proven digits, or else is
        NaN. The other two stack the runs' own tables, with a column for each setting in front.
        """
        if one_of("what", what, "results", "history", "strategies") != "results":
            return _views.stacked_frame(self.settings, [result.to_pandas(what) for result in self])
        shown = ("lower_bound", "upper_bound", "gap", "rounds", "elapsed_seconds", "status")
        rows: list[dict[str, Any]] = [
            {"value": _proven_value(result), **{name: getattr(result, name) for name in shown}, **setting}
            for setting, result in zip(self.settings, self.results)]
        for row, result in zip(rows, self.results):
            row.update({name: value for name in ("defender_value", "capture_chance")
                        if (value := getattr(result.report, name)) is not None})
            if result.figures.plans:
                row["plans"] = result.figures.plans
        return needs("pandas").DataFrame(rows).set_index(list(self.settings[0]))

    def summary(self) -> str:
        """Returns the comparison as text, in the command line's words: a table, or what a what-if changes."""
        if list(self.settings[0]) == ["without"] and len(self) == 2 and not self.settings[0]["without"]:
            comparison, answers = answer_pb2.COMPARISON_WHAT_IF, [result._answer() for result in self]
        else:
            by_engine = list(self.settings[0]) == ["engine"]
            comparison = answer_pb2.COMPARISON_ENGINES if by_engine else answer_pb2.COMPARISON_SWEEP
            answers = [answer_pb2.Answer(result=to_message(result), label=name)
                       for name, result in zip(self._names(), self)]
        request = service_pb2.CompareAnswersRequest(comparison=comparison, answers=answers)
        return _views.comparison_text(ask(self.results[0]._origin.server, "CompareAnswers", request))

    def plot(self, what: str | None = None, *, by: str = "round", ax: Any = None) -> Any:
        """Draws each result's "value", or its "convergence" or "regret" `by` "round" or "time".

        By default it is the value if the game changes, and otherwise the convergence.
        """
        names = self._names()
        if what is None:
            what = "convergence" if set(self.settings[0]) <= _SOLVE_OPTIONS else "value"
        if one_of("what", what, "value", "convergence", "regret") != "value":
            return _plots.curves({name: result.history for name, result in zip(names, self.results)}, what, by, ax)
        ax = _plots.axes(ax)
        (first, *others) = self.settings[0]
        places = names if others else [str(setting[first]) for setting in self.settings]
        ax.errorbar(places, [result.value for result in self], [result.figures.gap / 2 for result in self],
                    marker="o")
        ax.set(xlabel="" if others else first, ylabel="value")
        return ax

    def _names(self) -> list[str]:
        """Returns each result's settings in words, as in "checkpoints 3"."""
        return [", ".join(str(value) if name == "engine" else f"{name} {value}" for name, value in setting.items())
                for setting in self.settings]

    def _repr_html_(self) -> str:
        return str(self.to_pandas().to_html())


def _for_its_engine(runs: list[dict[str, Any]], server: Any) -> list[dict[str, Any]]:
    """Removes from each run the options that only other runs' engines take.

    An option that none of the engines takes is left in, so that the server says why it cannot be used.
    """
    listed = call(server, "ListTemplates", service_pb2.ListTemplatesRequest()).engines
    takes = {engine.name: set(engine.options) for engine in listed}
    own = [takes.get(run.get("engine") or "auto", set()) for run in runs]
    taken = set().union(*own)
    return [{name: value for name, value in run.items() if name in options or name not in taken}
            for run, options in zip(runs, own)]


def sweep(row: Any, column: Any = None, loss: Any = None, *, over: Mapping[str, Iterable[Any]],
          **options: Any) -> Sweep:
    """As solve(), once for each combination of the values in `over`.

    Its keys are options of solve() or of the model, as in over={"checkpoints": range(1, 6)}.
    Ctrl-C ends the sweep, which then has the results so far.
    """
    question = to_question(row, column, loss, **{name: options.pop(name, None) for name in _TERMS})
    with refusing("over", 'Map options to lists of values, as in {"engine": ["mwu", "omd-entropy"]}.'):
        lists = {name: [values] if isinstance(values, str) else list(values) for name, values in over.items()}
        if not lists or not all(lists.values()):
            raise ValueError("it has no values")
    of_model = [name for name in lists if name not in _SOLVE_OPTIONS]
    if of_model and not isinstance(question, Model):
        raise InvalidInput(f"over has {of_model[0]}, which is no option of solve(). To sweep an option of a template, "
                           "give a model().")
    settings = [dict(zip(lists, values)) for values in itertools.product(*lists.values())]
    results: list[Result] = []
    for run in _for_its_engine([{**options, **setting} for setting in settings], options.get("server")):
        changes = {name: run.pop(name) for name in of_model}
        results.append(solve(question.with_options(**changes) if isinstance(question, Model) else question, **run))
        if results[-1].status == "cancelled":
            break
    return Sweep(settings[:len(results)], results)


def compare(row: Any, column: Any = None, loss: Any = None, *, engines: Iterable[str], **options: Any) -> Sweep:
    """As solve(), once with each engine. The answer's plot() has them all."""
    return sweep(row, column, loss, over={"engine": engines}, **options)


def what_if(model: Model, without: Any, **options: Any) -> Sweep:
    """Solves the model as it stands, and again with a road closed or a site dropped.

    `without` is a name, a road's two ends as a tuple, or a list of those. The answer has the two results.
    """
    if not isinstance(model, Model):
        raise InvalidInput(f"model is a {type(model).__name__}. Give what saddle.model() returned.")
    changed = solve(model.with_options(without=without), **options)
    return Sweep([{"without": ""}, {"without": str(without)}], [solve(model, **options), changed])
