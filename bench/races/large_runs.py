"""Checkpoints, and searches spread over workers."""

import json
import re
import shutil
import subprocess

from report import Row
from track import RaceError, example, race


def philosophers(n):
    return ["explore", example("philosophers"), "-D", f"N={n}", "--engine", "explicit"]


def check(model, n, por, *spec):
    return ["check", example(model), "-D", f"N={n}", "--engine", "explicit", "--por", por, *spec]


def save_afresh(track, command):
    shutil.rmtree(track.folder("checkpoint"))
    return track.run_once("saving", [*command, "--checkpoint", track.folder("checkpoint")])


@race("checkpoint", is_default=False)
def checkpoint(track):
    """searches with a checkpoint at the default interval, against the same without"""
    n, trains, nodes, processes = track.size((15, 21, 11, 5), (10, 14, 7, 4))
    workloads = {
        f"explore philosophers, N={n}": philosophers(n),
        f"explore leader_ring, N={nodes}": ["explore", example("leader_ring"), "-D", f"N={nodes}", "--engine", "explicit"],
        f"CTL on tgc, N={trains}, unreduced": check("tgc", trains, "none", "--formula", "AG EF Controller.light == green"),
        f"`progress` on filter_lock, N={processes}, with stubborn sets": check("filter_lock", processes, "stubborn", "--spec", "progress"),
    }
    for title, arguments in workloads.items():
        command = [track.program, *arguments, "--threads", "2"]
        saving, plain = track.in_turns(track.arguments.runs, lambda: save_afresh(track, command), lambda: track.run_once("not saving", command))
        size = sum(file.stat().st_size for file in track.folder("checkpoint").iterdir())
        yield Row(f"{title}: time with a checkpoint over time without", [saving, f"{size / 2**20:,.0f} MB saved"], [plain], saving.seconds / plain.seconds, at_most=1.1)


@race("cluster", is_default=False)
def cluster(track):
    """two workers of one thread against one process of two, and the bytes that workers send"""
    n = track.size(15, 10)
    spread, local = track.in_turns(track.arguments.runs, lambda: track.excheck("two workers", *philosophers(n), "--workers", "2", "--threads", "1", once=True),
                                   lambda: track.explore("philosophers", n, name="one process", once=True), agreeing=("states", "transitions"))
    yield Row(f"philosophers, N={n}: speed of two one-thread workers over one two-thread process", [spread], [local], local.seconds / spread.seconds, at_least=0.5)

    n = track.size(13, 9)
    for workers in (2, 3):
        done = subprocess.run([track.program, *philosophers(n), "--workers", str(workers)], capture_output=True, text=True)
        if not (match := re.search(r"sent ([\d,]+) bytes for ([\d,]+) states", done.stderr)):
            raise RaceError(f"the workers did not finish: {done.stderr[-300:]!r}")
        sent, states = (int(figure.replace(",", "")) for figure in match.groups())
        yield Row(f"philosophers, N={n}, {workers} workers: bytes sent per state", [f"{sent:,} bytes"], [f"{states:,} states"], sent / states)
    track.note("The peak memory of a run with workers is that of its largest process.")


@race("cluster-memory", is_default=False)
def cluster_memory(track):
    """four workers under a limit on memory that stops one process"""
    n, megabytes = track.size((14, 350), (13, 170))
    command = [track.program, *philosophers(n), "--max-memory", f"{megabytes}M", "--json"]
    alone, spread = track.run_once("one process", command, exit_codes=(3,)), track.run_once("four workers", [*command, "--workers", "4"])
    stored, states = (int(json.loads(result.output)["states"]) for result in (alone, spread))
    yield Row(f"philosophers, N={n}, {megabytes} MB for each process: states of four workers over those at which one process stops",
              [spread, f"all {states:,} states"], [alone, f"{stored:,} states"], states / stored, at_least=1)
