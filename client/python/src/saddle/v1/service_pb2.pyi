from saddle.v1 import answer_pb2 as _answer_pb2
from saddle.v1 import game_pb2 as _game_pb2
from saddle.v1 import model_pb2 as _model_pb2
from saddle.v1 import session_pb2 as _session_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
MIRROR_MAP_ENTROPY: MirrorMap
MIRROR_MAP_EUCLIDEAN: MirrorMap
MIRROR_MAP_UNSPECIFIED: MirrorMap

class CancelSessionRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class CancelSessionResponse(_message.Message):
    __slots__ = ["session"]
    SESSION_FIELD_NUMBER: _ClassVar[int]
    session: _session_pb2.Session
    def __init__(self, session: _Optional[_Union[_session_pb2.Session, _Mapping]] = ...) -> None: ...

class CompareAnswersRequest(_message.Message):
    __slots__ = ["answers", "comparison", "include_network", "plan", "player", "top"]
    ANSWERS_FIELD_NUMBER: _ClassVar[int]
    COMPARISON_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_NETWORK_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    TOP_FIELD_NUMBER: _ClassVar[int]
    answers: _containers.RepeatedCompositeFieldContainer[_answer_pb2.Answer]
    comparison: _answer_pb2.Comparison
    include_network: bool
    plan: _model_pb2.File
    player: _model_pb2.Player
    top: int
    def __init__(self, comparison: _Optional[_Union[_answer_pb2.Comparison, str]] = ..., answers: _Optional[_Iterable[_Union[_answer_pb2.Answer, _Mapping]]] = ..., plan: _Optional[_Union[_model_pb2.File, _Mapping]] = ..., player: _Optional[_Union[_model_pb2.Player, str]] = ..., top: _Optional[int] = ..., include_network: bool = ...) -> None: ...

class CompareAnswersResponse(_message.Message):
    __slots__ = ["closed_edges", "notes", "score", "sides", "table", "text", "weak_spot"]
    CLOSED_EDGES_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    SCORE_FIELD_NUMBER: _ClassVar[int]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    WEAK_SPOT_FIELD_NUMBER: _ClassVar[int]
    closed_edges: _containers.RepeatedScalarFieldContainer[int]
    notes: _containers.RepeatedScalarFieldContainer[str]
    score: EvaluateResponse
    sides: _containers.RepeatedCompositeFieldContainer[_answer_pb2.SideChange]
    table: _model_pb2.Table
    text: str
    weak_spot: str
    def __init__(self, text: _Optional[str] = ..., table: _Optional[_Union[_model_pb2.Table, _Mapping]] = ..., sides: _Optional[_Iterable[_Union[_answer_pb2.SideChange, _Mapping]]] = ..., closed_edges: _Optional[_Iterable[int]] = ..., score: _Optional[_Union[EvaluateResponse, _Mapping]] = ..., weak_spot: _Optional[str] = ..., notes: _Optional[_Iterable[str]] = ...) -> None: ...

class CreateSessionRequest(_message.Message):
    __slots__ = ["game", "model", "options", "request_id", "start"]
    GAME_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    game: _game_pb2.Game
    model: _model_pb2.Model
    options: _session_pb2.SolveOptions
    request_id: str
    start: _session_pb2.Start
    def __init__(self, game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ..., options: _Optional[_Union[_session_pb2.SolveOptions, _Mapping]] = ..., request_id: _Optional[str] = ..., model: _Optional[_Union[_model_pb2.Model, _Mapping]] = ..., start: _Optional[_Union[_session_pb2.Start, _Mapping]] = ...) -> None: ...

class CreateSessionResponse(_message.Message):
    __slots__ = ["session"]
    SESSION_FIELD_NUMBER: _ClassVar[int]
    session: _session_pb2.Session
    def __init__(self, session: _Optional[_Union[_session_pb2.Session, _Mapping]] = ...) -> None: ...

class DecomposeRequest(_message.Message):
    __slots__ = ["point", "set"]
    POINT_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    point: _containers.RepeatedScalarFieldContainer[float]
    set: _game_pb2.StrategySet
    def __init__(self, set: _Optional[_Union[_game_pb2.StrategySet, _Mapping]] = ..., point: _Optional[_Iterable[float]] = ...) -> None: ...

class DecomposeResponse(_message.Message):
    __slots__ = ["strategies"]
    STRATEGIES_FIELD_NUMBER: _ClassVar[int]
    strategies: _containers.RepeatedCompositeFieldContainer[_game_pb2.PureStrategy]
    def __init__(self, strategies: _Optional[_Iterable[_Union[_game_pb2.PureStrategy, _Mapping]]] = ...) -> None: ...

class DecomposeSessionRequest(_message.Message):
    __slots__ = ["id", "player"]
    ID_FIELD_NUMBER: _ClassVar[int]
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    id: str
    player: _model_pb2.Player
    def __init__(self, id: _Optional[str] = ..., player: _Optional[_Union[_model_pb2.Player, str]] = ...) -> None: ...

class DecomposeSessionResponse(_message.Message):
    __slots__ = ["column", "column_guarantee", "row"]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    COLUMN_GUARANTEE_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    column: _containers.RepeatedCompositeFieldContainer[_game_pb2.PureStrategy]
    column_guarantee: float
    row: _containers.RepeatedCompositeFieldContainer[_game_pb2.PureStrategy]
    def __init__(self, row: _Optional[_Iterable[_Union[_game_pb2.PureStrategy, _Mapping]]] = ..., column: _Optional[_Iterable[_Union[_game_pb2.PureStrategy, _Mapping]]] = ..., column_guarantee: _Optional[float] = ...) -> None: ...

class DeleteSessionRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteSessionResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class DescribeAnswerRequest(_message.Message):
    __slots__ = ["answer", "include_elements", "include_network", "omit_graph", "plays", "top"]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_ELEMENTS_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_NETWORK_FIELD_NUMBER: _ClassVar[int]
    OMIT_GRAPH_FIELD_NUMBER: _ClassVar[int]
    PLAYS_FIELD_NUMBER: _ClassVar[int]
    TOP_FIELD_NUMBER: _ClassVar[int]
    answer: _answer_pb2.Answer
    include_elements: bool
    include_network: bool
    omit_graph: bool
    plays: _containers.RepeatedCompositeFieldContainer[_answer_pb2.Play]
    top: int
    def __init__(self, answer: _Optional[_Union[_answer_pb2.Answer, _Mapping]] = ..., top: _Optional[int] = ..., include_network: bool = ..., omit_graph: bool = ..., include_elements: bool = ..., plays: _Optional[_Iterable[_Union[_answer_pb2.Play, _Mapping]]] = ...) -> None: ...

class DescribeAnswerResponse(_message.Message):
    __slots__ = ["facts", "figures", "formats", "meaning", "network", "plan_word", "plays", "sides", "summary", "title"]
    FACTS_FIELD_NUMBER: _ClassVar[int]
    FIGURES_FIELD_NUMBER: _ClassVar[int]
    FORMATS_FIELD_NUMBER: _ClassVar[int]
    MEANING_FIELD_NUMBER: _ClassVar[int]
    NETWORK_FIELD_NUMBER: _ClassVar[int]
    PLAN_WORD_FIELD_NUMBER: _ClassVar[int]
    PLAYS_FIELD_NUMBER: _ClassVar[int]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    TITLE_FIELD_NUMBER: _ClassVar[int]
    facts: _containers.RepeatedCompositeFieldContainer[_answer_pb2.Fact]
    figures: _session_pb2.Figures
    formats: _containers.RepeatedScalarFieldContainer[str]
    meaning: str
    network: _answer_pb2.NetworkDescription
    plan_word: str
    plays: _containers.RepeatedCompositeFieldContainer[_answer_pb2.PlayDescription]
    sides: _containers.RepeatedCompositeFieldContainer[_answer_pb2.Side]
    summary: str
    title: str
    def __init__(self, title: _Optional[str] = ..., summary: _Optional[str] = ..., facts: _Optional[_Iterable[_Union[_answer_pb2.Fact, _Mapping]]] = ..., meaning: _Optional[str] = ..., figures: _Optional[_Union[_session_pb2.Figures, _Mapping]] = ..., sides: _Optional[_Iterable[_Union[_answer_pb2.Side, _Mapping]]] = ..., plays: _Optional[_Iterable[_Union[_answer_pb2.PlayDescription, _Mapping]]] = ..., network: _Optional[_Union[_answer_pb2.NetworkDescription, _Mapping]] = ..., formats: _Optional[_Iterable[str]] = ..., plan_word: _Optional[str] = ...) -> None: ...

class EvaluateRequest(_message.Message):
    __slots__ = ["exploitability", "game", "model", "player", "strategy"]
    EXPLOITABILITY_FIELD_NUMBER: _ClassVar[int]
    GAME_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    STRATEGY_FIELD_NUMBER: _ClassVar[int]
    exploitability: bool
    game: _game_pb2.Game
    model: _model_pb2.Model
    player: _model_pb2.Player
    strategy: _session_pb2.Strategy
    def __init__(self, game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ..., model: _Optional[_Union[_model_pb2.Model, _Mapping]] = ..., player: _Optional[_Union[_model_pb2.Player, str]] = ..., strategy: _Optional[_Union[_session_pb2.Strategy, _Mapping]] = ..., exploitability: bool = ...) -> None: ...

class EvaluateResponse(_message.Message):
    __slots__ = ["best_reply", "exploitability", "guarantee", "value_gap"]
    BEST_REPLY_FIELD_NUMBER: _ClassVar[int]
    EXPLOITABILITY_FIELD_NUMBER: _ClassVar[int]
    GUARANTEE_FIELD_NUMBER: _ClassVar[int]
    VALUE_GAP_FIELD_NUMBER: _ClassVar[int]
    best_reply: _game_pb2.PureStrategy
    exploitability: float
    guarantee: float
    value_gap: float
    def __init__(self, guarantee: _Optional[float] = ..., best_reply: _Optional[_Union[_game_pb2.PureStrategy, _Mapping]] = ..., exploitability: _Optional[float] = ..., value_gap: _Optional[float] = ...) -> None: ...

class ExportAnswerRequest(_message.Message):
    __slots__ = ["answer", "column", "contents", "name", "player", "row"]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    CONTENTS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    answer: _answer_pb2.Answer
    column: Samples
    contents: _answer_pb2.Export
    name: str
    player: _model_pb2.Player
    row: Samples
    def __init__(self, answer: _Optional[_Union[_answer_pb2.Answer, _Mapping]] = ..., name: _Optional[str] = ..., contents: _Optional[_Union[_answer_pb2.Export, str]] = ..., row: _Optional[_Union[Samples, _Mapping]] = ..., column: _Optional[_Union[Samples, _Mapping]] = ..., player: _Optional[_Union[_model_pb2.Player, str]] = ...) -> None: ...

class ExportAnswerResponse(_message.Message):
    __slots__ = ["file"]
    FILE_FIELD_NUMBER: _ClassVar[int]
    file: _model_pb2.File
    def __init__(self, file: _Optional[_Union[_model_pb2.File, _Mapping]] = ...) -> None: ...

class GetHistoryRequest(_message.Message):
    __slots__ = ["after_round", "id", "iterates"]
    AFTER_ROUND_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    ITERATES_FIELD_NUMBER: _ClassVar[int]
    after_round: int
    id: str
    iterates: bool
    def __init__(self, id: _Optional[str] = ..., after_round: _Optional[int] = ..., iterates: bool = ...) -> None: ...

class GetHistoryResponse(_message.Message):
    __slots__ = ["missed", "note", "rounds"]
    MISSED_FIELD_NUMBER: _ClassVar[int]
    NOTE_FIELD_NUMBER: _ClassVar[int]
    ROUNDS_FIELD_NUMBER: _ClassVar[int]
    missed: _containers.RepeatedCompositeFieldContainer[_session_pb2.RoundRange]
    note: str
    rounds: _containers.RepeatedCompositeFieldContainer[_session_pb2.Round]
    def __init__(self, rounds: _Optional[_Iterable[_Union[_session_pb2.Round, _Mapping]]] = ..., missed: _Optional[_Iterable[_Union[_session_pb2.RoundRange, _Mapping]]] = ..., note: _Optional[str] = ...) -> None: ...

class GetSessionRequest(_message.Message):
    __slots__ = ["id", "include_game", "include_model", "include_sets", "include_strategies"]
    ID_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_GAME_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_MODEL_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_SETS_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_STRATEGIES_FIELD_NUMBER: _ClassVar[int]
    id: str
    include_game: bool
    include_model: bool
    include_sets: bool
    include_strategies: bool
    def __init__(self, id: _Optional[str] = ..., include_strategies: bool = ..., include_sets: bool = ..., include_game: bool = ..., include_model: bool = ...) -> None: ...

class GetSessionResponse(_message.Message):
    __slots__ = ["game", "model", "session"]
    GAME_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    SESSION_FIELD_NUMBER: _ClassVar[int]
    game: _game_pb2.Game
    model: _model_pb2.Model
    session: _session_pb2.Session
    def __init__(self, session: _Optional[_Union[_session_pb2.Session, _Mapping]] = ..., game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ..., model: _Optional[_Union[_model_pb2.Model, _Mapping]] = ...) -> None: ...

class InspectModelRequest(_message.Message):
    __slots__ = ["model"]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    model: _model_pb2.Model
    def __init__(self, model: _Optional[_Union[_model_pb2.Model, _Mapping]] = ...) -> None: ...

class InspectModelResponse(_message.Message):
    __slots__ = ["columns", "graph", "notes", "preview", "skipped", "templates", "understood"]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    PREVIEW_FIELD_NUMBER: _ClassVar[int]
    SKIPPED_FIELD_NUMBER: _ClassVar[int]
    TEMPLATES_FIELD_NUMBER: _ClassVar[int]
    UNDERSTOOD_FIELD_NUMBER: _ClassVar[int]
    columns: _containers.RepeatedScalarFieldContainer[str]
    graph: _game_pb2.Graph
    notes: _containers.RepeatedScalarFieldContainer[str]
    preview: _model_pb2.Table
    skipped: _containers.RepeatedScalarFieldContainer[str]
    templates: _containers.RepeatedScalarFieldContainer[str]
    understood: str
    def __init__(self, columns: _Optional[_Iterable[str]] = ..., graph: _Optional[_Union[_game_pb2.Graph, _Mapping]] = ..., templates: _Optional[_Iterable[str]] = ..., understood: _Optional[str] = ..., notes: _Optional[_Iterable[str]] = ..., preview: _Optional[_Union[_model_pb2.Table, _Mapping]] = ..., skipped: _Optional[_Iterable[str]] = ...) -> None: ...

class LearnRequest(_message.Message):
    __slots__ = ["guess", "loss", "start"]
    GUESS_FIELD_NUMBER: _ClassVar[int]
    LOSS_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    guess: Loss
    loss: Loss
    start: LearnStart
    def __init__(self, start: _Optional[_Union[LearnStart, _Mapping]] = ..., loss: _Optional[_Union[Loss, _Mapping]] = ..., guess: _Optional[_Union[Loss, _Mapping]] = ...) -> None: ...

class LearnResponse(_message.Message):
    __slots__ = ["approximate", "error", "probable_regret_bound", "regret", "regret_bound", "rounds", "sample", "step_size", "strategy"]
    APPROXIMATE_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    PROBABLE_REGRET_BOUND_FIELD_NUMBER: _ClassVar[int]
    REGRET_BOUND_FIELD_NUMBER: _ClassVar[int]
    REGRET_FIELD_NUMBER: _ClassVar[int]
    ROUNDS_FIELD_NUMBER: _ClassVar[int]
    SAMPLE_FIELD_NUMBER: _ClassVar[int]
    STEP_SIZE_FIELD_NUMBER: _ClassVar[int]
    STRATEGY_FIELD_NUMBER: _ClassVar[int]
    approximate: bool
    error: str
    probable_regret_bound: float
    regret: float
    regret_bound: float
    rounds: int
    sample: _game_pb2.PureStrategy
    step_size: float
    strategy: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, rounds: _Optional[int] = ..., strategy: _Optional[_Iterable[float]] = ..., sample: _Optional[_Union[_game_pb2.PureStrategy, _Mapping]] = ..., regret: _Optional[float] = ..., regret_bound: _Optional[float] = ..., probable_regret_bound: _Optional[float] = ..., step_size: _Optional[float] = ..., approximate: bool = ..., error: _Optional[str] = ...) -> None: ...

class LearnStart(_message.Message):
    __slots__ = ["engine", "optimistic", "oracle_samples", "sample", "seed", "set", "step_decay", "step_size"]
    ENGINE_FIELD_NUMBER: _ClassVar[int]
    OPTIMISTIC_FIELD_NUMBER: _ClassVar[int]
    ORACLE_SAMPLES_FIELD_NUMBER: _ClassVar[int]
    SAMPLE_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    STEP_DECAY_FIELD_NUMBER: _ClassVar[int]
    STEP_SIZE_FIELD_NUMBER: _ClassVar[int]
    engine: str
    optimistic: bool
    oracle_samples: int
    sample: bool
    seed: int
    set: _game_pb2.StrategySet
    step_decay: float
    step_size: float
    def __init__(self, set: _Optional[_Union[_game_pb2.StrategySet, _Mapping]] = ..., engine: _Optional[str] = ..., step_size: _Optional[float] = ..., oracle_samples: _Optional[int] = ..., seed: _Optional[int] = ..., sample: bool = ..., step_decay: _Optional[float] = ..., optimistic: bool = ...) -> None: ...

class LexBaseRequest(_message.Message):
    __slots__ = ["set", "weights"]
    SET_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    set: _game_pb2.StrategySet
    weights: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, set: _Optional[_Union[_game_pb2.StrategySet, _Mapping]] = ..., weights: _Optional[_Iterable[float]] = ...) -> None: ...

class LexBaseResponse(_message.Message):
    __slots__ = ["point"]
    POINT_FIELD_NUMBER: _ClassVar[int]
    point: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, point: _Optional[_Iterable[float]] = ...) -> None: ...

class ListSessionsRequest(_message.Message):
    __slots__ = ["all_owners", "page_size", "page_token"]
    ALL_OWNERS_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    all_owners: bool
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., all_owners: bool = ...) -> None: ...

class ListSessionsResponse(_message.Message):
    __slots__ = ["next_page_token", "sessions"]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    SESSIONS_FIELD_NUMBER: _ClassVar[int]
    next_page_token: str
    sessions: _containers.RepeatedCompositeFieldContainer[_session_pb2.Session]
    def __init__(self, sessions: _Optional[_Iterable[_Union[_session_pb2.Session, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListTemplatesRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class ListTemplatesResponse(_message.Message):
    __slots__ = ["engines", "templates"]
    ENGINES_FIELD_NUMBER: _ClassVar[int]
    TEMPLATES_FIELD_NUMBER: _ClassVar[int]
    engines: _containers.RepeatedCompositeFieldContainer[_session_pb2.Engine]
    templates: _containers.RepeatedCompositeFieldContainer[_model_pb2.Template]
    def __init__(self, templates: _Optional[_Iterable[_Union[_model_pb2.Template, _Mapping]]] = ..., engines: _Optional[_Iterable[_Union[_session_pb2.Engine, _Mapping]]] = ...) -> None: ...

class Loss(_message.Message):
    __slots__ = ["values"]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, values: _Optional[_Iterable[float]] = ...) -> None: ...

class MarginalsRequest(_message.Message):
    __slots__ = ["log_weights", "oracle_samples", "samples", "seed", "set"]
    LOG_WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    ORACLE_SAMPLES_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    log_weights: _containers.RepeatedScalarFieldContainer[float]
    oracle_samples: int
    samples: int
    seed: int
    set: _game_pb2.StrategySet
    def __init__(self, set: _Optional[_Union[_game_pb2.StrategySet, _Mapping]] = ..., log_weights: _Optional[_Iterable[float]] = ..., oracle_samples: _Optional[int] = ..., samples: _Optional[int] = ..., seed: _Optional[int] = ...) -> None: ...

class MarginalsResponse(_message.Message):
    __slots__ = ["approximate", "log_partition", "marginals", "samples"]
    APPROXIMATE_FIELD_NUMBER: _ClassVar[int]
    LOG_PARTITION_FIELD_NUMBER: _ClassVar[int]
    MARGINALS_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    approximate: bool
    log_partition: float
    marginals: _containers.RepeatedScalarFieldContainer[float]
    samples: _containers.RepeatedCompositeFieldContainer[_game_pb2.PureStrategy]
    def __init__(self, marginals: _Optional[_Iterable[float]] = ..., log_partition: _Optional[float] = ..., approximate: bool = ..., samples: _Optional[_Iterable[_Union[_game_pb2.PureStrategy, _Mapping]]] = ...) -> None: ...

class OracleQuery(_message.Message):
    __slots__ = ["costs", "player"]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    costs: _containers.RepeatedScalarFieldContainer[float]
    player: _model_pb2.Player
    def __init__(self, player: _Optional[_Union[_model_pb2.Player, str]] = ..., costs: _Optional[_Iterable[float]] = ...) -> None: ...

class OracleReply(_message.Message):
    __slots__ = ["amounts"]
    AMOUNTS_FIELD_NUMBER: _ClassVar[int]
    amounts: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, amounts: _Optional[_Iterable[float]] = ...) -> None: ...

class OracleStart(_message.Message):
    __slots__ = ["game", "options", "start"]
    GAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    game: _game_pb2.Game
    options: _session_pb2.SolveOptions
    start: _session_pb2.Start
    def __init__(self, game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ..., options: _Optional[_Union[_session_pb2.SolveOptions, _Mapping]] = ..., start: _Optional[_Union[_session_pb2.Start, _Mapping]] = ...) -> None: ...

class OutlineRounds(_message.Message):
    __slots__ = ["id", "rounds"]
    ID_FIELD_NUMBER: _ClassVar[int]
    ROUNDS_FIELD_NUMBER: _ClassVar[int]
    id: str
    rounds: _containers.RepeatedCompositeFieldContainer[_session_pb2.Round]
    def __init__(self, id: _Optional[str] = ..., rounds: _Optional[_Iterable[_Union[_session_pb2.Round, _Mapping]]] = ...) -> None: ...

class OutlineStart(_message.Message):
    __slots__ = ["after_round", "id"]
    AFTER_ROUND_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    after_round: int
    id: str
    def __init__(self, id: _Optional[str] = ..., after_round: _Optional[int] = ...) -> None: ...

class PoseModelRequest(_message.Message):
    __slots__ = ["model"]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    model: _model_pb2.Model
    def __init__(self, model: _Optional[_Union[_model_pb2.Model, _Mapping]] = ...) -> None: ...

class PoseModelResponse(_message.Message):
    __slots__ = ["game", "report"]
    GAME_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    game: _game_pb2.Game
    report: _model_pb2.Report
    def __init__(self, game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ..., report: _Optional[_Union[_model_pb2.Report, _Mapping]] = ...) -> None: ...

class ProjectRequest(_message.Message):
    __slots__ = ["map", "point", "set"]
    MAP_FIELD_NUMBER: _ClassVar[int]
    POINT_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    map: MirrorMap
    point: _containers.RepeatedScalarFieldContainer[float]
    set: _game_pb2.StrategySet
    def __init__(self, set: _Optional[_Union[_game_pb2.StrategySet, _Mapping]] = ..., point: _Optional[_Iterable[float]] = ..., map: _Optional[_Union[MirrorMap, str]] = ...) -> None: ...

class ProjectResponse(_message.Message):
    __slots__ = ["point"]
    POINT_FIELD_NUMBER: _ClassVar[int]
    point: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, point: _Optional[_Iterable[float]] = ...) -> None: ...

class ResumeSessionRequest(_message.Message):
    __slots__ = ["gap", "id", "max_rounds", "relative_gap", "request_id", "time_limit_seconds"]
    GAP_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    MAX_ROUNDS_FIELD_NUMBER: _ClassVar[int]
    RELATIVE_GAP_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    gap: float
    id: str
    max_rounds: int
    relative_gap: float
    request_id: str
    time_limit_seconds: float
    def __init__(self, id: _Optional[str] = ..., gap: _Optional[float] = ..., relative_gap: _Optional[float] = ..., max_rounds: _Optional[int] = ..., time_limit_seconds: _Optional[float] = ..., request_id: _Optional[str] = ...) -> None: ...

class ResumeSessionResponse(_message.Message):
    __slots__ = ["session"]
    SESSION_FIELD_NUMBER: _ClassVar[int]
    session: _session_pb2.Session
    def __init__(self, session: _Optional[_Union[_session_pb2.Session, _Mapping]] = ...) -> None: ...

class SampleRequest(_message.Message):
    __slots__ = ["column", "count", "game", "row", "seed"]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    GAME_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    column: _session_pb2.Strategy
    count: int
    game: _game_pb2.Game
    row: _session_pb2.Strategy
    seed: int
    def __init__(self, game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ..., row: _Optional[_Union[_session_pb2.Strategy, _Mapping]] = ..., column: _Optional[_Union[_session_pb2.Strategy, _Mapping]] = ..., count: _Optional[int] = ..., seed: _Optional[int] = ...) -> None: ...

class SampleResponse(_message.Message):
    __slots__ = ["column", "row"]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    column: Samples
    row: Samples
    def __init__(self, row: _Optional[_Union[Samples, _Mapping]] = ..., column: _Optional[_Union[Samples, _Mapping]] = ...) -> None: ...

class SampleSessionRequest(_message.Message):
    __slots__ = ["count", "id", "player", "seed"]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    count: int
    id: str
    player: _model_pb2.Player
    seed: int
    def __init__(self, id: _Optional[str] = ..., count: _Optional[int] = ..., seed: _Optional[int] = ..., player: _Optional[_Union[_model_pb2.Player, str]] = ...) -> None: ...

class SampleSessionResponse(_message.Message):
    __slots__ = ["column", "row"]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    column: Samples
    row: Samples
    def __init__(self, row: _Optional[_Union[Samples, _Mapping]] = ..., column: _Optional[_Union[Samples, _Mapping]] = ...) -> None: ...

class Samples(_message.Message):
    __slots__ = ["marginal_error", "strategies"]
    MARGINAL_ERROR_FIELD_NUMBER: _ClassVar[int]
    STRATEGIES_FIELD_NUMBER: _ClassVar[int]
    marginal_error: float
    strategies: _containers.RepeatedCompositeFieldContainer[_game_pb2.PureStrategy]
    def __init__(self, strategies: _Optional[_Iterable[_Union[_game_pb2.PureStrategy, _Mapping]]] = ..., marginal_error: _Optional[float] = ...) -> None: ...

class SolveRequest(_message.Message):
    __slots__ = ["cancel_on_disconnect", "every_round", "game", "model", "options", "request_id", "start", "watch"]
    CANCEL_ON_DISCONNECT_FIELD_NUMBER: _ClassVar[int]
    EVERY_ROUND_FIELD_NUMBER: _ClassVar[int]
    GAME_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    WATCH_FIELD_NUMBER: _ClassVar[int]
    cancel_on_disconnect: bool
    every_round: bool
    game: _game_pb2.Game
    model: _model_pb2.Model
    options: _session_pb2.SolveOptions
    request_id: str
    start: _session_pb2.Start
    watch: _session_pb2.WatchOptions
    def __init__(self, game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ..., options: _Optional[_Union[_session_pb2.SolveOptions, _Mapping]] = ..., request_id: _Optional[str] = ..., watch: _Optional[_Union[_session_pb2.WatchOptions, _Mapping]] = ..., every_round: bool = ..., model: _Optional[_Union[_model_pb2.Model, _Mapping]] = ..., start: _Optional[_Union[_session_pb2.Start, _Mapping]] = ..., cancel_on_disconnect: bool = ...) -> None: ...

class SolveResponse(_message.Message):
    __slots__ = ["update"]
    UPDATE_FIELD_NUMBER: _ClassVar[int]
    update: _session_pb2.SessionUpdate
    def __init__(self, update: _Optional[_Union[_session_pb2.SessionUpdate, _Mapping]] = ...) -> None: ...

class SolveWithOracleRequest(_message.Message):
    __slots__ = ["reply", "start", "stop"]
    REPLY_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    reply: OracleReply
    start: OracleStart
    stop: bool
    def __init__(self, start: _Optional[_Union[OracleStart, _Mapping]] = ..., reply: _Optional[_Union[OracleReply, _Mapping]] = ..., stop: bool = ...) -> None: ...

class SolveWithOracleResponse(_message.Message):
    __slots__ = ["query", "result", "rounds"]
    QUERY_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    ROUNDS_FIELD_NUMBER: _ClassVar[int]
    query: OracleQuery
    result: _session_pb2.Result
    rounds: _containers.RepeatedCompositeFieldContainer[_session_pb2.Round]
    def __init__(self, rounds: _Optional[_Iterable[_Union[_session_pb2.Round, _Mapping]]] = ..., query: _Optional[_Union[OracleQuery, _Mapping]] = ..., result: _Optional[_Union[_session_pb2.Result, _Mapping]] = ...) -> None: ...

class SymmetricLossRequest(_message.Message):
    __slots__ = ["point", "set"]
    POINT_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    point: _containers.RepeatedScalarFieldContainer[float]
    set: _game_pb2.StrategySet
    def __init__(self, set: _Optional[_Union[_game_pb2.StrategySet, _Mapping]] = ..., point: _Optional[_Iterable[float]] = ...) -> None: ...

class SymmetricLossResponse(_message.Message):
    __slots__ = ["game"]
    GAME_FIELD_NUMBER: _ClassVar[int]
    game: _game_pb2.Game
    def __init__(self, game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ...) -> None: ...

class SymmetricRequest(_message.Message):
    __slots__ = ["game"]
    GAME_FIELD_NUMBER: _ClassVar[int]
    game: _game_pb2.Game
    def __init__(self, game: _Optional[_Union[_game_pb2.Game, _Mapping]] = ...) -> None: ...

class SymmetricResponse(_message.Message):
    __slots__ = ["exists", "point", "reason", "unique", "value"]
    EXISTS_FIELD_NUMBER: _ClassVar[int]
    POINT_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    UNIQUE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    exists: bool
    point: _containers.RepeatedScalarFieldContainer[float]
    reason: str
    unique: bool
    value: float
    def __init__(self, exists: bool = ..., point: _Optional[_Iterable[float]] = ..., unique: bool = ..., reason: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...

class WatchSessionRequest(_message.Message):
    __slots__ = ["from_round", "id", "watch"]
    FROM_ROUND_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    WATCH_FIELD_NUMBER: _ClassVar[int]
    from_round: int
    id: str
    watch: _session_pb2.WatchOptions
    def __init__(self, id: _Optional[str] = ..., from_round: _Optional[int] = ..., watch: _Optional[_Union[_session_pb2.WatchOptions, _Mapping]] = ...) -> None: ...

class WatchSessionResponse(_message.Message):
    __slots__ = ["update"]
    UPDATE_FIELD_NUMBER: _ClassVar[int]
    update: _session_pb2.SessionUpdate
    def __init__(self, update: _Optional[_Union[_session_pb2.SessionUpdate, _Mapping]] = ...) -> None: ...

class WatchSessionsRequest(_message.Message):
    __slots__ = ["newest", "outlines"]
    NEWEST_FIELD_NUMBER: _ClassVar[int]
    OUTLINES_FIELD_NUMBER: _ClassVar[int]
    newest: int
    outlines: _containers.RepeatedCompositeFieldContainer[OutlineStart]
    def __init__(self, newest: _Optional[int] = ..., outlines: _Optional[_Iterable[_Union[OutlineStart, _Mapping]]] = ...) -> None: ...

class WatchSessionsResponse(_message.Message):
    __slots__ = ["outlines", "removed", "sessions"]
    OUTLINES_FIELD_NUMBER: _ClassVar[int]
    REMOVED_FIELD_NUMBER: _ClassVar[int]
    SESSIONS_FIELD_NUMBER: _ClassVar[int]
    outlines: _containers.RepeatedCompositeFieldContainer[OutlineRounds]
    removed: _containers.RepeatedScalarFieldContainer[str]
    sessions: _containers.RepeatedCompositeFieldContainer[_session_pb2.Session]
    def __init__(self, sessions: _Optional[_Iterable[_Union[_session_pb2.Session, _Mapping]]] = ..., removed: _Optional[_Iterable[str]] = ..., outlines: _Optional[_Iterable[_Union[OutlineRounds, _Mapping]]] = ...) -> None: ...

class MirrorMap(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
