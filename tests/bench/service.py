"""Measures a saddled on an SQLite file: small solves under load, and the cost of checkpoints."""

import json
import re
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

import games

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from harness import EXAMPLE, ROOT, Server, answer, free_address  # noqa: E402


def metric(address, name):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://{address}/metrics") as page:
        return float(re.search(rf"^{name} (.*)", page.read().decode(), re.M)[1])


def main(folder):
    game = folder / "game.json"
    game.write_text(json.dumps(games.tree_duel(games.roads(6000, 1, 1.35))))
    for number, (long, watchers) in enumerate(((0, 0), (2, 0), (2, 1000))):
        server = Server("--store", f"sqlite:{folder}/{number}.db")
        report = subprocess.check_output(
            [ROOT / "build/tests/bench/load", server.address, EXAMPLE, game, str(long), str(watchers)], text=True)
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{server.process.pid}/status").read_text())[1]
        print(f"{long} long sessions, {watchers} watchers: {report.strip()}, peak {int(peak) // 1024} MB", flush=True)
        server.close()
    for edges in (1000, 100_000):
        game.write_text(json.dumps(games.tree_duel(games.roads(edges, 1, 1.25))))
        metrics = free_address()
        server = Server("--store", f"sqlite:{folder}/{edges}.db", "--metrics-listen", metrics)
        result = answer("solve", game, "--engine", "mwu", "--gap", 0, "--time-limit", 30, *server.flag)
        share = metric(metrics, "saddle_commit_seconds_sum") / result["elapsed_seconds"]
        print(f"{edges} edges: {metric(metrics, 'saddle_commit_seconds_count'):.0f} commits, {share:.1%} of the time")
        server.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as scratch:
        main(Path(scratch))
