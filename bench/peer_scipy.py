"""SciPy's solve_ivp on a Python function, which is what most modellers run."""

from __future__ import annotations

import time

import numpy as np
import sympy
from contest import Course, Solver
from problems import TIME, Array
from scipy.integrate import solve_ivp


class SciPy(Solver):
    def __init__(self, course: Course, runs: int, method: str) -> None:
        self.course, self.runs, self.method = course, runs, method
        p = course.problem
        self.rates = sympy.lambdify([TIME, p.states, p.hoisted], p.rates, "math", cse=True)

    def tolerances(self) -> list[float]:
        return [t for t in super().tolerances() if t > 100 * np.finfo(float).eps]  # its limit

    def values(self, tolerance: float) -> Array:
        problem = self.course.problem
        return np.array(
            [
                solve_ivp(
                    lambda t, y, p: self.rates(t, y.tolist(), p),
                    (0, problem.until),
                    problem.initial,
                    self.method,
                    self.course.times,
                    args=(parameters.tolist(),),
                    rtol=tolerance,
                    atol=tolerance,
                ).y.T
                for parameters in problem.parameters[: self.runs]
            ]
        )

    def seconds(self, tolerance: float) -> float:
        start = time.perf_counter()
        self.values(tolerance)
        return (time.perf_counter() - start) / self.runs
