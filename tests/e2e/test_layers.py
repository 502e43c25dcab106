"""The folders include each other in one direction only."""

import ast
import collections
import graphlib
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = [path for top in ("core", "common", "server", "client") for path in (ROOT / top).rglob("*")
           if path.suffix in (".h", ".cc")]

# The files of clients that may name no family and no template, as patterns below ROOT.
# Python's other modules make sets and turn the user's keys into elements, for which they must know the families.
SHOWING = ["client/cli/*", "client/library/*", "client/include/saddle/*", "client/web/page/*",
           *(f"client/python/src/saddle/_{name}.py"
             for name in ("describe", "plots", "progress", "result", "rounds", "sessions", "sweeps", "views"))]


def family_names():
    """Returns the families, as the fields of StrategySet name them."""
    fields = re.search(r"oneof family \{(.*?)\}", (ROOT / "proto/saddle/v1/game.proto").read_text(), re.DOTALL)[1]
    return re.findall(r"(\w+) = \d+;", fields)


def template_names():
    """Returns the templates in the registry. It lists "tree-duel" as ENTRY(TreeDuelTemplate)."""
    entries = set(re.findall(r"ENTRY\((\w+)Template\)", (ROOT / "common/models/templates.cc").read_text()))
    return [re.sub(r"(?<=.)([A-Z])", r"-\1", entry).lower() for entry in sorted(entries)]


def names_in(path, names):
    """Returns those of the names that a file's code has as a whole string, or as a field that it tests or reads."""
    code = re.sub(r"^\s*(//|#).*", "", path.read_text(), flags=re.MULTILINE)
    return [name for name in names if re.search(
        rf"""["'`]{name}["'`]|\b(has|mutable)_{name}\(|\b(set|row|column|message)(\(\))?\??\.{name}\b"""
        rf"""|StrategySet::k{name.title().replace("_", "")}\b""", code)]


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

    def test_no_message_in_common_writes_a_flag_as_a_literal(self):
        """Only Flag() lets each kind of caller get its own spelling."""
        token = re.compile(r"""//.*|'(?:[^'\\]|\\.)'|"(?:[^"\\\n]|\\.)*\"""")
        for path in SOURCES:
            if path.is_relative_to(ROOT / "common"):
                for text in token.findall(path.read_text()):
                    if text.startswith('"'):
                        self.assertNotRegex(text, r"(?<![\w-])--[a-z]", path)

    def test_engines_never_see_a_family(self):
        for folder, used in uses().items():
            self.assertNotIn("core/families", used, folder)

    def test_no_client_names_a_family_or_a_template_to_show_an_answer(self):
        names = family_names() + template_names()
        self.assertLessEqual({"walks", "sequence_form", "walking-patrol", "security", "blotto"}, set(names))
        self.assertEqual(names_in(ROOT / "common/views/item_views.cc", ["k_set", "walks"]), ["k_set"])
        for pattern in SHOWING:
            paths = list(ROOT.glob(pattern))
            self.assertTrue(paths, pattern)
            for path in paths:
                self.assertEqual(names_in(path, names), [], path)

    def test_python_tests_for_no_template(self):
        for path in (ROOT / "client/python/src/saddle").glob("*.py"):
            texts = {node.value for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Constant)}
            self.assertEqual(texts & set(template_names()), set(), path)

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
                                 "server/transport/listener.cc", "server/http/port.cc"})
