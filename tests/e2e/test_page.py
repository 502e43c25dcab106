"""`saddle ui`, in headless Chromium. SADDLE_SHOTS names a folder for screenshots."""

import base64
import csv
import json
import os
import re
import subprocess

from harness import EXAMPLE, ROOT, Case, answer, command, environment, free_address, output, until
from osm_files import as_xml, named_town
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys


# Calls back once the element's text has the words, whatever the spaces. Polling from Python costs far more.
AWAIT_TEXT = r"""
    const [selector, words, done] = arguments;
    const bare = (text) => text.replace(/\s/g, '');
    const text = () => bare(document.querySelector(selector)?.textContent ?? '');
    const check = () => (text().includes(bare(words)) ? done() : setTimeout(check, 10));
    check();"""
ROADS = ROOT / "examples/island_roads.csv"


class Page(Case):
    """The tests share one browser. Each has its own server and port, so it sees no other's sessions or storage."""

    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        for flag in ("--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-proxy-server",
                     "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=1400,1120",
                     "--disable-smooth-scrolling", "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup"):
            options.add_argument(flag)
        options.ignore_local_proxy_environment_variables()
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        cls.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        cls.addClassCleanup(cls.browser.quit)
        cls.browser.set_script_timeout(60)

    def serve(self, *flags):
        ui = self.enterContext(subprocess.Popen(command("ui", "--port", 0, *flags), stdout=subprocess.PIPE, text=True,
                                                env=environment()))
        self.addCleanup(ui.terminate)
        return ui.stdout.readline().split()[1]

    def browse(self, *flags):
        """Opens the page of a new `saddle ui`. The test fails if it leaves an error in the browser's console."""
        self.url = self.serve(*flags)
        self.addCleanup(self.leave)
        self.browser.get(self.url)
        self.holds("#examples", "Interdiction")

    def leave(self):
        errors = self.browser.get_log("browser")
        self.browser.get("about:blank")
        self.assertEqual(errors, [])

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def shows(self, selector, words):
        """Waits until the words can be seen in the element."""
        self.holds(selector, words)
        until(lambda: words in self.find(selector).text, 60)

    def points(self, chart):
        return self.browser.execute_script(
            f"return Chart.getChart('{chart}')?.data.datasets.map(d => d.data.length) ?? []")

    def holds(self, selector, words):
        """Waits until the element has the words, even if it is folded away."""
        self.browser.execute_async_script(AWAIT_TEXT, selector, words)

    def select(self, name, value):
        self.find(f"[name={name}] [value='{value}']").click()

    def solve(self):
        until(self.find("#solve").is_enabled)
        self.find("#solve").click()

    def choose(self, path, question=None):
        self.find("#file").send_keys(str(path))
        self.shows("#preview", path.name)
        if question:
            self.select("as", question)

    def fill(self, **fields):
        for name, text in fields.items():
            self.find(f"#new [name={name.strip('_').replace('_', '-')}]").send_keys(str(text))

    def saved(self, button, name):
        self.browser.execute_cdp_cmd("Page.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(self.folder)})
        self.find(button).click()
        return until(lambda: (self.folder / name).exists() and (self.folder / name).read_text())

    def shoot(self, name):
        if folder := os.environ.get("SADDLE_SHOTS"):
            self.browser.save_screenshot(f"{folder}/{name}.png")

    def drop(self, name, text):
        self.browser.execute_script("""
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([arguments[1]], arguments[0]));
            window.dispatchEvent(new DragEvent('drop', {dataTransfer}));""", name, text)

    def point(self, x=0):
        """Moves the pointer to x pixels right of the map's middle."""
        return ActionChains(self.browser, duration=0).move_to_element(self.find("#map")).move_by_offset(x, 0)

    def picture(self):
        return self.browser.execute_script("return document.getElementById('map').toDataURL()")

    def use_a_phone(self):
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": 390, "height": 844, "deviceScaleFactor": 1, "mobile": True})
        until(lambda: self.browser.execute_script("return document.documentElement.scrollWidth") <= 390)

    def pose_smuggling(self):
        self.choose(ROADS)
        self.fill(nodes=ROOT / "examples/island_junctions.csv", from_="Harbour", to="Lighthouse", weight="detection",
                  checkpoints=2)

    def solve_with(self, engines, relative_gap):
        """Ticks these engines in place of "auto", and waits until all have converged."""
        for summary in self.all("#new summary"):
            summary.click()
        for engine in ("auto", *engines):
            self.find(f"#engines [value={engine}]").click()
        self.find("#new [name=relative_gap]").send_keys(relative_gap)
        self.solve()
        until(lambda: len(self.all("#sessions [data-status=converged]")) == len(engines))

    def runs(self):
        """Returns the texts in each row of the table of runs."""
        return self.browser.execute_script("""return [...document.querySelectorAll('#sessions tr')].map(
            (row) => [...row.cells].slice(1).map((cell) => cell.textContent))""")

    def scale(self, chart, axis):
        """Returns the type of a chart's axis, and its two ends."""
        return self.browser.execute_script(
            f"const {{type, min, max}} = Chart.getChart('{chart}').scales.{axis}; return [type, min, max]")

    def over(self, chart, played):
        """Moves the pointer to a round of the chart, halfway up."""
        offset = self.browser.execute_script(
            f"const {{scales, width}} = Chart.getChart('{chart}'); "
            f"return scales.x.getPixelForValue({played}) - width / 2")
        return ActionChains(self.browser, duration=0).move_to_element_with_offset(self.find(f"#{chart}"),
                                                                                  round(offset), 0)

    def test_places_are_typed_by_street_and_drawn_as_circles(self):
        self.browse()
        self.choose(self.file("town.osm", as_xml(*named_town())), "interdiction")
        self.fill(to="cedar")
        offered = [option.get_attribute("value") for option in self.all("#vertices option")]
        self.assertEqual(offered[:2], ["Cedar Avenue", "Cedar Street"])
        self.assertIn("Cedar Street & Ash Avenue", offered)
        self.fill(to=Keys.BACKSPACE * 5 + "Cedar Street & Cedar Avenue")
        self.find("label:has([name=from]) [value=beyond]").click()
        self.shows("#legend", "Drag from the centre")
        self.point().click_and_hold().move_by_offset(200, 0).release().perform()
        self.assertRegex(self.find("#new [name=from]").get_attribute("value"), r"^beyond:8\.004\d*,47\.002\d*,1\d\d$")
        self.solve()
        self.holds("#value", "0.25")
        self.shows("#column ol", "Cedar Street between Beech Avenue and Cedar Avenue")

    def test_a_game_tree_shows_each_actions_chance(self):
        self.browse()
        self.choose(ROOT / "examples/kuhn_poker.efg")
        self.solve()
        self.shows("#value", "-0.0555")
        self.shows("#column ol", "Queen facing bet\nfold 0.667\ncall 0.333")
        self.find("[name=lock]").send_keys("King=bet")
        self.solve()
        self.shows("#row ol", "King\nbet 1.000\nlocked\nKing facing bet\nnever reached")
        self.shoot("tree")

    def test_a_security_game_shows_the_attack_that_is_reported(self):
        server = self.server()
        output("submit", ROOT / "examples/gates.csv", "--as", "security", "--guards", 3, *server.flag)
        self.browse(*server.flag)
        self.shows("#sessions", "security")
        self.find("#sessions a").click()
        self.shows("#column ol", "1.000")
        self.assertEqual(self.find("#column ol").text, "North gate\n1.000")

    def test_a_dropped_file_is_solved_and_its_labels_stay_text(self):
        self.browse()
        self.shoot("empty")
        self.drop("m.csv", ",<img src=x>,b\n<b>up</b>,1,0\ndown,0,3\n")
        self.shows("#cells", "<b>up</b> 1 0")
        self.solve()
        self.shows("#value", "0.75")
        self.shows("#row ol", "<b>up</b>")
        self.assertEqual(self.all("img"), [])
        self.shoot("matrix")
        self.choose(ROADS)
        self.assertEqual(self.find("[name=as]").text.split("\n"),
                         ["Interdiction", "Walking patrol", "Broadcast", "Tree duel", "Another question…"])
        self.shows("#invented", "made up")
        self.solve()
        self.shows("#message", "“From”")
        self.assertNotIn("--", self.find("#message").text)
        self.assertEqual([error["source"] for error in self.browser.get_log("browser")], ["network"])  # The refusal.
        self.fill(from_="Harbour", to="Lighthouse", weight="detection")
        self.solve()
        self.shows("#column ol", "Lighthouse")
        self.holds("#meaning", "number of catches")
        self.assertEqual((self.find("#map").is_displayed(), self.find("#convergence").is_displayed()), (True, False))
        self.shoot("interdiction")

    def test_a_model_is_posed_on_the_map_swept_and_played(self):
        self.browse()
        self.select("as", "interdiction")
        towns = "".join(f'node [ id {i} label "{name}" x {i - 1} y 0 ] ' for i,
                        name in enumerate(("Ayr", "Bath", "Cork")))
        self.drop("line.gml", f"graph [ {towns} edge [ source 0 target 1 p 0.5 ] edge [ source 1 target 2 p 0.5 ] ]")
        self.shows("#preview", "3 junctions")
        reach = self.find("#map").size["width"] // 2 - 70
        for x in (-reach, reach):
            self.point(x).click().perform()
        self.assertEqual([self.find(f"[name={name}]").get_attribute("value") for name in ("from", "to")],
                         ["Ayr", "Cork"])
        self.assertIn("p", [option.get_attribute("value") for option in self.all("#columns option")])
        self.fill(weight="p", checkpoints="1..2")
        self.select("objective", "capture")
        self.solve()
        self.shows("#headline", "75%")
        self.browser.refresh()
        self.shows("#headline", "75%")
        lower_bounds = "return Chart.getChart('sweep')?.data.datasets[0].data"
        until(lambda: self.browser.execute_script(lower_bounds) == [0.5, 0.75])
        self.point(reach // 2).perform()
        self.shows("#tip", "Bath -- Cork\nSmuggler: 100.0%\nCheckpoints: 100.0%")
        before = self.picture()
        self.point().click_and_hold().move_by_offset(0, 50).release().perform()
        until(lambda: self.picture() != before)
        self.find("#draw button").click()
        self.shows("#row ol", "Ayr > Bath > Cork")
        self.find("#later").click()
        self.shows("#day", "Day 2 of 7")
        self.assertIn("7,", self.saved("#save-rota button", "plans.csv"))
        self.assertIn("LineString", self.saved("#downloads :last-child", "answer.geojson"))
        self.assertRegex(self.saved("#save-sweep", "sweep.csv"), r"checkpoints,value,session\n1,0.5,\w+\n2,0.75")
        self.shoot("sweep")

    def test_every_example_is_solved_with_a_click(self):
        self.browse()
        self.shoot("examples")
        for button in self.all("#examples button"):
            before = len(self.all("#sessions a"))
            button.click()
            until(lambda: len(self.all("#sessions a")) > before)
            self.shows("#status", "converged")
            self.shows("#title", button.get_attribute("value"))
            self.shoot(f"example-{button.get_attribute('value')}")
            self.find("h1 a").click()
            self.shows("#examples", "Lottery")

    def test_todays_plan_and_a_what_if_are_compared_on_the_map(self):
        self.browse()
        self.pose_smuggling()
        self.select("objective", "capture")
        self.solve()
        self.shows("#headline", "81")
        self.assertFalse(self.find("#invented").is_displayed())
        self.shoot("page")
        (self.folder / "today.csv").write_text("label,probability\nHarbour -- Old Town,1\nHarbour -- Airport,1\n")
        self.find("#today input").send_keys(str(self.folder / "today.csv"))
        self.shows("#comparison", "at least 0.4, and the best plan 0.8128")
        self.shows("#column ol", "Harbour -- Airport\n0.000 → 1.000")
        self.shoot("today")
        self.find("#what-if input").send_keys("Orchard -- Lighthouse\n")
        self.shows("#comparison", "Without Orchard -- Lighthouse, the value goes from 0.812834 to")
        self.browser.refresh()
        self.shows("#column ol", "Orchard -- Lighthouse\n1.000 → 0.000")
        self.shoot("what-if")

    def test_a_road_file_becomes_a_printed_week_of_walks(self):
        self.browse()
        self.choose(ROADS, "walking-patrol")
        self.fill(nodes=ROOT / "examples/island_sites.csv", guards=2, steps=8, attack_steps=6, weight="worth",
                  base="Hospital")
        self.solve()
        self.shows("#status", "converged")
        self.find("#draw button").click()
        self.shows("#row ol", "Guard 2: Hospital at 0")
        monday, before = self.find("#row ol").text, self.picture()
        self.find("#step").send_keys(Keys.HOME, Keys.RIGHT, Keys.RIGHT)
        self.shows("#step-name", "Time 2 of 7")
        self.assertNotEqual(self.picture(), before)
        self.shoot("walks")
        self.browser.refresh()
        self.shows("#row ol", monday)
        self.assertEqual(len(json.loads(self.saved("#save-rota :last-child", "plans.geojson"))["features"]), 14)
        printed = base64.b64decode(self.browser.print_page())
        self.assertEqual(len(re.findall(rb"/Type /Page\b", printed)), 1)
        self.assertEqual(len(self.all("#report tr")), 8)
        self.holds("#report", monday.split("\n")[0].removeprefix("Guard 1: "))

        self.use_a_phone()
        self.assertLess(self.find("#headline").location["y"], 150)
        legend = self.find("#legend").rect
        self.assertLess(legend["y"] + legend["height"], self.find("#map-tools").location["y"])
        self.shoot("phone")

    def test_beats_and_stakes_are_asked_on_the_page(self):
        self.browse()
        self.choose(ROOT / "examples/targets.csv")
        self.fill(beats=self.file("beats.csv", "beat,target\nnorth,Bank\nnorth,Museum\nsouth,Station\n"))
        self.solve()
        self.holds("#value", "2.769")  # The Bank against the Station: 9 * 4 / (9 + 4).
        self.choose(self.file("roads.csv", "from,to\ns,a\ns,a\ns,a\na,b\n"))
        self.find("#new summary").click()
        self.find("[title='Another to']").click()
        self.fill(nodes=self.file("ends.csv", "id,prize,kind\na,1,x\nb,2,x\n"), from_="s", to="a", checkpoints=2,
                  stakes="prize")
        self.all("[name=to]")[1].send_keys("b")
        self.select("objective", "capture")
        self.solve()
        self.holds("#value", "0.4444")

    def test_a_lottery_takes_its_quotas_and_draws_panels(self):
        self.browse()
        self.choose(ROOT / "examples/volunteers.csv")
        self.fill(quotas=ROOT / "examples/quotas.csv", picks=4)
        self.solve()
        self.shows("#headline", "chance")
        self.assertFalse(self.find("#column").is_displayed())
        self.find("#draw button").click()
        self.shows("#day", "Panel 1 of 7")
        self.assertIn("panel,", self.saved("#save-rota button", "plans.csv"))

    def test_a_session_is_drawn_live_and_can_be_cancelled_and_resumed(self):
        server = self.server()
        output("submit", "--as", "blotto", "--troops", "12,9", "--fields", 3, *server.flag)
        output("submit", ROADS, "--as", "tree-duel", *server.flag)
        self.browse(*server.flag)
        session = output("submit", EXAMPLE, "--engine", "mwu", "--gap", 0, *server.flag).strip()
        self.browser.get(f"{self.url}#{session}")
        self.shows("#status", "running")
        first = until(lambda: self.points("regret"))
        until(lambda: self.points("regret") > first)
        self.assertEqual((len(first), len(until(lambda: self.points("bounds")))), (2, 2))
        self.shoot("live")
        self.find("#cancel").click()
        self.shows("#status", "cancelled")
        self.find("#resume [name=relative_gap]").send_keys("0.1\n")
        self.shows("#status", "converged")

    def test_engines_are_overlaid_replayed_and_found_again_after_a_reload(self):
        self.browse()
        self.select("as", "tree-duel")
        self.choose(ROADS)
        self.find("[name=weight]").send_keys("detection")
        self.solve_with(["mwu", "omd-euclidean", "omd-entropy"], relative_gap="0.0005")
        self.assertRegex(" | ".join(self.runs()[0]), r"tree.duel.* \| mwu \| – \| \d\.\de-\d \| [\d.]+ m?s$")
        self.shows("#curves", "omd-euclidean\nomd-entropy\nmwu")
        until(lambda: [count > 100 for count in self.points("regret")] == [True] * 6)
        self.assertLess(self.find("#convergence").location["y"], self.find("#map").location["y"])
        self.shoot("overlay")

        self.shows("#frame-name", "The answer")
        before = self.picture()
        self.find("#frame").send_keys(Keys.HOME, Keys.RIGHT, Keys.RIGHT)
        self.shows("#frame-name", "Round 3")
        third = self.picture()
        self.assertNotEqual(third, before)
        self.find("#by-time").click()
        self.find("#sessions input").click()
        until(lambda: len(self.points("regret")) == 4)
        self.find("#frame").send_keys(Keys.RIGHT)
        self.browser.refresh()
        self.shows("#frame-name", "Round 4")
        until(lambda: self.points("gap"))
        self.assertEqual((self.find("#by-time").get_attribute("aria-pressed"), len(self.points("gap"))), ("true", 4))
        rows = list(csv.DictReader(self.saved("#save-history", "history.csv").splitlines()))
        self.assertEqual({row["name"] for row in rows}, {"omd-euclidean", "omd-entropy"})
        self.assertTrue(all(float(row["row_regret"]) <= float(row["row_regret_bound"]) for row in rows))

        self.use_a_phone()
        self.assertLess(self.find("#gap").location["y"], 700)

    def test_the_smuggler_is_seen_learning_a_route(self):
        self.browse()
        self.pose_smuggling()
        self.find("#run-label").send_keys("<i>trial</i>")
        self.browser.execute_script("document.getElementById('gaps').click()")
        self.solve_with(["omd-euclidean", "omd-entropy"], relative_gap="0.001")
        self.shows("#curves", "<i>trial</i> · omd-euclidean\n<i>trial</i> · omd-entropy")
        until(lambda: len(self.points("iterate-gap")) == len(self.points("average-gap")) == 2)
        until(lambda: [count > 30 for count in self.points("regret")] == [True] * 4)
        self.shows("#frame-name", "The answer")
        pictures, roads = set(), set()
        for keys, name in (([Keys.HOME], "Round 1"), ([Keys.RIGHT] * 29, "Round 30")):
            self.find("#frame").send_keys(*keys)
            self.shows("#frame-name", name)
            self.shows("#row ol", "Harbour")
            pictures.add(self.picture())
            roads.add(self.find("#row ol").text)
        self.assertEqual((len(pictures), len(roads)), (2, 2))
        self.shoot("smuggler")

    def test_six_runs_are_sorted_filtered_read_and_zoomed(self):
        server = self.server()
        settings = {"baseline": ("mwu",), "bold": ("mwu", "--step-size", 10), "timid": ("mwu", "--step-size", 0.02),
                    "decaying": ("omd-entropy", "--step-size", 2, "--step-decay", 0.5),
                    "projected": ("omd-euclidean",), "extragradient": ("mirror-prox",)}
        ids = {label: output("submit", ROOT / "examples/penalty_kick.csv", "--label", label, "--engine", *flags,
                             "--gaps", "--gap", 0, "--max-rounds", 5000, *server.flag).strip()
               for label, flags in settings.items()}
        self.browse(*server.flag)
        until(lambda: len(self.all("#sessions tr:not([data-status=running], [data-status=queued])")) == 6)
        histories = {label: answer("history", session, *server.flag)["rounds"] for label, session in ids.items()}
        gaps = {label: rounds[-1]["upper_bound"] - rounds[-1]["lower_bound"] for label, rounds in histories.items()}

        self.assertEqual([run[0] for run in self.runs()], list(settings)[::-1])
        self.find("#runs [value=Step]").click()
        self.assertEqual([run[2] for run in self.runs()], ["0.02", "2/√t", "10", "–", "–", "–"])
        for _ in range(2):
            self.find("#runs [value=Gap]").click()
        self.assertEqual([gaps[run[0]] for run in self.runs()], sorted(gaps.values(), reverse=True))
        self.find("#filter").send_keys("MWU")
        self.assertEqual({run[0] for run in self.runs()}, {"baseline", "bold", "timid"})
        self.find("#filter").send_keys(" tim")
        self.assertEqual([run[0] for run in self.runs()], ["timid"])
        self.find("#filter").send_keys(Keys.BACKSPACE * 7)
        self.find("#tick-all").click()
        until(lambda: len(self.points("bounds")) == 12)
        self.shoot("six")

        for chart, field in (("iterate-gap", "iterate_gap"), ("average-gap", "average_gap")):
            self.over(chart, 5).perform()
            self.shows("#chart-tip th", "round 5")
            shown = {name: float(value) for name, value in map(str.split, self.find("#chart-tip").text.split("\n")[1:])}
            self.assertEqual(set(shown), set(settings))
            for label, value in shown.items():
                self.assertAlmostEqual(value, histories[label][4][field], delta=1e-3 * value)
        self.shoot("tooltip")

        # By round 200 the gap is under 1% of the first, but the bounds are still well apart on the chart.
        first, later = (next(played["upper_bound"] - played["lower_bound"] for played in histories["baseline"]
                             if int(played["round"]) >= number) for number in (1, 200))
        apart = self.browser.execute_script("""
            const {data, scales: {y}} = Chart.getChart('bounds');
            const height = (name) => y.getPixelForValue(
                data.datasets.find(({label}) => label === name).data.find(({x}) => x >= 200).y);
            return (height('baseline: lower') - height('baseline: upper')) / y.height;""")
        self.assertTrue(later / first < 0.01 and apart > 0.1, (later / first, apart))

        # A box sets the height of its own chart too, until a double click.
        whole = self.scale("gap", "y")
        self.over("gap", 10).click_and_hold().move_by_offset(60, -40).release().perform()
        until(lambda: whole[1] < self.scale("gap", "y")[1] < self.scale("gap", "y")[2] < whole[2])
        self.over("gap", 30).double_click().perform()
        until(lambda: self.scale("gap", "y") == whole)
        self.over("gap", 10).click_and_hold().perform()
        self.over("gap", 1000).release().perform()
        until(self.find("#reset-zoom").is_enabled)
        small = self.find("#bounds").size
        self.find("#bounds-panel button").click()
        until(lambda: self.find("#bounds").size["width"] > 1.5 * small["width"])
        self.assertFalse(self.find("#gap").is_displayed())
        self.shoot("enlarged")
        self.find("#log-x").click()
        self.browser.refresh()
        until(lambda: self.points("bounds"))
        kind, low, high = self.scale("bounds", "x")
        self.assertTrue(kind == "linear" and 9 < low < 11 and 900 < high < 1100, (kind, low, high))
        for button in ("#reset-zoom", "#bounds-panel button", "#log-y"):
            self.find(button).click()
        until(lambda: self.points("gap") and self.scale("gap", "y")[0] == "linear")
        self.assertEqual(self.scale("gap", "x"), ["linear", 1, 5000])
        self.shoot("linear")
        self.use_a_phone()

    def test_a_token_is_asked_for_and_the_stream_outlives_its_server(self):
        address = free_address()
        server = self.server("--http-listen", address, "--store", f"sqlite:{self.folder}/store.db",
                             "--token-file", self.file("tokens", "ann ann-s3cret\nbob bob-s3cret"))

        def submit(label, owner):
            output("submit", EXAMPLE, "--label", label, *server.flag, env={"SADDLE_TOKEN": f"{owner}-s3cret"})

        submit("first", "ann")
        submit("other", "bob")
        self.addCleanup(self.leave)
        self.browser.get(f"http://{address}/")
        self.shows("#sign-in", "needs a token")
        self.find("#token").send_keys("mistyped\n")
        self.shows("#sign-in", "does not know")
        self.shoot("token")
        self.find("#token").send_keys("ann-s3cret\n")
        self.shows("#title", "first")
        self.browser.refresh()
        self.shows("#status", "converged")
        server.stop()
        self.shows("#offline", "Trying again")
        server.start()
        submit("second", "ann")
        self.shows("#sessions", "second")
        self.assertEqual([run[0] for run in self.runs()], ["second", "first"])
        self.assertFalse(self.find("#offline").is_displayed())
        errors = self.browser.get_log("browser")
        self.assertEqual({error["source"] for error in errors}, {"network"})  # The refusals, and the lost server.
        self.assertNotIn("s3cret", f"{self.browser.current_url} {errors} {server.log()} {self.browser.get_cookies()}")
        self.find("#sign-out").click()
        self.shows("#sign-in", "needs a token")
        self.browser.get("about:blank")
        self.browser.get_log("browser")
