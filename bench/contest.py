"""How solvers are compared: each at the loosest tolerance that achieves the error asked for."""

from __future__ import annotations

import statistics
from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np
from problems import Array, Problem

TARGETS = [1e-6, 1e-9, 1e-12]
FEW_RUNS = 64  # for solvers that make one run at a time


@dataclass
class Course:
    """A problem with its output times and its true values, [run][time][compartment]."""

    problem: Problem
    daily: bool
    truth: Array

    @property
    def times(self) -> Array:
        return self.problem.times(self.daily)


class Solver(ABC):
    """One way to solve the first `runs` runs of a course."""

    course: Course
    runs: int

    @abstractmethod
    def values(self, tolerance: float) -> Array:
        """[run][time][compartment]"""

    @abstractmethod
    def seconds(self, tolerance: float) -> float:
        """For one run, on average. The values are computed, but not kept."""

    def tolerances(self) -> list[float]:
        return [10 ** (-quarter / 4) for quarter in range(12, 61)]

    def error(self, tolerance: float) -> float:
        truth = self.course.truth[: self.runs]
        worst = float(np.max(np.abs(self.values(tolerance) - truth) / (np.abs(truth) + 1)))
        return worst if worst == worst else float("inf")


@dataclass
class Entry:
    solver: Solver
    tolerance: float

    def seconds(self) -> float:
        return self.solver.seconds(self.tolerance)

    def least_seconds(self) -> float:
        return min(self.seconds() for _ in range(3))


def tune(solver: Solver, target: float) -> float | None:
    """Bisects for a tolerance that meets the target while the next looser one does not. Rounding
    can spoil the very tightest, so a few are tried for a start."""
    tolerances = solver.tolerances()
    starts = [i for i, tolerance in enumerate(tolerances) if tolerance <= target]
    starts = [*starts[:: max(1, len(starts) // 5)], len(tolerances) - 1]
    good = next((i for i in starts if solver.error(tolerances[i]) <= target), None)
    if good is None:
        return None
    bad = max((i for i in starts if i < good), default=-1)
    while good - bad > 1:
        middle = (good + bad) // 2
        if solver.error(tolerances[middle]) <= target:
            good = middle
        else:
            bad = middle
    return tolerances[good]


def fastest(solvers: list[Solver], target: float) -> Entry | None:
    entries = [Entry(s, tolerance) for s in solvers if (tolerance := tune(s, target))]
    return min(entries, key=Entry.least_seconds) if entries else None


@dataclass
class Ratio:
    median: float
    low: float
    high: float

    def __str__(self) -> str:
        digits = 0 if self.median >= 20 else 1 if self.median >= 2 else 2
        return f"{self.median:.{digits}f} ({self.low:.{digits}f}–{self.high:.{digits}f})"


def ratio(slow: list[float], fast: list[float]) -> Ratio:
    """Of times that were taken in the same rounds: the median and the quartiles."""
    low, median, high = statistics.quantiles([s / f for s, f in zip(slow, fast)], n=4)
    return Ratio(median, low, high)


@dataclass
class Outcome:
    """Of one race. A solver that did not reach the target is missing."""

    model: str
    daily: bool
    target: float
    errors: dict[str, float]
    seconds: dict[str, list[float]] = field(default_factory=dict)  # for a run, in each round
    peak_shares: list[float] = field(default_factory=list)
