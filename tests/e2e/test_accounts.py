"""Every cell of a workbook or a policy is used, or a message names it. tests/common/formats has the plain tables."""

import datetime
import gzip
import json
import zipfile

import networkx as nx
import openpyxl
from harness import ROOT, Case, answer, output, saddle as run

PATROL = ("--as", "patrol")


def csv_of(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


class Accounts(Case):
    def read(self, name, content, *options):
        """Returns the game, if there is one, and the notes or the refusal."""
        done = run("convert", self.file(name, content) if content else name, *options)
        self.assertIn(done.returncode, (0, 2), done.stderr)
        return done.stdout and json.loads(done.stdout), done.stderr

    def test_inspect_shows_the_reading(self):
        text = output("inspect",
                      self.file("roads.csv", "Island roads\n# from the survey\nfrom,to,km\nAyr,Bath,4\nBath,Cork,5\n"))
        self.assertRegex(text,
                         r"(?s)Read +3 junctions, 2 two-way.*--as interdiction.*a comment: line 2.*a title: line 1"
                         r".*\(from\) +\(to\) +km\nAyr +Bath +4")

    def book(self, rows, change=lambda sheet: None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        change(book.active)
        book.save(self.folder / "b.xlsx")
        return self.folder / "b.xlsx"

    def test_workbooks_name_their_cells(self):
        sites = [["site", "value", "most"], ["Pump", 9, 0.2], ["Tank", 6], ["Gate", 2]]
        limited = (*PATROL, "--weight", "value", "--max", "most")

        def put(cell, value):
            return lambda sheet: sheet.__setitem__(cell, value)

        for change, words in ((put("C3", "=C2*2"), "cell C3 has a formula with no saved value"),
                              (put("B3", datetime.date(2024, 5, 1)), 'cell B3: "2024-05-01" is a date'),
                              (put("B4", "two"), 'cell B4: "two"'), (put("A3", "#N/A"), "cell A3"),
                              (put("E4", "checked"), "cell E4"),
                              (lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True), "row 3 is hidden")):
            said = self.read(self.book(sites, change), None, *limited)[1]
            self.assertIn(words, said)
            self.assertNotRegex(said, "line |quotes|delimiter")
        merged, said = self.read(self.book(sites, lambda sheet: sheet.merge_cells("C2:C3")), None, *limited)
        self.assertEqual((merged["row"]["constraints"]["upper"][:2], "merged" in said), ([0.2, 0.2], True))
        hours = [[None, datetime.time(6), datetime.time(18, 30)], ["u", 1, 0], ["d", 0, 3]]
        self.assertEqual(self.read(self.book(hours), None)[0]["column"]["labels"], ["06:00", "18:30"])
        self.assertIn('cell C3: a number is missing under "b"',
                      self.read(self.book([[None, "a", "b"], ["u", 1, 0], ["d", 0]]), None)[1])

    def test_a_workbooks_parts_are_found_through_their_relationships(self):
        def links(*pairs):
            return "<Relationships>" + "".join(f'<Relationship Id="{kind}" Type="urn:x/{kind}" Target="{target}"/>'
                                               for kind, target in pairs) + "</Relationships>"
        with zipfile.ZipFile(self.folder / "b.xlsx", "w") as book:
            book.writestr("_rels/.rels", links(("officeDocument", "/main/book.xml")))
            book.writestr("main/book.xml", '<workbook><sheets><sheet name="S" r:id="worksheet"/></sheets></workbook>')
            book.writestr("main/_rels/book.xml.rels",
                          links(("worksheet", "../one.xml"), ("sharedStrings", "words.xml")))
            book.writestr("main/words.xml",
                          '<sst><si><r><t>Old</t></r><r><t xml:space="preserve"> </t></r><r><t>Town</t></r></si></sst>')
            book.writestr("one.xml", '<worksheet><sheetData><row><c t="s"><v>0</v></c><c><v>4</v></c></row>'
                                     '</sheetData></worksheet>')
        self.assertEqual(self.read(self.folder / "b.xlsx", None, *PATROL)[0]["row"]["labels"], ["Old Town"])

    def test_checksums_and_missing_numbers(self):
        packed = bytearray(gzip.compress(b"1,0\n0,3\n"))
        self.assertTrue(self.read("m.csv.gz", bytes(packed) * 2)[0])
        packed[-6] ^= 1
        self.assertIn("checksum", self.read("m.csv.gz", bytes(packed))[1])
        graph = nx.Graph([("NaN", "b", {"km": float("nan")})])
        for style in ({}, {"indent": 1}, {"separators": (",", ":")}):
            game = self.read("g.json", json.dumps(nx.node_link_data(graph), **style), "--as", "broadcast")[0]
            self.assertEqual(game["row"]["spanning_tree"]["graph"]["vertex_labels"], ["NaN", "b"])

    def test_a_policy_may_have_a_row_for_each_set_and_both_players(self):
        kuhn = ROOT / "examples/kuhn_poker.efg"
        output("solve", kuhn, "--output", self.folder / "answer.csv")
        rows = [line.replace('"', "").split(",")
                for line in (self.folder / "answer.csv").read_text("utf-8-sig").splitlines()[1:]]
        chances = {(whose, name, action): chance for whose, _, name, action, chance, *_ in rows}
        actions = ["check", "bet", "fold", "call"]
        self.refused("holds both players", "evaluate", kuhn, "--player", "row", "--plan", self.file(
            "p.csv", csv_of([["information_set", "action", "probability"], *(row[2:5] for row in rows)])))
        for policy in ([["player", "infoset", *actions],
                        *([*key, *(chances.get((*key, action), "") for action in actions)]
                          for key in dict.fromkeys(key[:2] for key in chances))],
                       [["Player", "information_set", "action", "probability"],
                        *([row[0].title(), *row[2:5]] for row in rows)]):
            for player in ("Row", "column"):
                found = answer("evaluate", kuhn, "--player", player, "--plan", self.file("p.csv", csv_of(policy)))
                self.assertAlmostEqual(found["guarantee"], -1 / 18, 5)
        tree = self.file("t.efg", 'EFG 2 R "" { "A" "B" }\np "" 1 1 "hide" { "l" "r" } 0\n' + "".join(
            f'p "" 2 1 "seek" {{ "l" "r" }} 0\nt "" {i + 1} "" {{ {a}, {-a} }}\nt "" {i + 3} "" {{ {b}, {-b} }}\n'
            for i, (a, b) in enumerate(((0, 1), (1, 0)))))
        both = self.file("p.csv", "state,l,r\nhide,0.25,0.75\nseek,0.5,0.5\n")
        self.assertEqual([answer("evaluate", tree, "--player", player, "--plan", both)["guarantee"]
                          for player in ("row", "column")], [0.25, 0.5])
