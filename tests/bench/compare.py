"""Runs Saddle and its peers, one at a time, to the same certified gap."""

import argparse
import ctypes
import json
import multiprocessing
import os
import re
import subprocess
import tempfile
from pathlib import Path

import compact_lp
import games
import matplotlib
import numpy as np
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[2]
SADDLE = ROOT / "build/bin/saddle"
TOOLS = ROOT / "build/tests/bench"
PEERS = {"oracle": "Double oracle", "highs-ipm": "HiGHS interior point", "highs-ds": "HiGHS simplex"}
# Past this many edges, the trees' compact LP has millions of rows.
LARGEST_TREE_LP = 1000

# A name, the game, and the relative gap.
ROWS = [
    ("Trees, 250 edges, diagonal", lambda: games.tree_duel(games.tangle(77, 250, 1)), 1e-6),
    ("Trees, 250 edges, dense", lambda: games.tree_duel(games.tangle(77, 250, 1), games.dense), 1e-6),
    ("Matrix, 1000×1000", lambda: games.matrix(1000), 1e-6),
    ("Interdiction, 10,000 edges", lambda: games.interdiction(games.roads(10_000, 1), 5), 1e-6),
    ("Ranking duel, 50 items", lambda: games.ranking_duel(50), 1e-6),
    ("Blotto, 100 troops, 10 fields", lambda: games.blotto(100, 10), 1e-6),
    ("Trees, 900 edges", lambda: games.tree_duel(games.roads(900, 1, 1.25)), 1e-6),
    ("Trees, 6,000 edges", lambda: games.tree_duel(games.roads(6000, 1, 1.35)), 1e-4),
    ("Tree against 1,000 taps of 6,000", lambda: games.taps(games.roads(6000, 1, 1.35), 1000), 1e-4),
    ("Trees, 100,000 edges", lambda: games.tree_duel(games.roads(100_000, 1, 1.25)), 1e-3),
    ("Trees, 148,000 edges, huge fill", lambda: games.tree_duel(games.tangle(62_000, 148_000, 1)), 1e-2),
]


def saddle(path, *flags):
    """Returns the result and the peak memory in MB."""
    run = subprocess.run(["/usr/bin/time", "-f", "%M", SADDLE, "solve", path, "--json", *map(str, flags)],
                         capture_output=True, text=True, check=True)
    return json.loads(run.stdout), int(run.stderr.split()[-1]) / 1024


def highs(game, method, limit, gap):
    """In a process of its own, since HiGHS can overrun its time limit by many minutes."""
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(compact_lp.solve, (game, method, limit, gap)).get(limit + 5)
        except multiprocessing.TimeoutError:
            return None


def compare(name, game, relative, limit, folder):
    path, trace = folder / "game.json", folder / "trace"
    path.write_text(json.dumps(game))
    # A matrix game's gap is relative to its largest entry, which is 1.
    stop = ("--gap" if "simplex" in game["row"] else "--relative-gap", relative, "--time-limit", 240)
    ours, megabytes = saddle(path, *stop, "--trace", trace)
    rounds = [json.loads(line) for line in trace.read_text().splitlines()]
    times = [ours["elapsed_seconds"]]
    if times[0] < 2:
        times += [saddle(path, *stop)[0]["elapsed_seconds"] for _ in range(4)]
    assert ours["status"] == "STATUS_CONVERGED", ours["status"]
    low, high = ours["lower_bound"], ours["upper_bound"]
    gap = max(high - low, relative * max(abs(low), abs(high)))
    row = {"name": name, "relative": relative, "seconds": float(np.median(times)), "megabytes": megabytes,
           "method": ours["method"], "peers": {}, "curves": {
               "Saddle": [(r["elapsed_seconds"], r["upper_bound"] - r["lower_bound"]) for r in rounds]}}
    trees = "spanning_tree" in game["row"]
    for peer in PEERS:
        if peer == "oracle":
            run = subprocess.run([TOOLS / "double_oracle", path, repr(gap), repr(limit)], stdout=subprocess.PIPE)
            assert run.returncode in (0, 3), run.returncode
            if run.returncode == 3:
                continue
            steps = [tuple(map(float, line.split())) for line in run.stdout.splitlines()]
            row["curves"][PEERS[peer]] = [(at, upper - lower) for at, lower, upper in steps]
            solved = (steps[-1][0], steps[-1][1]) if steps and steps[-1][2] - steps[-1][1] <= gap else None
        elif trees and len(ours["row"]["marginals"]) > LARGEST_TREE_LP:
            continue
        else:
            solved = highs(game, peer, limit, relative)
        row["peers"][peer] = (solved[0], True) if solved else (limit, False)
        if solved:
            assert low - gap - 1e-6 <= solved[1] <= high + gap + 1e-6, (peer, solved, low, high)
            limit = min(limit, max(solved[0], 5))  # Only the best peer counts.
    return row


def table(rows):
    lines = ["| Game | Gap | Saddle | Finished by | MB | " + " | ".join(PEERS.values()) + " | Lead |",
             "|" + " --- |" * 9]
    for row in rows:
        peers = row["peers"]
        cells = [("too large" if peer not in peers else f"{peers[peer][0]:.3g} s" if peers[peer][1]
                  else f"> {peers[peer][0]:.0f} s") for peer in PEERS]
        best, done = min(peers.values(), key=lambda peer: (peer[0], not peer[1]), default=(0, False))
        ratio = best / row["seconds"]
        lead = f"{'' if done else '> '}{ratio:.{int(ratio < 10)}f}×" if peers else ""
        lines.append("| " + " | ".join([
            row["name"], f"{row['relative']:.0e}".replace("-0", "-"), f"{row['seconds']:.3g} s", row["method"],
            f"{row['megabytes']:.0f}", *cells, lead]) + " |")
    return lines


def scaling(folder):
    costs = []
    for edges in (10_000, 100_000):
        path = folder / "game.json"
        path.write_text(json.dumps(games.tree_duel(games.roads(edges, 1, 1.25))))
        runs = [[saddle(path, "--gap", 0, "--max-rounds", rounds) for _ in range(3)] for rounds in (10, 110)]
        short, long = (min(result["elapsed_seconds"] for result, _ in same) for same in runs)
        costs.append((10 * (long - short), runs[1][0][1]))
    (small_ms, small_mb), (large_ms, large_mb) = costs
    return (f"From 10,000 to 100,000 road-like edges, a round goes from {small_ms:.2g} to {large_ms:.3g} ms "
            f"({large_ms / small_ms:.1f}×), and the process from {small_mb:.0f} to {large_mb:.0f} MB "
            f"({large_mb / small_mb:.1f}×).")


def lex_base():
    report = subprocess.run([TOOLS / "saddle_bench", "--benchmark_filter=LexBase", "--benchmark_format=json"],
                            capture_output=True, check=True)
    run, = json.loads(report.stdout)["benchmarks"]
    assert run["difference"] < 1e-6, run
    return (f"The lexicographically optimal base of a 1,404-edge grid takes {1e3 * run['seconds']:.2g} ms, against "
            f"{run['textbook_seconds']:.3g} s by the textbook method "
            f"({run['textbook_seconds'] / run['seconds']:,.0f}×).")


def machine():
    blas = ctypes.CDLL("libopenblas.so.0").openblas_get_corename
    blas.restype = ctypes.c_char_p
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"Measured on {len(os.sched_getaffinity(0))} cores of an {model[1] if model else 'unnamed processor'}, "
            f"with OpenBLAS's {blas().decode()} kernels.")


def plot(rows, path):
    matplotlib.rcParams["font.size"] = 9
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    panels = figure.subplots(2, 3).ravel()
    for panel, row in zip(panels, rows):
        for label, curve in row["curves"].items():
            panel.loglog([at for at, _ in curve], [max(gap, 1e-10) for _, gap in curve], label=label)
        for peer, style in (("highs-ipm", "--"), ("highs-ds", ":")):
            seconds, done = row["peers"].get(peer, (0, False))
            if done:
                panel.axvline(seconds, color="0.3", linestyle=style, label=PEERS[peer] + " ends")
        panel.set(title=row["name"], xlabel="seconds", ylabel="certified gap")
        panel.legend(frameon=False, fontsize=7, loc="lower left")
    figure.savefig(path, dpi=100, metadata={"Software": None})


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", help="run the games whose names have this text, and leave the docs alone")
    parser.add_argument("--limit", type=float, default=25, help="seconds for each peer (default 25)")
    options = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, make, relative in ROWS:
            if (options.only or "") in name:
                rows.append(compare(name, make(), relative, options.limit, Path(folder)))
                print(table(rows)[-1], flush=True)
        if options.only:
            return
        text = "\n".join([machine(), "", *table(rows), "", scaling(Path(folder)), "", lex_base()])
    page = ROOT / "docs/performance.md"
    before, rest = page.read_text().split("<!-- measured -->")
    after = rest.split("<!-- end -->")[1]
    page.write_text(f"{before}<!-- measured -->\n{text}\n<!-- end -->{after}")
    plot(rows, ROOT / "docs/performance.png")


if __name__ == "__main__":
    main()
