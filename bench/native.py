"""The solvers in native/, built for this processor and called through ctypes."""

from __future__ import annotations

import ctypes
import functools
import math
import subprocess
import time
from ctypes import byref, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
import sympy
from contest import Course, Solver
from problems import ROOT, Array, Problem

PEERS = {
    "GSL": ("gsl.c", ["gsl", "gslcblas"]),
    "odeint": ("odeint.cpp", ["stdc++"]),
    "CVODE": ("cvode.c", ["sundials_cvode", "sundials_nvecserial"]),
}


class Race(ctypes.Structure):
    _fields_ = [
        *((name, c_size_t) for name in ["run_count", "parameter_count", "time_count"]),
        *((name, c_void_p) for name in ["parameters", "initial", "times"]),
        ("tolerance", c_double),
        ("values", c_void_p),
        ("stride", c_size_t),
        ("variant", c_int),
    ]


def rates_in_c(problem: Problem) -> str:
    shared, rates = sympy.cse(problem.rates)
    lines = [f"const double {s} = y[{i}];" for i, s in enumerate(problem.states)]
    lines += [f"const double {s} = p[{i}];" for i, s in enumerate(problem.hoisted)]
    lines += [f"const double {s} = {sympy.ccode(value)};" for s, value in shared]
    lines += [f"out[{i}] = {sympy.ccode(rate)};" for i, rate in enumerate(rates)]
    head = "void model_rates(double t, const double *y, const double *p, double *out)"
    return "\n".join(["#include <math.h>", head, "{", *lines, "}"])


class Workshop:
    """Builds shared libraries in BUILD/race."""

    def __init__(self, build: Path) -> None:
        self.build = build.resolve()
        self.folder = self.build / "race"
        self.folder.mkdir(exist_ok=True)
        self.load = functools.cache(self.make)

    def make(self, name: str, source: str, *more: str) -> Any:
        library = self.folder / f"{name}.so"
        subprocess.run(
            ["cc", "-O3", "-march=native", "-flto", "-shared", "-fPIC", "-fvisibility=hidden"]
            + [f"-I{ROOT}/include", f"-I{ROOT}/src", "-o", str(library)]
            + [str(ROOT / "bench" / "native" / source), *more, "-lm"],
            check=True,
        )
        return ctypes.CDLL(str(library))

    def peer(self, name: str, problem: Problem) -> Any:
        source, libraries = PEERS[name]
        model = self.folder / f"{problem.name}.c"
        model.write_text(rates_in_c(problem))
        flags = [f"-DSTATES={len(problem.states)}", *(f"-l{library}" for library in libraries)]
        return self.load(f"{name}-{problem.name}", source, str(model), *flags)

    def ours(self) -> Any:
        link = [f"-L{self.build}", f"-Wl,-rpath,{self.build}", "-lepiseries"]
        return self.load("ours", "ours.c", *link)

    def peak_rate(self) -> float:
        """Operations a second."""
        run = self.load("peak", "peak.c").peak_run
        run.restype = c_double
        start = time.perf_counter()
        operations: float = run(c_size_t(1_000_000), byref(c_double(0.5)))
        return operations / (time.perf_counter() - start)


class Native(Solver):
    def __init__(self, library: Any, course: Course, runs: int, variant: int = 0) -> None:
        self.library, self.course, self.runs, self.variant = library, course, runs, variant

    def call(self, race: Race) -> int:
        return int(self.library.race_solve(byref(race)))

    def solve(self, tolerance: float, values: Array, stride: int) -> float:
        problem, times = self.course.problem, self.course.times
        arrays = (array.ctypes.data for array in [problem.parameters, problem.initial, times])
        race = Race(self.runs, len(problem.hoisted), len(times), *arrays, tolerance)
        race.values, race.stride, race.variant = values.ctypes.data, stride, self.variant
        start = time.perf_counter()
        failed = self.call(race)
        return math.inf if failed else (time.perf_counter() - start) / self.runs

    def values(self, tolerance: float) -> Array:
        values = np.empty_like(self.course.truth[: self.runs], order="C")
        done = self.solve(tolerance, values, values[0].size) < np.inf
        return values if done else values * np.nan

    def seconds(self, tolerance: float) -> float:
        return self.solve(tolerance, np.empty(self.course.truth[0].size), 0)


class Ours(Native):
    def __init__(
        self, library: Any, course: Course, runs: int, engine: str, kernel: str | None = None
    ) -> None:
        super().__init__(library, course, runs)
        self.engine, self.kernel = engine.encode(), kernel and kernel.encode()
        self.operations = c_double()  # of the last call
        problem, model, self.plan = course.problem, c_void_p(), c_void_p()
        text = problem.text.encode()
        names = (ctypes.c_char_p * 2)(*(name.encode() for name in problem.varied))
        inputs = c_void_p(problem.inputs.ctypes.data)
        if (
            library.epi_model_parse(text, c_size_t(len(text)), b"model", byref(model), None, None)
            or library.epi_plan_new(model, byref(self.plan), None)
            or library.epi_plan_add_rows(
                self.plan, names, c_size_t(2), inputs, c_size_t(runs), None
            )
        ):
            raise RuntimeError(f"episeries does not read {problem.name}")

    def call(self, race: Race) -> int:
        return int(
            self.library.race_sweep(
                byref(race), self.plan, self.kernel, self.engine, byref(self.operations)
            )
        )
