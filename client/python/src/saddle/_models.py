"""Questions in a planner's words: a template, its options, and a file, a graph or a table."""

from __future__ import annotations

import contextlib
import csv
import io
import math
import numbers
import os
from collections.abc import Set, Sized
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Hashable, Iterable, Mapping, NamedTuple, Sequence, cast

import numpy as np

from ._elements import StrategySet, reverse
from ._errors import Error, InvalidInput, note, refusing
from ._games import Game
from ._labels import aligned, is_named, is_pandas, labels_of, labels_some_elements
from ._network import edge_keys, graph_of_edges, is_graph, network_of, text_of, to_graph, vertex_ids
from ._remote import Server, call, read_file
from ._sets import from_message, simplex, spanning_tree
from ._trees import to_behaviour
from .v1 import game_pb2, model_pb2, service_pb2

# `from` is a keyword of Python.
_ALIASES = {"source": "from", "target": "to"}
# A model can be made where no server is at hand, so these options of release 1.2 are known without ListTemplates.
# A new option needs no entry, since _spec() asks the server about it.
_RELEASED_OPTIONS = {name: model_pb2.OptionSpec(kind=kind, repeats=repeats) for kind, repeats, names in (
    (model_pb2.OPTION_KIND_VERTEX, True, "from to base"),
    (model_pb2.OPTION_KIND_COLUMN, False, "weight length cost min max id stakes travel-time"),
    (model_pb2.OPTION_KIND_COLUMN, True, "one-per"),
    (model_pb2.OPTION_KIND_FILE, False, "quotas beats"),
    (model_pb2.OPTION_KIND_NUMBERS, False, "troops values"),
    (model_pb2.OPTION_KIND_TEXT, False, "ends"),
    (model_pb2.OPTION_KIND_TEXT, True, "lock staff without")) for name in names.split()}


@dataclass(frozen=True)
class Names:
    """Maps the server's labels back to the user's own objects, such as tuples, which the server sees only as text."""

    by_text: Mapping[str, Hashable] = field(default_factory=dict)
    # If the model was made from a networkx graph, these are its nodes and its edges' keys.
    nodes: Sequence[Hashable] = ()
    edges: Sequence[Hashable] = ()
    # This is a DataFrame's index if it was not sent, and no column counts the rows from 1. It is kept for a warning.
    unread_index: Sequence[Hashable] = ()

    def vertices(self, graph: game_pb2.Graph) -> Sequence[Hashable]:
        if len(self.nodes) == graph.num_vertices:
            return self.nodes
        return [self.by_text.get(label, label) for label in vertex_ids(graph)] or range(graph.num_vertices)

    def vertex_texts(self) -> dict[Hashable, str]:
        """Returns the server's label for each node of a graph, or for each tuple in a table."""
        return {**{key: text for text, key in self.by_text.items() if isinstance(key, tuple)},
                **{node: text_of(node) for node in self.nodes}}

    def edge_keys(self, graph: game_pb2.Graph) -> Sequence[Hashable]:
        if len(self.edges) == len(graph.tails) and not graph.directed:
            return self.edges
        keys = edge_keys(graph, self.vertices(graph))
        # The server may have closed or joined edges, or added the reverses of two-way ones after the user's own.
        own = len(self.edges)
        same = own <= len(keys) and all(a[:2] == b[:2] for a, b in zip(cast(Any, self.edges), cast(Any, keys)))
        return [*self.edges, *keys[own:]] if own and same else keys

    def game(self, message: game_pb2.Game) -> Game:
        """Returns a game that the server has made, with the user's own objects as the keys of its elements."""
        network = network_of(message)
        by_text = {} if self._check_numbering(message.row.labels) else self.by_text
        sets = []
        for p, of in enumerate((message.row, message.column)):
            places = network and network.places[p]
            count = (message.row_elements, message.column_elements)[p].count  # It is 0 unless a session gave the game.
            labels = of.labels or (graph_of_edges(of) or game_pb2.Graph()).edge_labels
            if network and places:
                named = (self.vertices if places.on_vertices else self.edge_keys)(network.graph)
                keys = [named[place] if place >= 0 else None for place in places.at]
                # Fewer places than arcs means that an arc and its reverse are one place.
                undirected = not network.graph.directed or len(keys) < len(named)
                sets.append(_keyed(of, keys, _undirected=undirected and not places.on_vertices))
            elif labels and count in (0, len(labels)):
                sets.append(_keyed(of, [by_text.get(label, label) for label in labels]))
            else:
                vertices = self.vertices(message.layout.graph)
                sets.append(from_message(of, [vertices[v] for v in message.layout.column_vertices]))
        return Game(message, sets[0], sets[1])

    def _check_numbering(self, labels: Sequence[str]) -> bool:
        """Returns whether the server numbered the table's rows for lack of names, and warns if the index had some."""
        index = list(map(text_of, self.unread_index))
        if not index or list(labels[:len(index)]) != _counted(len(index)):
            return False
        if index != _counted(len(index)):
            note("the table has no column of names and its index has no name, so its rows are called '1', '2' and so "
                 'on. To go by the index, name it, as rename_axis("id") does.')
        return True


def _counted(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def _keyed(of: game_pb2.StrategySet, keys: list[Any], _undirected: bool = False) -> StrategySet:
    return StrategySet(of, keys, _undirected=_undirected, _merged=len(set(keys) - {None}) < len(keys))


class Inspection(NamedTuple):
    """What a model's options can name."""

    columns: list[str]
    vertices: list[Hashable]
    edges: list[Hashable]


@dataclass(frozen=True, repr=False)
class Model:
    """A question from model() or read(). Give it to solve(), submit(), rounds() or evaluate()."""

    message: model_pb2.Model
    _names: Names = Names()

    def __repr__(self) -> str:
        return f"<Model {' '.join(filter(None, (self.message.template_name, self.message.file.name)))}>"

    def with_options(self, **options: Any) -> Model:
        """Returns the same question with these options changed, or removed where they are None."""
        message = model_pb2.Model()
        message.CopyFrom(self.message)
        message.spelling = model_pb2.SPELLING_PYTHON
        changes = {_option_name(name): value for name, value in options.items()}
        del message.options[:]
        message.options.extend([option for option in self.message.options if option.name not in changes])
        message.options.extend(_to_options(message.template_name, changes, self._names))
        return Model(message, self._names)

    def game(self, server: str | Server | None = None) -> Game:
        """Returns the game that the model stands for."""
        return self._pose(server)[0]

    def inspect(self, server: str | Server | None = None) -> Inspection:
        """Reads the input without making a game, and returns its columns, vertices and edges."""
        found = call(server, "InspectModel", service_pb2.InspectModelRequest(model=self.message))
        return Inspection(list(found.columns), list(self._names.vertices(found.graph)),
                          list(self._names.edge_keys(found.graph)))

    def _pose(self, server: str | Server | None) -> tuple[Game, model_pb2.Report]:
        posed = call(server, "PoseModel", service_pb2.PoseModelRequest(model=self.message))
        for text in posed.report.notes:
            note(text)
        return self._names.game(posed.game), posed.report


def _cell(value: Any) -> str:
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return "" if math.isnan(value) else repr(float(value))
    return "" if value is None or type(value).__name__ in ("NAType", "NaTType") else text_of(value)


def _attributes(rows: Sequence[Mapping[Any, Any]], more: Mapping[str, Any]) -> model_pb2.Table:
    """Returns a table of the rows' attributes and the columns in `more`. Only text and numbers are kept."""
    columns = {name: [value if isinstance(value := row.get(name), (str, numbers.Number)) else None for row in rows]
               for name in dict.fromkeys(name for row in rows for name in row)}
    return model_pb2.Table(columns=[model_pb2.Column(name=text_of(name), texts=map(_cell, values))
                                    for name, values in {**columns, **more}.items()])


def _spec(template: str, name: str, value: Any) -> model_pb2.OptionSpec:
    """Returns what kind of option `name` is. A number or a word is sent as it is, so no server is asked about those."""
    if name in _RELEASED_OPTIONS:
        return _RELEASED_OPTIONS[name]
    if os.path.isfile(value) if isinstance(value, str) else not np.isscalar(value) or isinstance(value, bytes):
        with contextlib.suppress(Error):
            listed = call(None, "ListTemplates", service_pb2.ListTemplatesRequest()).templates
            return next((option for known in listed if known.name == template
                         for option in known.options if option.name == name), model_pb2.OptionSpec())
    return model_pb2.OptionSpec()


def _fits(given: Any, of: StrategySet) -> bool:
    """Returns whether the numbers could be meant for the set's elements, by their labels or else by their count."""
    keys = set(of.keys or ())
    if (labels := labels_of(given, of)) is not None:
        return any(label in keys or (of._undirected and reverse(label) in keys) for label in labels)
    return isinstance(given, Sized) and (len(given) == len(keys)
                                         or (is_pandas(given) and labels_some_elements(len(given), of)))


def _column(name: str, given: Any, of: StrategySet, partial: bool) -> Any:
    """Returns a number for each element. With `partial` some may be blank, and the server says if it needs them."""
    values = aligned(name, given, of, math.nan if partial else None)
    if len(values) != len(of.keys or ()):
        raise InvalidInput(f"{name} has {len(values)} numbers. Give {len(of.keys or ())}, or a column's name.")
    return values


def _columns_given(template: str, graph: Any, options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Returns new attributes of the edges and of the vertices, for each option that has numbers in place of a column.

    The option is changed to name the new attribute. Numbers that fit both the edges and the vertices are given to both,
    and the template reads those that it needs.
    """
    on_edges, on_vertices = {}, {}
    for name, given in options.items():
        if isinstance(given, str) or _spec(template, name, given).kind != model_pb2.OPTION_KIND_COLUMN:
            continue
        options[name] = column = f"given {name}"
        edges, vertices = spanning_tree(graph), simplex(graph)
        only_edges = name in ("length", "travel-time")
        only_vertices = name == "stakes" or (options.get("at") == "junctions" and not only_edges)
        with refusing(name, "Give a column's name, or numbers."):
            fits_edges, fits_vertices = _fits(given, edges), not only_edges and _fits(given, vertices)
        if only_vertices or fits_vertices:
            on_vertices[column] = _column(name, given, vertices, partial=True)
        if not only_vertices and (fits_edges or not fits_vertices):
            on_edges[column] = _column(name, given, edges, partial=name in ("min", "max"))
    return on_edges, on_vertices


def _from_graph(template: str, graph: Any, options: dict[str, Any]) -> tuple[model_pb2.Model, Names]:
    on_edges, on_vertices = _columns_given(template, graph, options)
    message, keys, data = to_graph(graph)
    if not graph.is_directed() and "directed" not in options and any(
            str(road.get(name)).lower() in ("true", "yes", "1", "-1") for road in data for name in ("oneway",
                                                                                                    "directed")):
        note("an undirected graph does not keep which way a one-way road goes, so all are read as two-way. Give a "
             "DiGraph, in which an arc with oneway=False is a two-way road.")
        options["directed"] = False
    network = model_pb2.Network(graph=message, edges=_attributes(data, on_edges), vertices=_attributes(
        [attributes for _, attributes in graph.nodes(data=True)], on_vertices))
    return model_pb2.Model(network=network), Names(nodes=list(graph), edges=keys)


def _reads_index(frame: Any) -> bool:
    """Returns whether the DataFrame's index holds names, and so should be sent as a column."""
    index = frame.index
    if not is_named(index):
        # Whole numbers are most often the default index, or what a filter or a sort has left of it.
        return not all(isinstance(label, numbers.Integral) for label in index)
    # set_index(drop=False) leaves the labels among the columns too.
    return not all(name in frame and frame[name].tolist() == index.get_level_values(name).tolist()
                   for name in index.names)


def _columns_of(table: Any) -> dict[Any, list[Any]]:
    """Returns a table's columns by their headings.

    A Series or a dict of numbers gives the columns "name" and "value". A dict of dicts has a row for each key.
    """
    if is_pandas(table) and table.ndim == 1 and table.index.nlevels > 1:
        table = table.to_frame("value" if table.name is None else table.name)
    if is_pandas(table) and table.ndim == 1:
        return {"name": table.index.tolist(), "value": table.tolist()}
    if is_pandas(table):
        if not table.columns.is_unique:
            raise InvalidInput("the table has two columns of one name. Rename one.")
        return dict((table.reset_index() if _reads_index(table) else table).to_dict("list"))
    first = next(iter(table.values()), None)
    if isinstance(first, Mapping):
        return {"name": list(table), **{column: [row.get(column) for row in table.values()] for column in first}}
    if isinstance(first, Iterable) and not isinstance(first, str):
        return {name: list(values) for name, values in table.items()}
    return {"name": list(table), "value": list(table.values())}


def _to_csv(table: Any) -> tuple[model_pb2.File, Names]:
    text = io.StringIO()
    with refusing("the table", "Give columns of one length."):
        columns = _columns_of(table)
        if len(lengths := set(map(len, columns.values()))) > 1:
            raise ValueError(f"its columns have from {min(lengths)} to {max(lengths)} rows")
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows(
            [map(_cell, columns), *(map(_cell, row) for row in zip(*columns.values()))])
    # Vertices and targets may be named by whole numbers or by tuples.
    by_text = {_cell(value): value for values in reversed(columns.values()) for value in values
               if isinstance(value, (numbers.Integral, tuple))}
    unread = is_pandas(table) and table.ndim == 2 and not _reads_index(table) and not any(
        list(map(_cell, values)) == _counted(len(values)) for values in columns.values()
        if values and _cell(values[0]) == "1")
    names = Names(by_text, unread_index=table.index.tolist() if unread else ())
    return model_pb2.File(contents=text.getvalue().encode()), names


def _to_file(name: str, given: Any) -> model_pb2.File:
    if isinstance(given, (str, os.PathLike)):
        return model_pb2.File(name=text_of(os.fspath(given)), contents=read_file(name, given))
    with refusing(name, "Give a path, an open file, bytes, a networkx graph, a DataFrame or a dict."):
        contents = given if isinstance(given, bytes) else given.read()
        return model_pb2.File(name=text_of(getattr(given, "name", "")),
                              contents=contents.encode() if isinstance(contents, str) else contents)


def _nodes_beside(data: Any) -> Path | None:
    """Returns the file of coordinates that lies beside a TNTP network file, if there is one."""
    name = os.fspath(data) if isinstance(data, (str, os.PathLike)) else ""
    if not name.lower().endswith("_net.tntp"):
        return None
    stem = name[:-len("_net.tntp")]
    paths = [Path(stem + ending) for ending in ("_node.tntp", "_Nodes.tntp", "_nodes.tntp")]
    return next((path for path in paths if path.exists()), None)


def _vertex_text(given: Any, texts: Mapping[Hashable, str]) -> str | None:
    """Returns the server's label for the vertex that equals `given`. Equal names, as 1 and 1.0, may print apart."""
    try:
        return texts.get(given)
    except TypeError:  # It cannot be hashed, so it is no vertex.
        return None


def _option_name(keyword: str) -> str:
    return _ALIASES.get(keyword, keyword.rstrip("_").replace("_", "-"))


def _option_values(name: str, spec: model_pb2.OptionSpec, value: Any, names: Names) -> list[str]:
    """Returns the option's value as the command line would have it: a text for each time that the option is given."""
    if name == "lock" and isinstance(value, Mapping):
        return [choice.name + "=" + (choice.actions[0] if choice.actions and list(choice.chances) == [1] else ",".join(
            f"{choice.actions[a]}:{chance!r}" if choice.actions else repr(chance)
            for a, chance in enumerate(choice.chances))) for choice in to_behaviour("lock", value)]
    vertex_texts = names.vertex_texts() if spec.kind == model_pb2.OPTION_KIND_VERTEX or name == "without" else {}
    if vertex := _vertex_text(value, vertex_texts):
        return [vertex]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [_cell(value) or str(value)]
    if spec.kind == model_pb2.OPTION_KIND_COLUMN and not spec.repeats:
        raise InvalidInput(f"{name} is a {type(value).__name__}, which only a networkx graph can take. Put the numbers "
                           "in the table, and give their column's name.")
    if name == "staff" and isinstance(value, Mapping):
        return [f"{text_of(team)}={_cell(count)}" for team, count in value.items()]
    if name == "without":  # A tuple is a road's two ends, and a list has several places.
        return ([" -- ".join(map(text_of, value[:2]))] if isinstance(value, tuple)
                else [text for part in value for text in _option_values(name, spec, part, names)])
    if isinstance(value, Mapping) or (isinstance(value, Set) and not spec.repeats):
        raise InvalidInput(f"{name} is a {type(value).__name__}. Give a list, in order.")
    if not spec.repeats and labels_of(value):
        note(f"{name} is read in order, and the answer numbers its items from 1. Give a list to silence this.")
    texts = [_vertex_text(part, vertex_texts) or _cell(part) for part in value]
    return texts if spec.repeats else [",".join(texts)]


def _table_file(name: str, given: Any) -> model_pb2.File:
    return _to_csv(given)[0] if is_pandas(given) or isinstance(given, Mapping) else _to_file(name, given)


def _to_options(template: str, given: Mapping[str, Any], names: Names) -> list[model_pb2.ModelOption]:
    options = []
    for name, value in given.items():
        if value is None:
            continue
        if (spec := _spec(template, name, value)).kind == model_pb2.OPTION_KIND_FILE:
            options.append(model_pb2.ModelOption(name=name, file=_table_file(name, value)))
        else:
            options += [model_pb2.ModelOption(name=name, value=text)
                        for text in _option_values(name, spec, value, names)]
    return options


def model(template: str, data: Any = None, *, nodes: Any = None, **options: Any) -> Model:
    """Makes a question, as in model("interdiction", graph, source="Harbour", target="Lighthouse", checkpoints=2).

    data: a file's path, an open file, a networkx graph, a DataFrame, a Series or a dict. Some templates take None.
    nodes: for a network, a table of its vertices.
    options: those of the command line, with _ for -, and `source` and `target` for --from and --to. templates() lists
        them. On a networkx graph, `weight` and the other columns may be a Series or a dict in place of a name.
    """
    if not isinstance(template, str):
        raise InvalidInput(f'template is a {type(template).__name__}. Give its name first, such as "interdiction".')
    given = {_option_name(name): value for name, value in options.items() if value is not None}
    message, names = model_pb2.Model(), Names()
    if is_graph(data):
        message, names = _from_graph(template.replace("_", "-"), data, given)
    elif is_pandas(data) or isinstance(data, Mapping):
        table, names = _to_csv(data)
        message.file.CopyFrom(table)
        given = {"format": "table", "delimiter": ",", "decimal": "point", "header": True, **given}
    elif data is not None:
        message.file.CopyFrom(_to_file("data", data))
    if nodes is not None or (nodes := _nodes_beside(data)):
        message.nodes.CopyFrom(_table_file("nodes", nodes))
    message.spelling = model_pb2.SPELLING_PYTHON
    message.template_name = text_of(template).replace("_", "-")
    message.options.extend(_to_options(message.template_name, given, names))
    return Model(message, names)


def read(file: Any, **options: Any) -> Model:
    """Reads a file that is a game already: a matrix, Game JSON, or Gambit's .nfg or .efg.

    For a game tree, `lock` maps information sets to an action or to chances, as in {"King": "bet"}. If both players
    have a set of that name, start it with "row:" or "column:". For a matrix of losses, give `loss=True`.
    """
    return model("", file, **options)


class Template(NamedTuple):
    help: str
    options: dict[str, str]  # Each option's name maps to its help.
    example: Model


def templates(server: str | Server | None = None) -> dict[str, Template]:
    """Returns the server's templates by name. The one with the empty name is what read() uses."""
    python_names = {theirs: ours for ours, theirs in _ALIASES.items()}
    return {known.name: Template(known.help, {python_names.get(option.name, option.name.replace("-", "_")): option.help
                                              for option in known.options}, Model(known.example))
            for known in call(server, "ListTemplates", service_pb2.ListTemplatesRequest()).templates}
