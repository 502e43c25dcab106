"""The log and the metrics, and the dashboard's and the alerts' queries on a real Prometheus."""

import json
import re
import subprocess
import urllib.parse
import urllib.request

import yaml
from harness import ENDLESS, EXAMPLE, ROOT, Case, answer, free_address, output, until

RULES = ROOT / "deploy/alerts.yaml"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Monitoring(Case):
    def setUp(self):
        super().setUp()
        self.metrics = free_address()
        self.saddled = self.server("--metrics-listen", self.metrics)

    def finished(self):
        return [event for event in map(json.loads, self.saddled.log().splitlines()) if event["event"] == "finished"]

    def test_a_finished_session_is_logged_and_counted(self):
        results = [answer("solve", EXAMPLE, *options, *self.saddled.flag)
                   for options in ((), ("--engine", "mwu", "--max-rounds", 7))]
        session = output("submit", EXAMPLE, *ENDLESS, *self.saddled.flag).strip()
        results.append(answer("cancel", session, *self.saddled.flag))
        until(lambda: len(self.finished()) == 3)
        logged = {event["session"]: event for event in self.finished()}
        for result in results:
            event = logged[result["session_id"]]
            self.assertEqual([event[name] for name in ("status", "engine", "rounds")],
                             [result["status"], result["engine"], int(result["rounds"])])
            self.assertAlmostEqual(event["gap"] / (result["upper_bound"] - result["lower_bound"] or 1),
                                   float(result["upper_bound"] > result["lower_bound"]), 5)
            self.assertAlmostEqual(event["seconds"] / result["elapsed_seconds"], 1, 5)
        page = DIRECT.open(f"http://{self.metrics}/metrics").read().decode()
        for line in ('saddle_sessions_finished_total{engine="mwu",status="STATUS_CANCELLED"} 1',
                     'saddle_sessions_finished_total{engine="mwu",status="STATUS_FAILED"} 0',
                     f'saddle_converged_rounds_sum{{engine="auto"}} {results[0]["rounds"]}',
                     'saddle_converged_seconds_count{engine="mwu"} 0'):
            self.assertIn(line + "\n", page)

    def test_every_query_finds_data_and_a_stopped_server_raises_its_alert(self):
        address = free_address()
        config = self.file("prometheus.yaml", yaml.dump({
            "global": {"scrape_interval": "200ms", "evaluation_interval": "200ms"}, "rule_files": [str(RULES)],
            "scrape_configs": [{"job_name": "saddle", "static_configs": [{"targets": [self.metrics]}]}]}))
        prometheus = self.enterContext(subprocess.Popen(
            ["prometheus", f"--config.file={config}", f"--storage.tsdb.path={self.folder}/data",
             f"--web.listen-address={address}"], stderr=subprocess.DEVNULL))
        self.addCleanup(prometheus.kill)

        def values(query):
            try:
                with DIRECT.open(f"http://{address}/api/v1/query?{urllib.parse.urlencode({'query': query})}") as reply:
                    found = json.load(reply)["data"]["result"]
            except OSError as error:
                self.assertNotEqual(getattr(error, "code", 0), 400, query)
                return []  # It is still starting.
            return [series["value"][1] for series in found if series["value"][1] != "NaN"]

        until(lambda: values("saddle_store_ready == 1"))
        panels = json.loads((ROOT / "deploy/grafana.json").read_text())["panels"]
        queries = [target["expr"].replace("$__rate_interval", "1m") for panel in panels for target in panel["targets"]]
        rules = yaml.safe_load(RULES.read_text())["groups"][0]["rules"]
        # Without its threshold, a rule must have something to compare.
        queries += [re.sub(r" (==|>|<) [\d.]+$", "", rule["expr"]) for rule in rules]
        for query in queries:
            with self.subTest(query):
                until(lambda: values(query) or not output("solve", EXAMPLE, *self.saddled.flag), 20)
        self.assertEqual(values("ALERTS"), [])
        self.saddled.stop()
        until(lambda: values('ALERTS{alertname="SaddleDown"}'))
