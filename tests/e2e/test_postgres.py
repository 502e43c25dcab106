"""A PostgreSQL that is read-only, misnamed, slow or loses replies, and one from an earlier release."""

import contextlib
import gzip
import json
import sqlite3
import zlib

from cluster import PostgresCase, Relay
from harness import ENDLESS, EXAMPLE, ROOT, answer, free_address, output, saddle, saddled, until
from promises import check_released_sessions


class Faults(PostgresCase):
    def relayed(self, *flags):
        relay = Relay(self.postgres.address)
        self.addCleanup(relay.close)
        return relay, self.server("--store", self.uri.replace(self.postgres.address, relay.address), *flags)

    def test_a_replica_is_not_ready_while_the_database_is_read_only(self):
        server = self.server("--store", self.uri)
        session = output("submit", EXAMPLE, *ENDLESS, *server.flag).strip()
        for setting, probe in (("on", 1), ("off", 0)):
            self.postgres.sql(self.uri, f"ALTER SYSTEM SET default_transaction_read_only = {setting}")
            self.postgres.sql(self.uri, "SELECT pg_reload_conf()")
            until(lambda: saddled("--probe", server.address).returncode == probe)
        self.assertIn("read-only", server.log())
        self.assertEqual(answer("cancel", session, *server.flag)["status"], "STATUS_CANCELLED")
        self.assertEqual(answer("solve", EXAMPLE, *server.flag)["status"], "STATUS_CONVERGED")

    def test_wrong_settings_stop_the_start_and_no_password_is_shown(self):
        at = self.postgres.address
        for uri, words in ((f"postgresql://nobody:s3cret@{at}/postgres", '"nobody" does not exist'),
                           (f"postgresql://test:s3cret@{at}/nowhere", '"nowhere" does not exist'),
                           (self.uri + "?sslmode=require", "SSL"), (self.uri + "?sslmode=maybe", "sslmode"),
                           (f"postgresql://127.0.0.1:s3c/ret@{at}/postgres", "percent-encoded"),
                           (f"postgresql://test:x@s3cret@{at}/postgres", "percent-encoded")):
            run = saddled("--listen", "127.0.0.1:0", "--store", uri)
            self.assertIn(words, run.stderr)
            self.assertNotIn("s3c", run.stderr)

    def test_callers_never_see_the_address_and_the_log_sees_each_cause(self):
        relay, server = self.relayed()
        name = self.uri.rsplit("/", 1)[1]
        self.postgres.sql(f"postgresql://test@{self.postgres.address}/postgres", f"DROP DATABASE {name} WITH (FORCE)")
        for cause in ("does not exist", "Connection refused"):
            until(lambda: cause in server.log())
            said = saddle("list", *server.flag, "--reconnect", 0).stderr
            self.assertIn("database", said)
            self.assertNotRegex(said, f"127|{name}|{relay.address.split(':')[1]}")
            relay.close()
        self.server("--store", f"postgresql://test@{free_address()}/later")

    def test_a_lost_reply_neither_repeats_a_resume_nor_delays_a_new_session(self):
        relay, server = self.relayed("--lease-seconds", 3600)
        relay.lose_commit_after = b"request-to-create"
        session = output("submit", EXAMPLE, "--engine", "mwu", "--max-rounds", 10, "--request-id", "request-to-create",
                         *server.flag).strip()
        self.assertEqual(answer("result", session, *server.flag)["rounds"], "10")
        relay.lose_commit_after = b"resume_id = $2"
        output("resume", session, "--max-rounds", 5, *server.flag)
        self.assertEqual(answer("result", session, *server.flag)["rounds"], "15")
        self.assertEqual(relay.lost, 2)

    def test_a_game_may_take_longer_than_the_lease_to_upload(self):
        relay, server = self.relayed("--lease-seconds", 2)
        relay.bytes_a_second = 10**6
        items = {"simplex": {"n": 700}}
        game = {"row": items, "column": items,
                "loss": {"dense": {"rows": 700, "cols": 700, "values": [i * i % 101 for i in range(700**2)]}}}
        result = answer("solve", self.file("game.json", game), "--max-rounds", 1, "--reconnect", 0, *server.flag)
        self.assertEqual(result["rounds"], "1")

    def test_a_store_of_format_1_opens_whole(self):
        """Format 1 has the same tables on both databases, so the SQLite fixture serves."""
        path = self.file("v1.db", gzip.decompress((ROOT / "tests/fixtures/store-v1.db.gz").read_bytes()))
        script = ["CREATE TABLE saddle_version (version BIGINT PRIMARY KEY)", "INSERT INTO saddle_version VALUES (1)"]
        with contextlib.closing(sqlite3.connect(path)) as old:
            # One part is made large, with a field that a reader passes over.
            row, data = old.execute("SELECT rowid, data FROM parts WHERE part = 2").fetchone()
            data += b"\xfa\x7f\x80\x80\xc0\x04" + bytes(9 << 20)
            old.execute("UPDATE parts SET data = ?, checksum = ? WHERE rowid = ?", (data, zlib.crc32(data), row))
            for name, kind, sql in old.execute("SELECT name, type, sql FROM sqlite_schema "
                                               "WHERE name NOT LIKE 'sqlite%'").fetchall():
                script.append(sql.replace("BLOB", "BYTEA").replace(
                    "INTEGER PRIMARY KEY AUTOINCREMENT", "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY"))
                for values in old.execute(f"SELECT * FROM {name}") if kind == "table" else ():
                    cells = (f"'\\x{v.hex()}'" if isinstance(v, bytes) else "NULL" if v is None else repr(v)
                             for v in values)
                    script.append(f"INSERT INTO {name} OVERRIDING SYSTEM VALUE VALUES ({', '.join(cells)})")
        self.postgres.script(self.uri, ";\n".join([*script, "UPDATE sessions SET due = 0 WHERE state = 2;"]))
        server = self.server("--store", self.uri)
        self.assertLessEqual(int(self.postgres.sql(self.uri, "SELECT MAX(length(data)) FROM parts")), 256 << 10)
        check_released_sessions(self, server, json.loads((ROOT / "tests/fixtures/store-v1.json").read_text()))
