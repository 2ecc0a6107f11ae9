#!/usr/bin/env python3
"""Runs a sample of the Model Checking Contest, and prints in Markdown how many answers are right, wrong and unknown.

Each file of 16 properties gets one thread and one time limit. Only properties with a consensus verdict count.
The exit code is 1 if a verdict is wrong or a run ends in an error.
"""

import argparse
import json
import subprocess
import sys
import tarfile
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from track import ROOT

KINDS = ["Reachability", "LTL", "CTL"]
COLUMNS = ["known", "right", "wrong", "unknown", "verifypn"]


def read_arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("families", nargs="*", metavar="FAMILY", help="take only the nets whose names start so")
    parser.add_argument("--excheck", type=Path, metavar="PATH", required=True, help="the program to check")
    parser.add_argument("--cases", type=Path, metavar="DIR", default=ROOT.parent / "shared" / "cases" / "contest", help="nets.tar.xz and expected.json")
    parser.add_argument("--nets", type=Path, metavar="DIR", help="where the nets are kept unpacked from run to run")
    parser.add_argument("--kind", dest="kinds", action="append", choices=KINDS, help="take only this kind; may be repeated")
    parser.add_argument("--timeout", type=float, default=20, metavar="SECONDS", help="for each file (default: 20, which verifypn had)")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="files at a time (default: 1)")
    parser.add_argument("--max-memory", default="6G", metavar="SIZE", help="for each run (default: 6G)")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="save the JSON of each run there")
    return parser.parse_args()


def kind_of(case):
    return next(kind for kind in KINDS if case["properties"].startswith(kind))


def run(arguments, nets, case):
    """The counts, the seconds taken, and what went wrong."""
    folder, started = nets / case["net"], time.monotonic()
    command = [arguments.excheck, "check", folder / "model.pnml", "--properties", folder / case["properties"], "--json"]
    limits = ["--threads", "1", "--timeout", f"{arguments.timeout:g}", "--max-memory", arguments.max_memory]
    try:
        output = subprocess.run(command + limits, capture_output=True, text=True, timeout=2 * arguments.timeout + 30).stdout
    except subprocess.TimeoutExpired:
        output = '{"error": "it went far past its time limit"}'
    if arguments.keep:
        arguments.keep.mkdir(parents=True, exist_ok=True)
        (arguments.keep / f"{case['net']}.json").write_text(output)

    document = json.loads(output or '{"error": "no output"}')
    results = document.get("specs") or [{"verdict": "unknown"}] * len(case["verdicts"])
    counts, problems = Counter(verifypn=case["verifypn"]), [f"{case['net']}: {document['error']}"] if "error" in document else []
    for result, answer in zip(results, case["verdicts"], strict=True):
        if answer is not None:
            outcome = "unknown" if result["verdict"] == "unknown" else "right" if (result["verdict"] == "holds") == answer else "wrong"
            counts.update(["known", outcome])
            if outcome == "wrong":
                problems.append(f"{result['name']} {result['verdict']}, which is wrong; {result.get('reason', '')}")
    return counts, time.monotonic() - started, problems


def print_row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def main():
    arguments = read_arguments()
    cases = [
        case
        for case in json.loads((arguments.cases / "expected.json").read_text())
        if case["net"].startswith(tuple(arguments.families) or "") and kind_of(case) in (arguments.kinds or KINDS)
    ]
    totals, problems = {kind: Counter() for kind in [*KINDS, "all"]}, []
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(arguments.jobs) as pool:
        nets = arguments.nets or Path(scratch)
        if not all((nets / case["net"]).is_dir() for case in cases):
            with tarfile.open(arguments.cases / "nets.tar.xz") as archive:
                archive.extractall(nets, **({"filter": "data"} if hasattr(tarfile, "data_filter") else {}))

        print_row("net", "properties", *COLUMNS, "seconds")
        print(f"|---|---{'|---:' * (len(COLUMNS) + 1)}|")
        for case, (counts, seconds, wrong) in zip(cases, pool.map(lambda case: run(arguments, nets, case), cases)):
            print_row(case["net"], Path(case["properties"]).stem, *(counts[column] for column in COLUMNS), f"{seconds:.1f}")
            totals[kind_of(case)].update(counts)
            totals["all"].update(counts)
            problems += wrong

    print()
    print_row("", *COLUMNS)
    print(f"|---{'|---:' * len(COLUMNS)}|")
    for kind, counts in totals.items():
        print_row(kind, *(counts[column] for column in COLUMNS))
    print("", *(f"- {problem}" for problem in problems), sep="\n")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
