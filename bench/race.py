"""episeries beside its peers on five models, at equal achieved error and on one thread.

Usage: race.py BUILD [MODEL...]. It prints tables, and draws BUILD/race/work-precision.svg.
"""

from __future__ import annotations

import os
import sys
from pathlib import Path

import heyoka
import scipy
from contest import FEW_RUNS, TARGETS, Course, Entry, Outcome, fastest
from native import PEERS, Native, Ours, Workshop
from peer_heyoka import heyoka_entries, true_values
from peer_scipy import SciPy
from problems import PROBLEMS, problem
from results import draw, print_tables

ROUNDS = 15
SLOW_ROUNDS = 3  # SciPy takes part in the first few


def our_entries(workshop: Workshop, course: Course, target: float) -> dict[str, Entry | None]:
    """The tiers give the same bits, so one tolerance serves all."""
    library, runs = workshop.ours(), len(course.truth)
    compiled = fastest([Ours(library, course, runs, "compiled")], target)
    if not compiled:
        sys.exit(f"episeries does not reach {target} on {course.problem.name}")
    scalar = Ours(library, course, 16 * FEW_RUNS, "compiled", "scalar")
    return {
        "compiled": compiled,
        "interpreted": Entry(Ours(library, course, runs, "interpreted"), compiled.tolerance),
        "scalar": Entry(scalar, compiled.tolerance),
    }


def peer_entries(workshop: Workshop, course: Course, target: float) -> dict[str, Entry | None]:
    entries = {}
    for name in PEERS:
        library = workshop.peer(name, course.problem)
        runs, variants = (FEW_RUNS // 8, 2) if name == "CVODE" else (FEW_RUNS, 1)
        entries[name] = fastest([Native(library, course, runs, v) for v in range(variants)], target)
    entries["SciPy"] = fastest([SciPy(course, 1, m) for m in ["DOP853", "LSODA"]], target)
    return entries


def race(
    workshop: Workshop, course: Course, target: float, all: dict[str, Entry | None]
) -> Outcome:
    """The speed of a shared machine wanders, so the solvers take turns in short rounds."""
    entries = {name: entry for name, entry in all.items() if entry}
    errors = {name: entry.solver.error(entry.tolerance) for name, entry in entries.items()}
    outcome = Outcome(course.problem.name, course.daily, target, errors)
    for round in range(ROUNDS):
        for name, entry in entries.items():
            if name != "SciPy" or round < SLOW_ROUNDS:
                outcome.seconds.setdefault(name, []).append(entry.seconds())
        ours = entries["compiled"].solver
        assert isinstance(ours, Ours)
        rate = ours.operations.value / ours.runs / outcome.seconds["compiled"][-1]
        outcome.peak_shares.append(rate / workshop.peak_rate())
    return outcome


def main() -> None:
    workshop = Workshop(Path(sys.argv[1]))
    os.environ["XDG_CACHE_HOME"] = str(workshop.folder / "cache")
    print(f"heyoka {heyoka.__version__}, SciPy {scipy.__version__}", flush=True)
    outcomes = []
    for name in sys.argv[2:] or PROBLEMS:
        p = problem(name)
        truth = true_values(p)
        for course in [Course(p, False, truth[:, -1:].copy()), Course(p, True, truth)]:
            taylor = heyoka_entries(course)
            settings = "; ".join(f"{key}: {e[0].solver}" for key, e in taylor.items() if e[0])
            print(f"{name}, {'daily' if course.daily else 'final'}. {settings}", flush=True)
            for i, target in enumerate(TARGETS):
                entries = our_entries(workshop, course, target)
                entries.update({key: by_target[i] for key, by_target in taylor.items()})
                entries.update(peer_entries(workshop, course, target))
                outcomes.append(race(workshop, course, target, entries))
    print_tables(outcomes)
    draw(outcomes, workshop.folder / "work-precision.svg")


if __name__ == "__main__":
    main()
