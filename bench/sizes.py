#!/usr/bin/env python3
"""Prints the tables of docs/performance.md: the states stored under each --por."""

import argparse
import json
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SIZES = {"dining_cryptographers": 6, "filter_lock": 4, "leader_ring": 8, "philosophers": 10, "tgc": 12}
REDUCTIONS = ("ample", "stubborn", "goal")

# Far more than an explicit run needs. It cuts short the BDD run that compare adds, which the tables leave out.
SECONDS_PER_RUN = "8"


def print_rows(excheck, title, path, arguments, names=None):
    command = [excheck, "compare", path, *arguments, "--threads", "1", "--timeout", SECONDS_PER_RUN, "--json"]
    specs = json.loads(subprocess.run(command, check=True, capture_output=True, text=True).stdout)["specs"]
    for place, spec in enumerate(specs):
        runs = {run["por"]: run for run in spec["runs"] if run["engine"] == "explicit"}
        if any(run["verdict"] == "unknown" for run in runs.values()):
            raise SystemExit(f"{title}: a search did not finish, so its size is not known")
        states = {por: f"{int(run['states']):,}" for por, run in runs.items()}
        cells = [states.get(por, "" if len(runs) > 1 else "-") for por in REDUCTIONS]
        name = names[place] if names else f"`{spec['name']}`"
        print("|", " | ".join([title if place == 0 else "", name, runs["none"]["verdict"], states["none"], *cells]), "|", flush=True)


def print_header(first):
    print(f"| {first} | spec | verdict | none | {' | '.join(REDUCTIONS)} |\n|---|---|---|--:|--:|--:|--:|")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--excheck", default="excheck", metavar="PATH", help="the program (default: the installed tool)")
    parser.add_argument("--stv", type=Path, metavar="DIR", default=ROOT.parent / "shared" / "cases" / "stv", help="STV's models, with knowledge.json")
    arguments = parser.parse_args()

    print_header("example")
    for path in sorted((ROOT / "examples").glob("*.iis")):
        size = SIZES.get(path.stem)
        print_rows(arguments.excheck, f"{path.stem}, N={size}" if size else path.stem, path, ["-D", f"N={size}"] if size else [])

    print()
    if not arguments.stv.exists():
        print(f"STV's models are not in {arguments.stv}; give --stv.")
        return

    print_header("protocol from STV")
    for case in json.loads((arguments.stv / "knowledge.json").read_text()):
        formulas = ["--formula", f"G ({case['p']} -> K({case['agent']}, {case['q']}))", "--formula", f"G ({case['invariant']})"]
        print_rows(arguments.excheck, case["file"].removesuffix(".txt"), arguments.stv / case["file"], formulas, ["knowledge", "invariant"])


if __name__ == "__main__":
    main()
