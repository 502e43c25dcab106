"""A crash happens once. The tests abort one thread of a server that they have started, found by its name."""

import contextlib
import ctypes
import json
import resource
import signal
import sqlite3
import subprocess
import time
from pathlib import Path

from cluster import PostgresCase
from harness import ENDLESS, EXAMPLE, Case, answer, command, environment, output, until

VALUE = answer("solve", EXAMPLE)["lower_bound"]


def no_core_dumps():
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def threads(server):
    """The name and the state of each of the server's threads, by its id."""
    found = {}
    for folder in Path(f"/proc/{server.process.pid}/task").iterdir():
        with contextlib.suppress(OSError):  # The thread has ended.
            name, _, rest = (folder / "stat").read_text().partition("(")[2].rpartition(") ")
            found[int(folder.name)] = name, rest[0]
    return found


def abort(case, server, name):
    """Aborts the thread with this name. The server is paused meanwhile, so the thread cannot go on to other work."""
    def named():
        return [thread for thread, (called, _) in threads(server).items() if called == name]

    deadline = time.monotonic() + 90
    while True:
        case.assertLess(time.monotonic(), deadline, f"no thread is called {name}")
        if not named():
            time.sleep(0.001)
            continue
        server.process.send_signal(signal.SIGSTOP)
        until(lambda: all(state == "T" for _, state in threads(server).values()))
        found = named()
        if found:
            case.assertEqual(ctypes.CDLL(None).tgkill(server.process.pid, min(found), signal.SIGABRT), 0)
        server.process.send_signal(signal.SIGCONT)
        if found:
            return case.assertEqual(server.process.wait(60), -signal.SIGABRT, server.log())


def events(server, name):
    return [line for line in map(json.loads, server.log().splitlines()) if line["event"] == name]


def rounds(server, session):
    listed, = (each for each in answer("list", *server.flag)["sessions"] if each["id"] == session)
    return int(listed["result"]["rounds"])


class Crashes:
    """The tests for any store. `successor` returns the server that carries on after one has crashed."""

    def start(self):
        # No lease runs out, so a session can move only because the crash was recorded.
        return self.server("--store", self.store, "--lease-seconds", 3600, preexec_fn=no_core_dumps)

    def submit(self, server):
        return output("submit", EXAMPLE, *ENDLESS, "--threads", 1, *server.flag).strip()

    def assertGoesOnUncounted(self, server, session):
        before = rounds(server, session)
        until(lambda: rounds(server, session) > before)
        self.assertEqual(events(server, "recovered"), [])
        self.assertEqual(answer("cancel", session, *server.flag)["status"], "STATUS_CANCELLED")

    def test_the_session_that_crashed_fails_and_the_others_go_on(self):
        server = self.start()
        innocent, guilty = self.submit(server), self.submit(server)
        seen = until(lambda: rounds(server, guilty))
        abort(self, server, f"solve {guilty[:9]}")
        self.assertEqual([line["detail"] for line in events(server, "crashed")], ["SIGABRT"])
        self.assertEqual([(line["session"], line["status"]) for line in events(server, "finished")],
                         [(guilty, "STATUS_FAILED")])
        self.assertEqual(self.states(), {guilty: (3, 0), innocent: (1, 0)})

        server = self.successor(server)
        result = answer("result", guilty, *server.flag)
        self.assertEqual(result["status"], "STATUS_FAILED")
        self.assertIn("crashed with SIGABRT while it was running this session", result["error"])
        self.assertGreaterEqual(int(result["rounds"]), seen)
        self.assertEncloses(result, VALUE, gap=VALUE)
        self.assertTrue(result["row"]["marginals"])
        self.assertGoesOnUncounted(server, innocent)

        # It runs again only if its owner asks. Here it is restored from the store, and crashes once more.
        output("resume", guilty, "--time-limit", 600, *server.flag)
        abort(self, server, f"solve {guilty[:9]}")
        self.assertEqual(self.states()[guilty], (3, 0))

    def test_a_request_that_crashed_is_refused_when_its_client_repeats_it(self):
        server = self.start()
        innocent = self.submit(server)
        # Posing and checking this game takes long enough to be seen.
        request = ("submit", "--as", "ranking-duel", "--items", 100, "--request-id", "fatal: 1")
        client = self.enterContext(subprocess.Popen(command(*request, *server.flag), stderr=subprocess.PIPE,
                                                    text=True, env=environment()))
        self.addCleanup(client.kill)
        abort(self, server, "new session")
        server.start()
        words = 'crashed with SIGABRT while it was setting up the game of request_id "fatal: 1"'
        self.assertIn(words, client.communicate(timeout=90)[1])
        self.refused(words, "submit", EXAMPLE, *request[-2:], *server.flag, status=1)
        self.assertGoesOnUncounted(server, innocent)

        barred, = (each for each in answer("list", *server.flag)["sessions"] if each["id"] != innocent)
        self.assertIn(words, barred["result"]["error"])
        for call in ("result", "resume"):
            self.refused(words, call, barred["id"], *server.flag, status=1)
        output("delete", barred["id"], *server.flag)
        output("submit", EXAMPLE, *request[-2:], *server.flag)


STATES = "SELECT id, state, crashes FROM sessions"


class OnSqlite(Crashes, Case):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "store.db"
        self.store = f"sqlite:{self.path}"

    def states(self):
        with contextlib.closing(sqlite3.connect(self.path)) as database:
            return {session: (state, crashes) for session, state, crashes in database.execute(STATES)}

    def successor(self, server):
        server.start()
        return server


class OnPostgres(Crashes, PostgresCase):
    def setUp(self):
        super().setUp()
        self.store = self.uri

    def states(self):
        rows = (line.split("|") for line in self.postgres.sql(self.uri, STATES).splitlines())
        return {session: (int(state), int(crashes)) for session, state, crashes in rows}

    def successor(self, server):
        return self.start()
