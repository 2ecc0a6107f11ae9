"""The rows of the table, and their Markdown."""

import os
import platform
import re
from dataclasses import dataclass
from pathlib import Path

HEADER = "| measure | measured | against | ratio | target | met |\n|---|---|---|---:|---|---|"


@dataclass(frozen=True)
class Row:
    """A ratio, and the bounds that it should keep. `measured` and `against` list results or plain texts."""
    measure: str
    measured: list
    against: list
    ratio: float
    at_least: float | None = None
    at_most: float | None = None


def line(row, judges):
    bounds = [f"{sign} {bound:g}" for sign, bound in (("≥", row.at_least), ("≤", row.at_most)) if bound is not None]
    is_met = (row.at_least is None or row.ratio >= row.at_least) and (row.at_most is None or row.ratio <= row.at_most)
    verdict = "" if not (judges and bounds) else "yes" if is_met else "**no**"
    cells = [row.measure, describe(row.measured), describe(row.against), f"{row.ratio:.2f}", ", ".join(bounds), verdict]
    return f"| {' | '.join(cells)} |"


def describe(entries):
    return "; ".join(entry if isinstance(entry, str) else describe_result(entry) for entry in entries)


def describe_result(result):
    time = f"{result.seconds * 1000:.0f} ms" if result.seconds < 1 else f"{result.seconds:.2f} s"
    if result.was_stopped:
        return f"{result.name} stopped after {time}"
    return f"{result.name} {time}, {result.peak_bytes / 2**20:,.0f} MB"


def method(arguments):
    processors = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", processors.read_text()) if processors.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    yield f"{name[1] if name else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}."
    yield (f"Wall time and peak resident memory of whole processes: the median of {arguments.runs} runs, "
           f"or of fewer once a program has taken {arguments.patience:g} s in all.")
    if arguments.quick:
        yield "Quick sizes: start-up dominates, so no target is judged."
