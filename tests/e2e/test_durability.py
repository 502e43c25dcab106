"""Kills, full disks, damaged stores, and the stores of released versions."""

import contextlib
import gzip
import json
import os
import random
import resource
import signal
import sqlite3
import time

from harness import ENDLESS, EXAMPLE, ROOT, Case, answer, output, saddle, saddled, until
from promises import Watched, check_released_sessions


def unfinished_rounds(server):
    """The last stored round of each session that has not ended."""
    return {session["id"]: session.get("latest_round", {}).get("round")
            for session in answer("list", *server.flag)["sessions"] if session["state"] != "STATE_FINISHED"}


class Durability(Case):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "store.db"
        self.store = ("--store", f"sqlite:{self.path}")

    def sql(self, statement):
        with contextlib.closing(sqlite3.connect(self.path)) as database, database:
            database.execute(statement)

    def submit(self, server, *options):
        return output("submit", EXAMPLE, *options, *server.flag).strip()

    def test_kills_lose_nothing_and_break_no_promise(self):
        """SADDLE_KILLS=200 is the full run."""
        server = self.server(*self.store, "--history-kb", 256)
        moments = random.Random(1)
        sessions, undisturbed = [], {}
        for kill in range(int(os.environ.get("SADDLE_KILLS", 6))):
            # Long sessions live through many kills, and a short one is new at each.
            busy = sum(session.watcher.poll() is None for session in sessions)
            for rounds in [3000] * (3 - busy) + [150]:
                sessions.append(Watched(server.flag, len(sessions), rounds))
                self.addCleanup(sessions[-1].close)
            # A watcher gives up on a server that it has never reached.
            until(lambda: all(os.fstat(session.lines.fileno()).st_size for session in sessions))
            # Five deaths with no progress rightly fail a session, and the first round after a restart can be slow.
            if kill % 4 == 3:
                before = unfinished_rounds(server)
                until(lambda: not before.items() & unfinished_rounds(server).items())
            time.sleep(moments.uniform(0, 0.2))
            server.stop(signal.SIGKILL)
            server.start()
        for session in sessions:
            session.check(self, undisturbed)
        self.assertEqual(len(answer("list", *server.flag)["sessions"]), len(sessions))
        self.assertIn('"recovered"', server.log())
        print(len(sessions), "sessions,", server.log().count('"recovered"'), "recoveries")

    def test_a_session_is_on_disk_once_acknowledged(self):
        server = self.server(*self.store)
        session = self.submit(server)
        server.stop(signal.SIGKILL)
        server.start()
        self.assertEqual(answer("result", session, *server.flag)["status"], "STATUS_CONVERGED")

    def test_resume_goes_on_after_a_restart(self):
        server = self.server(*self.store)
        session = self.submit(server, "--engine", "mwu", "--max-rounds", 50)
        first = answer("result", session, *server.flag)
        self.assertEqual(server.stop(), 0)
        server.start()
        self.assertEqual(answer("result", session, *server.flag), first)
        output("resume", session, "--relative-gap", 0.01, *server.flag)
        second = answer("result", session, *server.flag)
        straight = answer("solve", EXAMPLE, "--engine", "mwu", "--relative-gap", 0.01)
        self.assertEqual((second["status"], second["row"]), ("STATUS_CONVERGED", straight["row"]))
        self.refused("has not stopped", "resume", self.submit(server, *ENDLESS), *server.flag)

    def test_a_game_that_keeps_killing_its_worker_fails(self):
        server = self.server(*self.store)
        session = self.submit(server, *ENDLESS)
        server.stop(signal.SIGKILL)
        self.sql("UPDATE sessions SET crashes = 4")
        server.start()
        result = answer("result", session, *server.flag)
        self.assertEqual(result["status"], "STATUS_FAILED")
        self.assertIn("died 5 times", result["error"])
        self.assertTrue(result["row"]["marginals"])

    def test_a_full_disk_refuses_new_sessions_and_keeps_the_old(self):
        server = self.server(*self.store)
        session = self.submit(server)
        before = answer("result", session, *server.flag)
        running = self.submit(server, *ENDLESS)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (20_000, resource.RLIM_INFINITY))
        self.refused("the store is full", "submit", EXAMPLE, *server.flag, status=1)
        until(lambda: '"stalled"' in server.log())
        self.assertEqual(answer("result", session, *server.flag), before)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        self.assertEqual(answer("cancel", running, *server.flag)["status"], "STATUS_CANCELLED")

    def assertLeftAlone(self, words):
        before = self.path.read_bytes()
        run = saddled("--listen", "127.0.0.1:0", *self.store)
        self.assertEqual(run.returncode, 1)
        self.assertIn(words, run.stderr)
        self.assertEqual(self.path.read_bytes(), before)

    def test_a_bad_store_is_refused_and_left_alone(self):
        server = self.server(*self.store)
        answer("result", self.submit(server), *server.flag)
        self.assertLeftAlone("another saddled")
        server.stop()
        good = self.path.read_bytes()
        self.sql("PRAGMA user_version = 99")
        self.assertLeftAlone("format version 99")
        for bad in (b"my shopping list\n" * 99, good[:len(good) // 2], good[:4096] + b"\7" * 8192 + good[12288:]):
            self.path.write_bytes(bad)
            self.assertLeftAlone("damaged")
        self.path.unlink()
        self.sql("CREATE TABLE recipes (name)")
        self.assertLeftAlone("not a Saddle store")

    def test_a_damaged_answer_is_never_served(self):
        server = self.server(*self.store)
        session = self.submit(server)
        answer("result", session, *server.flag)
        server.stop()
        self.sql("UPDATE parts SET data = substr(data, 9) WHERE part = 3")
        server.start()
        self.refused("damaged", "result", session, *server.flag, status=1)
        output("delete", session, *server.flag)

    def test_retention_removes_only_finished_sessions(self):
        server = self.server(*self.store, env={"SADDLED_RETENTION_SECONDS": "0.1"})
        running, done = self.submit(server, *ENDLESS), self.submit(server)
        until(lambda: saddle("result", done, *server.flag).returncode == 2)
        self.assertEqual([session["id"] for session in answer("list", *server.flag)["sessions"]], [running])

    def test_released_stores_open_whole(self):
        fixtures = sorted((ROOT / "tests/fixtures").glob("store-v*.db.gz"))
        self.assertTrue(fixtures)
        for fixture in fixtures:
            path = self.file(fixture.stem, gzip.decompress(fixture.read_bytes()))
            server = self.server("--store", f"sqlite:{path}")
            check_released_sessions(self, server, json.loads(fixture.with_name(path.stem + ".json").read_text()))
