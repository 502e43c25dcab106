"""Draws the options of a solve. Most suit the game, and a few do not."""

import numpy
from saddle.v1 import game_pb2, model_pb2, session_pb2

from .reference import COLUMN, ROW

PLAYERS = (model_pb2.PLAYER_ROW, model_pb2.PLAYER_COLUMN)
# These engines serve every game, and must finish a tiny one.
FINISHING_ENGINES = ("auto", "exact")
# The limits turn a solve that never stops into a fault. A sound solve of a tiny game comes nowhere near either.
AMPLE_ROUNDS = 20_000
AMPLE_SECONDS = 30


def draw_engine(rng, engines):
    kind = rng.random()
    return "auto" if kind < 0.4 else "exact" if kind < 0.5 else rng.choice(sorted(engines))


def draw_options(rng, reference, engine):
    """Returns SolveOptions for an Engine message."""
    options = session_pb2.SolveOptions(engine=engine.name, time_limit_seconds=AMPLE_SECONDS, seed=rng.getrandbits(32))
    payoff = float(abs(reference.table).max()) or 1.0
    runs_to_end = engine.name in FINISHING_ENGINES and rng.random() < 0.8
    options.max_rounds = AMPLE_ROUNDS if runs_to_end else rng.choice([1, 2, 3, 10, 40])

    stop = rng.random()
    if stop < 0.1:
        options.gap = payoff * rng.choice([0.3, 1e-3, 1e-9])
    elif stop < 0.15 and not runs_to_end:
        options.gap = 0
    elif stop < 0.3:
        options.relative_gap = rng.choice([0.1, 1e-3, 1e-9])

    if rng.random() < (0.5 if reference.picks_one_item(COLUMN) else 0.02):
        is_matrix = reference.picks_one_item(ROW)
        options.select = "max-entropy" if rng.random() < (0.6 if is_matrix else 0.03) else "leximin"
    if rng.random() < 0.2:
        options.max_plans = rng.randint(1, 4)
        options.planner = rng.choice([0, *PLAYERS])
    options.explain = rng.random() < 0.05
    options.record_iterates = rng.random() < 0.05
    options.threads = rng.choice([0, 1, 1, 1, 2])

    steps = {"learner": rng.choice(PLAYERS), "step_size": rng.choice([0.01, 1, 100]) / payoff, "fixed_step": True,
             "step_decay": rng.choice([0.5, 1]), "oracle_samples": rng.randint(1, 5),
             "adversary_tolerance": rng.choice([0.001, 0.1]) * payoff, "gaps": True}
    for name, value in steps.items():
        if rng.random() < (0.25 if name in engine.options else 0.003):
            setattr(options, name, value)
    if options.seed % 20 == 0:
        options.label = f"run {options.seed}"
    return options


def draw_start(rng, mixtures):
    """Returns a Start from one or both of the players' mixtures, in which each strategy is equally likely."""
    start = session_pb2.Start()
    for player in rng.choice([[ROW], [COLUMN], [ROW, COLUMN]]):
        strategy = (start.row, start.column)[player]
        strategy.marginals.extend(mixtures[player].mean(axis=0).astype(float))
        for pure in mixtures[player].astype(float):
            used = numpy.flatnonzero(pure)
            strategy.mixture.append(game_pb2.PureStrategy(
                probability=1 / len(mixtures[player]), elements=used.tolist(), amounts=pure[used].tolist()))
    return start
