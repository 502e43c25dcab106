"""Several replicas on one PostgreSQL."""

import collections
import json
import os
import random
import re
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import yaml
from cluster import PostgresCase, Proxy
from harness import BIN, ENDLESS, EXAMPLE, ROOT, answer, free_address, output, saddled, until
from promises import Watched, watch_promptly


def events(replica, name):
    return [line["session"] for line in map(json.loads, replica.log().splitlines()) if line["event"] == name]


class Replicas(PostgresCase):
    def replica(self, *flags):
        return self.server("--store", self.uri, "--workers", 1, *flags)

    def test_a_watcher_on_another_replica_gets_every_round_of_its_stride(self):
        one = self.replica("--history-kb", 256)
        session = output("submit", EXAMPLE, *ENDLESS, "--iterates", *one.flag).strip()
        watch_promptly(self, self.replica("--history-kb", 256), session, 1000, 30)

    def test_the_store_contract(self):
        run = subprocess.run([BIN.parent / "tests/server_test", "--gtest_filter=Shared/*"], capture_output=True,
                             text=True, env={**os.environ, "SADDLE_TEST_POSTGRES": self.uri})
        self.assertEqual(run.returncode, 0, run.stdout)
        self.assertRegex(run.stdout, r"PASSED  \] [1-9]")

    def test_replicas_that_start_together_migrate_once(self):
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda _: self.replica(), range(4)))
        self.assertEqual(self.postgres.sql(self.uri, "SELECT version FROM saddle_version"), "3")
        self.postgres.sql(self.uri, "INSERT INTO saddle_version VALUES (99)")
        self.assertIn("format version 99", saddled("--listen", "127.0.0.1:0", "--store", self.uri).stderr)

    def test_any_replica_answers_for_any_session(self):
        one, other = self.replica(), self.replica()
        submit = ("submit", EXAMPLE, *ENDLESS, "--request-id", "once")
        session = output(*submit, *one.flag).strip()
        self.assertEqual(output(*submit, *other.flag).strip(), session)
        self.assertEqual(answer("cancel", session, *other.flag)["status"], "STATUS_CANCELLED")
        output("resume", session, "--relative-gap", 0.1, *other.flag)
        self.assertEqual(answer("result", session, *one.flag)["status"], "STATUS_CONVERGED")
        output("delete", session, *other.flag)
        self.refused("no such session", "sample", session, *one.flag)

    def test_sigterm_hands_over_without_waiting_for_the_lease(self):
        one = self.replica("--lease-seconds", 3600)
        session = output("submit", EXAMPLE, *ENDLESS, *one.flag).strip()
        other = self.replica()
        self.assertEqual(one.stop(), 0)
        until(lambda: session in events(other, "started"))

    def test_a_paused_replica_cannot_overwrite_its_successor(self):
        one = self.replica("--lease-seconds", 1)
        session = output("submit", EXAMPLE, *ENDLESS, *one.flag).strip()
        one.process.send_signal(signal.SIGSTOP)
        other = self.replica()
        until(lambda: session in events(other, "recovered"))
        result = answer("cancel", session, *other.flag)
        one.process.send_signal(signal.SIGCONT)
        until(lambda: session in events(one, "abandoned"))
        self.assertEqual(answer("result", session, *one.flag), result)

    def test_not_ready_while_the_database_is_away(self):
        early = self.replica()
        self.postgres.stop()
        try:
            late = self.replica()
            for replica in (early, late):
                until(lambda: saddled("--probe", replica.address).returncode == 1)
                self.refused("database is not available", "list", *replica.flag, "--reconnect", 0, status=1)
        finally:
            self.postgres.start()
        for replica in (early, late):
            until(lambda: saddled("--probe", replica.address).returncode == 0)
            self.assertEqual(answer("solve", EXAMPLE, *replica.flag)["status"], "STATUS_CONVERGED")

    def test_sweeps_and_tables(self):
        flag = self.replica().flag
        ring = self.file("ring.txt", "1 2\n2 3\n3 4\n4 1\n")
        sweep = ("submit", ring, ring, "--as", "broadcast", "--attacks", "1..3", "--request-id", "sweep", *flag)
        ids = output(*sweep).split()
        self.assertEqual(output(*sweep).split(), ids)
        rows = output("result", *ids, *flag).splitlines()[1:]
        self.assertEqual([(row.split()[0], float(row.split()[4]), row[-9:]) for row in rows],
                         [(session, 0.75 * k, f"attacks {k}") for session, k in zip(ids, (1, 2, 3) * 2)])
        self.assertEqual(len(output("result", *ids, "--json", *flag).splitlines()), 6)
        self.refused("--attacks is 5", "submit", ring, "--as", "broadcast", "--attacks", "4..5", *flag)
        self.assertEqual(len(answer("list", *flag)["sessions"]), 6)

    def test_a_hundred_sessions_through_kills_pauses_and_a_restart(self):
        metrics = [free_address() for _ in range(3)]
        replicas = [self.replica("--lease-seconds", 1, "--metrics-listen", address) for address in metrics]
        proxy = Proxy({replica.address: address for replica, address in zip(replicas, metrics)})
        self.addCleanup(proxy.close)
        moments = random.Random(1)
        sessions, undisturbed = [], {}
        for batch in range(10):
            for _ in range(10):
                sessions.append(Watched(proxy.flag, len(sessions), 1500))
                self.addCleanup(sessions[-1].close)
            time.sleep(moments.uniform(0, 0.1))
            victim = replicas[batch % 3]
            if batch == 5:
                self.postgres.stop()
                time.sleep(1.5)
                self.postgres.start()
            elif batch % 4 == 0:
                victim.process.send_signal(signal.SIGSTOP)
                time.sleep(3.5)
                victim.process.send_signal(signal.SIGCONT)
            else:
                victim.stop(signal.SIGTERM if batch == 7 else signal.SIGKILL)
                victim.start()
        for session in sessions:
            session.check(self, undisturbed)
        self.assertEqual(self.postgres.sql(self.uri, "SELECT COUNT(*), MIN(state) FROM sessions"), "100|3")
        finishes = collections.Counter(session for replica in replicas for session in events(replica, "finished"))
        self.assertEqual(max(finishes.values()), 1)
        self.assertTrue(any(events(replica, "recovered") for replica in replicas))

    def test_the_manifests_parse_and_use_real_settings(self):
        known = set(re.findall(r"SADDLED_\w+", saddled("--help").stdout))
        for name in ("deploy/compose.yaml", "deploy/kubernetes.yaml", "Dockerfile"):
            text = (ROOT / name).read_text()
            self.assertLessEqual(set(re.findall(r"SADDLED_\w+", text)), known)
            if name.endswith(".yaml"):
                self.assertTrue(all(isinstance(document, dict) for document in yaml.safe_load_all(text)))
