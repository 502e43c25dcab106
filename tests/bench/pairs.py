"""Times trees, matchings, paths and cuts against each other on one mesh, beside HiGHS where there is a compact LP.

It rewrites the table of "Pairs on a mesh" in docs/performance.md.
"""

import argparse
import itertools
import json
import statistics
import tempfile
from pathlib import Path

import compact_lp
import compare
import games
import highs

SIDE = 32
GAP = 1e-6
ROWS = ("tree", "matching", "path", "cut")
COLUMNS = ("picks", "districts", "matching", "tree")
# A matching on a mesh has no compact LP, and that of a tree has millions of rows.
COMPACT = {"path", "cut", "picks", "districts"}
# A longer command is run only once.
LONGEST_REPEATED = 1


def ours(path: Path, limit: float) -> dict:
    """The result of a solve, with the median times of three if it is short."""
    flags = ("--relative-gap", GAP, "--time-limit", limit)
    runs = [compare.saddle(path, *flags)]
    if runs[0]["seconds"] < LONGEST_REPEATED:
        runs += [compare.saddle(path, *flags) for _ in range(2)]
    return {**runs[0], **{key: statistics.median(run[key] for run in runs) for key in ("elapsed_seconds", "seconds")}}


def quickest(library: str, game: dict, result: dict, limit: float) -> tuple[float, str | None]:
    """The seconds and the name of the quickest solver of HiGHS to agree with the bounds, or the limit and None."""
    program, best = compact_lp.program(game), None
    for method in highs.solvers(library):
        solved = compare.run_highs(library, program, method, limit, GAP)
        if solved and solved[0] < limit and compare.agrees(solved[1], result, GAP * result["upper_bound"]):
            limit, best = solved[0], method
    return limit, best


def cells(result: dict, peer: tuple[float, str | None] | None) -> list[str]:
    solved = result["status"] == "STATUS_CONVERGED"
    times = result["elapsed_seconds"], result["seconds"]
    gap = 1 - result["lower_bound"] / result["upper_bound"]
    own = [f"{times[0]:.2g} s" if solved else f"a gap of {gap:.1e}".replace("e-0", "e-"), f"{times[1]:.2g} s",
           f"{result['megabytes']:.0f}", result["method"]]
    if peer is None:
        return [*own, "–", "–", "–"]
    seconds, method = peer
    leads = [compare.lead_text(seconds / time, method) if solved else "lost" if method else "–" for time in times]
    return [*own, f"{seconds:.2g} s, {method}" if method else f"> {seconds:g} s", *leads]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", help="run the games whose names have this text, and leave the docs alone")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each solver on each game (default 10)")
    parser.add_argument("--highs", metavar="LIBRARY", required=True, help="the path of a current libhighs.so")
    options = parser.parse_args()
    network = games.mesh(SIDE)
    sets, edges = games.mesh_sets(network), len(network["tails"])
    lines = ["| Game | Solve | Command | MB | Last method | HiGHS | Lead of the solve | Lead of the command |",
             "|" + " --- |" * 8]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "game.json"
        for row, column in itertools.product(ROWS, COLUMNS):
            name = f"{row} against {column}"
            if (options.only or "") not in name:
                continue
            game = {"row": sets[row], "column": sets[column], "loss": games.diagonal(edges, 1)}
            path.write_text(json.dumps(game))
            result = ours(path, options.limit)
            peer = quickest(options.highs, game, result, options.limit) if {row, column} <= COMPACT else None
            lines.append("| " + " | ".join([name, *cells(result, peer)]) + " |")
            print(lines[-1], flush=True)
    text = "\n".join([
        compare.machine(options.highs),
        f"The solvers of HiGHS that ran are {', '.join(highs.solvers(options.highs))}. The mesh has {edges:,} edges, "
        f"and every solver is stopped after {options.limit:g} s.", "", *lines])
    if options.only:
        print(text)
    else:
        compare.rewrite("pairs", text)


if __name__ == "__main__":
    main()
