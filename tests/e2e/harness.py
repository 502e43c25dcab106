"""Runs the built programs as a user would. SADDLE_BIN names their folder."""

import json
import os
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("SADDLE_BIN", ROOT / "build" / "bin"))
EXAMPLE = ROOT / "examples" / "island_grid.json"
ENDLESS = ("--engine", "mwu", "--gap", 0, "--time-limit", 600)


def command(*args):
    return [str(BIN / "saddle"), *map(str, args)]


def environment(extra=None):
    kept = {k: v for k, v in os.environ.items() if not k.startswith("SADDLE")}
    return {**kept, **(extra or {})}


def saddle(*args, env=None, stdin=None):
    return subprocess.run(command(*args), capture_output=True, text=True, timeout=240,
                          env=environment(env), input=stdin)


def output(*args, **options):
    run = saddle(*args, **options)
    assert run.returncode == 0, f"exit {run.returncode}: {run.stderr}"
    return run.stdout


def answer(*args, **options):
    return json.loads(output(*args, "--json", **options))


def until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return value


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return f"127.0.0.1:{taken.getsockname()[1]}"


def saddled(*flags, env=None):
    """For a server that should not start, or a probe."""
    return subprocess.run([BIN / "saddled", *map(str, flags)], capture_output=True, text=True, timeout=60,
                          env=environment(env))


class Server:
    """A saddled on loopback. It keeps its port when it is started again."""

    def __init__(self, *flags, env=None, preexec_fn=None, prefix=(), address="127.0.0.1:0"):
        self.flags, self.env, self.preexec_fn, self.prefix = list(map(str, flags)), env, preexec_fn, prefix
        self.address = address
        self.log_file = tempfile.NamedTemporaryFile("a")
        self.start()

    def start(self):
        self.process = subprocess.Popen(
            [*self.prefix, BIN / "saddled", "--listen", self.address, *self.flags], text=True, stdout=subprocess.PIPE,
            stderr=self.log_file, env=environment(self.env), preexec_fn=self.preexec_fn)
        with self.process.stdout:
            line = self.process.stdout.readline()
        assert line.startswith("listening on "), self.log()
        self.address = line.split()[2]

    def log(self):
        return Path(self.log_file.name).read_text()

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.process.wait(60)

    def close(self):
        self.stop(signal.SIGKILL)
        self.log_file.close()

    @property
    def flag(self):
        return ("--server", self.address)


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def server(self, *flags, **options):
        server = Server(*flags, **options)
        self.addCleanup(server.close)
        return server

    def file(self, name, content):
        path = self.folder / name
        if isinstance(content, dict):
            content = json.dumps(content)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def certificate(self, name, signer=None, subject=None, names="IP:127.0.0.1"):
        cert, key = self.folder / f"{name}.pem", self.folder / f"{name}.key"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                        "-subj", subject or f"/CN={name}", "-addext", f"subjectAltName={names}",
                        "-out", cert, "-keyout", key,
                        *(("-CA", signer[1], "-CAkey", signer[3]) if signer else ())], check=True, capture_output=True)
        return "--tls-cert", cert, "--tls-key", key

    def refused(self, words, *args, status=2, **options):
        run = saddle(*args, **options)
        self.assertEqual((run.returncode, run.stdout), (status, ""), run.stderr)
        self.assertIn(words, run.stderr)

    def assertEncloses(self, result, value, gap=1e-5):
        self.assertLessEqual(result["lower_bound"], value + 1e-9)
        self.assertGreaterEqual(result["upper_bound"], value - 1e-9)
        self.assertLessEqual(result["upper_bound"] - result["lower_bound"], gap)
