"""The server that the Python package starts for itself: its life, its privacy, forks, threads and Ctrl-C."""

import os
import signal
import subprocess
import sys
import textwrap
import time
from pathlib import Path

from harness import Case, saddled, until
from package import saddle

# What every program below starts with.
START = """
import multiprocessing, os, pickle, signal, sys, threading, time
import saddle

def server():
    saddle.solve([[1]])
    return saddle._local.LOCAL._process.pid

def endless(call=saddle.solve, **options):
    return call(saddle.k_set(50, 5), loss=range(1, 51), engine="mwu", gap=0, time_limit=600, **options)

def ctrl_c_once_running(count, server=None):
    while sum(session.status == "running" and session.rounds > 0 for session in saddle.sessions(server)) < count:
        time.sleep(0.05)
    time.sleep(0.2)
    os.killpg(0, signal.SIGINT)
    time.sleep(0.2)
"""


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except (FileNotFoundError, ProcessLookupError):
        return True


class Process(Case):
    def start(self, program):
        process = self.enterContext(subprocess.Popen(
            [sys.executable, "-B", "-W", "error::ResourceWarning", "-c", START + textwrap.dedent(program)], text=True,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=self.folder, start_new_session=True,
            env={**os.environ, "TMPDIR": str(self.folder), "HOME": str(self.folder)},
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)))
        self.addCleanup(process.kill)
        return process

    def printed(self, program):
        process = self.start(program)
        out, errors = process.communicate(timeout=120)
        self.assertEqual((process.returncode, errors), (0, ""))
        return out.split()

    def test_one_server_serves_every_thread_and_is_replaced_if_it_dies(self):
        same, replaced, last = self.printed("""
            from concurrent.futures import ThreadPoolExecutor
            pids = set(ThreadPoolExecutor(8).map(lambda _: server(), range(200)))
            result = saddle.solve([[1, 0], [0, 3]])
            os.kill(first := server(), signal.SIGKILL)
            os.waitpid(first, 0)
            assert len(result.sample(3).row) == 3
            print(pids == {first}, server() != first, server())""")
        self.assertEqual((same, replaced), ("True", "True"))
        self.assertTrue(has_ended(last))

    def test_it_has_no_address_and_ends_with_a_killed_python_whose_child_lives_on(self):
        process = self.start("""
            pid = server()
            child = os.fork()
            if child:
                print(pid, child, flush=True)
                endless()
            time.sleep(100)""")
        pid, child = map(int, process.stdout.readline().split())
        self.addCleanup(os.kill, child, signal.SIGKILL)
        sockets = {os.readlink(path) for path in Path(f"/proc/{pid}/fd").iterdir()}
        named = [line.split()[9] for table in ("tcp", "tcp6", "udp") if Path(f"/proc/net/{table}").exists()
                 for line in Path(f"/proc/net/{table}").read_text().splitlines()[1:]]
        named += [words[6] for words in map(str.split, Path("/proc/net/unix").read_text().splitlines())
                  if len(words) > 7]
        self.assertEqual(sockets & {f"socket:[{inode}]" for inode in named}, set())
        process.kill()
        until(lambda: has_ended(pid), 10)
        self.assertEqual(list(self.folder.iterdir()), [])
        self.assertIn("for the Python package", saddled("--private").stderr)

    def test_forked_workers_solve_and_sample_while_the_parent_streams(self):
        self.assertEqual(self.printed("""
            inherited = saddle.solve([[1, 0], [0, 3]])
            learner = saddle.Learner(saddle.simplex(2))
            stream = saddle.rounds(saddle.k_set(9, 3), loss=range(1, 10), engine="mwu", gap=0, max_rounds=3000)
            next(stream)

            def work(n):
                assert inherited.sample(9, seed=n) == sent[n]
                return saddle.solve([[n, 0], [0, n]])

            sent = [inherited.sample(9, seed=n) for n in range(6)]
            with multiprocessing.get_context("fork").Pool(3) as pool:
                results = pool.map(work, range(6))
            learner.update([1, 0])
            print(all(abs(result.value - n / 2) < 1e-12 for n, result in enumerate(results)),
                  len(results[3].sample(4).row), learner.rounds, len(list(stream)))"""), ["True", "4", "1", "2999"])

    def test_ctrl_c_keeps_the_best_answer_and_a_second_stops_the_program(self):
        process = self.start("""
            def announce():
                while not any(session.rounds for session in saddle.sessions()):
                    time.sleep(0.05)
                print("solving", flush=True)

            threading.Thread(target=announce).start()
            result = endless()
            print(result.status, 0 < result.lower_bound < result.upper_bound, len(result.sample().row[0]), flush=True)
            endless()""")
        self.assertEqual(process.stdout.readline(), "solving\n")
        os.killpg(process.pid, signal.SIGINT)  # As a terminal sends it.
        self.assertEqual(process.stdout.readline(), "cancelled True 5\n")
        first = time.monotonic()
        while process.poll() is None and time.monotonic() < first + 60:
            time.sleep(0.3)
            process.send_signal(signal.SIGINT)
        self.assertRegex(process.stderr.read(), "(?s)best answer so far.*KeyboardInterrupt")

    def test_ctrl_c_stops_a_pools_solves_and_empties_its_queue(self):
        for address in (None, self.server().address):
            printed = self.printed(f"""
                from concurrent.futures import ThreadPoolExecutor
                import warnings
                warnings.simplefilter("ignore", saddle.Note)
                at = {address!r}
                session = endless(saddle.submit, server=at)
                with ThreadPoolExecutor(3) as pool:
                    waiting = pool.submit(session.result)
                    solves = [pool.submit(endless, server=at) for _ in range(100)]
                    try:
                        ctrl_c_once_running(3, at)
                    except KeyboardInterrupt:
                        print("interrupted")
                for solve in solves[:2]:
                    print(solve.result().status, len(solve.result().sample().row[0]))
                print(*{{future.exception().code for future in [waiting, *solves[2:]]}})
                print(*sorted(info.status for info in saddle.sessions(at)))
                print(ThreadPoolExecutor().submit(saddle.solve, [[1]], server=at).result().status)""")
            self.assertEqual(printed, ["interrupted", "cancelled", "5", "cancelled", "5", "CANCELLED",
                                       "cancelled", "cancelled", "running", "converged"])

    def test_ctrl_c_ends_a_program_that_waits_for_threads(self):
        for waits in ("list(ThreadPoolExecutor(2).map(lambda _: endless(), range(9)))",
                      "asyncio.run(asyncio.to_thread(endless))"):
            process = self.start(f"""
                import asyncio
                from concurrent.futures import ThreadPoolExecutor
                assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
                threading.Thread(target=ctrl_c_once_running, args=[1]).start()
                {waits}""")
            self.assertIn("KeyboardInterrupt", process.communicate(timeout=120)[1])

    def test_a_programs_own_handler_decides_what_ctrl_c_stops(self):
        self.assertEqual(self.printed("""
            signal.signal(signal.SIGINT, lambda *_: print("handled"))
            threading.Thread(target=endless, daemon=True).start()
            ctrl_c_once_running(1)
            print(saddle.sessions()[0].status, flush=True)
            os._exit(0)"""), ["handled", "running"])

    def test_it_starts_under_a_python_whose_posix_spawn_lacks_setsid(self):
        self.assertEqual(self.printed("""
            def posix_spawn(*arguments, setsid=False, spawn=os.posix_spawn, **options):
                if setsid:
                    raise NotImplementedError("posix_spawn: setsid unavailable on this platform")
                return spawn(*arguments, **options)

            os.posix_spawn = os.posix_spawnp = posix_spawn
            print(os.getsid(server()) == server())"""), ["True"])

    def test_a_session_goes_with_its_result_or_when_its_room_is_needed(self):
        def kept():
            return {session.id for session in saddle.sessions()}
        first, second = saddle.solve([[1]]), saddle.solve([[2]])
        submitted = saddle.submit([[3]])
        self.assertEqual(kept(), {first.session_id, second.session_id, submitted.id})
        del first
        until(lambda: kept() == {second.session_id, submitted.id})
        self.assertTrue(saddle._local.LOCAL.make_room())
        self.assertEqual((kept(), second.sample().row), ({submitted.id}, [{0: 1}]))
