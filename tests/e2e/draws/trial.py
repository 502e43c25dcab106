"""Plays one seed: draws a request, sends it, and checks all that comes back."""

import json
import random
import traceback

import grpc
import numpy
from google.protobuf.json_format import MessageToDict
from saddle.v1 import model_pb2, session_pb2

from . import families, games, models, refusals, reports
from .answers import ROUNDING, Answer, Fault, real_strategies, require
from .options import FINISHING_ENGINES, PLAYERS, draw_engine, draw_options, draw_start
from .reference import COLUMN, ROW, Reference

# This share of the draws are questions for a template, and the rest are whole games.
TEMPLATE_SHARE = 0.3
# Only a solve of at most so many rounds is played again a round at a time, since each round takes two calls.
MOST_ROUNDS_TO_REPLAY = 10
# The other fields of SolveOptions have flags of their own names.
RENAMED_FLAGS = {"time_limit_seconds": "--time-limit", "planner": "--player",
                 "record_iterates": "--trace trace.jsonl --iterates"}


def as_json(message):
    return json.dumps(MessageToDict(message, preserving_proto_field_name=True))


class Trial:
    def __init__(self, service, seed):
        self.service, self.seed, self.rng = service, seed, random.Random(seed)
        self.game = self.question = self.options = self.start = self.reference = None
        self.report = model_pb2.Report()
        self.stage = "solving"
        # These are the families, template, engine, options and selection of a draw that was solved and checked.
        self.covered = []

    def run(self):
        """Returns the Fault that the draw shows, or None."""
        try:
            self.play()
        except Fault as fault:
            return fault
        except grpc.RpcError as error:
            if error.code() == grpc.StatusCode.UNAVAILABLE:
                return Fault("the server crashed", self.service.restart())
            if error.code() == grpc.StatusCode.DEADLINE_EXCEEDED:
                return Fault("the server hung", self.service.restart())
            return Fault(f"{self.stage} ended in {error.code().name}", error.details())
        except Exception:
            # An answer of an unforeseen shape fails the test, but does not cost a long run its other draws.
            return Fault("the draw could not be checked", traceback.format_exc(limit=-3))
        return None

    def request(self):
        """Returns the request in lines. The game's is a file for `saddle solve`, and the options are its flags."""
        lines = [f"model: {self.question}"] if self.question else []
        if self.game:
            lines.append(f"game: {as_json(self.game)}")
        if self.options:
            lines.append("options: " + " ".join(flags(self.options)))
        if self.start:
            lines.append(f"start: {as_json(self.start)}")
        if self.reference and self.has_oracle():
            lines.append(f"oracles: {[known.astype(float).tolist() for known in self.reference.strategies]}")
        return lines

    def has_oracle(self):
        return self.game.row.HasField("oracle") or self.game.column.HasField("oracle")

    def subject(self):
        return {"model": self.question.model} if self.question else {"game": self.game}

    def play(self):
        if not (self.pose_model() if self.rng.random() < TEMPLATE_SHARE else self.pose_game()):
            return
        result = self.solve_with(draw_engine(self.rng, self.service.engines))
        if result is None:
            return
        self.check(result)
        if result.session_id:
            if self.options.gaps:
                self.check_gaps(result)
            if self.rng.random() < 0.15 and result.rounds <= MOST_ROUNDS_TO_REPLAY:
                self.replay_by_rounds(result)
            self.service.call("DeleteSession", id=result.session_id)
        self.covered = [given.WhichOneof("family") for given in self.reference.sets] + [self.options.engine]
        self.covered += [field.name for field, _ in self.options.ListFields()]
        self.covered += [self.options.select] * bool(self.options.select)
        self.covered += [f"template {self.question.template}"] if self.question else []

    def pose_game(self):
        """Says whether there is a game to solve."""
        self.game, strategies, mixtures = games.draw_game(self.rng)
        if strategies is None:
            return self.expect_refusal()
        self.reference = Reference(self.game, strategies)
        if self.rng.random() < 0.15:
            self.start = draw_start(self.rng, mixtures)
        return True

    def pose_model(self):
        """Says whether there is a game to solve."""
        self.question = models.draw_question(self.rng)
        if self.question.value is None:
            return self.expect_refusal()
        self.stage = "posing"
        posed = self.service.call("PoseModel", model=self.question.model)
        self.game, self.report, self.reference = posed.game, posed.report, Reference(posed.game)
        self.stage = "solving"
        return True

    def expect_refusal(self):
        try:
            self.service.last_session("Solve", **self.subject())
        except grpc.RpcError as error:
            if error.code() != grpc.StatusCode.INVALID_ARGUMENT:
                raise
            return False
        raise Fault("a game with no strategy was solved", "")

    def solve_with(self, name, was_offered=False):
        """Returns the result, or None after an earned refusal. If the refusal offers other engines, one is tried."""
        engine = self.service.engines[name]
        learner = self.options.learner if was_offered else None
        self.options = draw_options(self.rng, self.reference, engine)
        if was_offered:
            self.options.learner = learner if "learner" in engine.options else 0
        try:
            return self.solve(self.options)
        except grpc.RpcError as error:
            if error.code() != grpc.StatusCode.INVALID_ARGUMENT:
                raise
            message = error.details()
        require(refusals.is_earned(message, self.reference, self.options, engine, self.report),
                "a refusal has no cause", message)
        offered = refusals.engines_offered(message)
        require(not (offered and was_offered), "an engine that was offered is refused", message)
        learning = [other for other in offered if other not in FINISHING_ENGINES]
        return self.solve_with(self.rng.choice(learning or offered), was_offered=True) if offered else None

    def solve(self, options):
        fields = {**self.subject(), "options": options, "start": self.start}
        if self.has_oracle():
            return self.service.solve_with_oracle(self.reference.strategies, **fields)
        return self.service.last_session("Solve", **fields).result

    def replay_by_rounds(self, whole):
        """Solves again, stopping after every round. That must finish if the unbroken solve did."""
        self.stage = "resuming a round at a time"
        self.options.max_rounds = 1
        result = self.solve(self.options)
        must_finish = whole.status != session_pb2.STATUS_ROUND_LIMIT and not self.options.fixed_step
        # A resumed method may have to rebuild what its checkpoint leaves out, and so take some more rounds.
        for _ in range(3 * whole.rounds + 10 if must_finish else 2):
            if result.status != session_pb2.STATUS_ROUND_LIMIT:
                break
            self.options.max_rounds = result.rounds + 1
            self.service.call("ResumeSession", id=result.session_id, max_rounds=1)
            result = self.service.last_session("WatchSession", id=result.session_id).result
        require(not must_finish or result.status != session_pb2.STATUS_ROUND_LIMIT,
                "resuming never finishes", f"the unbroken solve took {whole.rounds} rounds")
        self.check(result)
        self.service.call("DeleteSession", id=result.session_id)

    def check(self, result):
        require(result.status != session_pb2.STATUS_FAILED or refusals.has_stalled(result, self.options),
                "the solve ended as STATUS_FAILED", result.error)
        stage, self.stage = self.stage, "listing the plans"
        plans, column_guarantee = self.plans_of(result)
        self.stage = stage
        answer = Answer(self.reference, self.options, result, plans, column_guarantee)
        answer.check()
        reports.check_figures(answer)
        if self.question:
            reports.check(self.question, answer)
        if result.session_id and self.rng.random() < 0.2:
            self.check_samples(result)
        if result.session_id and self.rng.random() < 0.2:
            self.check_evaluation(answer, plans)
        self.stage = stage

    def plans_of(self, result):
        """Returns both players' plans, and under capture the chance that the column player's earn, if not the bound."""
        if result.session_id:
            listed = self.service.call("DecomposeSession", id=result.session_id)
            return (listed.row, listed.column), listed.column_guarantee if listed.HasField("column_guarantee") else None
        return [side.mixture or self.service.call("Decompose", set=given, point=side.marginals).strategies
                for given, side in zip(self.reference.sets, (result.row, result.column))], None

    def check_gaps(self, result):
        """The history of a short solve has the iterates of every round, from which the gaps follow."""
        rounds = self.service.call("GetHistory", id=result.session_id, iterates=True).rounds
        points = [], []
        for played in rounds:
            if played.round > len(points[ROW]) + 1 or played.method != self.options.engine:
                break
            for player, side in enumerate((played.row, played.column)):
                points[player].append(families.vector(side.iterate))
            for name, first in (("iterate_gap", -1), ("average_gap", 0)):
                mixed = [numpy.array(own[first:]) for own in points]
                earned, sizes = zip(*(self.reference.guarantee(player, own, numpy.full(len(own), 1 / len(own)))
                                      for player, own in enumerate(mixed)))
                gap = self.reference.signs[ROW] * (earned[ROW] - earned[COLUMN])
                require(played.HasField(name) and abs(getattr(played, name) - gap) <= ROUNDING * sum(sizes),
                        f"an {name} is false", f"in round {played.round} it is {gap}, not {getattr(played, name)}")

    def check_samples(self, result):
        self.stage = "sampling"
        samples = self.service.call("SampleSession", id=result.session_id, count=6, seed=self.seed)
        drawn = [real_strategies(self.reference, player, side.strategies)
                 for player, side in enumerate((samples.row, samples.column))]
        count = len(set(map(tuple, drawn[refusals.planner_of(self.options, self.report)])))
        require(count <= (self.options.max_plans or count), "more plans are drawn than max_plans", count)

    def check_evaluation(self, answer, plans):
        """Evaluate must take the plans that Saddle listed, and say what they earn."""
        self.stage, player = "evaluating Saddle's own plans", self.rng.choice([ROW, COLUMN])
        try:
            scored = self.service.call("Evaluate", **self.subject(), player=PLAYERS[player],
                                       strategy={"mixture": plans[player]})
        except grpc.RpcError as error:
            # Under capture there is no exact best reply within limits, and the refusal says so.
            has_limits = self.reference.sets[1 - player].HasField("constraints")
            if self.reference.is_capture and has_limits and "has limits" in error.details():
                return
            raise
        earned, size = self.reference.guarantee(player, *answer.mixtures[player])
        require(abs(scored.guarantee - earned) <= ROUNDING * max(size, answer.size), "an evaluation is false",
                f"player {player} earns {earned}, not {scored.guarantee}")


def flags(options):
    """Yields SolveOptions as the flags of `saddle solve`."""
    for field, value in options.ListFields():
        flag = RENAMED_FLAGS.get(field.name, "--" + field.name.replace("_", "-"))
        if field.enum_type:
            yield f"{flag} {('row', 'column')[PLAYERS.index(value)]}"
        else:
            yield flag if value is True else f"{flag} {value}"
