#!/usr/bin/env python3
"""Checks the Model Checking Contest's nets against their recorded answers, and prints Markdown.

Each net is explored, and each of its files of properties is checked without reduction, with it, and with BDDs.
The exit code is 1 if a count or a verdict is wrong, or if the explicit engine leaves one unknown.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from track import ROOT

WAYS = {
    "none": ["--engine", "explicit", "--por", "none"],
    "auto": ["--engine", "explicit", "--por", "auto"],
    "bdd": ["--engine", "bdd"],
}


def read_arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("nets", nargs="*", metavar="NET", help="take only the nets whose names start so")
    parser.add_argument("--excheck", type=Path, metavar="PATH", required=True, help="the program to check")
    parser.add_argument("--cases", type=Path, metavar="DIR", default=ROOT.parent / "shared" / "cases" / "pnml", help="the nets, with expected.json")
    parser.add_argument("--way", dest="ways", action="append", choices=WAYS, help="take only this way; may be repeated")
    parser.add_argument("--bdd-timeout", default="60", metavar="SECONDS", help="for each file of 16 properties (default: 60)")
    parser.add_argument("--max-memory", default="3G", metavar="SIZE", help="for each run (default: 3G)")
    arguments = parser.parse_args()
    arguments.ways = arguments.ways or list(WAYS)
    return arguments


def run(arguments, way, *words):
    limits = ["--max-memory", arguments.max_memory, *(["--timeout", arguments.bdd_timeout] if way == "bdd" else [])]
    done = subprocess.run([arguments.excheck, *words, *WAYS[way], *limits, "--json"], capture_output=True, text=True)
    return json.loads(done.stdout or '{"error": "no output"}')


def check(arguments, case, way, problems):
    """The results that have the recorded verdict."""
    net = arguments.cases / case["file"]
    if way != "auto":
        counted = run(arguments, way, "explore", net)
        if (counted.get("states"), counted.get("transitions")) != (case["states"], case["edges"]) and (way != "bdd" or counted.get("complete", True)):
            problems.append(f"{net.parent.name}, {way}: explore gave {counted}")

    right = []
    for file, answers in case["properties"].items():
        document = run(arguments, way, "check", net, "--properties", net.with_name(file))
        if len(document.get("specs", [])) != len(answers):
            problems.append(f"{net.parent.name}, {file}, {way}: {document.get('error')}")
        for result, answer in zip(document.get("specs", []), answers):
            if result["verdict"] == ("holds" if answer else "fails"):
                right.append(result)
            elif result["verdict"] != "unknown" or way != "bdd":
                problems.append(f"{result['name']}, {way}: {result['verdict']}; {result.get('reason', '')}")
    return right


def saving(results, markings):
    """Only reduced searches that ran to their end count: stopping at a counterexample is no merit of the reduction."""
    shares = [int(result["states"]) / markings for result in results if result["por"] != "none" and "stopped" not in result.get("reason", "")]
    return [str(len(shares)), *([f"{sum(shares) / len(shares):.1%}", f"{min(shares):.2%}"] if shares else ["", ""])]


def main():
    arguments = read_arguments()
    problems = []
    headings = ["net", "markings", *(f"right, {way}" for way in arguments.ways), "reduced and finished", "mean share stored", "least share"]
    print(f"| {' | '.join(headings)} |\n|---{'|---:' * (len(headings) - 1)}|")
    for case in json.loads((arguments.cases / "expected.json").read_text()):
        name = Path(case["file"]).parent.name
        if name.startswith(tuple(arguments.nets) or ""):
            right = {way: check(arguments, case, way, problems) for way in arguments.ways}
            cells = [name, f"{int(case['states']):,}", *(str(len(results)) for results in right.values()), *saving(right.get("auto", []), int(case["states"]))]
            print(f"| {' | '.join(cells)} |", flush=True)

    print("", *(f"- {problem}" for problem in problems), sep="\n")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
