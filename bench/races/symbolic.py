"""The BDD engine: its kernel, the scalable models, the parallel strategies and static reduction."""

import json
import re
import sys
from dataclasses import replace
from pathlib import Path

from races.games import solve
from report import Row
from track import ROOT, Missing, RaceError, example, race, require_agreement

# MCMAS 1.3.0 on an idle two-core machine of the kind that docs/performance.md describes.
RECORDED_MCMAS_SECONDS = {("dc", 18): 55.9, ("muddy", 40): 13.6, ("cards", 10): 15.2}
STRATEGIES = ["sequential", "semi", "simple", "merge", "full"]
ANY_VERDICT = (0, 1)


def add_arguments(parser):
    parser.add_argument("--mcmas", type=Path, metavar="PATH", help="the MCMAS program (default: compare with its recorded times)")
    parser.add_argument("--ispl-generator", type=Path, metavar="PATH", default=ROOT.parent / "shared" / "cases" / "ispl" / "gen.py",
                        help="the script that prints the scalable ISPL models")


def generated(track, family, n):
    if not track.arguments.ispl_generator.exists():
        raise Missing("the script that prints the ISPL models is absent; give --ispl-generator")
    path = track.folder("ispl") / f"{family}{n}.ispl"
    path.write_text(track.build([sys.executable, track.arguments.ispl_generator.resolve(), family, n], path.parent))
    return path


def check(track, name, *arguments):
    return track.excheck(name, "check", *arguments, "--engine", "bdd", exit_codes=ANY_VERDICT)


@race("buddy")
def buddy(track):
    """the BDD kernel against BuDDy, on the same operations in the same order"""
    folder = track.folder("kernel")
    if not Path("/usr/include/bdd.h").exists():
        raise Missing("BuDDy (libbdd-dev) is not installed")
    track.build(["g++", "-O3", "-march=native", ROOT / "bench" / "Kernel" / "buddy.cpp", "-o", "buddy", "-lbdd"], folder)
    track.build(["dotnet", "publish", ROOT / "bench" / "Kernel", "-c", "Release", "-o", folder], ROOT)
    track.note("BuDDy gets the best of three sizes of table and cache; our kernel starts empty and grows.")
    for task, n, title in (("queens", track.size(11, 8), "queens"), ("lights", track.size(5, 4), "Lights Out on N rows of four, breadth-first")):
        count = {"assignments": r"(\d+) assignments"}
        ours = track.measure("kernel", [folder / "ExplicitCheck.Benchmarks", task, n]).reading(**count)
        sizes = track.size([(1 << 21, 1 << 18), (1 << 23, 1 << 20), (1 << 25, 1 << 22)], [(1 << 18, 1 << 15)])
        theirs = [track.measure("BuDDy", [folder / "buddy", task, n, *size]).reading(**count) for size in sizes]
        require_agreement([ours, *theirs], "assignments")
        best = min(theirs, key=lambda result: result.seconds)
        yield Row(f"{title}, N={n}: the kernel's speed over BuDDy's", [ours], [best], best.seconds / ours.seconds, at_least=1)


@race("mcmas")
def mcmas(track):
    """the scalable ISPL models against MCMAS, live if --mcmas is given"""
    for family, n in track.size(RECORDED_MCMAS_SECONDS, [("dc", 6), ("muddy", 10), ("cards", 6)]):
        path = generated(track, family, n)
        ours = track.excheck("excheck", "check", path, exit_codes=ANY_VERDICT)
        if track.arguments.mcmas:
            theirs = track.measure("MCMAS", [track.arguments.mcmas.resolve(), path], limit=600)
            verdicts = re.findall(r"is (TRUE|FALSE) in the model", theirs.output)
            if not theirs.was_stopped and verdicts != ["TRUE" if ours.facts["verdict"] == "holds" else "FALSE"]:
                raise RaceError(f"on {path.name} MCMAS says {verdicts}, and excheck that it {ours.facts['verdict']}")
            yield Row(f"{family} {n}: speed over MCMAS's", [ours], [theirs], theirs.seconds / ours.seconds, at_least=10)
        elif seconds := RECORDED_MCMAS_SECONDS.get((family, n)):
            yield Row(f"{family} {n}: speed over MCMAS's recorded time", [ours], [f"{seconds} s, recorded"], seconds / ours.seconds, at_least=10)


@race("bdd-scale")
def scale(track):
    """the largest cases of the papers, with their exact counts"""
    trains, diners, children, cards = track.size((100, 30, 60, 12), (10, 5, 8, 6))
    deals = 1
    for card in range(3, cards + 1):
        deals *= card
    cases = [
        (f"tgc, N={trains}", [example("tgc"), "-D", f"N={trains}"], (trains + 2) * 2 ** (trains - 1)),
        (f"dining_cryptographers, N={diners}", [example("dining_cryptographers"), "-D", f"N={diners}"], (diners + 1) * 6**diners),
        (f"dc {diners}", [generated(track, "dc", diners)], 4 * (diners + 1) * 2**diners),
        (f"muddy {children}", [generated(track, "muddy", children)], (children + 1) * 2**children),
        (f"cards {cards}", [generated(track, "cards", cards)], cards // 2 * deals),
    ]
    for title, arguments, states in cases:
        ours = check(track, "excheck", *arguments)
        if ours.facts["states"] != states:
            raise RaceError(f"{title} has {states} states, not {ours.facts['states']}")
        yield Row(f"{title}, {states:.2e} states: share of two minutes", [ours], ["120 s"], ours.seconds / 120, at_most=1)


@race("bdd-threads", is_default=False)
def threads(track):
    """the parallel strategies of the BDD engine, on two threads"""
    cases = [(f"{family} {n}", [generated(track, family, n)])
             for family, n in track.size([("dc", 30), ("muddy", 60), ("cards", 12)], [("dc", 5), ("muddy", 8), ("cards", 6)])]
    for title, arguments in [*cases, ("needham_schroeder", [example("needham_schroeder")])]:
        runs = [check(track, strategy, *arguments, "--bdd-strategy", strategy, "--threads", 2) for strategy in STRATEGIES]
        require_agreement(runs, "states", "verdict")
        yield Row(f"{title}: speed of the best parallel strategy over sequential", runs[1:], runs[:1], runs[0].seconds / min(run.seconds for run in runs[1:]))


@race("bdd-por", is_default=False)
def reduction(track):
    """the BDD engine with static reduction, against without"""
    for model, n in track.size([("tgc", 100), ("dining_cryptographers", 30), ("leader_ring", 6)], [("tgc", 10), ("dining_cryptographers", 5)]):
        spec = json.loads(check(track, "excheck", example(model)).output)["specs"][0]["name"]
        runs = [check(track, por, example(model), "-D", f"N={n}", "--spec", spec, "--por", por) for por in ("ample", "none")]
        require_agreement(runs, "verdict")
        ample, none = (replace(run, name=f"{run.facts['por']} ({run.facts['states']:.2e} states, {run.facts['nodes']} nodes)") for run in runs)
        yield Row(f"{model}, N={n}, `{spec}`: speed with static reduction over without", [ample], [none], none.seconds / ample.seconds)


@race("bdd-games", is_default=False)
def games(track):
    """the values of games, by the BDD engine"""
    cases = [("checkers", "N=5 RANKS=1", 852_520, "TF"), ("connect_four", "COLS=5 ROWS=5", 69_763_700, "FF"), ("connect_four", "COLS=6 ROWS=4", 94_910_577, "FT")]
    for case in track.size(cases, [("checkers", "N=4 RANKS=1", 2_409, "FF"), ("connect_four", "COLS=4 ROWS=4", 161_029, "FF")]):
        yield solve(track, *case, options=("--engine", "bdd"))
