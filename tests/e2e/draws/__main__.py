"""Plays one draw: `python3 -m draws SEED > game.json`.

The game goes to standard output, as a file for `saddle solve`. The other parts of the request, and the fault if there
is one, go to standard error.
"""

import contextlib
import sys

from .service import Service
from .trial import Trial, as_json

with contextlib.closing(Service()) as service:
    trial = Trial(service, int(sys.argv[1]))
    fault = trial.run()
if trial.game:
    print(as_json(trial.game))
verdict = "{}, while {stage}: {}".format(*fault.args, stage=trial.stage) if fault else "There is no fault."
print(*(line for line in trial.request() if not line.startswith("game: ")), verdict, sep="\n", file=sys.stderr)
sys.exit(1 if fault else 0)
