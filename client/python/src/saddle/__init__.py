"""Solves zero-sum games whose strategies are trees, sets, paths, matchings or rankings.

>>> import networkx, saddle
>>> graph = networkx.karate_club_graph()
>>> result = saddle.solve(graph, saddle.k_set(graph.edges, 3))
>>> result.value, result.row.probabilities[0, 1], result.sample(7)
"""

from ._connection import Error, InvalidInput, Server
from ._learner import Learner
from ._sets import (StrategySet, cut, k_set, path, perfect_matching, permutahedron, simplex, spanning_tree,
                    strategy_set)
from ._solve import Plans, PlayerRound, Result, Round, Rounds, Strategy, rounds, solve

__all__ = ["Error", "InvalidInput", "Learner", "Plans", "PlayerRound", "Result", "Round", "Rounds", "Server",
           "Strategy", "StrategySet", "cut", "k_set", "path", "perfect_matching", "permutahedron", "rounds",
           "simplex", "solve", "spanning_tree", "strategy_set"]
