#!/usr/bin/env python3
"""Races excheck against its peers, whole process against whole process, and prints Markdown.

Each file in races/ adds races with the @race decorator. A race takes the Track and yields Rows.
A file may also define add_arguments(parser) for flags of its own.
"""

import argparse
import importlib
import pkgutil
import sys
import tempfile
from pathlib import Path

import races
import report
from track import RACES, ROOT, Missing, RaceError, Track


def read_arguments():
    modules = [importlib.import_module(f"races.{module.name}") for module in pkgutil.iter_modules(races.__path__)]
    listing = "\n".join(f"  {name:12}{entry.summary}{'' if entry.is_default else ' (only if named)'}" for name, entry in RACES.items())
    parser = argparse.ArgumentParser(
        description=__doc__.splitlines()[0], epilog=f"races:\n{listing}", formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("races", nargs="*", metavar="RACE", help="the races to run (default: all)")
    parser.add_argument("--quick", action="store_true", help="small models, to try the script; no target is judged")
    parser.add_argument("--excheck", type=Path, metavar="PATH", help="the program to race (default: publish this checkout)")
    parser.add_argument("--peers", type=Path, metavar="DIR", default=ROOT.parent / "shared" / "peers", help="the peers' models")
    parser.add_argument("--runs", type=int, default=3, metavar="N", help="take the median of N runs (default: 3)")
    parser.add_argument("--patience", type=float, default=20, metavar="SECONDS",
                        help="repeat no program that has already taken this long in all (default: 20)")
    for module in modules:
        if hasattr(module, "add_arguments"):
            module.add_arguments(parser)

    arguments = parser.parse_args()
    if unknown := [name for name in arguments.races if name not in RACES]:
        parser.error(f"there is no race '{unknown[0]}'; the races are {', '.join(RACES)}")
    if arguments.runs < 1:
        parser.error("--runs takes a positive number")
    return arguments


def main():
    arguments = read_arguments()
    names = arguments.races or [name for name, entry in RACES.items() if entry.is_default]
    problems = []
    is_sound = True
    with tempfile.TemporaryDirectory(prefix="excheck-race-") as scratch:
        track = Track(arguments, Path(scratch))
        print(report.HEADER, flush=True)
        for name in names:
            try:
                for row in RACES[name].run(track):
                    print(report.line(row, judges=not arguments.quick), flush=True)
            except Missing as missing:
                problems.append(f"`{name}` was not run: {missing}")
            except RaceError as error:
                problems.append(f"`{name}` FAILED: {error}")
                is_sound = False

        print("", *(f"- {note}" for note in [*report.method(arguments), *track.notes, *problems]), sep="\n")
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
