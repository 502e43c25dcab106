from google.protobuf import timestamp_pb2 as _timestamp_pb2
from saddle.v1 import game_pb2 as _game_pb2
from saddle.v1 import model_pb2 as _model_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
STATE_FINISHED: State
STATE_QUEUED: State
STATE_RUNNING: State
STATE_UNSPECIFIED: State
STATUS_CANCELLED: Status
STATUS_CONVERGED: Status
STATUS_FAILED: Status
STATUS_METHOD_LIMIT: Status
STATUS_PRECISION_LIMIT: Status
STATUS_ROUND_LIMIT: Status
STATUS_TIME_LIMIT: Status
STATUS_UNSPECIFIED: Status

class Engine(_message.Message):
    __slots__ = ["is_method", "name", "options"]
    IS_METHOD_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    is_method: bool
    name: str
    options: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., is_method: bool = ..., options: _Optional[_Iterable[str]] = ...) -> None: ...

class Figures(_message.Message):
    __slots__ = ["bounds", "capture", "lower_bound", "plans", "upper_bound", "value"]
    BOUNDS_FIELD_NUMBER: _ClassVar[int]
    CAPTURE_FIELD_NUMBER: _ClassVar[int]
    LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    PLANS_FIELD_NUMBER: _ClassVar[int]
    UPPER_BOUND_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    bounds: str
    capture: str
    lower_bound: float
    plans: str
    upper_bound: float
    value: str
    def __init__(self, lower_bound: _Optional[float] = ..., upper_bound: _Optional[float] = ..., value: _Optional[str] = ..., bounds: _Optional[str] = ..., plans: _Optional[str] = ..., capture: _Optional[str] = ...) -> None: ...

class PlayerRound(_message.Message):
    __slots__ = ["approximate", "iterate", "probable_regret_bound", "regret", "regret_bound", "step_size"]
    APPROXIMATE_FIELD_NUMBER: _ClassVar[int]
    ITERATE_FIELD_NUMBER: _ClassVar[int]
    PROBABLE_REGRET_BOUND_FIELD_NUMBER: _ClassVar[int]
    REGRET_BOUND_FIELD_NUMBER: _ClassVar[int]
    REGRET_FIELD_NUMBER: _ClassVar[int]
    STEP_SIZE_FIELD_NUMBER: _ClassVar[int]
    approximate: bool
    iterate: _containers.RepeatedScalarFieldContainer[float]
    probable_regret_bound: float
    regret: float
    regret_bound: float
    step_size: float
    def __init__(self, regret: _Optional[float] = ..., regret_bound: _Optional[float] = ..., step_size: _Optional[float] = ..., iterate: _Optional[_Iterable[float]] = ..., approximate: bool = ..., probable_regret_bound: _Optional[float] = ...) -> None: ...

class Result(_message.Message):
    __slots__ = ["column", "elapsed_seconds", "engine", "error", "explanation", "figures", "lower_bound", "method", "plan_guarantee", "plan_search_cut_short", "planner", "planner_pays", "report", "rounds", "row", "session_id", "status", "unrestricted_guarantee", "upper_bound", "what_if"]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_SECONDS_FIELD_NUMBER: _ClassVar[int]
    ENGINE_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    EXPLANATION_FIELD_NUMBER: _ClassVar[int]
    FIGURES_FIELD_NUMBER: _ClassVar[int]
    LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    PLANNER_FIELD_NUMBER: _ClassVar[int]
    PLANNER_PAYS_FIELD_NUMBER: _ClassVar[int]
    PLAN_GUARANTEE_FIELD_NUMBER: _ClassVar[int]
    PLAN_SEARCH_CUT_SHORT_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    ROUNDS_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    SESSION_ID_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    UNRESTRICTED_GUARANTEE_FIELD_NUMBER: _ClassVar[int]
    UPPER_BOUND_FIELD_NUMBER: _ClassVar[int]
    WHAT_IF_FIELD_NUMBER: _ClassVar[int]
    column: Strategy
    elapsed_seconds: float
    engine: str
    error: str
    explanation: _containers.RepeatedScalarFieldContainer[str]
    figures: Figures
    lower_bound: float
    method: str
    plan_guarantee: float
    plan_search_cut_short: bool
    planner: _model_pb2.Player
    planner_pays: bool
    report: _model_pb2.Report
    rounds: int
    row: Strategy
    session_id: str
    status: Status
    unrestricted_guarantee: float
    upper_bound: float
    what_if: Result
    def __init__(self, status: _Optional[_Union[Status, str]] = ..., lower_bound: _Optional[float] = ..., upper_bound: _Optional[float] = ..., rounds: _Optional[int] = ..., engine: _Optional[str] = ..., elapsed_seconds: _Optional[float] = ..., row: _Optional[_Union[Strategy, _Mapping]] = ..., column: _Optional[_Union[Strategy, _Mapping]] = ..., method: _Optional[str] = ..., error: _Optional[str] = ..., session_id: _Optional[str] = ..., report: _Optional[_Union[_model_pb2.Report, _Mapping]] = ..., explanation: _Optional[_Iterable[str]] = ..., unrestricted_guarantee: _Optional[float] = ..., planner: _Optional[_Union[_model_pb2.Player, str]] = ..., what_if: _Optional[_Union[Result, _Mapping]] = ..., plan_guarantee: _Optional[float] = ..., plan_search_cut_short: bool = ..., planner_pays: bool = ..., figures: _Optional[_Union[Figures, _Mapping]] = ...) -> None: ...

class Round(_message.Message):
    __slots__ = ["average_gap", "column", "elapsed_seconds", "gap_bound", "iterate_gap", "lower_bound", "method", "round", "row", "upper_bound"]
    AVERAGE_GAP_FIELD_NUMBER: _ClassVar[int]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_SECONDS_FIELD_NUMBER: _ClassVar[int]
    GAP_BOUND_FIELD_NUMBER: _ClassVar[int]
    ITERATE_GAP_FIELD_NUMBER: _ClassVar[int]
    LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    ROUND_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    UPPER_BOUND_FIELD_NUMBER: _ClassVar[int]
    average_gap: float
    column: PlayerRound
    elapsed_seconds: float
    gap_bound: float
    iterate_gap: float
    lower_bound: float
    method: str
    round: int
    row: PlayerRound
    upper_bound: float
    def __init__(self, round: _Optional[int] = ..., lower_bound: _Optional[float] = ..., upper_bound: _Optional[float] = ..., elapsed_seconds: _Optional[float] = ..., row: _Optional[_Union[PlayerRound, _Mapping]] = ..., column: _Optional[_Union[PlayerRound, _Mapping]] = ..., method: _Optional[str] = ..., gap_bound: _Optional[float] = ..., iterate_gap: _Optional[float] = ..., average_gap: _Optional[float] = ...) -> None: ...

class RoundRange(_message.Message):
    __slots__ = ["first", "last"]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    LAST_FIELD_NUMBER: _ClassVar[int]
    first: int
    last: int
    def __init__(self, first: _Optional[int] = ..., last: _Optional[int] = ...) -> None: ...

class Session(_message.Message):
    __slots__ = ["column", "create_time", "id", "latest_round", "options", "owner", "result", "row", "state", "title"]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    LATEST_ROUND_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    OWNER_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TITLE_FIELD_NUMBER: _ClassVar[int]
    column: SetSummary
    create_time: _timestamp_pb2.Timestamp
    id: str
    latest_round: Round
    options: SolveOptions
    owner: str
    result: Result
    row: SetSummary
    state: State
    title: str
    def __init__(self, id: _Optional[str] = ..., state: _Optional[_Union[State, str]] = ..., title: _Optional[str] = ..., options: _Optional[_Union[SolveOptions, _Mapping]] = ..., create_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., result: _Optional[_Union[Result, _Mapping]] = ..., latest_round: _Optional[_Union[Round, _Mapping]] = ..., row: _Optional[_Union[SetSummary, _Mapping]] = ..., column: _Optional[_Union[SetSummary, _Mapping]] = ..., owner: _Optional[str] = ...) -> None: ...

class SessionUpdate(_message.Message):
    __slots__ = ["missed", "rounds", "session"]
    MISSED_FIELD_NUMBER: _ClassVar[int]
    ROUNDS_FIELD_NUMBER: _ClassVar[int]
    SESSION_FIELD_NUMBER: _ClassVar[int]
    missed: RoundRange
    rounds: _containers.RepeatedCompositeFieldContainer[Round]
    session: Session
    def __init__(self, session: _Optional[_Union[Session, _Mapping]] = ..., missed: _Optional[_Union[RoundRange, _Mapping]] = ..., rounds: _Optional[_Iterable[_Union[Round, _Mapping]]] = ...) -> None: ...

class SetSummary(_message.Message):
    __slots__ = ["elements", "family"]
    ELEMENTS_FIELD_NUMBER: _ClassVar[int]
    FAMILY_FIELD_NUMBER: _ClassVar[int]
    elements: int
    family: str
    def __init__(self, family: _Optional[str] = ..., elements: _Optional[int] = ...) -> None: ...

class SolveOptions(_message.Message):
    __slots__ = ["adversary_tolerance", "engine", "explain", "fixed_step", "gap", "gaps", "label", "learner", "max_plans", "max_rounds", "oracle_samples", "planner", "record_iterates", "relative_gap", "seed", "select", "step_decay", "step_size", "threads", "time_limit_seconds"]
    ADVERSARY_TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    ENGINE_FIELD_NUMBER: _ClassVar[int]
    EXPLAIN_FIELD_NUMBER: _ClassVar[int]
    FIXED_STEP_FIELD_NUMBER: _ClassVar[int]
    GAPS_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    LEARNER_FIELD_NUMBER: _ClassVar[int]
    MAX_PLANS_FIELD_NUMBER: _ClassVar[int]
    MAX_ROUNDS_FIELD_NUMBER: _ClassVar[int]
    ORACLE_SAMPLES_FIELD_NUMBER: _ClassVar[int]
    PLANNER_FIELD_NUMBER: _ClassVar[int]
    RECORD_ITERATES_FIELD_NUMBER: _ClassVar[int]
    RELATIVE_GAP_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SELECT_FIELD_NUMBER: _ClassVar[int]
    STEP_DECAY_FIELD_NUMBER: _ClassVar[int]
    STEP_SIZE_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    adversary_tolerance: float
    engine: str
    explain: bool
    fixed_step: bool
    gap: float
    gaps: bool
    label: str
    learner: _model_pb2.Player
    max_plans: int
    max_rounds: int
    oracle_samples: int
    planner: _model_pb2.Player
    record_iterates: bool
    relative_gap: float
    seed: int
    select: str
    step_decay: float
    step_size: float
    threads: int
    time_limit_seconds: float
    def __init__(self, engine: _Optional[str] = ..., gap: _Optional[float] = ..., relative_gap: _Optional[float] = ..., max_rounds: _Optional[int] = ..., time_limit_seconds: _Optional[float] = ..., seed: _Optional[int] = ..., step_size: _Optional[float] = ..., fixed_step: bool = ..., oracle_samples: _Optional[int] = ..., adversary_tolerance: _Optional[float] = ..., record_iterates: bool = ..., step_decay: _Optional[float] = ..., learner: _Optional[_Union[_model_pb2.Player, str]] = ..., threads: _Optional[int] = ..., explain: bool = ..., select: _Optional[str] = ..., max_plans: _Optional[int] = ..., planner: _Optional[_Union[_model_pb2.Player, str]] = ..., gaps: bool = ..., label: _Optional[str] = ...) -> None: ...

class Start(_message.Message):
    __slots__ = ["column", "row"]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    column: Strategy
    row: Strategy
    def __init__(self, row: _Optional[_Union[Strategy, _Mapping]] = ..., column: _Optional[_Union[Strategy, _Mapping]] = ...) -> None: ...

class Strategy(_message.Message):
    __slots__ = ["avoided_sets", "behaviour", "marginals", "mixture", "ratings", "samples"]
    AVOIDED_SETS_FIELD_NUMBER: _ClassVar[int]
    BEHAVIOUR_FIELD_NUMBER: _ClassVar[int]
    MARGINALS_FIELD_NUMBER: _ClassVar[int]
    MIXTURE_FIELD_NUMBER: _ClassVar[int]
    RATINGS_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    avoided_sets: _containers.RepeatedScalarFieldContainer[int]
    behaviour: _containers.RepeatedCompositeFieldContainer[_game_pb2.Choice]
    marginals: _containers.RepeatedScalarFieldContainer[float]
    mixture: _containers.RepeatedCompositeFieldContainer[_game_pb2.PureStrategy]
    ratings: _containers.RepeatedScalarFieldContainer[float]
    samples: _containers.RepeatedCompositeFieldContainer[_game_pb2.PureStrategy]
    def __init__(self, marginals: _Optional[_Iterable[float]] = ..., samples: _Optional[_Iterable[_Union[_game_pb2.PureStrategy, _Mapping]]] = ..., mixture: _Optional[_Iterable[_Union[_game_pb2.PureStrategy, _Mapping]]] = ..., behaviour: _Optional[_Iterable[_Union[_game_pb2.Choice, _Mapping]]] = ..., avoided_sets: _Optional[_Iterable[int]] = ..., ratings: _Optional[_Iterable[float]] = ...) -> None: ...

class WatchOptions(_message.Message):
    __slots__ = ["iterates", "kept_mixtures", "latest_only", "stride"]
    ITERATES_FIELD_NUMBER: _ClassVar[int]
    KEPT_MIXTURES_FIELD_NUMBER: _ClassVar[int]
    LATEST_ONLY_FIELD_NUMBER: _ClassVar[int]
    STRIDE_FIELD_NUMBER: _ClassVar[int]
    iterates: bool
    kept_mixtures: bool
    latest_only: bool
    stride: int
    def __init__(self, stride: _Optional[int] = ..., iterates: bool = ..., latest_only: bool = ..., kept_mixtures: bool = ...) -> None: ...

class Status(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class State(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
