"""heyoka, one run at a time and in batches. Building its integrator is not timed, and the cost of
calling it from Python is measured and taken off."""

from __future__ import annotations

import math
import statistics
import time
from collections.abc import Callable
from functools import reduce
from typing import Any

import heyoka
import numpy as np
import sympy
from contest import FEW_RUNS, TARGETS, Course, Entry, Solver, tune
from problems import TIME, Array, Formula, Problem

TIMED_BATCHES = 16

heyoka.set_nthreads(1)


def translate(formula: Formula, names: dict[Formula, Any], real: Any) -> Any:
    if formula in names:
        return names[formula]
    if formula.is_Number:
        return heyoka.expression(real(str(sympy.N(formula, 20))))
    if formula.is_Mul:
        # Dividing first lets terms share a quotient such as I/N.
        below = [f.base for f in formula.args if f.is_Pow and f.exp == -1]
        above = [f for f in formula.args if not (f.is_Pow and f.exp == -1)]
        first, *rest = (translate(f, names, real) for f in above)
        share = reduce(lambda x, f: x / translate(f, names, real), below, first)
        return reduce(lambda x, y: x * y, rest, share)
    parts = [translate(part, names, real) for part in formula.args]
    return heyoka.sum(parts) if formula.is_Add else getattr(heyoka, str(formula.func))(*parts)


def system(problem: Problem, real: Any) -> list[tuple[Any, Any]]:
    names = {s: heyoka.expression(f"y{i}") for i, s in enumerate(problem.states)}
    names.update({p: heyoka.par[i] for i, p in enumerate(problem.hoisted)})
    names[TIME] = heyoka.time
    return [(names[s], translate(f, names, real)) for s, f in zip(problem.states, problem.rates)]


def true_values(problem: Problem) -> Array:
    """Daily, by heyoka in extended precision."""
    real = np.longdouble
    initial = problem.initial.astype(real)
    ta = heyoka.taylor_adaptive(
        system(problem, real), initial, fp_type=real, compact_mode=True, tol=real(1e-21)
    )
    times = problem.times(daily=True).astype(real)
    values = np.empty((len(problem.inputs), len(times), len(initial)))
    for run, parameters in enumerate(problem.parameters):
        ta.time, ta.state[:], ta.pars[:] = real(0), initial, parameters
        values[run] = ta.propagate_grid(times)[-1]
    return values


class Heyoka(Solver):
    """With `lanes` 1, its scalar integrator."""

    def __init__(self, course: Course, runs: int, lanes: int, **settings: bool) -> None:
        self.course, self.runs, self.lanes, self.settings = course, runs, lanes, settings
        self.integrators: dict[float, Any] = {}

    def __str__(self) -> str:
        return ", ".join([f"{self.lanes} wide", *(key for key, on in self.settings.items() if on)])

    def tolerances(self) -> list[float]:
        """A tolerance only chooses the order, which sets the steps. So there is one for each."""
        return [math.exp(3 - 2 * order) for order in range(5, 27)]

    def integrator(self, tolerance: float) -> Any:
        if tolerance not in self.integrators:
            problem = self.course.problem
            make = heyoka.taylor_adaptive_batch if self.lanes > 1 else heyoka.taylor_adaptive
            self.integrators[tolerance] = make(
                system(problem, float), self.spread(problem.initial), tol=tolerance, **self.settings
            )
        return self.integrators[tolerance]

    def spread(self, values: Array) -> Array:
        return np.repeat(values[:, None], self.lanes, axis=1) if self.lanes > 1 else values

    def caller(self, tolerance: float) -> Callable[[Array, bool], Any]:
        """A function that solves one batch. If `idle`, it stops after one minute step."""
        ta, course = self.integrator(tolerance), self.course
        state, pars, batch = ta.state, ta.pars, self.lanes > 1
        initial = self.spread(course.problem.initial)
        propagate = ta.propagate_grid if course.daily else ta.propagate_until
        until = self.spread(course.times) if course.daily else float(course.problem.until)

        def call(parameters: Array, idle: bool) -> Any:
            if batch:
                ta.set_time(0.0)
            else:
                ta.time = 0.0
            state[:], pars[:] = initial, parameters
            result = propagate(until, max_steps=int(idle), max_delta_t=1e-9 if idle else math.inf)
            return result[-1] if course.daily else state[None].copy()

        return call

    def batches(self, runs: int) -> Array:
        parameters = self.course.problem.parameters[:runs]
        if self.lanes == 1:
            return parameters
        return parameters.reshape(runs // self.lanes, self.lanes, -1).transpose(0, 2, 1).copy()

    def values(self, tolerance: float) -> Array:
        call = self.caller(tolerance)
        kept = [call(batch, False) for batch in self.batches(self.runs)]
        if self.lanes == 1:
            return np.array(kept)
        return np.concatenate([batch.transpose(2, 0, 1) for batch in kept])

    def seconds(self, tolerance: float) -> float:
        """With daily output the call costs more than the work, so each is set against an idle one
        just before it. The step that this takes, and its checks of the grid, go in heyoka's favour.
        """
        call, differences = self.caller(tolerance), []
        for batch in self.batches(TIMED_BATCHES * self.lanes):
            start = time.perf_counter()
            call(batch, True)
            middle = time.perf_counter()
            call(batch, False)
            differences.append(time.perf_counter() - 2 * middle + start)
        return statistics.median(differences) / self.lanes


def fastest_of(solvers: list[Heyoka], tolerance: float) -> Heyoka:
    times = [[solver.seconds(tolerance) for solver in solvers] for _ in range(5)]
    return solvers[int(np.argmin(np.median(times, axis=0)))]


def heyoka_entries(course: Course) -> dict[str, list[Entry | None]]:
    """For each target. The order is found in compact mode, which builds quickly. The settings are
    tried at the first target alone, because one build of a large model can take minutes."""
    runs = len(course.truth)
    compact = Heyoka(course, runs, 8, compact_mode=True, force_avx512=True)
    tolerances = [tune(compact, target) for target in TARGETS]
    choices = {
        "heyoka batch": [
            Heyoka(course, runs, lanes, fast_math=True, force_avx512=lanes > 4, compact_mode=small)
            for lanes, small in [(4, False), (8, False), (16, False), (8, True), (32, True)]
        ],
        "heyoka scalar": [
            Heyoka(course, FEW_RUNS, 1, fast_math=True, slp_vectorize=slp, compact_mode=small)
            for slp, small in [(False, False), (True, False), (False, True)]
        ],
    }
    best = {name: fastest_of(all, tolerances[0] or 1e-9) for name, all in choices.items()}
    return {name: [Entry(s, t) if t else None for t in tolerances] for name, s in best.items()}
