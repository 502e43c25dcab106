from saddle.v1 import game_pb2 as _game_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
INPUT_KIND_GAME: InputKind
INPUT_KIND_NETWORK: InputKind
INPUT_KIND_NONE: InputKind
INPUT_KIND_TABLE: InputKind
INPUT_KIND_UNSPECIFIED: InputKind
OPTION_KIND_COLUMN: OptionKind
OPTION_KIND_COUNT: OptionKind
OPTION_KIND_FILE: OptionKind
OPTION_KIND_NUMBER: OptionKind
OPTION_KIND_NUMBERS: OptionKind
OPTION_KIND_SWITCH: OptionKind
OPTION_KIND_TEXT: OptionKind
OPTION_KIND_UNSPECIFIED: OptionKind
OPTION_KIND_VERTEX: OptionKind
PLAYER_COLUMN: Player
PLAYER_ROW: Player
PLAYER_UNSPECIFIED: Player
SPELLING_FLAGS: Spelling
SPELLING_PYTHON: Spelling
SPELLING_UNSPECIFIED: Spelling

class Column(_message.Message):
    __slots__ = ["name", "numbers", "texts"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBERS_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    name: str
    numbers: _containers.RepeatedScalarFieldContainer[float]
    texts: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., texts: _Optional[_Iterable[str]] = ..., numbers: _Optional[_Iterable[float]] = ...) -> None: ...

class File(_message.Message):
    __slots__ = ["contents", "name"]
    CONTENTS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    contents: bytes
    name: str
    def __init__(self, name: _Optional[str] = ..., contents: _Optional[bytes] = ...) -> None: ...

class Model(_message.Message):
    __slots__ = ["file", "network", "nodes", "options", "spelling", "table", "template_name"]
    FILE_FIELD_NUMBER: _ClassVar[int]
    NETWORK_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    SPELLING_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    TEMPLATE_NAME_FIELD_NUMBER: _ClassVar[int]
    file: File
    network: Network
    nodes: File
    options: _containers.RepeatedCompositeFieldContainer[ModelOption]
    spelling: Spelling
    table: Table
    template_name: str
    def __init__(self, template_name: _Optional[str] = ..., options: _Optional[_Iterable[_Union[ModelOption, _Mapping]]] = ..., file: _Optional[_Union[File, _Mapping]] = ..., network: _Optional[_Union[Network, _Mapping]] = ..., table: _Optional[_Union[Table, _Mapping]] = ..., nodes: _Optional[_Union[File, _Mapping]] = ..., spelling: _Optional[_Union[Spelling, str]] = ...) -> None: ...

class ModelOption(_message.Message):
    __slots__ = ["file", "name", "value"]
    FILE_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    file: File
    name: str
    value: str
    def __init__(self, name: _Optional[str] = ..., value: _Optional[str] = ..., file: _Optional[_Union[File, _Mapping]] = ...) -> None: ...

class Network(_message.Message):
    __slots__ = ["edges", "graph", "vertices"]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    edges: Table
    graph: _game_pb2.Graph
    vertices: Table
    def __init__(self, graph: _Optional[_Union[_game_pb2.Graph, _Mapping]] = ..., edges: _Optional[_Union[Table, _Mapping]] = ..., vertices: _Optional[_Union[Table, _Mapping]] = ...) -> None: ...

class OptionSpec(_message.Message):
    __slots__ = ["choices", "for_reading", "help", "kind", "name", "repeats"]
    CHOICES_FIELD_NUMBER: _ClassVar[int]
    FOR_READING_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    REPEATS_FIELD_NUMBER: _ClassVar[int]
    choices: _containers.RepeatedScalarFieldContainer[str]
    for_reading: bool
    help: str
    kind: OptionKind
    name: str
    repeats: bool
    def __init__(self, name: _Optional[str] = ..., kind: _Optional[_Union[OptionKind, str]] = ..., help: _Optional[str] = ..., choices: _Optional[_Iterable[str]] = ..., repeats: bool = ..., for_reading: bool = ...) -> None: ...

class Report(_message.Message):
    __slots__ = ["attacked_target", "attacker_value", "capture_chance", "column_behaviour", "column_player", "defender_value", "findings", "headline", "meaning", "notes", "one_sided", "plan_word", "planner", "players_are_named", "row_behaviour", "row_player", "select", "template_name", "understood"]
    ATTACKED_TARGET_FIELD_NUMBER: _ClassVar[int]
    ATTACKER_VALUE_FIELD_NUMBER: _ClassVar[int]
    CAPTURE_CHANCE_FIELD_NUMBER: _ClassVar[int]
    COLUMN_BEHAVIOUR_FIELD_NUMBER: _ClassVar[int]
    COLUMN_PLAYER_FIELD_NUMBER: _ClassVar[int]
    DEFENDER_VALUE_FIELD_NUMBER: _ClassVar[int]
    FINDINGS_FIELD_NUMBER: _ClassVar[int]
    HEADLINE_FIELD_NUMBER: _ClassVar[int]
    MEANING_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    ONE_SIDED_FIELD_NUMBER: _ClassVar[int]
    PLANNER_FIELD_NUMBER: _ClassVar[int]
    PLAN_WORD_FIELD_NUMBER: _ClassVar[int]
    PLAYERS_ARE_NAMED_FIELD_NUMBER: _ClassVar[int]
    ROW_BEHAVIOUR_FIELD_NUMBER: _ClassVar[int]
    ROW_PLAYER_FIELD_NUMBER: _ClassVar[int]
    SELECT_FIELD_NUMBER: _ClassVar[int]
    TEMPLATE_NAME_FIELD_NUMBER: _ClassVar[int]
    UNDERSTOOD_FIELD_NUMBER: _ClassVar[int]
    attacked_target: str
    attacker_value: float
    capture_chance: float
    column_behaviour: _containers.RepeatedCompositeFieldContainer[_game_pb2.Choice]
    column_player: str
    defender_value: float
    findings: _containers.RepeatedScalarFieldContainer[str]
    headline: str
    meaning: str
    notes: _containers.RepeatedScalarFieldContainer[str]
    one_sided: bool
    plan_word: str
    planner: Player
    players_are_named: bool
    row_behaviour: _containers.RepeatedCompositeFieldContainer[_game_pb2.Choice]
    row_player: str
    select: str
    template_name: str
    understood: str
    def __init__(self, meaning: _Optional[str] = ..., row_player: _Optional[str] = ..., column_player: _Optional[str] = ..., planner: _Optional[_Union[Player, str]] = ..., notes: _Optional[_Iterable[str]] = ..., defender_value: _Optional[float] = ..., attacker_value: _Optional[float] = ..., attacked_target: _Optional[str] = ..., understood: _Optional[str] = ..., row_behaviour: _Optional[_Iterable[_Union[_game_pb2.Choice, _Mapping]]] = ..., column_behaviour: _Optional[_Iterable[_Union[_game_pb2.Choice, _Mapping]]] = ..., players_are_named: bool = ..., capture_chance: _Optional[float] = ..., template_name: _Optional[str] = ..., headline: _Optional[str] = ..., findings: _Optional[_Iterable[str]] = ..., select: _Optional[str] = ..., plan_word: _Optional[str] = ..., one_sided: bool = ...) -> None: ...

class Table(_message.Message):
    __slots__ = ["columns"]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    columns: _containers.RepeatedCompositeFieldContainer[Column]
    def __init__(self, columns: _Optional[_Iterable[_Union[Column, _Mapping]]] = ...) -> None: ...

class Template(_message.Message):
    __slots__ = ["example", "help", "input", "name", "options"]
    EXAMPLE_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    example: Model
    help: str
    input: InputKind
    name: str
    options: _containers.RepeatedCompositeFieldContainer[OptionSpec]
    def __init__(self, name: _Optional[str] = ..., help: _Optional[str] = ..., input: _Optional[_Union[InputKind, str]] = ..., options: _Optional[_Iterable[_Union[OptionSpec, _Mapping]]] = ..., example: _Optional[_Union[Model, _Mapping]] = ...) -> None: ...

class Spelling(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Player(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class InputKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class OptionKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
