"""Road maps as map tools export them."""

import bz2
import io
import json
import random
import zipfile
import zlib

import networkx as nx
import numpy as np
from harness import Case, answer, output, saddle as run
from osm_files import as_pbf, as_xml, blob, field
from package import saddle


def collection(*features, **more):
    """Each feature is its coordinates and its properties."""
    def geometry(points):
        return {"type": ("Point", "LineString", "MultiLineString")[np.ndim(points[0])], "coordinates": points}
    return json.dumps({"type": "FeatureCollection", **more, "features": [
        {"type": "Feature", "properties": properties,
         "geometry": geometry(points)} for points, properties in features]})


def random_town(seed):
    """A grid's junctions and bends, and its roads as (nodes, is one-way). Some pairs of junctions have two roads."""
    draw = random.Random(seed)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 4), 1, label_attribute="cell")
    nodes = {v: (round(8 + x / 700, 7), round(47 + y / 900, 7)) for v, (x, y) in grid.nodes(data="cell")}
    roads = []
    for ends in [*grid.edges, *draw.sample(list(grid.edges), 3)]:
        u, v = ends if draw.random() < 0.7 else ends[::-1]
        bends = range(len(nodes) + 1, len(nodes) + draw.randint(2, 3))
        for bend in bends:
            nodes[bend] = tuple(round((a + b) / 2 + draw.uniform(-3e-4, 3e-4), 7) for a, b in zip(nodes[u], nodes[v]))
        roads.append(([u, *bends, v], draw.random() < 0.3))
    return nodes, roads


class Maps(Case):
    def test_a_random_town_has_one_value_in_every_format(self):
        for seed in range(12):
            nodes, roads = random_town(seed)
            arcs = [(course, one_way) for way, one_way in roads for course in [way, way[::-1]][:2 - one_way]]
            streets = nx.MultiDiGraph((way[0], way[-1], {"oneway": one_way}) for way, one_way in arcs)
            flows = nx.DiGraph((u, v, {"capacity": streets.number_of_edges(u, v)}) for u, v in streets.edges())
            cut = nx.maximum_flow_value(flows, 1, 16)
            if cut == 0:
                continue
            ways = [(way[::-1], {"highway": "residential", "oneway": "-1"}) if one_way and way[0] % 2 else
                    (way, {"highway": "residential", "oneway": "yes" if one_way else "no"}) for way, one_way in roads]
            ways += [([1, 16], {"highway": "footway"}), ([1, 6, 16], {"waterway": "river"})]

            def lines(listed):
                return collection(*(([nodes[node] for node in way], {"u": way[0], "v": way[-1], "oneway": one_way})
                                    for way, one_way in listed))

            files = {
                "each_way.geojson": lines(arcs), "once.geojson": lines(roads),
                "town.graphml": "\n".join(nx.generate_graphml(streets)),
                "town.json": json.dumps(nx.node_link_data(streets)),
                "town.osm": as_xml(nodes, ways), "town.osm.bz2": bz2.compress(as_xml(nodes, ways)),
                "town.osm.pbf": as_pbf(nodes, ways, 9),
                "link.csv": "link_id,from_node_id,to_node_id,directed\n" + "".join(
                    f"{i},{way[0]},{way[-1]},{one_way}\n" for i, (way, one_way) in enumerate(roads, 1)),
                "edges.csv": "u,v,oneway\n" + "".join(f"{way[0]},{way[-1]},{one_way}\n" for way, one_way in arcs)}
            for name, content in files.items():
                with self.subTest(seed=seed, name=name):
                    found = answer("solve", self.file(name, content), "--as", "interdiction", "--from", 1, "--to", 16)
                    self.assertAlmostEqual(found["upper_bound"], 1 / cut)
                    self.assertEqual(len(found["column"]["marginals"]), len(roads))
                    self.assertIn("16 junctions", found["report"]["understood"])
            once = nx.MultiDiGraph((way[0], way[-1], {"oneway": one_way}) for way, one_way in roads)
            for graph in (streets, once):
                result = saddle.solve(saddle.model("interdiction", graph, source=1, target=16))
                self.assertEqual((round(1 / result.value), len(result.column.marginals)), (cut, len(roads)))

    def test_an_answer_keeps_shapes_properties_and_the_system(self):
        course = [[500000, 5200000], [500040, 5200090], [500100, 5200100]]
        graph = nx.MultiDiGraph(crs="EPSG:32632")
        graph.add_nodes_from((v, {"x": course[-v][0], "y": course[-v][1]}) for v in (0, 1))
        graph.add_edge(0, 1, name="Bergweg", lanes=2,
                       geometry="LINESTRING (500000 5200000, 500040 5200090, 500100 5200100)")
        named = {"type": "name", "properties": {"name": "EPSG:32632"}}
        for name, content in (("r.graphml", "\n".join(nx.generate_graphml(graph))),
                              ("r.geojson",
                               collection((course, {"u": 0, "v": 1, "name": "Bergweg", "lanes": 2}), crs=named))):
            output("solve", self.file(name, content), "--as", "interdiction", "--from", 0, "--to", 1, "--output",
                   self.folder / "out.geojson")
            written = json.loads((self.folder / "out.geojson").read_text())
            [road] = written["features"]
            self.assertEqual((written["crs"], road["geometry"]["coordinates"]), (named, course))
            self.assertLessEqual({("name", "Bergweg"), ("lanes", 2), ("column_probability", 1)},
                                 road["properties"].items())

    def test_formats_that_are_not_read_are_named_with_their_remedy(self):
        saved, packed = io.BytesIO(), io.BytesIO()
        np.save(saved, np.eye(2))
        shapes = b"\0\0\x27\x0a" + bytes(96)
        with zipfile.ZipFile(packed, "w") as archive:
            archive.writestr("roads.shp", shapes)
            archive.writestr("roads.dbf", b"\3")
        for content, words in ((shapes, "shapefile.*ogr2ogr"), (packed.getvalue(), "shapefile"),
                               (b"SQLite format 3\0" + bytes(99), "GeoPackage.*ogr2ogr"), (saved.getvalue(), "savetxt"),
                               ('<?xml version="1.0"?>\n<network><nodes/></network>', "MATSim"),
                               ('<!-- made by netconvert -->\n<net version="1.9"/>', "SUMO.*net2geojson"),
                               ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 5\n", "git lfs pull")):
            self.assertRegex(run("inspect", self.file("data", content)).stderr, words)

    def test_a_small_file_cannot_ask_for_all_the_memory(self):
        way = field(1, 1) + field(2, bytes([1]) * 10**6) + field(3, bytes([1]) * 10**6)
        block = field(1, field(1, b"") + field(1, b"x" * 1000)) + field(2, field(3, way))
        self.refused("too large", "inspect", self.file("t.osm.pbf", as_pbf({}, []) + blob(b"OSMData", block)))
        comb = [([[x / 1e4, 0], [x / 1e4, 1]], {}) for x in range(9000)]
        spine = ([[x / 1e4, 0] for x in range(9000)], {"remark": "x" * 10**6})
        self.refused("Export fewer", "inspect", self.file("r.geojson", collection(spine, *comb)))

    def test_a_pbf_file_is_refused_by_the_sizes_that_its_blocks_state(self):
        block = blob(b"OSMData", field(1, field(1, bytes(30 * 10**6))))
        # No block of the second file can be inflated, so its refusal shows that none was tried.
        for each in (block, block[:-1000] + bytes(1000)):
            self.refused("unpacks to more", "inspect", self.file("t.osm.pbf", as_pbf({}, []) + 100 * each))
        understated = field(2, 100) + field(3, zlib.compress(bytes(10**6)))
        header = field(1, b"OSMData") + field(3, len(understated))
        content = as_pbf({}, []) + len(header).to_bytes(4, "big") + header + understated
        self.refused("damaged", "inspect", self.file("t.osm.pbf", content))

    def test_a_pbf_file_that_is_cut_short_is_damaged(self):
        content = as_pbf({1: (10, 50), 2: (10.01, 50)}, [([1, 2], {"highway": "primary"})])
        self.refused("damaged", "inspect", self.file("t.osm.pbf", content[:-9]))
