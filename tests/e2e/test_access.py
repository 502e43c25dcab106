"""TLS, tokens, limits, metrics and the log."""

import json
import re
import signal
import subprocess
import time
import urllib.request

from harness import ENDLESS, EXAMPLE, Case, answer, command, environment, free_address, output, saddled, until

ANN, BOB = {"SADDLE_TOKEN": "ann-s3cret"}, {"SADDLE_TOKEN": "bob-s3cret"}


class Access(Case):
    def tokens(self):
        return "--token-file", self.file("tokens", "\ufeff# staff\r\nann ann-s3cret\r\n\r\nbob\tbob-s3cret")

    def test_a_session_is_visible_only_to_its_creator(self):
        server = self.server(*self.tokens())
        session = output("submit", EXAMPLE, *server.flag, env=ANN).strip()
        for verb in ("result", "watch", "cancel", "resume", "sample", "delete"):
            self.refused("no such session", verb, session, *server.flag, env=BOB)
        self.assertEqual(answer("list", *server.flag, env=BOB)["sessions"], [])
        self.assertEqual(answer("result", session, *server.flag, env=ANN)["status"], "STATUS_CONVERGED")
        self.refused("needs a token", "list", *server.flag, status=1)
        self.refused("does not know", "solve", EXAMPLE, *server.flag, env={"SADDLE_TOKEN": "ann-s3cre"}, status=1)
        self.assertEqual(saddled("--probe", server.address).returncode, 0)
        self.assertNotIn("s3cre", server.log())

    def test_tls_and_client_certificates(self):
        authority, health = self.certificate("authority"), free_address()
        server = self.server(*self.certificate("server", authority), "--tls-client-ca", authority[1],
                             "--health-listen", health)
        trust = (*server.flag, "--tls-ca", authority[1])
        ann, bob = self.certificate("ann", authority), self.certificate("bob", authority)
        session = output("submit", EXAMPLE, *trust, *ann).strip()
        self.assertEqual(answer("result", session, *trust, *ann)["status"], "STATUS_CONVERGED")
        self.refused("no such session", "result", session, *trust, *bob)
        for flags in (server.flag, trust, (*trust, *self.certificate("stranger"))):
            self.refused("saddle: ", "list", *flags, "--reconnect", 0, status=1)
        self.assertEqual(saddled("--probe", health).returncode, 0)
        self.refused("saddle: ", "list", "--server", health, status=1)

    def test_the_client_authority_may_be_an_intermediate(self):
        root = self.certificate("root")
        issuer = self.certificate("issuer", root)
        server = self.server(*self.certificate("server", root), "--tls-client-ca", issuer[1])
        trust = (*server.flag, "--tls-ca", root[1])
        output("list", *trust, *self.certificate("ann", issuer))
        self.refused("saddle: ", "list", *trust, *self.certificate("bob", root), "--reconnect", 0, status=1)

    def test_a_certificate_with_no_common_name_names_its_caller_by_a_uri(self):
        root, uri = self.certificate("root"), "spiffe://example.org/planner"
        server = self.server(*self.certificate("server", root), "--tls-client-ca", root[1])
        trust = (*server.flag, "--tls-ca", root[1])
        for subject, caller in (("/O=staff", uri), ("/CN=ann", "ann")):
            output("submit", EXAMPLE, *trust, *self.certificate("client", root, subject, "URI:" + uri))
            self.assertIn(f'"caller":"{caller}"', server.log())
        for names in ("IP:127.0.0.1", f"URI:{uri},URI:{uri}2"):
            self.refused("no common name", "list", *trust, *self.certificate("client", root, "/O=staff", names),
                         status=1)

    def test_changed_files_are_noticed_without_a_signal(self):
        old, new = self.certificate("old"), self.certificate("new")
        link = self.folder / "link"
        link.symlink_to(self.tokens()[1])
        server = self.server("--token-file", link, *self.certificate("server", old))
        # Kubernetes renews a secret in this way.
        (self.folder / "next").symlink_to(self.file("fewer", "bob bob-s3cret"))
        (self.folder / "next").replace(link)
        until(lambda: server.log().count('"reloaded"') == 1)
        self.refused("does not know", "list", *server.flag, "--tls-ca", old[1], env=ANN, status=1)
        self.certificate("server", new)
        until(lambda: server.log().count('"reloaded"') == 2)
        output("list", *server.flag, "--tls-ca", new[1], env=BOB)

    def test_an_expired_certificate_is_refused_and_the_time_left_is_a_metric(self):
        files, metrics = self.certificate("server"), free_address()
        server = self.server(*files, "--metrics-listen", metrics)
        trusted = self.file("trusted.pem", files[1].read_text())
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://{metrics}/metrics") as page:
            left = float(re.search(r"^saddle_certificate_expiry_seconds (.*)", page.read().decode(), re.MULTILINE)[1])
        self.assertAlmostEqual(left / 86400, 30, 1)  # That is openssl's default.
        subprocess.run(["openssl", "x509", "-in", trusted, "-key", files[3], "-days", "0", "-out", files[1]],
                       check=True, capture_output=True)
        until(lambda: "--tls-cert expired at" in server.log())
        output("list", *server.flag, "--tls-ca", trusted)
        run = saddled("--listen", "127.0.0.1:0", *files)
        self.assertEqual(run.returncode, 2)
        self.assertIn("--tls-cert expired at", run.stderr)

    def test_a_wrong_authority_a_wrong_name_and_a_closed_port_are_told_apart(self):
        authority, other = self.certificate("authority"), self.certificate("other")[1]
        address = self.server(*self.certificate("server", authority)).address
        self.assertEqual(saddled("--probe", address, "--probe-ca", authority[1]).returncode, 0)
        for at, trusted, words in ((address, other, "authority that you trust"),
                                   (address.replace("127.0.0.1", "localhost"), authority[1], "another name"),
                                   (free_address(), authority[1], "nothing listens")):
            self.refused(words, "list", "--server", at, "--tls-ca", trusted, status=1)
            self.assertIn(words, saddled("--probe", at, "--probe-ca", trusted).stderr)

    def test_sighup_takes_up_new_tokens_and_certificates_but_not_broken_ones(self):
        old, new = self.certificate("old"), self.certificate("new")
        server = self.server(*self.tokens(), *self.certificate("server", old))
        session = output("submit", EXAMPLE, *ENDLESS, *server.flag, "--tls-ca", old[1], env=ANN).strip()
        self.file("tokens", "ann fresh\n")
        self.file("server.key", new[3].read_text())
        server.process.send_signal(signal.SIGHUP)
        until(lambda: "reload_failed" in server.log())
        output("list", *server.flag, "--tls-ca", old[1], env=ANN)
        self.certificate("server", new)
        server.process.send_signal(signal.SIGHUP)
        until(lambda: '"reloaded"' in server.log())
        self.refused("authority", "list", *server.flag, "--tls-ca", old[1], status=1)
        self.refused("does not know", "list", *server.flag, "--tls-ca", new[1], env=ANN, status=1)
        result = answer("cancel", session, *server.flag, "--tls-ca", new[1], env={"SADDLE_TOKEN": "fresh"})
        self.assertEqual(result["status"], "STATUS_CANCELLED")

    def test_refused_tokens_are_logged_at_most_once_a_second(self):
        server, start = self.server(*self.tokens()), time.monotonic()
        for _ in range(10):
            self.refused("does not know", "list", *server.flag, env={"SADDLE_TOKEN": "guess"}, status=1)
        self.assertIn(server.log().count('"refused"'), range(1, 2 + int(time.monotonic() - start)))
        self.assertNotIn("guess", server.log())

    def test_unsafe_or_wrong_settings_are_refused_before_listening(self):
        # Were a check to fail, this store would still stop the server from starting.
        never = ("--store", "sqlite:" + str(self.folder / "no" / "folder"))
        for flags, words in ((("--listen", "0.0.0.0:0"), "--insecure"),
                             (("--listen", "[::]:0", *self.tokens()), "--insecure"),
                             (("--listen", "0.0.0.0:0", *self.certificate("server")), "--insecure"),
                             (("--tls-key", "key"), "--tls-cert"),
                             (("--token-file", self.file("bad", "ann\n")), "line 1"),
                             (("--token-file", self.file("twice", "a x\nb x\n")), "line 2"),
                             (("--token-file", self.file("empty", "")), "no tokens"),
                             (("--max-time-limit", "nan"), "--max-time-limit")):
            run = saddled(*flags, *never)
            self.assertEqual(run.returncode, 2, flags)
            self.assertIn(words, run.stderr)
        self.assertIn("cannot open the store", saddled("--listen", "0.0.0.0:0", "--insecure", *never).stderr)
        self.assertIn("--insecure", saddled("--listen", "0.0.0.0:0", *never, env={"SADDLED_INSECURE": "false"}).stderr)

    def test_limits_hold_for_each_caller(self):
        server = self.server(*self.tokens(), "--max-sessions-per-caller", 1, "--max-message-mb", 1,
                             "--max-memory-mb", 200, "--max-call-seconds", 0.2,
                             env={"SADDLED_MAX_STREAMS_PER_CALLER": "1"})
        session = output("submit", EXAMPLE, *ENDLESS, *server.flag, env=ANN).strip()
        self.refused("--max-sessions-per-caller", "submit", EXAMPLE, *server.flag, env=ANN, status=1)
        with subprocess.Popen(command("watch", session, *server.flag), stdout=subprocess.PIPE,
                              env=environment(ANN)) as watcher:
            try:
                watcher.stdout.readline()
                self.refused("--max-streams-per-caller", "watch", session, *server.flag, env=ANN, status=1)
                output("solve", EXAMPLE, *server.flag, env=BOB)
            finally:
                watcher.kill()
        items = {"simplex": {"n": 5_000_000}}
        huge = self.file("huge.json", {"row": items, "column": items, "loss": {"identity": {}}})
        self.refused("--max-memory-mb", "solve", huge, *server.flag, env=BOB)
        long = self.file("long.json", {"set": {"simplex": {"n": 200_000}}, "point": [1] * 200_000})
        self.refused("larger than max", "project", long, *server.flag, env=BOB)
        slow = self.file("slow.json", {"set": {"k_set": {"n": 20_000, "k": 99}}, "log_weights": [0] * 20_000})
        self.refused("--max-call-seconds", "marginals", slow, "--oracle-samples", 10**6, *server.flag, env=BOB)

    def test_metrics_and_the_log(self):
        metrics = free_address()
        server = self.server("--metrics-listen", metrics)
        title = 'x"}\n{"event":"forged\x1b[2J\u009b\\'
        game = self.file("game.json", {**json.loads(EXAMPLE.read_text()), "title": title})
        output("solve", game, "--engine", "mwu", "--max-rounds", 7, *server.flag)
        self.refused("options.gap", "solve", game, "--gap", -1, *server.flag)
        until(lambda: '"finished"' in server.log())
        events = [json.loads(line) for line in server.log().splitlines()]
        self.assertEqual([event["event"] for event in events], ["listening", "created", "started", "finished"])
        self.assertEqual(events[1]["detail"], title)
        self.assertTrue(server.log().replace("\n", "").isprintable())
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://{metrics}/metrics") as page:
            text = page.read().decode()
        for line in ("saddle_rounds_total 7", 'saddle_refusals_total{code="INVALID_ARGUMENT"} 1',
                     "saddle_sessions_queued 0", 'saddle_call_seconds_count{method="Solve"} 2'):
            self.assertIn(line, text)
