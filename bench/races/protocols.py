"""Protocols written with structured data, against twins that are written without."""

from pathlib import Path

import peers
from report import Row
from track import ROOT, Missing, example, race, require_agreement

TWINS = ROOT / "bench" / "twins"


def add_arguments(parser):
    parser.add_argument("--paxos", type=Path, metavar="FILE", default=ROOT.parent / "shared" / "cases" / "data" / "paxos.iis",
                        help="the text of Paxos to race; examples/paxos.iis has the same states and steps")


def explore(track, name, model, constants, once=False):
    defines = [word for constant, value in constants.items() for word in ("-D", f"{constant}={value}")]
    return track.excheck(name, "explore", model, *defines, "--engine", "explicit", "--threads", 2, once=once)


@race("paxos")
def paxos(track):
    """Paxos with a set of messages, against a twin flattened into Booleans"""
    model = track.arguments.paxos.resolve()
    if not model.exists():
        raise Missing(f"there is no {model.name}; give --paxos")
    n = track.size(5, 3)

    # A formula that fails in the first state ends the run as soon as the search has started.
    start = track.excheck("excheck", "check", model, "-D", f"N={n}", "--formula", "G false", "--engine", "explicit", exit_codes=(1,))
    yield Row(f"Paxos, N={n}: seconds to the first state of a search", [start], [], start.seconds, at_most=1)
    for n in (n, n + 1):
        ours, flat = track.in_turns(3 * track.arguments.runs, lambda: explore(track, "sets", model, {"N": n}, once=True),
                                    lambda: explore(track, "flattened", TWINS / "paxos_flat.iis", {"N": n}, once=True), agreeing=("states", "transitions"))
        yield Row(f"Paxos, N={n}, {ours.facts['states']:,} states: speed over the flattened twin's", [ours], [flat], flat.seconds / ours.seconds, at_least=0.8)


@race("german")
def german(track):
    """German's cache protocol against Rumur, without symmetry"""
    for n, values in track.size([(5, 1), (4, 10)], [(3, 1), (3, 2)]):
        constants = {"N": n, "VALUES": values}
        ours = explore(track, "excheck", example("german"), constants)
        rumur = peers.rumur_file(track, TWINS / "german.m", constants)
        require_agreement([ours, rumur], "states", "transitions")
        title = f"German, N={n}, VALUES={values}, {ours.facts['states']:,} states: speed over Rumur's"
        yield Row(title, [ours], [rumur], rumur.seconds / ours.seconds, at_least=10)
