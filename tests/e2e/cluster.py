"""A real PostgreSQL and HAProxy, on loopback."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT, free_address, saddled, until

PROGRAMS = Path("/usr/lib/postgresql/15/bin")


class Postgres:
    def __init__(self, fsync=False):
        self.folder = Path(tempfile.mkdtemp())
        self.address, self.fsync, self.databases = free_address(), fsync, 0
        # It refuses to run as root.
        self.user = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}
        if self.user:
            shutil.chown(self.folder, **self.user)
        self.run("initdb", "-D", "data", "-A", "trust", "-U", "test", "-E", "UTF8", "--no-locale", "--no-sync")
        self.start()

    def run(self, program, *args):
        return subprocess.run([PROGRAMS / program, *args], cwd=self.folder, check=True, text=True,
                              stdout=subprocess.PIPE, **self.user).stdout

    def start(self):
        self.run("pg_ctl", "-D", "data", "-l", "log", "-w", "start", "-o",
                 f"-p {self.address.split(':')[1]} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' "
                 f"-c fsync={self.fsync}")

    def stop(self, mode="immediate"):
        self.run("pg_ctl", "-D", "data", "-m", mode, "-w", "stop")

    def close(self):
        if (self.folder / "data/postmaster.pid").exists():
            self.stop()
        shutil.rmtree(self.folder)

    def sql(self, uri, statement):
        return self.run("psql", uri, "-XAtqc", statement).strip()

    def new_database(self):
        self.databases += 1
        self.sql(f"postgresql://test@{self.address}/postgres", f"CREATE DATABASE d{self.databases}")
        return f"postgresql://test@{self.address}/d{self.databases}"


class Proxy:
    """deploy/haproxy.cfg, with addresses on loopback. `replicas` maps each one's address to that of its metrics."""

    def __init__(self, replicas):
        self.address = free_address()
        self.flag = ("--server", self.address)
        text = (ROOT / "deploy/haproxy.cfg").read_text().replace("bind :50051", f"bind {self.address}")
        text = re.sub(r"resolvers names\n.*\n|    server-template.*\n", "", text)
        for number, (address, metrics) in enumerate(replicas.items()):
            text += f"    server replica{number} {address} port {metrics.split(':')[1]}\n"
        self.config = tempfile.NamedTemporaryFile("w")
        self.config.write(text)
        self.config.flush()
        self.process = subprocess.Popen(["/usr/sbin/haproxy", "-q", "-db", "-f", self.config.name])
        until(lambda: saddled("--probe", self.address).returncode == 0, 20)

    def close(self):
        self.process.kill()
        self.process.wait()
        self.config.close()
