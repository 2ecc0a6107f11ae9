"""SPIN, Rumur and hand-written C++, each built with the flags that make it fastest at a full, exact search."""

import re

from track import RaceError

COMPILE_NOTE = ("The time to generate and compile a peer's verifier is left out, and its table is sized in advance. "
                "excheck's time includes starting, reading and compiling the model, and growing its table.")


def spin(track, model, n, claim=None, limit=None):
    """Counts the states or, given an LTL claim, searches for an accepting cycle. One thread, no reduction."""
    folder = track.folder(f"spin-{model}-{n}-{'claim' if claim else 'count'}")
    text = track.peer_file(f"{model}.pml").read_text()
    (folder / "model.pml").write_text(text + (f"\nltl claim {{ {claim} }}\n" if claim else ""))

    # Without -o1 -o2 -o3, SPIN merges statements and clears dead variables, and so searches another state space.
    track.build(["spin", f"-DN={n}", "-o1", "-o2", "-o3", "-a", "model.pml"], folder)
    flags = ["-O2", "-march=native", "-DNOREDUCE", "-DNOFAIR", "-DNOBOUNDCHECK", "-DMEMLIM=16000"]
    track.build(["gcc", *flags, *([] if claim else ["-DSAFETY"]), "pan.c", "-o", "pan"], folder)
    track.note(COMPILE_NOTE)
    version = track.build(["spin", "-V"], folder).split(" --")[0]
    sizes = track.size(["-w25", "-m20000000"], ["-w20", "-m400000"])
    track.note(f"{version}, one thread: `spin -o1 -o2 -o3`, `gcc {' '.join(flags)}` (and `-DSAFETY` to count), `pan {' '.join(sizes)}`.")

    result = track.measure("SPIN", [folder / "pan", "-a" if claim else "-E", "-n", *sizes], limit)
    if result.was_stopped:
        return result
    if re.search("depth too small|Search not completed|out of memory", result.output):
        raise RaceError(f"SPIN did not finish its search of {model}: {result.output[:300]!r}")

    # SPIN prints large counts with eight digits and an exponent, so its transitions cannot be compared exactly.
    return result.reading(states=r"(\d+) states, stored", errors=r"errors: (\d+)")


def rumur(track, model, n):
    return rumur_file(track, track.peer_file(f"{model}.m"), {"N": n})


def rumur_file(track, path, constants):
    folder = track.folder("-".join(["rumur", path.stem, *map(str, constants.values())]))
    text = path.read_text()
    for name, value in constants.items():
        text, changes = re.subn(rf"const {name}: \d+;", f"const {name}: {value};", text)
        if changes != 1:
            raise RaceError(f"{path.name} does not declare {name} once")
    (folder / "model.m").write_text(text)

    flags = ["--deadlock-detection", "off", "--counterexample-trace", "off", "--threads", "2", "--set-capacity", str(track.size(2**30, 2**23))]
    compiler_flags = ["-std=c11", "-O3", "-march=native", "-mcx16"]
    track.build(["rumur", *flags, "model.m", "-o", "model.c"], folder)
    track.build(["gcc", *compiler_flags, "model.c", "-o", "verifier", "-lpthread", "-latomic"], folder)
    track.note(COMPILE_NOTE)
    track.note(f"{track.build(['rumur', '--version'], folder).strip()}: `rumur {' '.join(flags)}`, `gcc {' '.join(compiler_flags)}`.")
    return track.measure("Rumur", [folder / "verifier"]).reading(states=r"(\d+) states, \d+ rules fired", transitions=r"\d+ states, (\d+) rules fired")


def floor(track, model, n):
    """One run of a search written by hand for this one model: about the least time that it can take on one thread."""
    program = track.folder("floor") / "floor"
    if not program.exists():
        track.build(["g++", "-std=c++17", "-O3", "-march=native", track.peer_file("floor.cpp"), "-o", program], program.parent)
    track.note("C++: `g++ -O3 -march=native floor.cpp`, a search written by hand for each of two models.")
    return track.run_once("C++", [program, model, n]).reading(states=r"(\d+) states")
