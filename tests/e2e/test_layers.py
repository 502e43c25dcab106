"""The folders include each other in one direction only."""

import collections
import graphlib
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = [path for top in ("core", "common", "server", "client") for path in (ROOT / top).rglob("*")
           if path.suffix in (".h", ".cc")]


def includes(path):
    return re.findall(r'^#include ["<](.*)[">]', path.read_text(), re.MULTILINE)


def uses():
    """For each folder, the other folders whose headers it includes."""
    graph = collections.defaultdict(set)
    for path in SOURCES:
        folder = str(path.parent.relative_to(ROOT))
        graph[folder] |= {str(Path(name).parent) for name in includes(path) if (ROOT / name).is_file()} - {folder}
    return graph


class Layers(unittest.TestCase):
    def test_no_folders_form_a_cycle(self):
        graph = uses()
        self.assertIn("core/base", graph["core/engines"])
        graphlib.TopologicalSorter(graph).prepare()  # Raises an error that lists the cycle.

    def test_core_is_layered_as_the_docs_say(self):
        listing = (ROOT / "docs/architecture.md").read_text().split("\ncore/")[1].split("\nserver/")[0]
        order = ["core/" + name for name in re.findall(r"^  (\w+)/ ", listing, re.MULTILINE)]
        for folder, used in uses().items():
            if folder.startswith("core/") and "include" not in folder:
                self.assertLessEqual(used, set(order[:order.index(folder)]), folder)

    def test_engines_never_see_a_family(self):
        for folder, used in uses().items():
            self.assertNotIn("core/families", used, folder)

    def test_core_knows_no_grpc_and_nothing_uses_a_library_s_internals(self):
        for path in SOURCES:
            self.assertNotRegex(path.read_text(), r"(grpc|protobuf)::internal", path)
            if path.is_relative_to(ROOT / "core"):
                self.assertNotRegex(" ".join(includes(path)), r"grpc|protobuf|\.pb\.h", path)

    def test_linux_s_own_calls_stay_in_a_few_files(self):
        calls = re.compile(r"epoll|eventfd|accept4|SOCK_CLOEXEC|sched_getaffinity|prctl|/proc/|/sys/")
        users = {str(path.relative_to(ROOT)) for path in SOURCES if calls.search(path.read_text())
                 and path.suffix == ".cc"}
        self.assertEqual(users, {"server/base/crash_trap.cc", "server/base/process.cc", "server/base/resources.cc",
                                 "server/transport/listener.cc", "server/transport/switchboard.cc"})
