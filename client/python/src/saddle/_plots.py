"""Pictures of a result, with matplotlib."""

from __future__ import annotations

from typing import Any, Callable, Mapping

import numpy as np

from ._elements import Array
from ._errors import InvalidInput, needs, one_of, refusing
from ._games import Game
from ._network import Network, Places, network_of, text_of
from ._records import Answer, Round
from ._views import label, likeliest, player_names

_COLOURS = ("#1d63c4", "#d9600f")  # As on the live page.
_LEAST_DRAWN = 5e-4
_MOST_NAMED = 60  # Past this many vertices, names would hide the map.
_MOST_BARS = 12
# networkx's layout by springs takes time in proportion to the square of this.
_MOST_SPRUNG = 1000


def axes(ax: Any) -> Any:
    return needs("matplotlib.pyplot").subplots(constrained_layout=True)[1] if ax is None else ax


def _total(name: str) -> Callable[[Round], float]:
    """Where both players learn, it is the sum of their regrets that bounds the gap."""
    return lambda played: float(sum(getattr(player, name) or 0 for player in (played.row, played.column)))


def curves(histories: Mapping[str, list[Round]], what: str, by: str, ax: Any) -> Any:
    """Each history's gap or regret and, dashed, the proven bound on it."""
    measured, bound = ((_total("regret"), _total("regret_bound")) if what == "regret"
                       else (lambda played: played.gap, lambda played: played.gap_bound or 0.0))
    by_time = one_of("by", by, "round", "time") == "time"
    if what == "regret" and not any(measured(played) for history in histories.values() for played in history):
        raise InvalidInput('no player learns here, so there is no regret. Plot the "convergence", or solve with an '
                           'engine such as "mwu".')
    ax = axes(ax)
    for number, (name, history) in enumerate(histories.items()):
        for read, style in ((measured, {"label": name}), (bound, {"linestyle": "--", "linewidth": 1})):
            points = [(played.elapsed_seconds if by_time else played.round, read(played)) for played in history
                      if read(played) > 0]
            if points:
                ax.loglog(*zip(*points), color=f"C{number}", marker="." if len(points) < 50 else None, **style)
    quantity = "regret" if what == "regret" else "certified gap"
    bounded = any(line.get_linestyle() == "--" for line in ax.lines)
    ax.set(xlabel="seconds" if by_time else "round", ylabel=quantity,
           title=quantity.capitalize() + " and, dashed, its proven bound" * bounded)
    if ax.lines:
        ax.legend(frameon=False)
    return ax


def _strategies(result: Answer, ax: Any) -> None:
    names: list[str] = []
    for name, strategy, colour in zip(player_names(result), (result.row, result.column), _COLOURS):
        shown = likeliest(strategy, _MOST_BARS)
        if strategy._tree is not None:
            # In a tree the mixed choices are the ones of interest.
            shown = [((choice.name, action), chance) for choice in sorted(strategy._choices, key=lambda c: -c.reach)
                     for action, chance in choice.chances.items()
                     if choice.reach and (_LEAST_DRAWN < chance < 1 - _LEAST_DRAWN)][:_MOST_BARS]
        ax.barh(range(len(names), len(names) + len(shown)), [amount for _, amount in shown], color=colour, label=name)
        names += [label(key).replace("$", r"\$") for key, _ in shown]
    is_tree = result.row._tree is not None and result.column._tree is not None
    ax.set(xlabel="chance of each action, at the sets where play is mixed" if is_tree else "probability",
           yticks=range(len(names)), yticklabels=names, ylim=(len(names) or 1, -1))


def _points(network: Network, positions: Any) -> Array:
    graph = network.graph
    if positions is not None:
        by_text = {text_of(node): point for node, point in dict(positions).items()}
        names = graph.vertex_labels or list(map(str, range(graph.num_vertices)))
        if missing := [name for name in names if name not in by_text]:
            raise InvalidInput(f"positions has none for {missing[0]!r}. Give every node an (x, y).")
        return np.array([by_text[name] for name in names], dtype=float).reshape(len(names), 2)
    if graph.x:
        return np.column_stack([graph.x, graph.y])
    networkx = needs("networkx")
    plain = networkx.empty_graph(graph.num_vertices)
    plain.add_edges_from(zip(graph.tails, graph.heads))
    small = len(plain) <= _MOST_SPRUNG
    layout = networkx.spring_layout(plain, seed=0, iterations=200) if small else networkx.spectral_layout(plain)
    return np.array([layout[vertex] for vertex in plain])


def _network(result: Answer, game: Game, network: Network, ax: Any, positions: Any) -> None:
    lines = needs("matplotlib.collections").LineCollection
    graph = network.graph
    with refusing("positions", "Map each node to its (x, y)."):
        points = _points(network, positions)
    segments = points[np.column_stack([graph.tails, graph.heads]).astype(int)]
    ax.add_collection(lines(segments, colors="0.8", linewidths=0.8))
    sides = zip(network.places, (result.row, result.column), player_names(result))
    for p, (places, strategy, name) in enumerate(sides):
        amounts, walks = strategy.marginals, game.message.row.walks
        if p == 0 and walks.steps and network.places[1]:
            # Each place gets the least chance that an attack there is foiled.
            amounts = amounts.reshape(-1, walks.graph.num_vertices)[walks.guards * walks.steps:].min(axis=0)
            places = Places(network.places[1].at[:len(amounts)], True)
        if places is None:
            continue
        at = np.array(places.at)
        totals = np.bincount(at[at >= 0], amounts[at >= 0], len(points if places.on_vertices else segments))
        used = totals >= _LEAST_DRAWN
        shares = totals[used] / max(totals.max(), _LEAST_DRAWN)
        # A player who only picks places gets dots, so that both players can be seen on one edge.
        picks = (game.row, game.column)[p].message.WhichOneof("family")
        if places.on_vertices or picks in ("simplex", "k_set"):
            spots = points[used] if places.on_vertices else segments[used].mean(axis=1)
            ax.scatter(*spots.T, s=(20 + 200 * shares) / (4 if p and walks.steps else 1), color=_COLOURS[p],
                       edgecolors="white", zorder=3, label=name)
        else:
            ax.add_collection(lines(segments[used], colors=_COLOURS[p], linewidths=(0.5 + 6 * shares) / (1 + 1.5 * p),
                                    capstyle="round", label=name))
    # A name goes on its vertex, or above it if a dot may be there.
    raised = 15 * any(places and places.on_vertices for places in network.places)
    for vertex in range(len(points)) if len(points) <= _MOST_NAMED else network.terminals:
        name = graph.vertex_labels[vertex] if graph.vertex_labels else str(vertex)
        ax.annotate(name.replace("$", r"\$"), points[vertex], (0, raised), textcoords="offset points", ha="center",
                    va="center", fontsize=8, zorder=4, weight="bold" if vertex in network.terminals else "normal",
                    bbox={"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "0.8", "alpha": 0.9})
    ax.set_aspect("equal", "datalim")
    ax.autoscale_view()
    ax.set_axis_off()


def plot(result: Answer, game: Game, what: str | None, ax: Any, positions: Any) -> Any:
    network = network_of(game.message)
    if what is None:
        what = "network" if network else "strategies"
    one_of("what", what, "network", "strategies", "convergence", "regret")
    if what == "network" and network is None:
        raise InvalidInput('this game is not played on a network. Plot its "strategies" or its "convergence".')
    ax = axes(ax)
    if what == "network" and network:
        _network(result, game, network, ax, positions)
    else:
        _strategies(result, ax)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(frameon=False)
    return ax
