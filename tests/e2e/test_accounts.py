"""Every cell of a table or a workbook is used, or a message names it."""

import datetime
import gzip
import json
import random
import re
import zipfile

import networkx as nx
import openpyxl
from harness import ROOT, Case, answer, output, saddle as run

PATROL = ("--as", "patrol")
WINS = [["", "Fox", "Owl", "Ram"], ["Fox", 0.5, 0.6, 0.35], ["Owl", 0.4, 0.5, 0.7], ["Ram", 0.65, 0.3, 0.5]]


def csv_of(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def with_diagonal(mark):
    return [[mark if i == j > 0 else cell for j, cell in enumerate(row)] for i, row in enumerate(WINS)]


def clean_table(draw):
    """Its rows, the columns that hold numbers, and its options."""
    count, kind = draw.randint(5, 9), draw.randrange(3)
    names = draw.sample("Ash Birch Cedar Elm Fir Hazel Larch Oak Pine Yew".split(), count)
    numbers = iter(draw.sample(range(11, 999), 40))
    if kind == 0:
        return [["site", "value"], *([name, next(numbers)] for name in names)], [1], PATROL
    if kind == 1:
        return [["", "wet", "dry", "cold"], *([name, *(next(numbers) for _ in range(3))] for name in names)], [1, 2,
                                                                                                               3], ()
    ring = [[v + 1, (v + step) % count + 1, next(numbers)] for v in range(count) for step in (1, 2)]
    return [["from", "to", "km"], *ring], [0, 1, 2], ("--as", "broadcast", "--weight", "km")


def damaged(rows, numeric, draw):
    """The text, and the line at which it is damaged."""
    lines = csv_of(rows).splitlines()
    at, column = draw.randrange(1, len(rows)), draw.choice(numeric)
    cell = str(rows[at][column])

    def changed(text):
        return [",".join(map(str, [*rows[at][:column], text, *rows[at][column + 1:]]))]

    lines[at:at + 1] = draw.choice([
        changed(cell + "O"), changed(""), changed("#N/A"), changed("#REF!"), changed("n/a"), changed(cell + " km"),
        changed("2024-05-01"), changed(f'"{cell}"'), changed(f" {cell}\u00a0"), changed(f'"{cell}'),
        ["# " + lines[at]], ["#" + lines[at]][:column * (0 in numeric)] or ["% " + lines[at]], [lines[at] + ",7"],
        ["", lines[at]], ["# checked in May", lines[at]], ["```", lines[at]], [lines[0], lines[at]],
        ["Source: a survey", lines[at]], [lines[at].replace(",", ";")], [lines[at] + ",,"]])
    return "\n".join(lines) + "\n", at + 1


class Accounts(Case):
    def read(self, name, content, *options):
        """The game if there is one, and all that was said."""
        done = run("convert", self.file(name, content) if content else name, *options)
        self.assertIn(done.returncode, (0, 2), done.stderr)
        return done.stdout and json.loads(done.stdout), done.stderr

    def test_a_damaged_table_gives_the_same_game_or_a_message_with_the_line(self):
        for seed in range(250):
            draw = random.Random(seed)
            rows, numeric, options = clean_table(draw)
            clean, said = self.read("t.csv", csv_of(rows), *options)
            self.assertEqual(said, "")
            text, line = damaged(rows, numeric, draw)
            game, said = self.read("t.csv", text, *options)
            self.assertTrue(game == clean or re.search(rf"line {line}\b", said), f"{text}\n{said}")

    def test_what_could_be_data_is_quoted(self):
        for text, options, words in (
                ("Pump,9O\nTank,60\nGate,50\n", PATROL, 'line 1, "9O"'), (",0\nPump,7\nTank,5\n", PATROL, "header"),
                ("site,value\nPump,7\nTank,5\n,12\n", PATROL, 'line 4, "12", has no name'),
                ("% cover,Night,Day\n10,40,70\n20,65,35\n", (), 'line 1, "% cover,Night,Day", is taken for a comment'),
                ("origin,dest,km\nint,int,float\n1,2,4\n2,3,5\n", ("--as", "broadcast"), 'line 2, "int"'),
                ("from,to,km\nname,name,km\nAyr,Bath,3\nBath,Cork,4\n", ("--as", "broadcast"), 'line 2, "km"'),
                ("from,to\nAyr,Bath\nBath,NaN\n", ("--as", "broadcast"), 'line 3, "NaN"'),
                ("site,value\nPump,7\nPump,5\n", PATROL, 'line 3, "Pump", is listed again'),
                ("a,b,from,to\n1,2,06:00,22:00\n2,3,07:00,22:00\n", ("--as", "broadcast"), '"a" and "b"'),
                (",Weather,\n,wet,dry\nwheat,6,1\nmaize,2,4\n", (), '"Weather", is taken for a heading'),
                ("sky,wet,dry\ncrop,,\nwheat,6,1\nmaize,2,4\n", (), '"crop", is taken for the name')):
            game, said = self.read("t.csv", text, *options)
            self.assertTrue(game and words in said, said)
        self.assertEqual(self.read("t.csv", "from,to\nS,1\nS,2\n1,2\n2,3\n", "--as", "broadcast")[1], "")
        fenced = "```\n| | a | b |\n|---|---|---|\n| u | 1 | 0 |\n| d | 0 | 3 |\n```\n"
        self.assertEqual(self.read("t.md", fenced), self.read("t.csv", ",a,b\nu,1,0\nd,0,3\n"))
        self.assertEqual(self.read("t.txt", '"a" "b"\n"1" 1 0\n"2" 0 3\n')[0]["row"]["labels"], ["1", "2"])

    def test_inspect_shows_the_reading_and_every_format_has_one(self):
        text = output("inspect",
                      self.file("roads.csv", "Island roads\n# from the survey\nfrom,to,km\nAyr,Bath,4\nBath,Cork,5\n"))
        self.assertRegex(text,
                         r"(?s)Read +3 junctions, 2 two-way.*--as interdiction.*a comment: line 2.*a title: line 1"
                         r".*\(from\) +\(to\) +km\nAyr +Bath +4")
        for seed in (ROOT / "tests/fuzz/file_seeds").iterdir():
            self.assertTrue(answer("inspect", seed)["understood"], seed)
        for name, first in (("gates.csv", "security"), ("targets.csv", "patrol"), ("volunteers.csv", "lottery"),
                            ("decks.csv", ""), ("island_roads.csv", "interdiction"), ("kuhn_poker.efg", "")):
            self.assertEqual(answer("inspect", ROOT / "examples" / name)["templates"][0], first)

    def test_matchup_tables(self):
        clean, said = self.read("t.csv", csv_of(WINS))
        self.assertEqual(said, "")
        pairs = [[row[0], rival, rate] for row in WINS[1:] for rival, rate in zip(WINS[0][1:], row[1:])]
        for rows, words in (
                *((with_diagonal(mark), "even match") for mark in ("", "-", "—", "x", "×", "N/A", "mirror")),
                ([["deck", "opponent", "win_rate"], *pairs], ""), (pairs, ""),
                ([pair for pair in pairs if pair[0] != pair[1]], "even match"),
                ([["deck", "versus", "games", "win rate"], *([a, b, 80, rate] for a, b, rate in pairs)], '"games"'),
                ([[*row, more] for row, more in zip(with_diagonal(""), ("Overall", 0.2, 0.45, 0.35))], '"Overall"')):
            game, said = self.read("t.csv", csv_of(rows))
            self.assertEqual((game, words in said), (clean, True), said)
        for rows, words in (
                ([*WINS, ["Field", 0.51, 0.47, 0.52]], 'line 5, "Field"'),
                ([["", *"abcd"], ["a", -5, -5, 3, -4], ["b", 4, -3, 0, 1], ["c", -4, -1, -1, 3]],
                 "is read as a strategy"),
                ([["", "vs F", "vs O", "vs R"], *with_diagonal("-")[1:]], "even match"),
                (with_diagonal(0), 'line 2, "0", is on the diagonal'), (pairs[:-2], 'lacks "Ram" against "Owl"'),
                ([["", "a", "b", "c"], ["a", "", 1, 5], ["b", 2, "", 1], ["c", 9, 2, ""]], "opposite cell"),
                ([["", "a", "b"], ["a", "5/5", "6/4"], ["b", "4/6", "5/5"]], "scores"),
                ([["row", "col", "payoff"], [0, 0, 1], [0, 1, -1], [1, 0, -1], [1, 1, 1]], "pair"),
                *(([["", "wet", "dry", "other"], ["u", 6, 1, summary([6, 1])], ["d", 2, 5.5, summary([2, 5.5])]],
                   f'"other" is the {name}')
                  for name,
                  summary in (("minimum", min), ("maximum", max), ("sum", sum), ("mean", lambda two: sum(two) / 2)))):
            self.assertIn(words, self.read("t.csv", csv_of(rows))[1])
        self.assertIn("--as security", self.read(ROOT / "examples/gates.csv", None)[1])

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

    def test_checksums_missing_numbers_and_rounding(self):
        packed = bytearray(gzip.compress(b"1,0\n0,3\n"))
        self.assertTrue(self.read("m.csv.gz", bytes(packed) * 2)[0])
        packed[-6] ^= 1
        self.assertIn("checksum", self.read("m.csv.gz", bytes(packed))[1])
        graph = nx.Graph([("NaN", "b", {"km": float("nan")})])
        for style in ({}, {"indent": 1}, {"separators": (",", ":")}):
            game = self.read("g.json", json.dumps(nx.node_link_data(graph), **style), "--as", "broadcast")[0]
            self.assertEqual(game["row"]["spanning_tree"]["graph"]["vertex_labels"], ["NaN", "b"])
        tree = 'EFG 2 R "" { "A" "B" }\np "" 1 1 "" { "l" "r" } 0\nt "" 1 "" { 0.333333, %s }\nt "" 2 "" { 1, 0 }\n'
        game, said = self.read("t.efg", tree % "0.666666")
        self.assertTrue(game and "rounding" in said)
        self.assertIn("a difference of 0.001", self.read("t.efg", tree % "0.665667")[1])
        both_ways = "from,to,km\na,b,%s\nb,a,1.2345678\n"
        for km, noted in (("1.2345679", False), ("1.3", True)):
            self.assertEqual("differ" in self.read("r.csv", both_ways % km, "--as", "broadcast", "--weight", "km")[1],
                             noted)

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
