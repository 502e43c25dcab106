"""Watches three engines learn one game, and plots them together: python3 regret.py [FILE]"""

import sys
from pathlib import Path

import saddle
from matplotlib import pyplot

roads = Path(__file__).resolve().parents[1] / "island_roads.csv"
question = saddle.model("interdiction", roads, source="Harbour", target="Lighthouse", checkpoints=2, weight="detection")
runs = saddle.compare(question, engines=["mwu", "omd-euclidean", "omd-entropy"], learner="column", max_rounds=10_000)

figure, (left, right) = pyplot.subplots(1, 2, figsize=(10, 3.2), layout="constrained")
runs.plot("regret", ax=left)
runs.plot("convergence", ax=right)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "regret.png", metadata={"Software": None})
for result in runs:
    last = result.history[-1].column
    print(f"{result.engine:14} regret {last.regret:3.0f}, bound {last.regret_bound:3.0f}")
