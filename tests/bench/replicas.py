"""Measures one replica against two on PostgreSQL, the database's cost, and the time to take over."""

import json
import os
import signal
import sys
import time
from pathlib import Path

import games

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from cluster import Postgres  # noqa: E402
from harness import ENDLESS, EXAMPLE, Server, answer, output, until  # noqa: E402

SESSIONS = 24


def cpu_seconds(postgres):
    """Returns the processor time of the postmaster, and of its children living and dead."""
    leader = (postgres.folder / "data/postmaster.pid").read_text().split()[0]
    ticks = 0
    for process in Path("/proc").glob("[0-9]*"):
        try:
            fields = (process / "stat").read_text().rsplit(")")[-1].split()
        except OSError:
            continue
        if leader in (process.name, fields[1]):
            ticks += sum(map(int, fields[11:15]))
    return ticks / os.sysconf("SC_CLK_TCK")


def throughput(postgres, count, game, options):
    uri = postgres.new_database()
    replicas = [Server("--store", uri, "--workers", 1) for _ in range(count)]
    counters = "SELECT pg_current_wal_lsn() - '0/0', pg_snapshot_xmax(pg_current_snapshot())"
    before, cpu, start = postgres.sql(uri, counters), cpu_seconds(postgres), time.monotonic()
    ids = output("submit", *[game] * SESSIONS, *options, *replicas[0].flag).split()
    output("result", *ids, *replicas[0].flag)
    seconds, cpu = time.monotonic() - start, cpu_seconds(postgres) - cpu
    wal, writes = (int(new) - int(old) for new, old in zip(postgres.sql(uri, counters).split("|"), before.split("|")))
    print(f"{count} replicas: {SESSIONS / seconds:.2f} sessions/s; for each session the database spends "
          f"{1e3 * cpu / SESSIONS:.0f} ms of CPU, {writes / SESSIONS:.0f} writes and "
          f"{wal / SESSIONS / 1e3:.0f} kB of WAL")
    for replica in replicas:
        replica.close()
    return SESSIONS / seconds


def takeover(postgres, how):
    uri = postgres.new_database()
    one = Server("--store", uri)
    output("submit", EXAMPLE, *ENDLESS, *one.flag)
    other = Server("--store", uri)
    time.sleep(1)
    start = time.monotonic()
    one.stop(how)
    until(lambda: '"recovered"' in other.log() or '"started"' in other.log())
    print(f"{how.name}: the session goes on elsewhere after {time.monotonic() - start:.2f} s")
    one.close()
    other.close()


def main(postgres):
    game = postgres.folder / "game.json"
    game.write_text(json.dumps(games.tree_duel(games.roads(1000, 1, 1.25))))
    options = ("--engine", "mwu", "--gap", 0)
    alone = Server("--workers", 1)
    rounds = answer("solve", game, *options, "--time-limit", 1, *alone.flag)["rounds"]
    alone.close()
    one, two = (throughput(postgres, count, game, (*options, "--max-rounds", rounds)) for count in (1, 2))
    print(f"ratio {two / one:.2f}")
    for how in (signal.SIGTERM, signal.SIGKILL):
        takeover(postgres, how)


if __name__ == "__main__":
    database = Postgres(fsync=True)
    try:
        main(database)
    finally:
        database.close()
