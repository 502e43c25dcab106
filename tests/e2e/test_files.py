"""Files solved by the program, and answers as files. tests/common/formats tests the readers themselves."""

import csv
import io
import itertools

import networkx as nx
from harness import ROOT, Case, answer, output

ROADS = ROOT / "examples/island_roads.csv"
MATRIX = ",Zürich,Bern\nNord,1.5,-2\nSüd,0.25,1000\n"


class Files(Case):
    def test_a_matrix_of_losses(self):
        self.assertEncloses(answer("solve", self.file("m.csv", "3,4\n1,2\n"), "--loss"), 2)

    def test_the_summary_says_how_the_file_was_read(self):
        self.assertIn("2 rows by 1 columns", output("solve", self.file("m.csv", "5\n3\n")))

    def test_broadcast_on_a_complete_graph(self):
        edges = self.file("k.txt", "".join(f"{u} {v}\n" for u, v in itertools.combinations(range(9), 2)))
        self.assertEncloses(answer("solve", edges, "--as", "broadcast"), 2 / 9)

    def test_interdiction_is_one_over_the_maximum_flow(self):
        rows = csv.DictReader(io.StringIO(ROADS.read_text()))
        roads = nx.Graph([(row["from"], row["to"], {"capacity": 1 / float(row["detection"])}) for row in rows])
        result = answer("solve", ROADS, "--as", "interdiction", "--from", "mill", "--to", "Reservoir",
                        "--weight", "Detection")
        self.assertEncloses(result, 1 / nx.maximum_flow_value(roads, "Mill", "Reservoir"))

    def test_blotto_and_the_ranking_duel(self):
        self.assertEncloses(answer("solve", "--as", "blotto", "--troops", "6,5", "--fields", 3), 4 / 9)
        self.assertEncloses(answer("solve", "--as", "blotto", "--troops", "12,9", "--fields", 3), 13 / 18)
        self.assertEncloses(answer("solve", "--as", "blotto", "--troops", "1,0", "--values", "2,7"), 7)
        result = answer("solve", "--as", "ranking-duel", "--values", "1,9")
        self.assertEncloses(result, 0)
        self.assertAlmostEqual(result["row"]["marginals"][1], 1)

    def test_patrol_evens_out_what_is_left_to_gain(self):
        """(1 - x)·6 = (1 - y)·3 with x + y = 1 leaves 2, more than the shed is worth."""
        targets = self.file("t.csv", "site;worth\nBank;6\nMuseum;3,0\nShed;1\n")
        self.assertEncloses(answer("solve", targets, "--as", "patrol", "--guards", 1), 2)

    def test_answers_as_files(self):
        edges = self.file("e.csv", "from,to\n=1+1,<b>\n<b>,c\nc,=1+1\n")
        output("solve", edges, "--as", "broadcast", "--output", self.folder / "a.csv")
        rows = list(csv.DictReader(io.StringIO((self.folder / "a.csv").read_text("utf-8-sig"))))
        self.assertEqual([(row["player"], row["label"], round(float(row["probability"]), 4)) for row in rows[::3]],
                         [("row", "'=1+1 -- <b>", 0.6667), ("column", "'=1+1 -- <b>", 0.3333)])
        output("solve", edges, "--as", "broadcast", "--output", self.folder / "a.graphml")
        graph = nx.read_graphml(self.folder / "a.graphml")
        self.assertEqual(graph.nodes["1"]["label"], "<b>")
        self.assertAlmostEqual(graph.size("row_probability") + graph.size("column_probability"), 3)
        self.refused("which is the input", "solve", edges, "--as", "broadcast", "--output", edges)
        self.refused(".graphml for a game on", "solve", self.file("m.csv", MATRIX), "--output", "a.graphml")
