"""The Kubernetes files of deploy/ on a real control plane with no nodes. scripts/kubernetes runs this."""

import http.server
import json
import secrets
import shutil
import ssl
import subprocess
import threading
import urllib.parse
import urllib.request

import yaml
from harness import ENDLESS, EXAMPLE, ROOT, Case, free_address, output, until

DEPLOY = ROOT / "deploy"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
NAMESPACE = "games"
METRICS_API = "external.metrics.k8s.io/v1beta1"
# The manifest fixes the metrics' port, so the pod gets a loopback address of its own.
POD_ADDRESS = "127.0.90.90"


def port_of(address):
    return int(address.rpartition(":")[2])


class Adapter(http.server.BaseHTTPRequestHandler):
    """Stands in for prometheus-adapter, and serves the metric of its rule."""

    def do_GET(self):
        rule, = yaml.safe_load((DEPLOY / "prometheus-adapter.yaml").read_text())["externalRules"]
        name, path = rule["name"]["as"], urllib.parse.urlsplit(self.path).path
        if path == f"/apis/{METRICS_API}":
            reply = {"kind": "APIResourceList", "apiVersion": "v1", "groupVersion": METRICS_API, "resources": [
                {"name": name, "namespaced": True, "kind": "ExternalMetricValueList", "verbs": ["get"]}]}
        elif path == f"/apis/{METRICS_API}/namespaces/{NAMESPACE}/{name}":
            found = self.server.query(rule["metricsQuery"].replace("<<.LabelMatchers>>", f'namespace="{NAMESPACE}"'))
            reply = {"kind": "ExternalMetricValueList", "apiVersion": METRICS_API,
                     "items": [{"metricName": name, "value": series["value"][1]} for series in found]}
        else:
            return self.send_error(404)
        body = json.dumps(reply).encode()
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Manifest(Case):
    def start(self, program, *flags):
        log = self.enterContext((self.folder / f"{program}.log").open("w"))
        process = self.enterContext(subprocess.Popen([program, *flags], stdout=log, stderr=log))
        self.addCleanup(process.kill)
        self.processes.append(process)

    def wait_for(self, condition):
        def is_met():
            for process in self.processes:
                if process.poll() is not None:
                    self.fail((self.folder / f"{process.args[0]}.log").read_text()[-2000:])
            return condition()
        return until(is_met)

    def kubectl(self, *args, check=True, stdin=None):
        run = subprocess.run(["kubectl", "--kubeconfig", self.config, "--cache-dir", self.folder / "cache", *args],
                             capture_output=True, text=True, input=stdin)
        self.assertTrue(run.returncode == 0 or not check, run.stderr)
        return run

    def get(self, *what):
        return json.loads(self.kubectl("get", *what, "--output=json").stdout)

    def start_control_plane(self):
        _, self.cert, _, self.key = self.certificate("control-plane")
        etcd, peer, api, token = free_address(), free_address(), free_address(), secrets.token_hex()
        self.config = self.file("kubeconfig", {
            "apiVersion": "v1", "kind": "Config", "current-context": "check",
            "clusters": [{"name": "check",
                          "cluster": {"server": f"https://{api}", "certificate-authority": str(self.cert)}}],
            "users": [{"name": "check", "user": {"token": token}}],
            "contexts": [{"name": "check", "context": {"cluster": "check", "user": "check", "namespace": NAMESPACE}}]})
        self.start("etcd", f"--data-dir={self.folder}/etcd", f"--listen-client-urls=http://{etcd}",
                   f"--advertise-client-urls=http://{etcd}", f"--listen-peer-urls=http://{peer}",
                   f"--initial-advertise-peer-urls=http://{peer}", f"--initial-cluster=default=http://{peer}")
        self.start("kube-apiserver", f"--etcd-servers=http://{etcd}", f"--secure-port={port_of(api)}",
                   "--bind-address=127.0.0.1", "--advertise-address=127.0.0.1", "--endpoint-reconciler-type=none",
                   f"--tls-cert-file={self.cert}", f"--tls-private-key-file={self.key}", "--authorization-mode=RBAC",
                   f"--token-auth-file={self.file('tokens.csv', f'{token},check,1,system:masters')}",
                   f"--service-account-key-file={self.cert}", f"--service-account-signing-key-file={self.key}",
                   f"--service-account-issuer=https://{api}", "--service-cluster-ip-range=10.0.0.0/24")
        self.wait_for(lambda: self.kubectl("get", "--raw=/readyz", check=False).returncode == 0)

    def start_prometheus(self):
        config = yaml.safe_load((DEPLOY / "prometheus.yaml").read_text())
        config["global"] = {"scrape_interval": "1s"}
        config["scrape_configs"][0]["kubernetes_sd_configs"][0]["kubeconfig_file"] = str(self.config)
        shutil.copy(DEPLOY / "alerts.yaml", self.folder)
        self.prometheus = free_address()
        self.start("prometheus", f"--config.file={self.file('prometheus.yaml', config)}",
                   f"--storage.tsdb.path={self.folder}/data", f"--web.listen-address={self.prometheus}")

    def query(self, query):
        try:
            with DIRECT.open(f"http://{self.prometheus}/api/v1/query?query={urllib.parse.quote(query)}") as reply:
                return json.load(reply)["data"]["result"]
        except OSError:
            return []  # It is still starting.

    def start_adapter(self):
        adapter = self.enterContext(http.server.ThreadingHTTPServer(("127.0.0.1", 0), Adapter))
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(self.cert, self.key)
        adapter.socket, adapter.query = tls.wrap_socket(adapter.socket, server_side=True), self.query
        threading.Thread(target=adapter.serve_forever, daemon=True).start()
        self.addCleanup(adapter.shutdown)
        group, version = METRICS_API.split("/")
        self.kubectl("create", "service", "externalname", "adapter", "--external-name=127.0.0.1")
        self.kubectl("apply", "--filename=-", stdin=json.dumps({
            "apiVersion": "apiregistration.k8s.io/v1", "kind": "APIService", "metadata": {"name": f"{version}.{group}"},
            "spec": {"group": group, "version": version, "groupPriorityMinimum": 100, "versionPriority": 100,
                     "insecureSkipTLSVerify": True,
                     "service": {"namespace": NAMESPACE, "name": "adapter", "port": adapter.server_port}}}))

    def test_it_is_admitted_scraped_and_scaled(self):
        self.processes = []
        self.start_control_plane()
        self.kubectl("create", "namespace", NAMESPACE)
        self.kubectl("label", "namespace", NAMESPACE, "pod-security.kubernetes.io/enforce=restricted")
        self.kubectl("apply", "--validate=strict", "--warnings-as-errors", "--filename", DEPLOY / "kubernetes.yaml")
        self.start_prometheus()
        self.start_adapter()
        self.start("kube-controller-manager", f"--kubeconfig={self.config}", "--secure-port=0", "--leader-elect=false",
                   "--controllers=deployment,replicaset,serviceaccount,horizontalpodautoscaling",
                   "--horizontal-pod-autoscaler-sync-period=1s")
        self.wait_for(lambda: len(self.get("pods")["items"]) == 3)

        # No kubelet runs the pods, so a server here takes the place of one.
        pod = self.get("pods")["items"][0]
        settings = {entry["name"]: entry.get("value") for entry in pod["spec"]["containers"][0]["env"]}
        server = self.server("--workers", 1, "--metrics-listen",
                             f"{POD_ADDRESS}:{port_of(settings['SADDLED_METRICS_LISTEN'])}")
        self.kubectl("patch", "pod", pod["metadata"]["name"], "--subresource=status", "--type=merge", "--patch",
                     json.dumps({"status": {"podIP": POD_ADDRESS, "podIPs": [{"ip": POD_ADDRESS}]}}))
        target, = self.wait_for(lambda: self.query('up{job="saddle"} == 1'))
        self.assertEqual(target["metric"]["instance"], pod["metadata"]["name"])
        self.assertEqual(len(self.query("up")), 1)

        self.wait_for(lambda: any((condition["type"], condition["status"]) == ("ScalingActive", "True")
                                  for condition in self.get("hpa", "saddle")["status"].get("conditions", [])))
        self.assertEqual(self.get("deployment", "saddle")["spec"]["replicas"], 3)
        for _ in range(12):
            output("submit", EXAMPLE, *ENDLESS, *server.flag)
        self.wait_for(lambda: self.get("deployment", "saddle")["spec"]["replicas"] == 6)
