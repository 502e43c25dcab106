from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
OBJECTIVE_CAPTURE: Objective
OBJECTIVE_UNSPECIFIED: Objective

class Choice(_message.Message):
    __slots__ = ["actions", "avoided", "chances", "locked", "name", "reach", "unreached"]
    ACTIONS_FIELD_NUMBER: _ClassVar[int]
    AVOIDED_FIELD_NUMBER: _ClassVar[int]
    CHANCES_FIELD_NUMBER: _ClassVar[int]
    LOCKED_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    REACH_FIELD_NUMBER: _ClassVar[int]
    UNREACHED_FIELD_NUMBER: _ClassVar[int]
    actions: _containers.RepeatedScalarFieldContainer[str]
    avoided: bool
    chances: _containers.RepeatedScalarFieldContainer[float]
    locked: bool
    name: str
    reach: float
    unreached: bool
    def __init__(self, name: _Optional[str] = ..., actions: _Optional[_Iterable[str]] = ..., chances: _Optional[_Iterable[float]] = ..., reach: _Optional[float] = ..., unreached: bool = ..., locked: bool = ..., avoided: bool = ...) -> None: ...

class Circulation(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ...) -> None: ...

class Constraints(_message.Message):
    __slots__ = ["a_ub", "b_ub", "lower", "upper"]
    A_UB_FIELD_NUMBER: _ClassVar[int]
    B_UB_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    a_ub: Matrix
    b_ub: _containers.RepeatedScalarFieldContainer[float]
    lower: _containers.RepeatedScalarFieldContainer[float]
    upper: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, lower: _Optional[_Iterable[float]] = ..., upper: _Optional[_Iterable[float]] = ..., a_ub: _Optional[_Union[Matrix, _Mapping]] = ..., b_ub: _Optional[_Iterable[float]] = ...) -> None: ...

class Coverage(_message.Message):
    __slots__ = ["covers", "item_weights"]
    COVERS_FIELD_NUMBER: _ClassVar[int]
    ITEM_WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    covers: _containers.RepeatedCompositeFieldContainer[Items]
    item_weights: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, covers: _Optional[_Iterable[_Union[Items, _Mapping]]] = ..., item_weights: _Optional[_Iterable[float]] = ...) -> None: ...

class Cut(_message.Message):
    __slots__ = ["graph", "source", "target"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    source: int
    target: int
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., source: _Optional[int] = ..., target: _Optional[int] = ...) -> None: ...

class CycleCover(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ...) -> None: ...

class DefenderPayoffs(_message.Message):
    __slots__ = ["covered", "uncovered"]
    COVERED_FIELD_NUMBER: _ClassVar[int]
    UNCOVERED_FIELD_NUMBER: _ClassVar[int]
    covered: _containers.RepeatedScalarFieldContainer[float]
    uncovered: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, covered: _Optional[_Iterable[float]] = ..., uncovered: _Optional[_Iterable[float]] = ...) -> None: ...

class DegreeSubgraph(_message.Message):
    __slots__ = ["degrees", "graph"]
    DEGREES_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    degrees: _containers.RepeatedScalarFieldContainer[int]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., degrees: _Optional[_Iterable[int]] = ...) -> None: ...

class DenseMatrix(_message.Message):
    __slots__ = ["cols", "rows", "values"]
    COLS_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    cols: int
    rows: int
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, rows: _Optional[int] = ..., cols: _Optional[int] = ..., values: _Optional[_Iterable[float]] = ...) -> None: ...

class DiagonalMatrix(_message.Message):
    __slots__ = ["values"]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, values: _Optional[_Iterable[float]] = ...) -> None: ...

class Elements(_message.Message):
    __slots__ = ["are_edges", "count"]
    ARE_EDGES_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    are_edges: bool
    count: int
    def __init__(self, count: _Optional[int] = ..., are_edges: bool = ...) -> None: ...

class Game(_message.Message):
    __slots__ = ["column", "column_elements", "column_linear", "defender", "layout", "loss", "objective", "row", "row_elements", "row_linear", "row_maximizes", "title"]
    COLUMN_ELEMENTS_FIELD_NUMBER: _ClassVar[int]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    COLUMN_LINEAR_FIELD_NUMBER: _ClassVar[int]
    DEFENDER_FIELD_NUMBER: _ClassVar[int]
    LAYOUT_FIELD_NUMBER: _ClassVar[int]
    LOSS_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    ROW_ELEMENTS_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    ROW_LINEAR_FIELD_NUMBER: _ClassVar[int]
    ROW_MAXIMIZES_FIELD_NUMBER: _ClassVar[int]
    TITLE_FIELD_NUMBER: _ClassVar[int]
    column: StrategySet
    column_elements: Elements
    column_linear: _containers.RepeatedScalarFieldContainer[float]
    defender: DefenderPayoffs
    layout: Layout
    loss: Matrix
    objective: Objective
    row: StrategySet
    row_elements: Elements
    row_linear: _containers.RepeatedScalarFieldContainer[float]
    row_maximizes: bool
    title: str
    def __init__(self, row: _Optional[_Union[StrategySet, _Mapping]] = ..., column: _Optional[_Union[StrategySet, _Mapping]] = ..., loss: _Optional[_Union[Matrix, _Mapping]] = ..., row_linear: _Optional[_Iterable[float]] = ..., column_linear: _Optional[_Iterable[float]] = ..., row_maximizes: bool = ..., title: _Optional[str] = ..., objective: _Optional[_Union[Objective, str]] = ..., layout: _Optional[_Union[Layout, _Mapping]] = ..., row_elements: _Optional[_Union[Elements, _Mapping]] = ..., column_elements: _Optional[_Union[Elements, _Mapping]] = ..., defender: _Optional[_Union[DefenderPayoffs, _Mapping]] = ...) -> None: ...

class Gammoid(_message.Message):
    __slots__ = ["graph", "sources", "targets"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    TARGETS_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    sources: _containers.RepeatedScalarFieldContainer[int]
    targets: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., sources: _Optional[_Iterable[int]] = ..., targets: _Optional[_Iterable[int]] = ...) -> None: ...

class Graph(_message.Message):
    __slots__ = ["crs", "directed", "edge_labels", "edge_properties", "heads", "num_vertices", "shapes", "tails", "vertex_labels", "x", "y"]
    CRS_FIELD_NUMBER: _ClassVar[int]
    DIRECTED_FIELD_NUMBER: _ClassVar[int]
    EDGE_LABELS_FIELD_NUMBER: _ClassVar[int]
    EDGE_PROPERTIES_FIELD_NUMBER: _ClassVar[int]
    HEADS_FIELD_NUMBER: _ClassVar[int]
    NUM_VERTICES_FIELD_NUMBER: _ClassVar[int]
    SHAPES_FIELD_NUMBER: _ClassVar[int]
    TAILS_FIELD_NUMBER: _ClassVar[int]
    VERTEX_LABELS_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    crs: str
    directed: bool
    edge_labels: _containers.RepeatedScalarFieldContainer[str]
    edge_properties: _containers.RepeatedScalarFieldContainer[str]
    heads: _containers.RepeatedScalarFieldContainer[int]
    num_vertices: int
    shapes: _containers.RepeatedCompositeFieldContainer[Shape]
    tails: _containers.RepeatedScalarFieldContainer[int]
    vertex_labels: _containers.RepeatedScalarFieldContainer[str]
    x: _containers.RepeatedScalarFieldContainer[float]
    y: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, num_vertices: _Optional[int] = ..., tails: _Optional[_Iterable[int]] = ..., heads: _Optional[_Iterable[int]] = ..., directed: bool = ..., vertex_labels: _Optional[_Iterable[str]] = ..., edge_labels: _Optional[_Iterable[str]] = ..., x: _Optional[_Iterable[float]] = ..., y: _Optional[_Iterable[float]] = ..., shapes: _Optional[_Iterable[_Union[Shape, _Mapping]]] = ..., crs: _Optional[str] = ..., edge_properties: _Optional[_Iterable[str]] = ...) -> None: ...

class IdentityMatrix(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class IntegerProgram(_message.Message):
    __slots__ = ["a_eq", "a_ub", "b_eq", "b_ub", "implied", "upper"]
    A_EQ_FIELD_NUMBER: _ClassVar[int]
    A_UB_FIELD_NUMBER: _ClassVar[int]
    B_EQ_FIELD_NUMBER: _ClassVar[int]
    B_UB_FIELD_NUMBER: _ClassVar[int]
    IMPLIED_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    a_eq: Matrix
    a_ub: Matrix
    b_eq: _containers.RepeatedScalarFieldContainer[float]
    b_ub: _containers.RepeatedScalarFieldContainer[float]
    implied: int
    upper: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, a_ub: _Optional[_Union[Matrix, _Mapping]] = ..., b_ub: _Optional[_Iterable[float]] = ..., a_eq: _Optional[_Union[Matrix, _Mapping]] = ..., b_eq: _Optional[_Iterable[float]] = ..., upper: _Optional[_Iterable[float]] = ..., implied: _Optional[int] = ...) -> None: ...

class Items(_message.Message):
    __slots__ = ["items"]
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, items: _Optional[_Iterable[int]] = ...) -> None: ...

class KSet(_message.Message):
    __slots__ = ["k", "n"]
    K_FIELD_NUMBER: _ClassVar[int]
    N_FIELD_NUMBER: _ClassVar[int]
    k: int
    n: int
    def __init__(self, n: _Optional[int] = ..., k: _Optional[int] = ...) -> None: ...

class Layout(_message.Message):
    __slots__ = ["column_edges", "column_vertices", "edge_times", "ends", "graph", "row_edges", "starts", "step_length"]
    COLUMN_EDGES_FIELD_NUMBER: _ClassVar[int]
    COLUMN_VERTICES_FIELD_NUMBER: _ClassVar[int]
    EDGE_TIMES_FIELD_NUMBER: _ClassVar[int]
    ENDS_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    ROW_EDGES_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    STEP_LENGTH_FIELD_NUMBER: _ClassVar[int]
    column_edges: _containers.RepeatedScalarFieldContainer[int]
    column_vertices: _containers.RepeatedScalarFieldContainer[int]
    edge_times: _containers.RepeatedScalarFieldContainer[float]
    ends: _containers.RepeatedScalarFieldContainer[int]
    graph: Graph
    row_edges: _containers.RepeatedScalarFieldContainer[int]
    starts: _containers.RepeatedScalarFieldContainer[int]
    step_length: float
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., row_edges: _Optional[_Iterable[int]] = ..., column_edges: _Optional[_Iterable[int]] = ..., column_vertices: _Optional[_Iterable[int]] = ..., starts: _Optional[_Iterable[int]] = ..., ends: _Optional[_Iterable[int]] = ..., edge_times: _Optional[_Iterable[float]] = ..., step_length: _Optional[float] = ...) -> None: ...

class LinearMatroid(_message.Message):
    __slots__ = ["matrix"]
    MATRIX_FIELD_NUMBER: _ClassVar[int]
    matrix: Matrix
    def __init__(self, matrix: _Optional[_Union[Matrix, _Mapping]] = ...) -> None: ...

class MatchingMatroid(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ...) -> None: ...

class Matrix(_message.Message):
    __slots__ = ["dense", "diagonal", "identity", "product", "sparse"]
    DENSE_FIELD_NUMBER: _ClassVar[int]
    DIAGONAL_FIELD_NUMBER: _ClassVar[int]
    IDENTITY_FIELD_NUMBER: _ClassVar[int]
    PRODUCT_FIELD_NUMBER: _ClassVar[int]
    SPARSE_FIELD_NUMBER: _ClassVar[int]
    dense: DenseMatrix
    diagonal: DiagonalMatrix
    identity: IdentityMatrix
    product: ProductMatrix
    sparse: SparseMatrix
    def __init__(self, identity: _Optional[_Union[IdentityMatrix, _Mapping]] = ..., diagonal: _Optional[_Union[DiagonalMatrix, _Mapping]] = ..., dense: _Optional[_Union[DenseMatrix, _Mapping]] = ..., sparse: _Optional[_Union[SparseMatrix, _Mapping]] = ..., product: _Optional[_Union[ProductMatrix, _Mapping]] = ...) -> None: ...

class Oracle(_message.Message):
    __slots__ = ["high", "low", "n"]
    HIGH_FIELD_NUMBER: _ClassVar[int]
    LOW_FIELD_NUMBER: _ClassVar[int]
    N_FIELD_NUMBER: _ClassVar[int]
    high: float
    low: float
    n: int
    def __init__(self, n: _Optional[int] = ..., low: _Optional[float] = ..., high: _Optional[float] = ...) -> None: ...

class PartitionMatroid(_message.Message):
    __slots__ = ["blocks", "picks"]
    BLOCKS_FIELD_NUMBER: _ClassVar[int]
    PICKS_FIELD_NUMBER: _ClassVar[int]
    blocks: _containers.RepeatedScalarFieldContainer[int]
    picks: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, blocks: _Optional[_Iterable[int]] = ..., picks: _Optional[_Iterable[int]] = ...) -> None: ...

class Path(_message.Message):
    __slots__ = ["graph", "source", "target"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    source: int
    target: int
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., source: _Optional[int] = ..., target: _Optional[int] = ...) -> None: ...

class PerfectMatching(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ...) -> None: ...

class Permutahedron(_message.Message):
    __slots__ = ["weights"]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    weights: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, weights: _Optional[_Iterable[float]] = ...) -> None: ...

class Polytope(_message.Message):
    __slots__ = ["a_eq", "a_ub", "b_eq", "b_ub"]
    A_EQ_FIELD_NUMBER: _ClassVar[int]
    A_UB_FIELD_NUMBER: _ClassVar[int]
    B_EQ_FIELD_NUMBER: _ClassVar[int]
    B_UB_FIELD_NUMBER: _ClassVar[int]
    a_eq: Matrix
    a_ub: Matrix
    b_eq: _containers.RepeatedScalarFieldContainer[float]
    b_ub: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, a_ub: _Optional[_Union[Matrix, _Mapping]] = ..., b_ub: _Optional[_Iterable[float]] = ..., a_eq: _Optional[_Union[Matrix, _Mapping]] = ..., b_eq: _Optional[_Iterable[float]] = ...) -> None: ...

class ProductMatrix(_message.Message):
    __slots__ = ["factors"]
    FACTORS_FIELD_NUMBER: _ClassVar[int]
    factors: _containers.RepeatedCompositeFieldContainer[Matrix]
    def __init__(self, factors: _Optional[_Iterable[_Union[Matrix, _Mapping]]] = ...) -> None: ...

class PureStrategy(_message.Message):
    __slots__ = ["amounts", "elements", "labels", "probability", "route", "walks"]
    AMOUNTS_FIELD_NUMBER: _ClassVar[int]
    ELEMENTS_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    ROUTE_FIELD_NUMBER: _ClassVar[int]
    WALKS_FIELD_NUMBER: _ClassVar[int]
    amounts: _containers.RepeatedScalarFieldContainer[float]
    elements: _containers.RepeatedScalarFieldContainer[int]
    labels: _containers.RepeatedScalarFieldContainer[str]
    probability: float
    route: str
    walks: _containers.RepeatedCompositeFieldContainer[Walk]
    def __init__(self, probability: _Optional[float] = ..., elements: _Optional[_Iterable[int]] = ..., amounts: _Optional[_Iterable[float]] = ..., labels: _Optional[_Iterable[str]] = ..., route: _Optional[str] = ..., walks: _Optional[_Iterable[_Union[Walk, _Mapping]]] = ...) -> None: ...

class SequenceForm(_message.Message):
    __slots__ = ["action_names", "locked_chances", "locked_sets", "parents", "player_name", "set_names", "sizes"]
    ACTION_NAMES_FIELD_NUMBER: _ClassVar[int]
    LOCKED_CHANCES_FIELD_NUMBER: _ClassVar[int]
    LOCKED_SETS_FIELD_NUMBER: _ClassVar[int]
    PARENTS_FIELD_NUMBER: _ClassVar[int]
    PLAYER_NAME_FIELD_NUMBER: _ClassVar[int]
    SET_NAMES_FIELD_NUMBER: _ClassVar[int]
    SIZES_FIELD_NUMBER: _ClassVar[int]
    action_names: _containers.RepeatedScalarFieldContainer[str]
    locked_chances: _containers.RepeatedScalarFieldContainer[float]
    locked_sets: _containers.RepeatedScalarFieldContainer[int]
    parents: _containers.RepeatedScalarFieldContainer[int]
    player_name: str
    set_names: _containers.RepeatedScalarFieldContainer[str]
    sizes: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, parents: _Optional[_Iterable[int]] = ..., sizes: _Optional[_Iterable[int]] = ..., set_names: _Optional[_Iterable[str]] = ..., action_names: _Optional[_Iterable[str]] = ..., player_name: _Optional[str] = ..., locked_sets: _Optional[_Iterable[int]] = ..., locked_chances: _Optional[_Iterable[float]] = ...) -> None: ...

class Shape(_message.Message):
    __slots__ = ["x", "y"]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    x: _containers.RepeatedScalarFieldContainer[float]
    y: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, x: _Optional[_Iterable[float]] = ..., y: _Optional[_Iterable[float]] = ...) -> None: ...

class Simplex(_message.Message):
    __slots__ = ["n"]
    N_FIELD_NUMBER: _ClassVar[int]
    n: int
    def __init__(self, n: _Optional[int] = ...) -> None: ...

class SpanningTree(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ...) -> None: ...

class SparseMatrix(_message.Message):
    __slots__ = ["col_indices", "cols", "row_indices", "rows", "values"]
    COLS_FIELD_NUMBER: _ClassVar[int]
    COL_INDICES_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    ROW_INDICES_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    col_indices: _containers.RepeatedScalarFieldContainer[int]
    cols: int
    row_indices: _containers.RepeatedScalarFieldContainer[int]
    rows: int
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, rows: _Optional[int] = ..., cols: _Optional[int] = ..., row_indices: _Optional[_Iterable[int]] = ..., col_indices: _Optional[_Iterable[int]] = ..., values: _Optional[_Iterable[float]] = ...) -> None: ...

class Stop(_message.Message):
    __slots__ = ["arrive", "first_step", "leave", "roads", "vertex"]
    ARRIVE_FIELD_NUMBER: _ClassVar[int]
    FIRST_STEP_FIELD_NUMBER: _ClassVar[int]
    LEAVE_FIELD_NUMBER: _ClassVar[int]
    ROADS_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    arrive: float
    first_step: int
    leave: float
    roads: _containers.RepeatedScalarFieldContainer[int]
    vertex: int
    def __init__(self, vertex: _Optional[int] = ..., first_step: _Optional[int] = ..., arrive: _Optional[float] = ..., leave: _Optional[float] = ..., roads: _Optional[_Iterable[int]] = ...) -> None: ...

class StrategySet(_message.Message):
    __slots__ = ["circulation", "constraints", "coverage", "cut", "cycle_cover", "degree_subgraph", "gammoid", "integer_program", "k_set", "labels", "linear_matroid", "matching_matroid", "oracle", "partition_matroid", "path", "perfect_matching", "permutahedron", "polytope", "sequence_form", "simplex", "spanning_tree", "transversal_matroid", "walks"]
    CIRCULATION_FIELD_NUMBER: _ClassVar[int]
    CONSTRAINTS_FIELD_NUMBER: _ClassVar[int]
    COVERAGE_FIELD_NUMBER: _ClassVar[int]
    CUT_FIELD_NUMBER: _ClassVar[int]
    CYCLE_COVER_FIELD_NUMBER: _ClassVar[int]
    DEGREE_SUBGRAPH_FIELD_NUMBER: _ClassVar[int]
    GAMMOID_FIELD_NUMBER: _ClassVar[int]
    INTEGER_PROGRAM_FIELD_NUMBER: _ClassVar[int]
    K_SET_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    LINEAR_MATROID_FIELD_NUMBER: _ClassVar[int]
    MATCHING_MATROID_FIELD_NUMBER: _ClassVar[int]
    ORACLE_FIELD_NUMBER: _ClassVar[int]
    PARTITION_MATROID_FIELD_NUMBER: _ClassVar[int]
    PATH_FIELD_NUMBER: _ClassVar[int]
    PERFECT_MATCHING_FIELD_NUMBER: _ClassVar[int]
    PERMUTAHEDRON_FIELD_NUMBER: _ClassVar[int]
    POLYTOPE_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FORM_FIELD_NUMBER: _ClassVar[int]
    SIMPLEX_FIELD_NUMBER: _ClassVar[int]
    SPANNING_TREE_FIELD_NUMBER: _ClassVar[int]
    TRANSVERSAL_MATROID_FIELD_NUMBER: _ClassVar[int]
    WALKS_FIELD_NUMBER: _ClassVar[int]
    circulation: Circulation
    constraints: Constraints
    coverage: Coverage
    cut: Cut
    cycle_cover: CycleCover
    degree_subgraph: DegreeSubgraph
    gammoid: Gammoid
    integer_program: IntegerProgram
    k_set: KSet
    labels: _containers.RepeatedScalarFieldContainer[str]
    linear_matroid: LinearMatroid
    matching_matroid: MatchingMatroid
    oracle: Oracle
    partition_matroid: PartitionMatroid
    path: Path
    perfect_matching: PerfectMatching
    permutahedron: Permutahedron
    polytope: Polytope
    sequence_form: SequenceForm
    simplex: Simplex
    spanning_tree: SpanningTree
    transversal_matroid: TransversalMatroid
    walks: Walks
    def __init__(self, simplex: _Optional[_Union[Simplex, _Mapping]] = ..., k_set: _Optional[_Union[KSet, _Mapping]] = ..., partition_matroid: _Optional[_Union[PartitionMatroid, _Mapping]] = ..., spanning_tree: _Optional[_Union[SpanningTree, _Mapping]] = ..., linear_matroid: _Optional[_Union[LinearMatroid, _Mapping]] = ..., transversal_matroid: _Optional[_Union[TransversalMatroid, _Mapping]] = ..., matching_matroid: _Optional[_Union[MatchingMatroid, _Mapping]] = ..., gammoid: _Optional[_Union[Gammoid, _Mapping]] = ..., permutahedron: _Optional[_Union[Permutahedron, _Mapping]] = ..., coverage: _Optional[_Union[Coverage, _Mapping]] = ..., path: _Optional[_Union[Path, _Mapping]] = ..., cut: _Optional[_Union[Cut, _Mapping]] = ..., perfect_matching: _Optional[_Union[PerfectMatching, _Mapping]] = ..., cycle_cover: _Optional[_Union[CycleCover, _Mapping]] = ..., circulation: _Optional[_Union[Circulation, _Mapping]] = ..., degree_subgraph: _Optional[_Union[DegreeSubgraph, _Mapping]] = ..., polytope: _Optional[_Union[Polytope, _Mapping]] = ..., sequence_form: _Optional[_Union[SequenceForm, _Mapping]] = ..., integer_program: _Optional[_Union[IntegerProgram, _Mapping]] = ..., oracle: _Optional[_Union[Oracle, _Mapping]] = ..., walks: _Optional[_Union[Walks, _Mapping]] = ..., labels: _Optional[_Iterable[str]] = ..., constraints: _Optional[_Union[Constraints, _Mapping]] = ...) -> None: ...

class TransversalMatroid(_message.Message):
    __slots__ = ["groups", "n"]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    N_FIELD_NUMBER: _ClassVar[int]
    groups: _containers.RepeatedCompositeFieldContainer[Items]
    n: int
    def __init__(self, n: _Optional[int] = ..., groups: _Optional[_Iterable[_Union[Items, _Mapping]]] = ...) -> None: ...

class Walk(_message.Message):
    __slots__ = ["stops", "vertices"]
    STOPS_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    stops: _containers.RepeatedCompositeFieldContainer[Stop]
    vertices: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, vertices: _Optional[_Iterable[str]] = ..., stops: _Optional[_Iterable[_Union[Stop, _Mapping]]] = ...) -> None: ...

class Walks(_message.Message):
    __slots__ = ["attack_steps", "bases", "durations", "graph", "guards", "steps"]
    ATTACK_STEPS_FIELD_NUMBER: _ClassVar[int]
    BASES_FIELD_NUMBER: _ClassVar[int]
    DURATIONS_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    GUARDS_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    attack_steps: int
    bases: _containers.RepeatedScalarFieldContainer[int]
    durations: _containers.RepeatedScalarFieldContainer[int]
    graph: Graph
    guards: int
    steps: int
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., guards: _Optional[int] = ..., steps: _Optional[int] = ..., attack_steps: _Optional[int] = ..., bases: _Optional[_Iterable[int]] = ..., durations: _Optional[_Iterable[int]] = ...) -> None: ...

class Objective(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
