"""A real PostgreSQL and HAProxy, and a relay that can be made faulty, on loopback."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from harness import Case, ROOT, free_address, saddled, until

PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda folder: float(folder.parent.name))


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

    def run(self, program, *args, stdin=None):
        return subprocess.run([PROGRAMS / program, *args], cwd=self.folder, check=True, text=True,
                              input=stdin, stdout=subprocess.PIPE, **self.user).stdout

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

    def script(self, uri, text):
        self.run("psql", uri, "-Xq", "-v", "ON_ERROR_STOP=1", stdin=text)

    def new_database(self):
        self.databases += 1
        self.sql(f"postgresql://test@{self.address}/postgres", f"CREATE DATABASE d{self.databases}")
        return f"postgresql://test@{self.address}/d{self.databases}"


class Relay:
    """Passes connections on to PostgreSQL.

    Uploads are slowed to `bytes_a_second`, if that is set. If `lose_commit_after` is set, the next transaction that
    writes and has those bytes is committed, but its connection is cut before the reply.
    """

    def __init__(self, target):
        self.target = ("127.0.0.1", int(target.split(":")[1]))
        self.bytes_a_second, self.lose_commit_after, self.lost = None, None, 0
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address, self.sockets = f"127.0.0.1:{self.listener.getsockname()[1]}", [self.listener]
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                near = self.listener.accept()[0]
                far, sent = socket.create_connection(self.target), bytearray()
                self.sockets += [near, far]
                for pump in (self.upload, self.download):
                    threading.Thread(target=self.run, args=(pump, near, far, sent), daemon=True).start()

    def run(self, pump, near, far, sent):
        with contextlib.suppress(OSError):
            pump(near, far, sent)
        self.cut(near, far)

    def upload(self, near, far, sent):
        while data := near.recv(65536):
            sent += data
            time.sleep(len(data) / self.bytes_a_second if self.bytes_a_second else 0)
            far.sendall(data)

    def download(self, near, far, sent):
        wrote = False
        while data := far.recv(65536):
            wrote = wrote or b"UPDATE 1\0" in data
            if b"COMMIT\0" in data:
                if wrote and self.lose_commit_after and self.lose_commit_after in sent:
                    self.lose_commit_after, self.lost = None, self.lost + 1
                    return
                wrote = False
                sent.clear()
            near.sendall(data)

    def cut(self, *sockets):
        for end in sockets:
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def close(self):
        self.cut(*self.sockets)


class Proxy:
    """deploy/haproxy.cfg, with addresses on loopback.

    `replicas` maps each one's gRPC address to that of its metrics, and `pages` does the same for their HTTP addresses.
    """

    def __init__(self, replicas, pages=None):
        self.address, self.http = free_address(), free_address()
        self.flag = ("--server", self.address)
        text = re.sub(r"resolvers names\n.*\n", "", (ROOT / "deploy/haproxy.cfg").read_text())
        for port, address, servers in ((50051, self.address, replicas), (8080, self.http, pages or {})):
            template = re.search(rf"    server-template .*:{port}(.*) port 9090.*\n", text)
            listed = "".join(f"    server replica{number} {server}{template[1]} port {metrics.split(':')[1]}\n"
                             for number, (server, metrics) in enumerate(servers.items()))
            text = text.replace(template[0], listed).replace(f"bind :{port}", f"bind {address}")
        self.config = tempfile.NamedTemporaryFile("w")
        self.config.write(text)
        self.config.flush()
        self.process = subprocess.Popen(["/usr/sbin/haproxy", "-q", "-db", "-f", self.config.name])
        until(lambda: saddled("--probe", self.address).returncode == 0, 20)

    def close(self):
        self.process.kill()
        self.process.wait()
        self.config.close()


class PostgresCase(Case):
    """Each test gets a database of its own, at `self.uri`."""

    @classmethod
    def setUpClass(cls):
        cls.postgres = Postgres()
        cls.addClassCleanup(cls.postgres.close)

    def setUp(self):
        super().setUp()
        self.uri = self.postgres.new_database()
