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
from harness import ROOT, Case, answer, output, saddle

SEEDS = ROOT / "tests/fuzz/file_seeds"
TREES = ("--as", "tree-duel")
TRIANGLE = [("a", "b"), ("a", "c"), ("b", "c")]


def graph_of(game):
    return next(spec["graph"] for spec in game["row"].values() if "graph" in spec)


def edges_of(game):
    """Sorted, each with its ends in order, and with its weight if the game has weights."""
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

    def test_the_edges_are_found_among_what_else_a_list_has(self):
        for text in ('"u" "v"\n"1" "a" "b"\n"2" "b" "c"\n"4" "c" "a"\n', "|from|to|\n|:--|--:|\n|a|b|\n|b|c|\n|c|a|\n",
                     "a b 2,5\nb c 1,25\nc a 3\n", "from,to,lines\na,b,1;2\nb,c,3;4\nc,a,5;6\n", "a\tb\nb c\nc\ta\n",
                     "id,x,y\n1,a,b\n2,b,c\n3,c,a\n", "n,from_stop,to_stop\n9,a,b\n8,b,c\n7,c,a\n",
                     "p,q,start,end\na,b,2020-01-01,2021-01-01\nb,c,2021-01-01,2022-01-01\nc,a,2020-01-01,2023-01-01\n",
                     "a likes b\nb likes c\nc knows a\n", "3 3\na b\nb c\nc a\n", "#made by hand\na b\nb c\nc a\n",
                     "0.5 a b\n0.7 b c\n1 c a\n", "0,1\na,b\nb,c\nc,a\n", "a b c\n0 1 1\n1 0 1\n1 1 0\n"):
            self.assertEqual(edges_of(self.read("e.txt", text, *TREES)[0]), TRIANGLE, text)
        for text, edges in (("#a #b\n#b c\n", [("#a", "#b"), ("#b", "c")]),
                            ("1 2 5\n2 3 1\n3 1 2\n", [("1", "2"), ("1", "3"), ("2", "3")]),
                            ("start end 1\nstart x 2\n", [("end", "start"), ("start", "x")]),
                            ("% bip\n1 1\n", [("left 1", "right 1")])):
            self.assertEqual(edges_of(self.read("e.txt", text, *TREES)[0]), edges, text)
        self.assertEqual(len(edges_of(self.read("g.col", "p edge 3 2\ne 1 2\ne 2 1\ne 3 2\ne 2 3\n", *TREES)[0])), 2)
        streets = "a b 10\na b 90\nb a 90\nb a 10\n"
        self.assertEqual(edges_of(self.read("e.txt", streets, *TREES, "--weight", "weight")[0]),
                         [("a", "b", 10), ("a", "b", 90)])

    def test_direction(self):
        for text, directed in (("% asym\na b\n", True), ("# Directed graph\na b\n", True),
                               ("# non-directed\na b\n", False), ("# directed: no\na b\n", False),
                               ("# it isn't directed\na b\n", False), ("# redirected in May\na b\n", False),
                               ("from,to,directed\na,b,True\n", True),
                               ("a -> b\nb -> c\n", True), ("Source,Target,Type\na,b,Directed\n", True),
                               ("Source,Target,Type\na,b,Undirected\nb,a,Undirected\n", False)):
            game = self.read("e.txt", text, "--as", "interdiction", "--from", "a", "--to", "b")[0]
            self.assertEqual(graph_of(game)["directed"], directed, text)

    def test_doubts_are_noted_and_what_fits_no_reading_is_refused(self):
        patrol = ("--as", "patrol")
        for text, options, words in (
                ("4 3\n1 2\n2 3\n3 4\n", TREES, "--header"), ("n,a,b\n1,5,6\n2,7,4\n", (), "--row-names"),
                ("1,1\t2,0\n0,2\t1,1\n", (), "pair"), ("2 2\n1 5\n3 0\n", (), "size"), ("1,2,3\n4,1,5\n", (), "total"),
                ("# films directed by one person\na b\n", TREES, "--undirected"), ("8 m,2 m\n3,4\n", (), "units"),
                ("7 a b\n9 b c\n", TREES, "--ends"),
                (",L,R,Row min\nU,3,1,1\nD,2,5,2\n", (), "Row min"), ("1,2,0.5\n2,3,0.7\n", (), "--as"),
                ("Nodes 3 Edges 3\n1 2\n2 3\n3 1\n", TREES, "remark"), ("01 2\n1 3\n2 3\n", TREES, "different"),
                ("a b\nb c\nSource: survey\n", TREES, "line 3"), ("1 1 2\n2 2 3\n3 3 1\n4 1 4\n", TREES, "--ends"),
                ("from_x,from_y,to_x,to_y\n0,0,1,0\n1,0,1,1\n", TREES, "--ends"),
                ("2023,2024\n5,7\n", (), "--header"), ("Strategy,10,20\nA,5,7\nB,3,9\n", (), "--header"),
                ("Farm,2024\na,5\nb,3\n", patrol, "--header"), ("a,1\nb,2\nc,4\nGesamt,7\n", patrol, "total")):
            self.assertIn(words, self.read("f.txt", text, *options)[1], text)
        for text, options, words in (
                ("Boston Salem\nNew York Boston\nSalem Lynn\n", TREES, "quotes"), ("src,dst\n1,2\n", (), "--as"),
                (",a,b,All\nx,1,2,3\ny,2,2,4\n", (), "sum"), ("7,x\n1,2\n", (), '"x"'),
                ("name,id\na,1\nb,2\n", patrol, "--weight"),
                ("a,NaN\nb,2\nc,3\n", patrol, "NaN"), ("[(1, 2), (2, 3)]\n", TREES, "bracket"),
                ("4 4\n2 3 4\n1 3\n1 2\n1\n", TREES, "METIS"), ("x X\ny Y\n#\nx y\n", TREES, "TGF"),
                ("digraph {\na -> b\n}\n", TREES, "DOT"), ('{"row": {},\n"column" 3}', (), "line 2"),
                ('{"row":\n{"k_set":\n{"size": 3}}}', (), "line 3")):
            self.refused(words, "convert", self.file("f.txt", text), *options)

    def test_numbers_and_names(self):
        self.assertEqual(self.read("m.csv", '$8,–2\n"($1,000.50)",3 €\n')[0]["loss"]["dense"]["values"],
                         [8, -2, -1000.5, 3])
        game = self.read("t.csv", "worth,id,site\n5,1,a\n3,2,b\n", "--as", "patrol")[0]
        self.assertEqual((game["column_linear"], game["row"]["labels"]), ([5, 3], ["a", "b"]))
        gml = 'graph [ node [ id 1 label "K&ouml;ln" ] node [ id 2 label "&yuml;" ] edge [ source 1 target 2 ] ]'
        self.assertEqual(edges_of(self.read("g.gml", gml, *TREES)[0]), [("Köln", "ÿ")])
        self.read("g.nfg", f'NFG 1 R "" {{ "a" "b" }} {{ 1 2 }} 0.5 0.5 0.7 {1 - 0.7!r}')
        self.assertIn("12 junctions, 22 two-way roads from `from` and `to`; weights from `detection`",
                      output("solve", ROOT / "examples/island_roads.csv", "--as", "broadcast", "--weight", "detection"))
        self.assertIn("2 rows by 1 columns", output("solve", self.file("m.csv", "5\n3\n")))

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
