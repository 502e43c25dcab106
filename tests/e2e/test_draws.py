"""Solves tiny games drawn from seeds, with random scales and options, and holds every answer to enumeration.

SADDLE_DRAWS says how many seeds to play, and SADDLE_FIRST_DRAW which comes first. A draw depends on its seed alone.
"""

import collections
import contextlib
import multiprocessing
import os
import unittest

from draws import families, models, sets
from draws.service import Service
from draws.trial import Trial
from package import saddle

DRAWS = int(os.environ.get("SADDLE_DRAWS", 3000))
FIRST_DRAW = int(os.environ.get("SADDLE_FIRST_DRAW", 0))
# Each worker has its own server, and spends about half of its time waiting for it.
WORKERS = min(DRAWS, len(os.sched_getaffinity(0)), 8)
# A run of this many draws meets every family, template and option many times over.
ENOUGH_TO_COVER = 2000
SEEDS_LISTED = 10


def play(seeds):
    """Returns how often each feature was solved and checked, and (seed, kind, text) for each fault."""
    covered, faults = collections.Counter(), []
    with contextlib.closing(Service()) as service:
        for seed in seeds:
            trial = Trial(service, seed)
            fault = trial.run()
            covered.update(trial.covered)
            if fault:
                kind, details = fault.args
                lines = [f"seed {seed}, while {trial.stage}: {details}", *trial.request()]
                faults.append((seed, kind, "\n".join(lines)))
    return covered, faults


def summary(faults):
    """Returns the seeds of each kind of fault, with the shortest example in full."""
    by_kind = collections.defaultdict(list)
    for seed, kind, text in sorted(faults):
        by_kind[kind].append((seed, text))
    return "\n\n".join(f"{len(found)} times, {kind}. Seeds: {[seed for seed, _ in found[:SEEDS_LISTED]]}\n"
                       + min((text for _, text in found), key=len) for kind, found in by_kind.items())


class DrawsTest(unittest.TestCase):
    def test_every_family_can_be_drawn(self):
        offered = {field.name for field in saddle.v1.game_pb2.StrategySet.DESCRIPTOR.oneofs_by_name["family"].fields}
        self.assertEqual(set(sets.DRAWERS), offered)
        self.assertEqual({*families.ENUMERATORS, "oracle"}, offered)

    def test_every_template_can_be_drawn(self):
        with contextlib.closing(Service()) as service:
            self.assertEqual(set(models.DRAWERS), set(service.templates))

    def test_a_projection_leaves_no_residue_on_an_element_that_must_be_0(self):
        """In these draws a residue of about 1e-12 would put a bound past a value of 0, or fail the audit."""
        self.assertEqual(play([6068, 10929, 21518, 25800, 30432, 31930])[1], [])

    def test_every_draw_is_answered_truly_or_refused_with_its_cause(self):
        seeds = range(FIRST_DRAW, FIRST_DRAW + DRAWS)
        # gRPC does not survive a fork, so the workers start afresh.
        with multiprocessing.get_context("spawn").Pool(WORKERS) as pool:
            played = pool.map(play, [seeds[worker::WORKERS] for worker in range(WORKERS)])
        faults = [fault for _, found in played for fault in found]
        if faults:
            self.fail(f"{len(faults)} of {DRAWS} draws show a fault. To play one again, run "
                      f"`/usr/bin/python3 -B -m draws SEED` in tests/e2e.\n\n{summary(faults)}")
        if DRAWS >= ENOUGH_TO_COVER:
            wanted = {*sets.DRAWERS, *(f"template {name}" for name in models.DRAWERS), "leximin", "max-entropy",
                      *saddle.v1.session_pb2.SolveOptions.DESCRIPTOR.fields_by_name}
            self.assertEqual(wanted.difference(*(covered for covered, _ in played)), set(), "These were never solved.")
