"""A suite of small models in one process, against a process for each."""

from dataclasses import replace

from report import Row
from track import RaceError, race

MODEL = """agent Train[i in 1..{trains}] {{
  var at : {{away, tunnel}} = away;
  sync enter[i] when at == away {{ at = tunnel; }}
  sync leave[i] when at == tunnel {{ at = away; }}
}}
agent Gate {{
  var free : bool = true;
  var passed : 0..{last} = 0;
  sync enter[i in 1..{trains}] when free {{ free = false; }}
  sync leave[i in 1..{trains}] {{ free = true; passed = (passed + {step}) % {period}; }}
}}
spec alone: G (Train[1].at == tunnel -> K(Train[1], Train[2].at == away));
// expect: alone holds
"""


@race("suite")
def suite(track):
    """test on 500 small models, against 500 runs of check"""
    count = track.size(500, 20)
    folder = track.folder("suite")
    for number in range(count):
        # No two are the same model, so that nothing compiled for one can serve another.
        period = 2 + number // 4
        (folder / f"model{number}.iis").write_text(MODEL.format(trains=2 + number % 4, last=period - 1, period=period, step=period - 1))

    together = track.excheck("test", "test", folder)
    if len(together.facts["tests"]) != count:
        raise RaceError(f"test ran {len(together.facts['tests'])} of {count} expectations")
    runs = [track.run_once("check", [track.program, "check", model, "--no-review"]) for model in sorted(folder.iterdir())]
    apart = replace(runs[0], seconds=sum(run.seconds for run in runs), peak_bytes=max(run.peak_bytes for run in runs))
    yield Row(f"`test` on {count} small models: time over {count} runs of `check`", [together], [apart], together.seconds / apart.seconds, at_most=0.1)
