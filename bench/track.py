"""Builds, runs and times the programs of a race."""

import json
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Callable

ROOT = Path(__file__).resolve().parent.parent
RACES = {}


class RaceError(Exception):
    """A program failed, or two gave different answers, so their times mean nothing."""


class Missing(Exception):
    """A peer or its files are not on this machine."""


@dataclass(frozen=True)
class Race:
    run: Callable
    summary: str
    is_default: bool


def race(name, is_default=True):
    """Registers a generator of rows. Its docstring is its line in the help."""
    def register(run):
        RACES[name] = Race(run, run.__doc__, is_default)
        return run
    return register


@dataclass(frozen=True)
class Result:
    """One program's wall time and peak resident memory, and what it found."""
    name: str
    seconds: float
    peak_bytes: int
    output: str
    was_stopped: bool = False
    facts: dict = field(default_factory=dict)

    def reading(self, **patterns):
        """Adds a count for each pattern, whose first group must match in the output."""
        facts = dict(self.facts)
        for fact, pattern in patterns.items():
            if not (match := re.search(pattern, self.output)):
                raise RaceError(f"{self.name} printed no count of {fact}: {self.output[-300:]!r}")
            facts[fact] = int(match[1])
        return replace(self, facts=facts)


def require_agreement(results, *facts):
    for fact in facts:
        found = [(result.name, result.facts[fact]) for result in results if not result.was_stopped]
        if len({value for _, value in found}) > 1:
            raise RaceError(f"they differ on {fact}: {found}")


class Track:
    """What the races of one run share. The same command is measured only once."""

    def __init__(self, arguments, scratch):
        self.arguments = arguments
        self.scratch = scratch
        self.notes = []
        self._results = {}
        self._excheck = arguments.excheck and arguments.excheck.resolve()

    def size(self, full, quick):
        return quick if self.arguments.quick else full

    def note(self, text):
        if text not in self.notes:
            self.notes.append(text)

    def folder(self, name):
        path = self.scratch / name
        path.mkdir(exist_ok=True)
        return path

    def peer_file(self, name):
        path = self.arguments.peers.resolve() / name
        if not path.exists():
            raise Missing(f"{name} is not in the folder of the peers' models; give --peers")
        return path

    def build(self, command, folder):
        """Runs a step that is not timed, and returns what it printed."""
        if not shutil.which(command[0]):
            raise Missing(f"{command[0]} is not installed")
        done = subprocess.run([str(word) for word in command], cwd=folder, capture_output=True, text=True)
        if done.returncode != 0:
            raise RaceError(f"{command[0]} failed: {(done.stdout + done.stderr)[-600:]!r}")
        return done.stdout

    @property
    def program(self):
        if not self._excheck:
            print("publishing excheck", file=sys.stderr)
            self.build(["dotnet", "publish", "src/Cli", "-c", "Release", "-o", self.folder("excheck")], ROOT)
            self._excheck = self.folder("excheck") / "excheck"
        return self._excheck

    def measure(self, name, command, limit=None, exit_codes=(0,)):
        """The run with the median time. A run that passes the limit is stopped, and its time is a lower bound."""
        key = tuple(str(word) for word in command)
        if key not in self._results:
            runs = []
            while not runs or (len(runs) < self.arguments.runs and sum(run.seconds for run in runs) < self.arguments.patience):
                runs.append(self.run_once(name, key, limit, exit_codes))
                print(f"{runs[-1].seconds:8.2f} s  {name}: {' '.join(Path(word).name for word in key)}", file=sys.stderr)
            self._results[key] = median(runs)
        return replace(self._results[key], name=name)

    def in_turns(self, count, *runners, agreeing=()):
        """The median run of each. They take turns, forwards and backwards, so that a change in the machine's load meets all alike.

        All runs, and not just the medians, must agree on the facts named.
        """
        runs = {runner: [] for runner in runners}
        for turn in range(count):
            for runner in reversed(runners) if turn % 2 else runners:
                runs[runner].append(runner())
        require_agreement([run for each in runs.values() for run in each], *agreeing)
        return [median(runs[runner]) for runner in runners]

    def run_once(self, name, command, limit=None, exit_codes=(0,)):
        with tempfile.TemporaryFile("w+", errors="replace") as output, tempfile.TemporaryFile("w+", errors="replace") as errors:
            started = time.perf_counter()
            try:
                process = subprocess.Popen([str(word) for word in command], cwd=self.scratch, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
            except OSError as error:
                raise RaceError(f"{name} did not start: {error}") from error
            timer = threading.Timer(limit, os.kill, (process.pid, signal.SIGKILL)) if limit else None
            if timer:
                timer.start()
            try:
                _, status, usage = os.wait4(process.pid, 0)
                seconds = time.perf_counter() - started
            finally:
                if timer:
                    timer.cancel()

            process.returncode = os.waitstatus_to_exitcode(status)
            was_stopped = bool(limit) and seconds >= limit and process.returncode == -signal.SIGKILL
            output.seek(0)
            errors.seek(0)
            if not was_stopped and process.returncode not in exit_codes:
                raise RaceError(f"{name} ended with {process.returncode}: {(output.read() + errors.read())[-600:]!r}")
            return Result(name, seconds, usage.ru_maxrss * 1024, output.read(), was_stopped)

    def excheck(self, name, *arguments, exit_codes=(0,), once=False):
        """Measures excheck. The facts are the fields of its JSON, with those of the first spec; counts are numbers."""
        result = (self.run_once if once else self.measure)(name, [self.program, *arguments, "--json"], exit_codes=exit_codes)
        document = json.loads(result.output)
        facts = document | next(iter(document.get("specs", [])), {})
        return replace(result, facts=facts | {count: int(facts[count]) for count in ("states", "transitions") if count in facts})

    def explore(self, model, n, threads=2, name="excheck", once=False):
        return self.excheck(name, "explore", example(model), "-D", f"N={n}", "--engine", "explicit", "--threads", threads, once=once)

    def check(self, model, n, spec, por, name="excheck", once=False):
        """Measures the explicit engine on a spec that holds: any other verdict is an error."""
        return self.excheck(name, "check", example(model), "-D", f"N={n}", "--spec", spec, "--engine", "explicit", "--por", por, "--threads", 2, once=once)


def example(model):
    return ROOT / "examples" / f"{model}.iis"


def median(runs):
    middle = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == middle)
