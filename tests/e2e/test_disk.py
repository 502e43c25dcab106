"""A disk that is really full, and backups."""

import contextlib
import gzip
import os
import random
import signal
import subprocess
from pathlib import Path

from harness import ENDLESS, EXAMPLE, ROOT, Case, answer, output, saddle, saddled, until


def noise(size):
    """A game that is solved at once, and takes 8·size² bytes to store."""
    items, numbers = {"simplex": {"n": size}}, random.Random(1)
    return {"row": items, "column": items,
            "loss": {"dense": {"rows": size, "cols": size, "values": [numbers.random() for _ in range(size**2)]}}}


class FullDisk(Case):
    def setUp(self):
        """Mounts a small tmpfs, which only a helper process and the servers see."""
        super().setUp()
        disk = self.folder / "disk"
        disk.mkdir()
        holder = self.enterContext(subprocess.Popen(
            ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=16m small "$0" && echo && cat', disk],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        if not holder.stdout.readline():
            self.skipTest("this system lets no user mount a tmpfs")
        self.disk = Path(f"/proc/{holder.pid}/root{disk}")
        self.start = lambda: self.server(
            "--store", f"sqlite:{disk}/store.db",
            prefix=("nsenter", "-t", str(holder.pid), "-U", "-m", "--preserve-credentials"))

    def fill(self):
        with contextlib.suppress(OSError), open(self.disk / "filler", "ab", buffering=0) as filler:
            while True:
                filler.write(bytes(4096))

    def free_mb(self):
        return os.statvfs(self.disk).f_bavail * 4096 / 2**20

    def test_reading_starting_and_deleting_work_and_give_space_back(self):
        server, game, sessions = self.start(), self.file("game.json", noise(400)), []
        while (run := saddle("submit", game, "--max-rounds", 1, *server.flag)).returncode == 0:
            sessions.append(run.stdout.strip())
            output("cancel", sessions[-1], *server.flag)
        self.assertIn("the store is full", run.stderr)
        first = answer("result", sessions[0], *server.flag)
        for how in (signal.SIGTERM, signal.SIGKILL):
            self.fill()
            server.stop(how)
            self.fill()
            server.start()
            self.assertEqual(answer("result", sessions[0], *server.flag), first)
        self.fill()
        for session in sessions[:3]:
            output("delete", session, *server.flag)
        self.assertGreater(self.free_mb(), 3)
        self.assertEqual(answer("solve", EXAMPLE, *server.flag)["status"], "STATUS_CONVERGED")

    def test_a_stalled_session_can_be_cancelled(self):
        server = self.start()
        session = output("submit", self.file("game.json", noise(300)), *ENDLESS, *server.flag).strip()
        until(lambda: self.fill() or '"stalled"' in server.log())
        result = answer("cancel", session, *server.flag)
        self.assertEqual(result["status"], "STATUS_CANCELLED")
        self.assertLessEqual(result["lower_bound"], result["upper_bound"])

    def test_a_store_of_format_1_gives_space_back_too(self):
        path = self.disk / "store.db"
        path.write_bytes(gzip.decompress((ROOT / "tests/fixtures/store-v1.db.gz").read_bytes()))
        server = self.start()
        session = output("submit", self.file("game.json", noise(500)), "--max-rounds", 1, *server.flag).strip()
        server.stop()
        server.start()
        before = path.stat().st_size
        output("delete", session, *server.flag)
        self.assertLess(path.stat().st_size, before - 10**6)


class Backups(Case):
    def test_a_backup_ends_while_a_session_runs_and_can_be_restored(self):
        store, copy = ("--store", f"sqlite:{self.folder}/store.db"), self.folder / "copy.db"
        server = self.server(*store)
        done = answer("solve", self.file("game.json", noise(300)), *server.flag)
        del done["report"]  # On how the command read its file, which the server never saw.
        running = output("submit", EXAMPLE, *ENDLESS, *server.flag).strip()
        self.assertEqual(saddled(*store, "--backup", copy).returncode, 0)
        self.assertIn("exists", saddled(*store, "--backup", copy).stderr)
        self.assertIn("pg_dump", saddled("--backup", copy).stderr)
        self.assertEqual(saddled("--store", f"sqlite:{self.folder}/none", "--backup", f"{copy}2").returncode, 2)
        restored = self.server("--store", f"sqlite:{copy}")
        self.assertEqual(answer("result", done["session_id"], *restored.flag), done)
        until(lambda: '"recovered"' in restored.log())
        self.assertEqual(answer("cancel", running, *restored.flag)["status"], "STATUS_CANCELLED")
