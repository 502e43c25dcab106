"""DescribeAnswer, ExportAnswer and CompareAnswers, for a session and for an answer that the caller has kept."""

import grpc
import package  # noqa: F401
from harness import EXAMPLE, Case, answer
from saddle.v1 import answer_pb2, model_pb2, service_pb2


class Answers(Case):
    def setUp(self):
        super().setUp()
        server = self.server()
        self.channel = self.enterContext(grpc.insecure_channel(server.address))
        self.id = answer("solve", EXAMPLE, *server.flag)["session_id"]
        stored = self.call("GetSession", id=self.id, include_strategies=True, include_game=True)
        self.of_session = answer_pb2.Answer(session_id=self.id)
        self.kept = answer_pb2.Answer(game=stored.game, result=stored.session.result)

    def call(self, method, **fields):
        request = getattr(service_pb2, method + "Request")(**fields).SerializeToString()
        reply = self.channel.unary_unary(f"/saddle.v1.SolverService/{method}")(request)
        return getattr(service_pb2, method + "Response").FromString(reply)

    def refusal(self, **fields):
        with self.assertRaises(grpc.RpcError) as raised:
            self.call("DescribeAnswer", **fields)
        return raised.exception

    def test_a_kept_answer_is_shown_as_its_session_was(self):
        described = self.call("DescribeAnswer", answer=self.of_session, include_network=True)
        exported = self.call("ExportAnswer", answer=self.of_session, name="a.graphml")
        self.assertEqual(described.facts[0].text, "6.4")
        self.call("DeleteSession", id=self.id)
        self.assertEqual(self.refusal(answer=self.of_session).code(), grpc.StatusCode.NOT_FOUND)
        self.assertEqual(self.call("DescribeAnswer", answer=self.kept, include_network=True), described)
        self.assertEqual(self.call("ExportAnswer", answer=self.kept, name="a.graphml"), exported)

    def test_the_exported_answer_scores_as_the_best_plan(self):
        plan = self.call("ExportAnswer", answer=self.of_session, name="a.csv").file
        for given in self.of_session, self.kept:
            compared = self.call("CompareAnswers", comparison=answer_pb2.COMPARISON_PLAN, answers=[given], plan=plan,
                                 player=model_pb2.PLAYER_COLUMN)
            self.assertAlmostEqual(compared.score.guarantee, 6.4)
            self.assertEqual({line.changed for line in compared.sides[0].lines}, {False})

    def test_an_answer_that_does_not_fit_is_refused_by_its_field(self):
        self.assertIn("session_id is not set", self.refusal().details())
        self.assertIn("top is -1", self.refusal(answer=self.of_session, top=-1).details())
        self.kept.result.row.marginals.append(1)
        self.assertIn("result.row.marginals", self.refusal(answer=self.kept).details())
        self.kept.game.ClearField("column")
        self.assertIn("game.column is not set", self.refusal(answer=self.kept).details())
