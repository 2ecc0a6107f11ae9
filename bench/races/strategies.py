"""Searching for strategies with imperfect information."""

import json

from report import Row
from track import Missing, RaceError, race

SECONDS_ALLOWED = 60


@race("strategies")
def strategies(track):
    """the own formulas of STV's files, against a minute for each"""
    folder = track.arguments.peers.resolve().parent / "cases" / "stv"
    if not (folder / "expected.json").exists():
        raise Missing("STV's files are not beside the folder of the peers' models")

    runs = []
    for case in json.loads((folder / "expected.json").read_text()):
        if case["verdict"] is None or int(case["states"]) > track.size(10**7, 100):
            continue
        command = [track.program, "check", folder / case["file"], "--json", "--timeout", SECONDS_ALLOWED]
        runs.append(track.run_once(case["file"], [str(word) for word in command], exit_codes=(0, 1, 3)))
        verdict = json.loads(runs[-1].output)["specs"][0]["verdict"]

        # Where a simple bound contradicts STV's search, the textbook has the other answer.
        if verdict != ("holds" if case["verdict"] != (case["verdict_check"] == "nonstandard") else "fails"):
            raise RaceError(f"{case['file']}: {verdict}")

    slowest = max(runs, key=lambda run: run.seconds)
    track.note("Each of STV's files is checked once.")
    yield Row(f"the slowest of {len(runs)} formulas in STV's files: time over a minute", [slowest], ["60 s"], slowest.seconds / SECONDS_ALLOWED, at_most=1)
