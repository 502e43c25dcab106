"""Files as other tools export them. Each is read as the game that was meant, or a message names the doubt."""

import bz2
import gzip
import json
import lzma
import random
import tarfile
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
from harness import ROOT, Case, answer, saddle

SEEDS = ROOT / "tests/fuzz/file_seeds"
TREES = ("--as", "tree-duel")
TRIANGLE = [("a", "b"), ("a", "c"), ("b", "c")]


def graph_of(game):
    return next(spec["graph"] for spec in game["row"].values() if "graph" in spec)


def edges_of(game):
    """Returns the sorted edges, each with its ends in order, and with its weight if the game has weights."""
    graph = graph_of(game)
    weights = game["loss"].get("diagonal", {}).get("values")
    return sorted((*sorted(graph["vertex_labels"][v] for v in ends), *([round(weights[e], 9)] if weights else []))
                  for e, ends in enumerate(zip(graph["tails"], graph["heads"])))


class Exports(Case):
    def read(self, name, content, *options):
        """Returns the game, and the notes."""
        run = saddle("convert", self.file(name, content), *options)
        self.assertEqual(run.returncode, 0, run.stderr)
        return json.loads(run.stdout), run.stderr

    def test_random_networks_come_back_from_each_default_form(self):
        def frame(graph):
            return nx.to_pandas_edgelist(graph)

        writers = {
            "g.edgelist": nx.write_edgelist, "g.txt": nx.write_weighted_edgelist, "g.gml": nx.write_gml,
            "g.graphml": nx.write_graphml, "g.edgelist.gz": nx.write_edgelist,
            "g.json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
            "index.csv": lambda graph, path: frame(graph).to_csv(path),
            "plain.csv": lambda graph, path: frame(graph).to_csv(path, index=False),
            "g.xlsx": lambda graph, path: frame(graph).to_excel(path),
            "square.csv": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
            "square.xlsx": lambda graph, path: nx.to_pandas_adjacency(graph).to_excel(path)}
        # These number the vertices from 1.
        unnamed = {"dense.txt": lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
                   "g.mtx": lambda graph, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph))}
        refused = {"g.gexf": (nx.write_gexf, "GEXF"), "g.net": (nx.write_pajek, "Pajek"),
                   "g.adjlist": (nx.write_adjlist, "line")}
        for seed in range(4):
            chance = random.Random(seed)
            graph = nx.gnm_random_graph(chance.randint(5, 9), chance.randint(8, 10), seed)
            graph = nx.relabel_nodes(graph, [str, "v{}".format, "é{}".format, lambda v: (v // 3, v % 3)][seed])
            nx.set_edge_attributes(graph, {edge: chance.randint(1, 99) / 8 for edge in graph.edges}, "weight")
            for name, write in {**writers, **unnamed}.items():
                if seed == 3 and not name.startswith(("g.edgelist", "g.txt", "plain")):
                    continue  # The others write a tuple in their own ways.
                with self.subTest(seed=seed, name=name):
                    write(graph, self.folder / name)
                    label = {v: str(i + 1 if name in unnamed else v) for i, v in enumerate(graph)}
                    self.assertEqual(edges_of(answer("convert", self.folder / name, *TREES, "--weight", "weight")),
                                     sorted((*sorted((label[u], label[v])), w)
                                            for u, v, w in graph.edges(data="weight")))
            for name, (write, words) in refused.items() if seed < 3 else ():
                write(graph, self.folder / name)
                self.refused(words, "convert", self.folder / name, *TREES)

    def test_random_matrices_come_back_or_the_doubt_is_named(self):
        writers = {"m.txt": np.savetxt, "m.mtx": scipy.io.mmwrite,
                   "index.csv": lambda path, m: pd.DataFrame(m).to_csv(path),
                   "bare.csv": lambda path, m: pd.DataFrame(m).to_csv(path, index=False, header=False),
                   "m.xlsx": lambda path, m: pd.DataFrame(m).to_excel(path),
                   "german.csv": lambda path, m: pd.DataFrame(m).to_csv(path, sep=";", decimal=",")}
        for seed in range(4):
            chance = np.random.default_rng(seed)
            matrix = chance.integers(-40, 40, (2 + seed, 5 - seed % 3)) / (1 + 3 * (seed % 2))
            matrix = matrix + matrix.T if seed == 3 else matrix
            for name, write in writers.items():
                write(self.folder / name, matrix)
                dense = answer("convert", self.folder / name)["loss"]["dense"]
                np.testing.assert_allclose(np.reshape(dense["values"], (dense["rows"], -1)), matrix, err_msg=name)
            numbered = pd.DataFrame(matrix).to_csv(index=False)
            self.assertIn("--header", self.read("m.csv", numbered)[1])
            np.testing.assert_allclose(self.read("m.csv", numbered, "--header")[0]["loss"]["dense"]["values"],
                                       matrix.ravel())

    def test_packed_files(self):
        text = b"from,to\na,b\nb,c\nc,a\n"
        with zipfile.ZipFile(self.folder / "e.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("data/e.csv", text)
            archive.writestr("README.txt", "about")
        with tarfile.open(self.folder / "e.tar.gz", "w:gz") as archive:
            archive.add(self.file("e.csv", text), "e.csv")
        for path in (self.folder / "e.zip", self.folder / "e.tar.gz",
                     *(self.file(f"e.{i}", module.compress(text)) for i, module in enumerate((gzip, bz2, lzma)))):
            self.assertEqual(edges_of(answer("convert", path, *TREES)), TRIANGLE)
        self.refused("cut short", "convert", self.file("cut.gz", gzip.compress(text * 99)[:-20]), *TREES)
        server = self.server("--max-message-mb", 1)
        self.refused("unpacks to more", "solve", self.file("big.gz", gzip.compress(text * 10**5)), *TREES, *server.flag)

    def test_each_layer_of_compression_counts(self):
        text = b"from,to\na,b\nb,c\nc,a\n"
        twice = self.file("e.gz", gzip.compress(lzma.compress(text)))
        self.assertEqual(edges_of(answer("convert", twice, *TREES)), TRIANGLE)
        four_times = self.file("e.gz", gzip.compress(gzip.compress(twice.read_bytes())))
        self.refused("times over", "convert", four_times, *TREES)
        # Both hold 2 MB that no file in them shows: empty gzip members, and the headers of folders.
        members = gzip.compress(b"") * 10**5 + gzip.compress(text)
        entry = tarfile.TarInfo("folder")
        entry.type = tarfile.DIRTYPE
        server = self.server("--max-message-mb", 1)
        for inner in (members, entry.tobuf() * 4000):
            self.refused("unpacks to more", "solve", self.file("e.xz", lzma.compress(inner)), *TREES, *server.flag)

    def test_a_workbook_s_markup_counts_against_the_memory(self):
        with zipfile.ZipFile(self.folder / "b.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
            book.writestr("xl/workbook.xml", "<workbook>" + "<a/>" * 4 * 10**6 + "</workbook>")
        server = self.server("--max-memory-mb", 200)
        self.refused("--max-memory-mb", "solve", self.folder / "b.xlsx", *TREES, *server.flag)

    def test_a_workbook_s_sheets(self):
        path = self.folder / "book.xlsx"
        with pd.ExcelWriter(path) as book:
            for name, entries in (("First", [[1, 2]]), ("Second", [[3.5, 4]])):
                pd.DataFrame(entries, columns=["a", 'b, "c"']).to_excel(book, name, index=False, startrow=2, startcol=1)
        self.assertIn("--sheet", saddle("convert", path).stderr)
        game = answer("convert", path, "--sheet", "second")
        self.assertEqual((game["loss"]["dense"]["values"], game["column"]["labels"]), ([3.5, 4], ["a", 'b, "c"']))

    def test_tntp_routes_keep_out_of_zones_and_take_the_node_file(self):
        path = self.file("town_net.tntp", (SEEDS / "town.tntp").read_text())
        self.file("town_node.tntp", "Node\tX\tY\t;\n" + "".join(f"{v}\t{v}.5\t0\t;\n" for v in range(1, 5)))
        route = ("--as", "interdiction", "--from", 1, "--to", 4, "--checkpoints", 0, "--length", "free_flow_time")
        self.assertEncloses(answer("solve", path, *route), 9)
        self.assertEqual(sorted(graph_of(answer("convert", path, *TREES))["x"]), [1.5, 2.5, 3.5, 4.5])

    def test_geojson_lines_meet_at_shared_points(self):
        game = answer("convert", SEEDS / "roads.geojson", *TREES, "--weight", "length")
        self.assertEqual((graph_of(game)["num_vertices"], game["loss"]["diagonal"]["values"]), (4, [300, 700, 500]))
        route = ("--as", "interdiction", "--from", "1001,999", "--to", "1300, 1480", "--checkpoints", 0)
        self.assertEncloses(answer("solve", SEEDS / "roads.geojson", *route, "--length", "length"), 800)
