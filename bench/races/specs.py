"""Checking specs on the explicit engine."""

from functools import partial

import peers
from report import Row
from track import RaceError, race, require_agreement


@race("liveness")
def liveness(track):
    """an unreduced liveness check that holds, against SPIN"""
    n = track.size(10, 7)
    ours = track.check("leader_ring", n, "elected", por="none")
    spin = peers.spin(track, "leader_ring", n, claim="<> [] Node[0]@end2")

    # SPIN counts pairs of a state and an automaton state, so it has at least one for each of ours.
    if spin.facts["errors"] != 0 or spin.facts["states"] < ours.facts["states"]:
        raise RaceError(f"SPIN found {spin.facts}, and excheck that it holds in {ours.facts['states']} states")
    yield Row(f"leader_ring, N={n}, `elected`, unreduced: speed over SPIN's", [ours], [spin], spin.seconds / ours.seconds, at_least=4)


def short_runs(track, *runners):
    count = track.size(31, 3)
    track.note(f"`check` against `explore`, and `--por auto` against `none`, are medians of {count} runs of each, in turns.")
    return track.in_turns(count, *runners)


@race("knowledge")
def knowledge(track):
    """an unreduced knowledge spec, against explore"""
    model, n = "dining_cryptographers", track.size(8, 5)
    check, explore = short_runs(track, lambda: track.check(model, n, "anonymous", por="none", name="check", once=True),
                                lambda: track.explore(model, n, name="explore", once=True))
    require_agreement([check, explore], "states")
    yield Row(f"{model}, N={n}, unreduced: time of `check` over `explore`", [check], [explore], check.seconds / explore.seconds, at_most=1.5)


@race("overhead")
def overhead(track):
    """--por auto where little can be reduced, against --por none"""
    n = track.size(5, 4)
    auto, none = short_runs(track, *(partial(track.check, "filter_lock", n, "knowsAlone", por=por, name=por, once=True) for por in ("auto", "none")))
    yield Row(f"filter_lock, N={n}, `knowsAlone`: time of `--por auto` over `none`", [auto], [none], auto.seconds / none.seconds, at_most=1.3)
