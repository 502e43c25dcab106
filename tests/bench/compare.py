"""Runs Saddle and its peers, one at a time, to the same certified gap."""

import argparse
import ctypes
import json
import multiprocessing
import os
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import compact_lp
import games
import highs
import lite_efg
import matplotlib
import script_peer
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[2]
SADDLE = ROOT / "build/bin/saddle"
TOOLS = ROOT / "build/tests/bench"
# Past this many edges, the trees' compact LP has millions of rows.
LARGEST_TREE_LP = 1000
# A longer solve is not run again on one thread.
LONGEST_CHAINED = 10
PREDICTED_CORES = 16

TREES = {"Leduc, 13 ranks": lambda: games.trees.leduc(13), "Liar's Dice, 6 faces": lambda: games.trees.liars_dice(6),
         "Goofspiel, 4 cards": lambda: games.trees.goofspiel(4)}
# A name, the game, and the relative gap. A game has one row, so that it counts once in the means.
ROWS = [
    ("Trees, 250 edges, diagonal", lambda: games.tree_duel(games.tangle(77, 250, 1)), 1e-6),
    ("Trees, 250 edges, dense", lambda: games.tree_duel(games.tangle(77, 250, 1), games.dense), 1e-6),
    ("Matrix of noise, 1000×1000", lambda: games.noise(1000), 1e-6),
    ("Silent duel, 1000×1000", lambda: games.silent_duel(1000), 1e-6),
    ("Ranking duel, 100 items", lambda: games.ranking_duel(100), 1e-6),
    ("Blotto, 100 troops, 10 fields", lambda: games.blotto(100, 10), 1e-6),
    ("Search game, 1000×1000", lambda: games.search(1000), 1e-6),
    ("Expected catches, 10,000 edges", lambda: games.interdiction(games.roads(10_000, 1), 5), 1e-6),
    ("Expected catches, 100,000 edges", lambda: games.interdiction(games.roads(100_000, 1), 10), 1e-6),
    ("Expected catches, a million edges", lambda: games.posed_interdiction(games.roads(10**6, 1), 3), 1e-6),
    ("Expected catches with a budget, 100,000 edges",
     lambda: games.with_budget(games.posed_interdiction(games.roads(100_000, 1), 10), 15), 1e-6),
    ("Patrol with a budget, 100,000 targets", lambda: games.with_budget(games.patrol(100_000, 1000, 1), 1500), 1e-6),
    ("Route against 50 scenarios, 20,000 edges",
     lambda: games.scenarios(roads := games.roads(20_000, 1), games.routes(roads), 50), 1e-6),
    ("Tree against 50 scenarios, 20,000 edges",
     lambda: games.scenarios(roads := games.roads(20_000, 1), games.tree_duel(roads)["row"], 50), 1e-6),
    ("Route against 10 cameras, 20,000 edges", lambda: games.cameras(games.roads(20_000, 1), 10), 1e-6),
    ("Sensors against 5 attacks, 20,000 sites", lambda: games.sensors(20_000), 1e-6),
    ("Assignment of 2,000, against its 20 worst-off", lambda: games.fair_assignment(2000, 20), 1e-6),
    ("Trees, 10,000 edges", lambda: games.posed(games.roads(10_000, 1), "tree-duel"), 1e-6),
    ("Trees, 100,000 edges", lambda: games.posed(games.roads(100_000, 1), "tree-duel"), 1e-5),
    ("Trees, a million edges", lambda: games.posed(games.roads(10**6, 1), "tree-duel"), 1e-3),
    ("Trees, 148,000 edges, with hubs", lambda: games.posed(games.tangle(62_000, 148_000, 1), "tree-duel"), 1e-2),
    ("Broadcast, 20 taps, grid of 100,000",
     lambda: games.posed(games.grid(100_000), "broadcast", "--attacks", 20), 1e-6),
    ("Patrol, a million targets", lambda: games.patrol(10**6, 10_000, 3), 1e-6),
    *((name, lambda make=make: games.tree(make()), 1e-6) for name, make in TREES.items()),
    ("Random game tree, 115,000 nodes", lambda: games.tree(games.trees.random_tree(20, 2)), 1e-6),
    ("Leduc, 41 ranks: 5.2 million nodes", lambda: games.posed_tree(games.trees.leduc(41)), 1e-6),
]


def timed(*command):
    """Returns the output, the seconds and the peak memory in MB."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        run = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], stdout=output, stderr=subprocess.PIPE,
                             check=True)
        seconds = time.perf_counter() - start
        output.seek(0)
        return output.read(), seconds, int(run.stderr.split()[-1]) / 1024


def saddle(path, *flags):
    """Returns the result, with the whole command's `seconds` and `megabytes`."""
    output, seconds, megabytes = timed(SADDLE, "solve", path, "--json", *flags)
    return {**json.loads(output), "seconds": seconds, "megabytes": megabytes}


def run_highs(library, program, method, limit, gap):
    """Runs HiGHS in a process of its own, since it can overrun its time limit by many minutes."""
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(highs.minimise, (library, program, method, limit, gap)).get(limit + 1)
        except multiprocessing.TimeoutError:
            return None


def dinkelbach(game):
    """The LEMON peer's seconds and value, for a path against k edges."""
    path, weights = game["row"]["path"], game["loss"]["diagonal"]["values"]
    lines = [(path["graph"]["num_vertices"], path["source"], path["target"], game["column"]["k_set"]["k"]),
             *zip(path["graph"]["tails"], path["graph"]["heads"], weights)]
    text = "\n".join(" ".join(map(str, line)) for line in lines)
    return tuple(map(float, subprocess.check_output([TOOLS / "dinkelbach"], input=text.encode()).split()))


def agrees(value, ours, gap):
    """Whether a peer's value is within our bounds, allowing for its gap and its own tolerances."""
    return ours["lower_bound"] - gap - 1e-5 <= value <= ours["upper_bound"] + gap + 1e-5


def race(row, game, path, ours, options):
    """Adds the quickest peer and its seconds to the row. If no peer finishes, the seconds are the time limit."""
    low, high = ours["lower_bound"], ours["upper_bound"]
    matrix = "simplex" in game["row"]
    gap = max(high - low, row["relative"] * (1 if matrix else max(abs(low), abs(high))))
    row.update(peer=None, peer_seconds=options.limit)

    def enter(peer, solved):
        """Records the peer if it is the quickest so far. `solved` is its seconds and its value, or None."""
        if solved and solved[0] < row["peer_seconds"] and agrees(solved[1], ours, gap):
            row.update(peer=peer, peer_seconds=solved[0])

    if "path" in game["row"] and "k_set" in game["column"] and "diagonal" in game["loss"]:
        enter("LEMON", dinkelbach(game))
    if game["row"].keys() & {"path", "spanning_tree"} and game["column"].keys() & {"simplex", "k_set"}:
        enter("SciPy script", script_peer.solve(game, row["relative"], row["peer_seconds"]))
    if options.highs and not ("spanning_tree" in game["row"] and len(ours["row"]["marginals"]) > LARGEST_TREE_LP):
        program = compact_lp.program(game)
        for method in highs.METHODS:
            solved = run_highs(options.highs, program, method, row["peer_seconds"], row["relative"])
            enter(f"HiGHS ({method})", solved and (solved[0], -solved[1] if game.get("row_maximizes") else solved[1]))
    run = subprocess.run([TOOLS / "double_oracle", path, repr(gap), repr(row["peer_seconds"])], stdout=subprocess.PIPE)
    assert run.returncode in (0, 3), run.returncode
    steps = [tuple(map(float, line.split())) for line in run.stdout.splitlines()]
    row["curves"]["Double oracle"] = [(at, upper - lower) for at, lower, upper in steps]
    if steps and steps[-1][2] - steps[-1][1] <= gap:
        enter("double oracle", steps[-1][:2])


def compare(name, game, relative, options, folder):
    posed = isinstance(game, games.Posed)
    path, trace = folder / ("game" if posed else "game.json"), folder / "trace"
    path.write_text(game.text if posed else json.dumps(game))
    # A matrix game's gap is relative to its largest entry, which is 1.
    stop = ("--gap" if not posed and "simplex" in game["row"] else "--relative-gap", relative)
    flags = (*(game.flags if posed else ()), "--time-limit", 240, *stop)
    runs = [saddle(path, *flags, "--trace", trace)]
    assert runs[0]["status"] == "STATUS_CONVERGED", runs[0]["status"]
    if runs[0]["seconds"] < 3:
        runs += [saddle(path, *flags) for _ in range(2)]
    rounds = [json.loads(line) for line in trace.read_text().splitlines()]
    row = {"name": name, "relative": relative, "method": runs[0]["method"],
           "curves": {"Saddle": [(r["elapsed_seconds"], r["upper_bound"] - r["lower_bound"]) for r in rounds]},
           **{key: statistics.median(run[key] for run in runs) for key in ("elapsed_seconds", "seconds", "megabytes")}}
    if not posed:
        race(row, game, path, runs[0], options)
    elif game.flags and game.text.count("\n") >= 10**6:
        row["sort"] = timed("sort", path)[1]
    if row["elapsed_seconds"] < LONGEST_CHAINED:
        if posed:
            (folder / "game.json").write_bytes(timed(SADDLE, "convert", path, *game.flags)[0])
        row["work"], row["chain"] = map(float, timed(TOOLS / "chain", folder / "game.json", *stop)[0].split())
    return row


def lead(row):
    return row["peer_seconds"] / row["elapsed_seconds"]


def command_lead(row):
    return row["peer_seconds"] / row["seconds"]


def lead_text(ratio, peer):
    """Formats Saddle's lead over a peer. Without a peer that finished, the ratio is only a lower bound."""
    return f"{'' if peer else '> '}{ratio:.{int(ratio < 10)}f}×{' (lost)' * (ratio < 1)}"


def speed_up(row):
    """Returns the speed-up on PREDICTED_CORES by Brent's bound, which leaves out the cost of sharing work."""
    return row["work"] / (row["chain"] + (row["work"] - row["chain"]) / PREDICTED_CORES)


def table(rows):
    lines = ["| Game | Gap | Solve | Command | MB | Finished by | Best peer | Lead | Work | Chain | 16 cores |",
             "|" + " --- |" * 11]
    for row in rows:
        peer = ["–", "–"] if "peer" not in row else [
            f"{row['peer_seconds']:.3g} s, {row['peer']}" if row["peer"] else f"> {row['peer_seconds']:.0f} s",
            lead_text(lead(row), row["peer"])]
        shared = [f"{row['work']:.2g} s", f"{row['chain']:.2g} s", f"{speed_up(row):.1f}×"] if "work" in row else "–––"
        lines.append("| " + " | ".join([
            row["name"], f"{row['relative']:.0e}".replace("-0", "-"), f"{row['elapsed_seconds']:.2g} s",
            f"{row['seconds']:.2g} s", f"{row['megabytes']:.0f}", row["method"], *peer, *shared]) + " |")
    return lines


def summary(rows):
    raced = [row for row in rows if "peer" in row]
    speed_ups = [speed_up(row) for row in rows if "work" in row]
    worst = min(raced, key=lead)
    solve, command = (f"{statistics.geometric_mean(map(ratio, raced)):.1f}×, and "
                      f"{sum(ratio(row) < 1 for row in raced)} are lost" for ratio in (lead, command_lead))
    return (f"Over the {len(raced)} games with a peer, the geometric mean of the lead is {solve}. The worst is "
            f"{lead(worst):.1f}× ({worst['name']}). With the whole command in place of the solve, the mean is "
            f"{command}. The predicted speed-up at 16 cores is {min(speed_ups):.1f}× to {max(speed_ups):.1f}×, "
            f"with a geometric mean of {statistics.geometric_mean(speed_ups):.1f}×.")


def reading(rows):
    ratios = [f"{(row['seconds'] - row['elapsed_seconds']) / row['sort']:.1f}× for {row['name'].split(',')[0].lower()}"
              for row in rows if "sort" in row]
    return ("On the files of a million lines, all of the command but the solve takes this many times as long as "
            f"`sort` on the same file: {', '.join(ratios)}.")


def scaling(folder):
    lines = ["| From 10,000 to 100,000 elements, to a gap of 1e-3 | Time | Memory |", "| --- | --- | --- |"]
    for template, make in [
            ("tree-duel", lambda n: games.posed(games.roads(n, 1), "tree-duel")),
            ("broadcast", lambda n: games.posed(games.roads(n, 1), "broadcast", "--attacks", n // 10)),
            ("interdiction", lambda n: games.posed_interdiction(games.roads(n, 1), 5)),
            ("patrol", lambda n: games.patrol(n, n // 100, 3))]:
        runs = []
        for game in (make(10_000), make(100_000)):
            (folder / "game.csv").write_text(game.text)
            runs.append(saddle(folder / "game.csv", *game.flags, "--relative-gap", 1e-3))
        lines.append(f"| `{template}` | " + " | ".join(
            f"{runs[1][key] / runs[0][key]:.1f}×" for key in ("seconds", "megabytes")) + " |")
    return lines


def cfr_rounds(folder, peer):
    lines = ["| A round of discounted CFR | `cfr` | LiteEFG | Lead |", "| --- | --- | --- | --- |"]
    rounds = 1000
    for name, make in TREES.items():
        (folder / "game.efg").write_text(games.posed_tree(make()).text)
        played = saddle(folder / "game.efg", "--engine", "cfr", "--gap", 0, "--max-rounds", rounds)
        ours = played["elapsed_seconds"] / rounds
        theirs = lite_efg.seconds_a_round(peer, make(), folder / "peer.game")
        lines.append(f"| {name} | {1e3 * ours:.2g} ms | {1e3 * theirs:.0f} ms | {theirs / ours:.0f}× |")
    return lines


def lex_base():
    report = subprocess.run([TOOLS / "saddle_bench", "--benchmark_filter=LexBase", "--benchmark_format=json"],
                            capture_output=True, check=True)
    run, = json.loads(report.stdout)["benchmarks"]
    assert run["difference"] < 1e-6, run
    return (f"The lexicographically optimal base of a 1,404-edge grid takes {1e3 * run['seconds']:.2g} ms, against "
            f"{run['textbook_seconds']:.3g} s by the textbook method "
            f"({run['textbook_seconds'] / run['seconds']:,.0f}×).")


def machine(library):
    blas = ctypes.CDLL("libopenblas.so.0").openblas_get_corename
    blas.restype = ctypes.c_char_p
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    cores = len(os.sched_getaffinity(0))
    version = timed(SADDLE, "--version")[0].decode().split()[1]
    return (f"Measured on {cores} cores ({model[1] if model else 'an unnamed processor'}), with OpenBLAS's "
            f"{blas().decode()} kernels. Saddle {version} has {cores} threads, HiGHS {highs.version(library)} has "
            f"{highs.THREADS}, and any other peer has 1.")


def rewrite(section, text):
    """Replaces what stands between the section's marker and the next end marker in docs/performance.md."""
    page, marker = ROOT / "docs/performance.md", f"<!-- {section} -->"
    before, rest = page.read_text().split(marker)
    after = rest.split("<!-- end -->", 1)[1]
    page.write_text(f"{before}{marker}\n{text}\n<!-- end -->{after}")


def plot(rows, path):
    matplotlib.rcParams["font.size"] = 9
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    panels = figure.subplots(2, 3).ravel()
    for panel, row in zip(panels, rows):
        for label, curve in row["curves"].items():
            panel.loglog([at for at, _ in curve], [max(gap, 1e-10) for _, gap in curve], label=label)
        if row.get("peer"):
            panel.axvline(row["peer_seconds"], color="0.3", linestyle="--", label=f"{row['peer']} ends")
        panel.set(title=row["name"], xlabel="seconds", ylabel="certified gap")
        panel.legend(frameon=False, fontsize=7, loc="lower left")
    figure.savefig(path, dpi=100, metadata={"Software": None})


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", help="run the games whose names have this text, and leave the docs alone")
    parser.add_argument("--limit", type=float, default=8, help="seconds for each peer (default 8)")
    parser.add_argument("--highs", metavar="LIBRARY", help="the path of a current libhighs.so that has the HiPO solver")
    parser.add_argument("--lite-efg", metavar="FOLDER", help="also time a round of CFR against the LiteEFG there")
    options = parser.parse_args()
    if not options.highs and not options.only:
        parser.error("the published tables need --highs; see docs/performance.md")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, make, relative in ROWS:
            if (options.only or "") in name:
                rows.append(compare(name, make(), relative, options, Path(folder)))
                print(table(rows)[-1], flush=True)
        if options.lite_efg:
            print(*cfr_rounds(Path(folder), options.lite_efg), sep="\n")
        if options.only:
            return
        text = "\n".join([machine(options.highs), "", *table(rows), "", summary(rows), "", reading(rows), "",
                          *scaling(Path(folder)), "", lex_base()])
    rewrite("measured", text)
    plot(rows, ROOT / "docs/performance.png")


if __name__ == "__main__":
    main()
