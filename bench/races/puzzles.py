"""The puzzles of "Symbolic Model Checking in Puzzle Games", against their recorded answers."""

import json

from report import Row
from track import Missing, RaceError, race

# The seconds that the default engine may take, and the best time in the paper.
TARGETS = {"lights_out.puma": (6, 118), "peg.puma": (2, 11.8)}
SEARCHES = ["--engine explicit", "--search forward", "--search by-size", "--search by-time",
            "--search by-size --simplify-frontier", "--search by-size --no-partition", "--search by-size --sift"]
PATIENCE_SECONDS = 30


def recorded(track):
    folder = track.arguments.peers.resolve().parent / "cases" / "puma"
    if not (folder / "expected.json").exists():
        raise Missing("cases/puma is not beside the folder of the peers' models; give --peers")
    rows = json.loads((folder / "expected.json").read_text())
    return [(folder / row["file"], row | {"states": int(row["states"])}) for row in rows if not (track.arguments.quick and row["file"] in TARGETS)]


def require(result, row, *facts):
    for fact in facts:
        if result.facts[fact] != row[fact]:
            raise RaceError(f"{row['file']}, {result.name}: {fact} is {result.facts[fact]}, not {row[fact]}")
    return result


def solve(track, path, row):
    return require(track.excheck("excheck", "solve", path), row, "solvable", "steps")


@race("puzzles")
def puzzles(track):
    """solve and explore on the recorded InPUMA puzzles, with the default engine"""
    for path, row in recorded(track):
        ours = solve(track, path, row)
        require(track.excheck("explore", "explore", path), row, "states")
        if row["file"] in TARGETS:
            limit, paper = TARGETS[row["file"]]
            yield Row(f"solve {row['file']}: seconds", [ours], [f"PUMA, on its authors' machine: {paper} s"], ours.seconds, at_most=limit)


@race("plans", is_default=False)
def plans(track):
    """each way to search for a plan against the default, and both engines' counts"""
    for path, row in recorded(track):
        default = solve(track, path, row)
        runs = [("solve", search, "solvable", "steps") for search in SEARCHES] + [("explore", f"--engine {engine}", "states") for engine in ("explicit", "bdd")]
        for command, options, *facts in runs:
            result = track.excheck(options, command, path, *options.split(), "--timeout", PATIENCE_SECONDS, exit_codes=(0, 3))
            if "reason" in result.facts:
                track.note(f"`{command} {row['file']} {options}` did not finish: {result.facts['reason']}.")
            elif require(result, row, *facts) and command == "solve" and row["file"] in TARGETS:
                yield Row(f"solve {row['file']}: time over the default's", [result], [default], result.seconds / default.seconds)
