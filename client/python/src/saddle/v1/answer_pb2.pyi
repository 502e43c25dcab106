from saddle.v1 import game_pb2 as _game_pb2
from saddle.v1 import model_pb2 as _model_pb2
from saddle.v1 import session_pb2 as _session_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

COMPARISON_ENGINES: Comparison
COMPARISON_PLAN: Comparison
COMPARISON_SWEEP: Comparison
COMPARISON_UNSPECIFIED: Comparison
COMPARISON_WHAT_IF: Comparison
DESCRIPTOR: _descriptor.FileDescriptor
EXPORT_PLAN_LIST: Export
EXPORT_ROTA: Export
EXPORT_UNSPECIFIED: Export
LINE_KIND_AMOUNT: LineKind
LINE_KIND_CHOICE: LineKind
LINE_KIND_RATING: LineKind
LINE_KIND_UNSPECIFIED: LineKind
MARK_DOT: Mark
MARK_LINE: Mark
MARK_RING: Mark
MARK_UNSPECIFIED: Mark

class Answer(_message.Message):
    __slots__ = ["game", "label", "latest_round", "result", "session_id"]
    GAME_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    LATEST_ROUND_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    SESSION_ID_FIELD_NUMBER: _ClassVar[int]
    game: _game_pb2.Game
    label: str
    latest_round: _session_pb2.Round
    result: _session_pb2.Result
    session_id: str
    def __init__(self, session_id: _Optional[str] = ..., game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ..., result: _Optional[_Union[_session_pb2.Result, _Mapping]] = ..., latest_round: _Optional[_Union[_session_pb2.Round, _Mapping]] = ..., label: _Optional[str] = ...) -> None: ...

class ElementList(_message.Message):
    __slots__ = ["end_shown", "first_shown", "labels", "steps", "vertices"]
    END_SHOWN_FIELD_NUMBER: _ClassVar[int]
    FIRST_SHOWN_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    end_shown: int
    first_shown: int
    labels: _containers.RepeatedScalarFieldContainer[str]
    steps: _containers.RepeatedScalarFieldContainer[int]
    vertices: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, labels: _Optional[_Iterable[str]] = ..., first_shown: _Optional[int] = ..., end_shown: _Optional[int] = ..., vertices: _Optional[_Iterable[int]] = ..., steps: _Optional[_Iterable[int]] = ...) -> None: ...

class Fact(_message.Message):
    __slots__ = ["name", "text"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    name: str
    text: str
    def __init__(self, name: _Optional[str] = ..., text: _Optional[str] = ...) -> None: ...

class Layer(_message.Message):
    __slots__ = ["amounts", "mark", "meaning", "on_vertices", "places"]
    AMOUNTS_FIELD_NUMBER: _ClassVar[int]
    MARK_FIELD_NUMBER: _ClassVar[int]
    MEANING_FIELD_NUMBER: _ClassVar[int]
    ON_VERTICES_FIELD_NUMBER: _ClassVar[int]
    PLACES_FIELD_NUMBER: _ClassVar[int]
    amounts: _containers.RepeatedScalarFieldContainer[float]
    mark: Mark
    meaning: str
    on_vertices: bool
    places: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, on_vertices: bool = ..., places: _Optional[_Iterable[int]] = ..., amounts: _Optional[_Iterable[float]] = ..., mark: _Optional[_Union[Mark, str]] = ..., meaning: _Optional[str] = ...) -> None: ...

class Line(_message.Message):
    __slots__ = ["amount", "choice", "element", "label", "rating", "remark", "text"]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    CHOICE_FIELD_NUMBER: _ClassVar[int]
    ELEMENT_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    RATING_FIELD_NUMBER: _ClassVar[int]
    REMARK_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    amount: float
    choice: _game_pb2.Choice
    element: int
    label: str
    rating: float
    remark: str
    text: str
    def __init__(self, label: _Optional[str] = ..., amount: _Optional[float] = ..., element: _Optional[int] = ..., rating: _Optional[float] = ..., choice: _Optional[_Union[_game_pb2.Choice, _Mapping]] = ..., text: _Optional[str] = ..., remark: _Optional[str] = ...) -> None: ...

class LineChange(_message.Message):
    __slots__ = ["after", "before", "changed", "label"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    CHANGED_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    after: float
    before: float
    changed: bool
    label: str
    def __init__(self, label: _Optional[str] = ..., before: _Optional[float] = ..., after: _Optional[float] = ..., changed: bool = ...) -> None: ...

class NetworkDescription(_message.Message):
    __slots__ = ["ends", "graph", "starts", "starts_are_bases"]
    ENDS_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    STARTS_ARE_BASES_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    ends: _containers.RepeatedScalarFieldContainer[int]
    graph: _game_pb2.Graph
    starts: _containers.RepeatedScalarFieldContainer[int]
    starts_are_bases: bool
    def __init__(self, graph: _Optional[_Union[_game_pb2.Graph, _Mapping]] = ..., starts: _Optional[_Iterable[int]] = ..., ends: _Optional[_Iterable[int]] = ..., starts_are_bases: bool = ...) -> None: ...

class Play(_message.Message):
    __slots__ = ["column", "row"]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    column: _session_pb2.Strategy
    row: _session_pb2.Strategy
    def __init__(self, row: _Optional[_Union[_session_pb2.Strategy, _Mapping]] = ..., column: _Optional[_Union[_session_pb2.Strategy, _Mapping]] = ...) -> None: ...

class PlayDescription(_message.Message):
    __slots__ = ["sides"]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    sides: _containers.RepeatedCompositeFieldContainer[Side]
    def __init__(self, sides: _Optional[_Iterable[_Union[Side, _Mapping]]] = ...) -> None: ...

class Side(_message.Message):
    __slots__ = ["choice", "elements", "gains", "heading", "kind", "layer", "lines", "name", "omitted", "plan", "player", "rota_formats", "total", "tracks", "used"]
    CHOICE_FIELD_NUMBER: _ClassVar[int]
    ELEMENTS_FIELD_NUMBER: _ClassVar[int]
    GAINS_FIELD_NUMBER: _ClassVar[int]
    HEADING_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    LAYER_FIELD_NUMBER: _ClassVar[int]
    LINES_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OMITTED_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    ROTA_FORMATS_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    TRACKS_FIELD_NUMBER: _ClassVar[int]
    USED_FIELD_NUMBER: _ClassVar[int]
    choice: str
    elements: ElementList
    gains: bool
    heading: str
    kind: LineKind
    layer: Layer
    lines: _containers.RepeatedCompositeFieldContainer[Line]
    name: str
    omitted: bool
    plan: _containers.RepeatedCompositeFieldContainer[Fact]
    player: _model_pb2.Player
    rota_formats: _containers.RepeatedScalarFieldContainer[str]
    total: int
    tracks: _containers.RepeatedCompositeFieldContainer[Track]
    used: int
    def __init__(self, player: _Optional[_Union[_model_pb2.Player, str]] = ..., name: _Optional[str] = ..., gains: bool = ..., choice: _Optional[str] = ..., heading: _Optional[str] = ..., omitted: bool = ..., kind: _Optional[_Union[LineKind, str]] = ..., lines: _Optional[_Iterable[_Union[Line, _Mapping]]] = ..., used: _Optional[int] = ..., total: _Optional[int] = ..., layer: _Optional[_Union[Layer, _Mapping]] = ..., plan: _Optional[_Iterable[_Union[Fact, _Mapping]]] = ..., tracks: _Optional[_Iterable[_Union[Track, _Mapping]]] = ..., rota_formats: _Optional[_Iterable[str]] = ..., elements: _Optional[_Union[ElementList, _Mapping]] = ...) -> None: ...

class SideChange(_message.Message):
    __slots__ = ["after", "lines", "player"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    LINES_FIELD_NUMBER: _ClassVar[int]
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    after: Side
    lines: _containers.RepeatedCompositeFieldContainer[LineChange]
    player: _model_pb2.Player
    def __init__(self, player: _Optional[_Union[_model_pb2.Player, str]] = ..., lines: _Optional[_Iterable[_Union[LineChange, _Mapping]]] = ..., after: _Optional[_Union[Side, _Mapping]] = ...) -> None: ...

class Track(_message.Message):
    __slots__ = ["name", "step_length", "steps", "stops"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    STEP_LENGTH_FIELD_NUMBER: _ClassVar[int]
    STOPS_FIELD_NUMBER: _ClassVar[int]
    name: str
    step_length: float
    steps: int
    stops: _containers.RepeatedCompositeFieldContainer[_game_pb2.Stop]
    def __init__(self, name: _Optional[str] = ..., stops: _Optional[_Iterable[_Union[_game_pb2.Stop, _Mapping]]] = ..., steps: _Optional[int] = ..., step_length: _Optional[float] = ...) -> None: ...

class LineKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Mark(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Export(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Comparison(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
