"""Board games that are too large for the tests. The expected values were computed elsewhere, by plain enumeration."""

from report import Row
from track import RaceError, example, race

WINS = ["--spec", "firstWins", "--spec", "secondWins"]
VALUES = {"TF": "the first player wins", "FT": "the second player wins", "FF": "a draw"}


def check(track, game, constants, *options):
    """The result, the states of its first spec, and a letter for each verdict."""
    sizes = [word for constant in constants.split() for word in ("-D", constant)]
    result = track.excheck("excheck", "check", example(f"games/{game}"), *sizes, *options, exit_codes=(0, 1))
    return result, result.facts["states"], "".join({"holds": "T", "fails": "F"}.get(spec["verdict"], "?") for spec in result.facts["specs"])


def solve(track, game, constants, states, wins, length=None, limit=None, options=("--engine", "explicit")):
    result, found, letters = check(track, game, constants, *WINS, *options)
    lengths = [spec["game"]["length"] for spec in result.facts["specs"] if "length" in spec.get("game", {})]
    if (found, letters) != (states, wins) or (length and lengths != [length]):
        raise RaceError(f"{game} {constants} gave {found} states, {letters} and the lengths {lengths}")
    value = VALUES[wins] + "".join(f" in {steps} steps" for steps in lengths)
    title = f"{game}, {constants} `{' '.join(options)}`, {states:,} states, {value}: minutes"
    return Row(title, [result], [], result.seconds / 60, at_most=limit)


@race("games", is_default=False)
def games(track):
    """the values of games, with verified strategies"""
    yield solve(track, "checkers", "N=5 RANKS=1", 852_520, "TF", length=35)
    yield solve(track, "checkers", "N=5 RANKS=2", 9_254_363, "TF", length=27, limit=2)
    yield solve(track, "tic_tac_toe", "N=4", 9_722_011, "FF")
    yield solve(track, "tic_tac_toe", "N=4", 1_217_977, "FF", options=("--symmetry",))
    yield solve(track, "connect_four", "COLS=5 ROWS=5", 69_763_700, "FF", limit=2)
    yield solve(track, "connect_four", "COLS=6 ROWS=4", 94_910_577, "FT")


@race("billion", is_default=False)
def billion(track):
    """connect four with five columns and six rows"""
    yield solve(track, "connect_four", "COLS=5 ROWS=6", 1_044_334_437, "FF")


@race("properties", is_default=False)
def properties(track):
    """the twenty properties of the games thesis, on its larger boards"""
    usual = "FF" "TFFFTFFFFF" "TFFTFTTFFT"
    boards = [("connect_four", "COLS=4 ROWS=5", usual), ("connect_four", "COLS=5 ROWS=4", usual), ("tic_tac_toe", "N=4", usual),
              ("connect_four", "COLS=5 ROWS=5", "FF" "TFFFTFFFFF" "TFFTFTTFTT")]
    for game, constants, expected in boards:
        result, _, letters = check(track, game, constants)
        if letters != expected:
            raise RaceError(f"{game} {constants} gave {letters}, and not {expected}")
        yield Row(f"{game}, {constants}, all 22 specs right: minutes", [result], [], result.seconds / 60)
