"""The default against the best options, and this program against another build of it."""

from functools import partial
from statistics import geometric_mean

from report import Row
from track import ROOT, Missing, example, race

CHOICES = [("explicit", por) for por in ("auto", "none", "ample", "stubborn")] + [("bdd", "none")]

# The value of N for each benchmark: in full, and with --quick.
BENCHMARKS = {"tgc": (20, 14), "philosophers": (13, 9), "filter_lock": (5, 4), "leader_ring": (11, 8), "dining_cryptographers": (8, 5)}


def add_arguments(parser):
    parser.add_argument("--against", metavar="PATH", help="another build of excheck, for the race 'regression'")


def workloads(track):
    for path in sorted((ROOT / "examples").glob("*.i*")):
        yield path.name, [path]
    for model, sizes in BENCHMARKS.items():
        yield f"{model}, N={track.size(*sizes)}", [example(model), "-D", f"N={track.size(*sizes)}"]


@race("default")
def default(track):
    """check with no options against the best choice of --engine and --por"""
    ratios = {}
    for name, model in workloads(track):
        run = partial(track.excheck, "default", "check", *model, exit_codes=(0, 1), once=True)
        limit = ["--timeout", f"{run().seconds:.2f}"]
        tried = [track.excheck(f"{engine}, {por}", "check", *model, "--engine", engine, "--por", por, *limit, exit_codes=(0, 1, 3), once=True)
                 for engine, por in CHOICES]
        finished = [result for result in tried if all(spec["verdict"] != "unknown" for spec in result.facts["specs"])]
        engine, por = min(finished or tried[:1], key=lambda result: result.seconds).name.split(", ")
        ours, best = track.in_turns(track.arguments.runs, run, partial(
            track.excheck, f"{engine}, {por}", "check", *model, "--engine", engine, "--por", por, exit_codes=(0, 1), once=True))
        ratios[name] = ours.seconds / best.seconds
        yield Row(f"{name}: time of the default over the best choice", [ours], [best], ratios[name])

    yield Row(f"geometric mean of these {len(ratios)}", [], [], geometric_mean(ratios.values()), at_most=1.5)
    track.note("Each choice is tried once, for no longer than the default took. The quickest then runs in turns with the default.")


@race("regression", is_default=False)
def regression(track):
    """this program against the one that --against names"""
    if not track.arguments.against:
        raise Missing("give --against")

    explicit = ["--engine", "explicit"]
    sized = {model: [example(model), "-D", f"N={track.size(*sizes)}"] for model, sizes in BENCHMARKS.items()}
    commands = {f"explore {model}": ["explore", *sized[model], *explicit] for model in list(sized)[:4]} | {
        "check dining_cryptographers": ["check", *sized["dining_cryptographers"]],
        "check tgc.iis as it is": ["check", example("tgc")],
        "`anonymous`, unreduced": ["check", *sized["dining_cryptographers"], *explicit, "--por", "none"],
        "`knowsAlone`, reduced": ["check", *sized["filter_lock"], *explicit, "--spec", "knowsAlone"],
        "`elected`, unreduced": ["check", example("leader_ring"), "-D", f"N={track.size(10, 7)}", *explicit, "--spec", "elected", "--por", "none"],
        "checkers 5x5": ["check", example("games/checkers"), "-D", "N=5", "-D", "RANKS=1", *explicit],
        "tgc with BDDs": ["check", example("tgc"), "-D", f"N={track.size(100, 20)}", "--engine", "bdd"],
    }
    for name, words in commands.items():
        ours, other = track.in_turns(track.arguments.runs, *(partial(track.run_once, label, [program, *words], exit_codes=(0, 1))
                                                             for label, program in (("this", track.program), ("other", track.arguments.against))))
        yield Row(f"{name}: time over the other build's", [ours], [other], ours.seconds / other.seconds, at_most=1.05)
