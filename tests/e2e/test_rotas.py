"""A rota on a road map, in the names of its streets."""

import csv
from xml.etree import ElementTree

from harness import Case, output
from osm_files import as_xml, named_town
from matplotlib.figure import Figure
from package import saddle


class Rotas(Case):
    def setUp(self):
        super().setUp()
        self.town = self.file("town.osm", as_xml(*named_town()))
        self.checkpoint = (self.town, "--as", "interdiction", "--from", 11, "--to", 33)

    def rows(self, name):
        return list(csv.DictReader((self.folder / name).read_text(encoding="utf-8-sig").splitlines()))

    def test_a_checkpoint_has_its_streets_and_its_coordinates(self):
        output("solve", *self.checkpoint, "--samples", 20, "--seed", 1, "--plans", self.folder / "week.csv")
        found = {row["pick 1"]: (float(row["longitude 1"]), float(row["latitude 1"])) for row in self.rows("week.csv")}
        middles = {"Ash Street between Ash Avenue and Beech Avenue": (8 + 1.5 / 750, 47 + 1 / 1100),
                   "Ash Avenue between Ash Street and Beech Street": (8 + 1 / 750, 47 + 1.5 / 1100)}
        self.assertEqual(set(found), set(middles))
        for name, middle in middles.items():
            for written, wanted in zip(found[name], middle):
                self.assertAlmostEqual(written, wanted, 6)
        self.assertIn("The best reply", output("evaluate", *self.checkpoint, "--plan", self.folder / "week.csv"))

    def test_labels_made_of_ids_are_still_read(self):
        rota = self.file("rota.csv", "day,pick 1\n1,Ash Street (11 -- 12)\n2,Ash Avenue (11 -- 21)\n")
        listed = self.file("plan.csv", "label,probability\nAsh Street (11 -- 12),0.5\nAsh Avenue (11 -- 21),0.5\n")
        for plan in (rota, listed):
            self.assertIn("at least 0.5.", output("evaluate", *self.checkpoint, "--plan", plan))
        for road in ("Ash Street (11 -- 12)", "11 -- 12", "Ash Street between Ash Avenue and Beech Avenue"):
            self.assertIn("from 0.5 to 1", " ".join(output("solve", *self.checkpoint, "--without", road).split()))

    def test_python_keys_a_map_by_its_ids(self):
        model = saddle.model("interdiction", self.town, source=11, target=33)
        self.assertIn("99", model.inspect().vertices)
        result = saddle.solve(model)
        self.assertAlmostEqual(result.column.probabilities["11", "12"], 0.5)
        positions = {vertex: (int(vertex), 0) for vertex in model.inspect().vertices}
        axes = result.plot("network", ax=Figure().subplots(), positions=positions)
        self.assertIn([[11, 0], [12, 0]], [segment.tolist() for segment in axes.collections[0].get_segments()])

    def test_walks_are_written_as_gpx(self):
        patrol = (self.town, "--as", "walking-patrol", "--base", 11, "--steps", 3)
        output("solve", *patrol, "--samples", 2, "--plans", self.folder / "walks.gpx")
        root = ElementTree.parse(self.folder / "walks.gpx").getroot()
        self.assertEqual([name.text for name in root.findall("{*}trk/{*}name")], ["Day 1, guard 1", "Day 2, guard 1"])
        self.assertEqual(root.find("{*}wpt/{*}name").text, "Ash Avenue & Ash Street")
        self.assertEqual(root.find(".//{*}trkpt").attrib, {"lat": "47.0009091", "lon": "8.0013333"})
        by_ids = self.file("old.csv", "day,guard,place,arrive,leave\n1,1,11,0,0\n1,1,12,1,1\n1,1,11,2,2\n")
        self.assertIn("The best reply", output("evaluate", *patrol, "--plan", by_ids))
        self.refused("GPX is for walks", "solve", *self.checkpoint, "--samples", 1, "--plans", self.folder / "a.gpx")
