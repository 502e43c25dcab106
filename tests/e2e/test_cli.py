"""The commands, their output and their exit statuses."""

import json
import os
import pty
import signal
import subprocess

from harness import ENDLESS, EXAMPLE, Case, answer, command, environment, output, saddle, until

TRIANGLE = {"spanning_tree": {"graph": {"num_vertices": 3, "tails": [0, 1, 2], "heads": [1, 2, 0],
                                        "vertex_labels": ["Ayr", "Bath", "Cork\u001b[2J"]}}}
# Each edge of a triangle is in two of its three trees.
BROADCAST = {"row": TRIANGLE, "column": {"k_set": {"n": 3, "k": 1}}, "loss": {"identity": {}}}


class Solve(Case):
    def test_json_result(self):
        result = answer("solve", self.file("game.json", BROADCAST))
        self.assertEqual((result["status"], result["engine"]), ("STATUS_CONVERGED", "auto"))
        self.assertEncloses(result, 2 / 3)

    def test_summary_names_edges_and_drops_control_characters(self):
        text = output("solve", "-", stdin=json.dumps(BROADCAST))
        self.assertIn("0.6667  Ayr -- Bath", text)
        self.assertIn("converged", text)
        self.assertNotIn("\x1b", text)

    def test_every_example_converges(self):
        for example in EXAMPLE.parent.glob("*.json"):
            self.assertEqual(answer("solve", example)["status"], "STATUS_CONVERGED")

    def test_trace_has_every_round(self):
        trace = self.folder / "trace"
        answer("solve", EXAMPLE, *ENDLESS, "--max-rounds", 12000, "--trace", trace, "--iterates")
        rounds = [json.loads(line) for line in trace.read_text().splitlines()]
        self.assertEqual([int(r["round"]) for r in rounds], list(range(1, 12001)))
        self.assertTrue(all(r["row"]["regret"] <= r["row"]["regret_bound"] and r["column"]["iterate"] for r in rounds))
        self.assertNotIn("regret", rounds[0]["column"])

    def test_live_line_and_ctrl_c(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        with subprocess.Popen(command("solve", EXAMPLE, *ENDLESS, "--json"), stdout=subprocess.PIPE,
                              stderr=terminal, env=environment()) as run:
            until(lambda: b"gap" in os.read(screen, 1000))
            run.send_signal(signal.SIGINT)
            result = json.load(run.stdout)
        self.assertEqual((run.returncode, result["status"]), (0, "STATUS_CANCELLED"))
        self.assertLess(result["lower_bound"], result["upper_bound"])

    def test_bad_input_exits_with_2(self):
        game = self.file("game.json", BROADCAST)
        self.refused("colum_linear", "solve", self.file("typo.json", {**BROADCAST, "colum_linear": []}))
        self.refused("absent.json", "solve", self.folder / "absent.json")
        self.refused("use one of auto", "solve", game, "--engine", "quick")
        self.refused("--max-rounds", "solve", game, "--max-rounds", "1e3")
        self.refused("--seed", "solve", game, "--seed", "-1")
        self.refused("gap is nan", "solve", game, "--gap", "nan")
        self.refused("--server", "list")

    def test_one_shot_calls(self):
        counted = answer("marginals", self.file("m.json", {"set": TRIANGLE, "log_weights": [0, 0, 2000]}))
        self.assertEqual([round(x, 12) for x in counted["marginals"]], [0.5, 0.5, 1])
        point = self.file("p.json", {"set": TRIANGLE, "point": [9, 1, 3]})
        self.assertEqual(answer("project", point, "--map", "euclidean")["point"], [1, 0, 1])
        self.assertAlmostEqual(answer("project", point, "--map", "entropy")["point"][1], 0.25)


class Playing(Case):
    def test_samples_are_labelled_trees_and_a_seed_repeats_them(self):
        def draw(*seed):
            return answer("solve", EXAMPLE, "--samples", 20, *seed)["row"]["samples"]
        plans = draw("--seed", 5)
        self.assertEqual({len(plan["labels"]) for plan in plans}, {11})
        self.assertEqual(plans, draw("--seed", 5))
        self.assertNotEqual(draw(), draw())

    def test_sample_a_session(self):
        at = self.server().flag
        session = output("submit", self.file("game.json", BROADCAST), *at).strip()
        plans = answer("sample", session, "--count", 3000, "--seed", 1, *at)["row"]["strategies"]
        self.assertAlmostEqual(sum("Ayr -- Bath" in plan["labels"] for plan in plans) / 3000, 2 / 3, delta=0.04)
        self.refused("limit", "sample", session, "--count", 2 * 10**9, *at)

    def test_one_player_gets_the_plans_that_both_would(self):
        at = self.server().flag
        session = output("submit", self.file("game.json", BROADCAST), *at).strip()
        both = answer("sample", session, "--count", 9, "--seed", 1, *at)
        for player, other in (("row", "column"), ("column", "row")):
            alone = answer("sample", session, "--count", 9, "--seed", 1, "--player", player, *at)
            self.assertEqual(alone[player], both[player])
            self.assertNotIn(other, alone)
        self.refused("--player", "sample", session, "--player", "both", *at)
        output("delete", session, *at)
        self.refused(session, "sample", session, *at)

    def test_a_point_is_the_equilibrium_of_its_symmetric_loss(self):
        request = self.file("point.json", {"set": TRIANGLE, "point": [0.5, 0.6, 0.9]})
        found = answer("symmetric", "-", stdin=output("symmetric-loss", request))
        self.assertTrue(found["exists"] and found["unique"])
        self.assertEqual([round(x, 9) for x in found["point"]], [0.5, 0.6, 0.9])
        self.assertIn("0.5  Bath -- Cork", output("decompose", request))
        self.assertEqual(answer("lex-base", self.file("w.json", {"set": TRIANGLE, "weights": [1, 1, 9]}))["point"],
                         [0.5, 0.5, 1])

    def test_learn_goes_on_after_a_bad_line(self):
        start = self.file("set.json", {"set": {"simplex": {"n": 2}}})
        run = saddle("learn", start, "--sample", "--json", stdin="1 0\n1 2 3\nx y\n[1, 0]\n")
        lines = [json.loads(line) for line in run.stdout.splitlines()]
        self.assertEqual([(line["rounds"], bool(line["error"])) for line in lines],
                         [("0", False), ("1", False), ("1", True), ("1", True), ("2", False)])
        self.assertIn("line 2: loss has 3 entries", run.stderr)
        self.assertEqual(run.returncode, 2)
        clean = output("learn", start, "--json", stdin="1 0\n1,0\n").splitlines()
        self.assertEqual(json.loads(clean[-1])["strategy"], lines[-1]["strategy"])


class Sessions(Case):
    def test_a_session_from_submit_to_delete(self):
        at = self.server().flag
        session = output("submit", EXAMPLE, *ENDLESS, "--max-rounds", 50, *at).strip()
        self.assertEqual(answer("result", session, *at)["rounds"], "50")
        lines = output("watch", session, "--from-round", 25, "--stride", 10, "--json", *at).splitlines()
        self.assertEqual([json.loads(line)["round"] for line in lines], ["30", "40", "50"])
        self.assertRegex(output("list", *at), session + ".*round limit")
        output("delete", session, *at)
        self.refused("no such session", "result", session, *at)

    def test_ctrl_c_on_watch_leaves_the_session_running(self):
        at = self.server().flag
        session = output("submit", EXAMPLE, *ENDLESS, *at).strip()
        with subprocess.Popen(command("watch", session, "--stride", 1000, *at), stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, text=True, env=environment()) as run:
            run.stdout.readline()
            run.send_signal(signal.SIGINT)
            self.assertIn("still running", run.stdout.read())
        self.assertEqual(answer("cancel", session, *at)["status"], "STATUS_CANCELLED")

    def test_sigterm_stops_cleanly_with_a_stream_open(self):
        server = self.server()
        session = output("submit", EXAMPLE, *ENDLESS, *server.flag).strip()
        with subprocess.Popen(command("watch", session, "--reconnect", 0, *server.flag), stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, env=environment()) as run:
            run.stdout.readline()
            self.assertEqual(server.stop(), 0)
            run.stdout.read()
        self.assertEqual(run.returncode, 1)
        self.refused("cannot reach", "list", *server.flag, status=1)
