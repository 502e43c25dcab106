"""Times a round of `mwu` and of `optimistic-mwu` on a dense matrix, beside the same rules in NumPy.

It prints the table of "Learning on a matrix" in docs/performance.md. One thread is timed by the processor's
clock, which other programs disturb little. Several are timed by the wall clock, and need an idle machine.
"""

import json
import multiprocessing
import os
import resource
import subprocess
import tempfile
import time
from pathlib import Path

import games
import numpy as np

SADDLE = Path(__file__).resolve().parents[2] / "build/bin/saddle"
SIZE = 1000
# Enough rounds to dwarf the noise in reading the game, whose time is subtracted.
ROUNDS = 10_000
REPEATS = 3
GAINS = np.random.default_rng(1).uniform(-1, 1, (SIZE, SIZE))


def hedge(scores: np.ndarray) -> np.ndarray:
    weights = np.exp(scores - scores.max())
    return weights / weights.sum()


def mwu() -> list[tuple[float, ...]]:
    """The row learns and the column responds. Like Saddle, it finds the regret and the gap of every round."""
    by_column = np.ascontiguousarray(GAINS.T)
    row_totals, column_totals = np.zeros((2, SIZE))
    earned, trace = 0.0, []
    for t in range(1, ROUNDS + 1):
        row = hedge(np.sqrt(np.log(SIZE) / t) * row_totals)
        against_row = row @ GAINS
        against_response = by_column[against_row.argmin()]
        earned += row @ against_response
        row_totals += against_response
        column_totals += against_row
        best = row_totals.max()
        trace.append((best - earned, (best - column_totals.min()) / t))
    return trace


def optimistic_mwu() -> list[tuple[float, ...]]:
    """Both players learn, and count the last round twice."""
    step = 1 / np.sqrt(6)
    row_totals, column_totals, against_row, against_column = np.zeros((4, SIZE))
    earned, trace = 0.0, []
    for t in range(1, ROUNDS + 1):
        row = hedge(step * (row_totals + against_column))
        column = hedge(-step * (column_totals + against_row))
        against_row, against_column = row @ GAINS, GAINS @ column
        earned += row @ against_column
        row_totals += against_column
        column_totals += against_row
        regrets = row_totals.max() - earned, earned - column_totals.min()
        trace.append((*regrets, sum(regrets) / t))
    return trace


PEERS = {"mwu": mwu, "optimistic-mwu": optimistic_mwu}


def time_peer(engine: str, threads: int) -> float:
    clock = time.process_time if threads == 1 else time.perf_counter
    start = clock()
    PEERS[engine]()
    return clock() - start


def by_numpy(engine: str, threads: int) -> float:
    """Times NumPy in a new process, since OpenBLAS reads its number of threads when it loads."""
    os.environ["OPENBLAS_NUM_THREADS"] = str(threads)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(time_peer, (engine, threads))


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def by_saddle(path: Path, engine: str, threads: int, rounds: int) -> float:
    flags = f"--engine {engine} --gap 0 --max-rounds {rounds} --threads {threads} --json".split()
    start = processor_seconds()
    run = subprocess.run([SADDLE, "solve", path, *flags], stdout=subprocess.PIPE, check=True)
    return processor_seconds() - start if threads == 1 else json.loads(run.stdout)["elapsed_seconds"]


def table_row(path: Path, engine: str, threads: int) -> str:
    runs = [(by_saddle(path, engine, threads, 1), by_saddle(path, engine, threads, 1 + ROUNDS),
             by_numpy(engine, threads)) for _ in range(REPEATS)]
    setup, ours, theirs = np.min(runs, axis=0) / ROUNDS
    ours -= setup
    return f"| `{engine}` | {threads} | {1e6 * ours:.0f} µs | {1e6 * theirs:.0f} µs | {theirs / ours:.1f}× |"


def main() -> None:
    print("| Engine | Threads | Saddle | NumPy | Lead |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "game.json")
        path.write_text(json.dumps(games.matrix(GAINS)))
        for engine in PEERS:
            for threads in sorted({1, len(os.sched_getaffinity(0))}):
                print(table_row(path, engine, threads), flush=True)


if __name__ == "__main__":
    main()
