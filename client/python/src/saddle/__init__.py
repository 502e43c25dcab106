"""Solves zero-sum games whose strategies are trees, sets, paths, matchings, rankings or the plans of a game tree.

>>> import networkx, saddle
>>> graph = networkx.karate_club_graph()
>>> result = saddle.solve(graph, saddle.k_set(graph.edges, 3))
>>> result.value, result.row.probabilities[0, 1], result.sample(7)
"""

from ._elements import StrategySet
from ._errors import Error, InvalidInput, Note, Timeout
from ._games import Game, game
from ._learner import Learner
from ._models import Model, model, read, templates
from ._operations import (Distribution, Evaluation, Symmetric, decompose, evaluate, lex_base, marginals, project,
                          symmetric, symmetric_loss)
from ._oracles import from_best_response
from ._records import Figures, Mixtures, Plans, PlayerRound, Report, Round, Strategy
from ._remote import Server
from ._result import Result
from ._rounds import Rounds
from ._sessions import Session, SessionInfo, SessionNews, resume, sessions, watch_sessions
from ._sets import (circulation, constrain, coverage, cut, cycle_cover, degree_subgraph, gammoid, integer_program,
                    k_set, linear_matroid, matching_matroid, partition_matroid, path, perfect_matching, permutahedron,
                    polytope, sequence_form, simplex, spanning_tree, strategy_set, transversal_matroid, walks)
from ._solve import rounds, solve, submit
from ._sweeps import Sweep, compare, sweep, what_if

__version__ = "1.3.0"

__all__ = [
    "Distribution", "Error", "Evaluation", "Figures", "Game", "InvalidInput", "Learner", "Mixtures", "Model", "Note",
    "Plans", "PlayerRound", "Report", "Result", "Round", "Rounds", "Server", "Session", "SessionInfo", "SessionNews",
    "Strategy", "StrategySet", "Sweep", "Symmetric", "Timeout", "circulation", "compare", "constrain", "coverage",
    "cut", "cycle_cover", "decompose", "degree_subgraph", "evaluate", "from_best_response", "game", "gammoid",
    "integer_program", "k_set", "lex_base", "linear_matroid", "marginals", "matching_matroid", "model",
    "partition_matroid", "path", "perfect_matching", "permutahedron", "polytope", "project", "read", "resume", "rounds",
    "sequence_form", "sessions", "simplex", "solve", "spanning_tree", "strategy_set", "submit", "sweep", "symmetric",
    "symmetric_loss", "templates", "transversal_matroid", "walks", "watch_sessions", "what_if"]
