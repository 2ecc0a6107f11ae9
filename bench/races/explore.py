"""Building the whole state space."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from statistics import geometric_mean

import peers
from report import Row
from track import race, require_agreement

# The value of N for each benchmark: in full, and with --quick.
SIZES = {"tgc": (20, 14), "philosophers": (13, 9), "filter_lock": (5, 4), "leader_ring": (11, 8)}


def add_arguments(parser):
    parser.add_argument("--model", action="append", choices=SIZES, help="explore only this benchmark; may be repeated")
    parser.add_argument("--stop-slower", action="store_true", help="stop SPIN once it has taken longer than Rumur, and leave its count unchecked")


def benchmarks(track, among=SIZES):
    return [(model, track.size(*SIZES[model])) for model in among if model in (track.arguments.model or SIZES)]


@race("peers")
def against_peers(track):
    """explore against SPIN and Rumur: time and peak memory"""
    speeds, memories = [], []
    for model, n in benchmarks(track):
        ours = track.explore(model, n)
        rumur = peers.rumur(track, model, n)
        spin = peers.spin(track, model, n, limit=rumur.seconds if track.arguments.stop_slower else None)
        require_agreement([ours, rumur, spin], "states")
        require_agreement([ours, rumur], "transitions")
        speeds.append(min(spin.seconds, rumur.seconds) / ours.seconds)
        memories.append(ours.peak_bytes / rumur.peak_bytes)
        yield Row(f"{model}, N={n}, {ours.facts['states']:,} states: speed over the faster peer's", [ours], [spin, rumur], speeds[-1], at_least=6)

    yield Row(f"geometric mean of these {len(speeds)} speeds", [], [], geometric_mean(speeds), at_least=10)
    each = ", ".join(f"{ratio:.2f}" for ratio in memories)
    yield Row("peak memory over Rumur's, geometric mean", [each], [], geometric_mean(memories), at_most=1)


@race("floor")
def against_floor(track):
    """one thread against hand-written C++"""
    track.note(f"The C++ rows are medians of {3 * track.arguments.runs} runs of each program, in turns.")
    for model, n in benchmarks(track, among=["tgc", "philosophers"]):
        ours, floor = track.in_turns(3 * track.arguments.runs, lambda: track.explore(model, n, threads=1, once=True), lambda: peers.floor(track, model, n))
        require_agreement([ours, floor], "states")
        yield Row(f"{model}, N={n}, one thread: time over hand-written C++", [ours], [floor], ours.seconds / floor.seconds, at_most=1.5)


@race("threads")
def threads(track):
    """two threads against one"""
    speeds = []
    for model, n in benchmarks(track):
        explore = partial(track.explore, model, n, once=True)
        two, one, apart = track.in_turns(track.arguments.runs, lambda: explore(name="two"), lambda: explore(threads=1, name="one"),
                                         lambda: side_by_side(explore), agreeing=("states", "transitions"))
        speeds.append(one.seconds / two.seconds)
        yield Row(f"{model}, N={n}: speed of two threads over one", [two], [one], speeds[-1], at_least=1.7)
        yield Row(f"{model}, N={n}: the same for two processes that share nothing", [apart], [one], 2 * one.seconds / apart.seconds)

    yield Row(f"geometric mean of the {len(speeds)} speeds of two threads", [], [], geometric_mean(speeds), at_least=1.7)


def side_by_side(explore):
    """Two runs at once, with their mean time: what the machine's second core is worth."""
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: explore(threads=1, name="side by side"), range(2))
    return replace(first, seconds=(first.seconds + second.seconds) / 2)


@race("growth")
def growth(track):
    """time per transition and memory per state, from a million states to ten times as many"""
    steps = {"tgc": 3, "philosophers": 2}
    for model, n in benchmarks(track, among=steps):
        large, small = (track.explore(model, size, name=f"N={size}") for size in (n, n - steps[model]))
        title = f"{model}, {small.facts['states']:,} to {large.facts['states']:,} states"
        times = [result.seconds / result.facts["transitions"] * 1e9 for result in (large, small)]
        sizes = [result.peak_bytes / result.facts["states"] for result in (large, small)]
        yield Row(f"{title}: time per transition", [large, f"{times[0]:.1f} ns"], [small, f"{times[1]:.1f} ns"], times[0] / times[1], at_most=1.5)
        yield Row(f"{title}: memory per state", [f"{sizes[0]:.1f} bytes"], [f"{sizes[1]:.1f} bytes"], sizes[0] / sizes[1], at_most=1)
    track.note("Growth is of whole processes, so the runtime's fixed time and memory weigh more on the smaller model.")


@race("large", is_default=False)
def large(track):
    """more than 500 million states, to the end"""
    n = track.size(16, 10)
    ours = track.explore("philosophers", n)
    found = f"{ours.facts['states']:,} states, {ours.facts['transitions']:,} transitions"
    yield Row(f"philosophers, N={n}: states over 500 million", [ours, found], [], ours.facts["states"] / 500e6, at_least=1)
