"""Pictures of a result, with matplotlib."""

from __future__ import annotations

from typing import Any, Callable, Mapping

import numpy as np

from ._describe import by_player
from ._elements import Array
from ._errors import InvalidInput, needs, one_of, refusing
from ._network import text_of, vertex_ids
from ._records import Round
from .v1 import answer_pb2, game_pb2, model_pb2, service_pb2

_COLOURS = ("#1d63c4", "#d9600f")  # The page gives the row and the column player the same colours.
_LEAST_DRAWN = 5e-4  # A smaller amount could not be seen on the network.
_LEAST_LISTED = 5e-5  # A smaller amount rounds to 0 at four decimals, and gets no bar.
_MOST_NAMED = 60  # Past this many vertices, names would hide the map.
_MOST_BARS = 12
# The bars are chosen from this many lines, since most information sets of a game tree may have no mixed play.
_MOST_SEARCHED = 10_000
# networkx's spring layout takes time quadratic in the vertices, so a larger graph gets its spectral layout.
_MOST_SPRUNG = 1000


def axes(ax: Any) -> Any:
    return needs("matplotlib.pyplot").subplots(constrained_layout=True)[1] if ax is None else ax


def _total(name: str) -> Callable[[Round], float]:
    """Returns a function that adds up both players' field `name`, since the sum of the regrets bounds the gap."""
    return lambda played: float(sum(getattr(player, name) or 0 for player in (played.row, played.column)))


def curves(histories: Mapping[str, list[Round]], what: str, by: str, ax: Any) -> Any:
    """Draws each history's gap or regret, and dashes the proven bound on it."""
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


def _bars(side: answer_pb2.Side) -> list[tuple[str, float]]:
    """Returns the side's labels and amounts. In a game tree, these are the actions at the sets where play is mixed."""
    if side.kind != answer_pb2.LINE_KIND_CHOICE:
        return [(line.label, line.amount) for line in side.lines if abs(line.amount) >= _LEAST_LISTED]
    reached = [line.choice for line in side.lines if not line.choice.unreached]
    reached.sort(key=lambda choice: -float(choice.reach))
    return [(f"{choice.name} - {action}", chance) for choice in reached
            for action, chance in zip(choice.actions, choice.chances) if _LEAST_DRAWN < chance < 1 - _LEAST_DRAWN]


def _strategies(sides: list[answer_pb2.Side], ax: Any) -> None:
    names: list[str] = []
    for side, colour in zip(sides, _COLOURS):
        shown = _bars(side)[:_MOST_BARS]
        ax.barh(range(len(names), len(names) + len(shown)), [amount for _, amount in shown], color=colour,
                label=side.name)
        names += [label.replace("$", r"\$") for label, _ in shown]
    is_tree = all(side.kind == answer_pb2.LINE_KIND_CHOICE for side in sides)
    ax.set(xlabel="chance of each action, at the sets where play is mixed" if is_tree else "probability",
           yticks=range(len(names)), yticklabels=names, ylim=(len(names) or 1, -1))


def _points(graph: game_pb2.Graph, positions: Any) -> Array:
    """Returns each vertex's (x, y): from `positions`, or else from the graph, or else from a layout by networkx."""
    if positions is not None:
        by_text = {text_of(node): point for node, point in dict(positions).items()}
        names = graph.vertex_labels or list(map(str, range(graph.num_vertices)))
        names = [name if name in by_text else own_id for name, own_id in zip(names, vertex_ids(graph) or names)]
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


def _layer(side: answer_pb2.Side, colour: str, points: Array, segments: Array, ax: Any) -> None:
    """Draws a side's amounts on the vertices at `points`, or on the edges along `segments`."""
    layer = side.layer
    amounts = np.array(layer.amounts)
    used = amounts >= _LEAST_DRAWN
    if not used.any():
        return  # matplotlib cannot put an empty collection of lines in a legend.
    places, shares = np.array(layer.places)[used], amounts[used] / amounts.max()
    if layer.mark == answer_pb2.MARK_LINE:
        # The column player's lines are thinner, so that both players can be seen on one edge.
        widths = (0.5 + 6 * shares) / (2.5 if side.player == model_pb2.PLAYER_COLUMN else 1)
        ax.add_collection(needs("matplotlib.collections").LineCollection(
            segments[places], colors=colour, linewidths=widths, capstyle="round", label=side.name))
        return
    spots = points[places] if layer.on_vertices else segments[places].mean(axis=1)
    # A ring shares its vertex with the opponent's dot. Here it is a smaller dot on top of that one.
    ax.scatter(*spots.T, s=(20 + 200 * shares) / (4 if layer.mark == answer_pb2.MARK_RING else 1), color=colour,
               edgecolors="white", zorder=3, label=side.name)


def _network(network: answer_pb2.NetworkDescription, sides: list[answer_pb2.Side], ax: Any, positions: Any) -> None:
    graph, terminals = network.graph, [*network.starts, *network.ends]
    with refusing("positions", "Map each node to its (x, y)."):
        points = _points(graph, positions)
    segments = points[np.column_stack([graph.tails, graph.heads]).astype(int)]
    ax.add_collection(needs("matplotlib.collections").LineCollection(segments, colors="0.8", linewidths=0.8))
    for side, colour in zip(sides, _COLOURS):
        if side.HasField("layer"):
            _layer(side, colour, points, segments, ax)
    # A name goes on its vertex, or above it if a dot may be there.
    raised = 15 * any(side.layer.on_vertices for side in sides)
    for vertex in range(len(points)) if len(points) <= _MOST_NAMED else terminals:
        name = graph.vertex_labels[vertex] if graph.vertex_labels else str(vertex)
        ax.annotate(name.replace("$", r"\$"), points[vertex], (0, raised), textcoords="offset points", ha="center",
                    va="center", fontsize=8, zorder=4, weight="bold" if vertex in terminals else "normal",
                    bbox={"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "0.8", "alpha": 0.9})
    ax.set_aspect("equal", "datalim")
    ax.autoscale_view()
    ax.set_axis_off()


def plot(describe: Callable[[int, bool], service_pb2.DescribeAnswerResponse], what: str | None, ax: Any,
         positions: Any) -> Any:
    """Draws the "network" or the "strategies". describe(top, include_network) gives the result's description."""
    if what is not None:
        one_of("what", what, "network", "strategies", "convergence", "regret")
    description = describe(0 if what == "network" else _MOST_SEARCHED, what != "strategies")
    if what == "network" and not description.HasField("network"):
        raise InvalidInput('this game is not played on a network. Plot its "strategies" or its "convergence".')
    ax = axes(ax)
    if description.HasField("network"):
        _network(description.network, by_player(description), ax, positions)
    else:
        _strategies(by_player(description), ax)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(frameon=False)
    return ax
