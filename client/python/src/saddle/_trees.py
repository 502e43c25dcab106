"""A player of a game tree: the names of its sequences, and its chances at each information set."""

from __future__ import annotations

from typing import Any, Hashable, Iterator, Mapping, NamedTuple

from ._elements import Array
from ._errors import InvalidInput, refusing
from ._network import text_of
from .v1 import game_pb2

_MOST_SEQUENCES = 10_000_000


class Choice(NamedTuple):
    name: str
    chances: dict[str, float]
    reach: float  # The chance that the player's own choices lead there.


def _information_sets(form: game_pb2.SequenceForm) -> Iterator[tuple[str, list[str]]]:
    if min(form.sizes, default=1) < 1 or sum(form.sizes) >= _MOST_SEQUENCES:
        raise InvalidInput("sizes must each be at least 1, and add up to under 10 million. Correct them.")
    names, actions = iter(form.set_names), iter(form.action_names)
    for i, size in enumerate(form.sizes):
        yield next(names, "") or str(i + 1), [next(actions, "") or str(a + 1) for a in range(size)]


def sequence_keys(form: game_pb2.SequenceForm) -> list[Hashable]:
    return [(), *((name, action) for name, actions in _information_sets(form) for action in actions)]


def choices(form: game_pb2.SequenceForm, plan: Array) -> Iterator[Choice]:
    """Yields the behaviour of the realisation plan at each information set.

    A locked set has its lock's chances. At any other set that is never reached, all actions are equally likely.
    """
    locked_chances = iter(form.locked_chances)
    locks = {i: [next(locked_chances) for _ in range(form.sizes[i])] for i in form.locked_sets}
    amounts = plan.clip(0).tolist()
    first = 1
    for i, (name, actions) in enumerate(_information_sets(form)):
        weights = amounts[first:first + len(actions)]
        first += len(actions)
        reach = amounts[form.parents[i]] if any(weights) else 0.0
        weights = locks.get(i) or (weights if reach else [1.0] * len(actions))
        total = sum(weights)
        yield Choice(name, {action: weight / total for action, weight in zip(actions, weights)}, reach)


def to_behaviour(name: str, given: Mapping[Any, Any]) -> list[game_pb2.Choice]:
    """Converts a dict that maps each information set to an action, a dict of chances, or a list of chances."""
    found = []
    with refusing(name, 'Map each information set to an action, or to its chances, as in {"King": {"bet": 1}}.'):
        for key, play in given.items():
            play = {play: 1} if isinstance(play, str) else dict(play.items()) if hasattr(play, "items") else play
            named = isinstance(play, dict)
            found.append(game_pb2.Choice(name=text_of(key), actions=map(text_of, play) if named else [],
                                         chances=map(float, play.values() if named else play)))
    return found
