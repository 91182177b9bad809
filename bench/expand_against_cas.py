"""The multiplied-out HPM series of the monkeypox model, beside SymPy and Maxima.

The peers get the same recurrence, and expand each coefficient. Only that work is timed for them,
without their start-up and without printing. For episeries it is the whole command.

Usage: expand_against_cas.py PROGRAM [ORDER]
"""

from __future__ import annotations

import csv
import io
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

import sympy
from sympy.core.cache import clear_cache

MODEL = Path(__file__).resolve().parents[1] / "examples" / "monkeypox.epi"
ROUNDS = 5

# Coefficient k of each rate. {X} is coefficient k of X, {X*Y} that of a product, {1} that of 1.
FORCE = "(alpha_1*{I_r*S_h}/N_r + alpha_2*{I_h*S_h}/N_h)"
RATES = {
    "S_h": f"Lambda_h*{{1}} - {FORCE} - A_1*{{S_h}}",
    "I_h": f"{FORCE} - A_2*{{I_h}}",
    "Q_h": "tau*{I_h} - A_3*{Q_h}",
    "R_h": "epsilon*{S_h} + gamma_h*{Q_h} - mu_h*{R_h}",
    "S_r": "Lambda_r*{1} - alpha_3*{I_r*S_r}/N_r - mu_r*{S_r}",
    "I_r": "alpha_3*{I_r*S_r}/N_r - A_4*{I_r}",
    "R_r": "gamma_r*{I_r} - mu_r*{R_r}",
}


def recurrence(order: int) -> list[tuple[str, str]]:
    """Each coefficient's name, such as S_h2, and its formula in the earlier ones."""

    def coefficient(of: str, k: int) -> str:
        if of == "1":
            return str(int(k == 0))
        if "*" not in of:
            return f"{of}{k}"
        left, right = of.split("*")
        return "(" + " + ".join(f"{left}{j}*{right}{k - j}" for j in range(k + 1)) + ")"

    steps = []
    for k in range(order):
        for name, rate in RATES.items():
            pieces = re.split(r"[{}]", rate)
            pieces[1::2] = [coefficient(of, k) for of in pieces[1::2]]
            steps.append((f"{name}{k + 1}", f"({''.join(pieces)})/{k + 1}"))
    return steps


def run_sympy(order: int) -> tuple[float, int]:
    clear_cache()
    known: dict[sympy.Symbol, sympy.Expr] = {}
    steps = [(sympy.Symbol(name), sympy.sympify(formula)) for name, formula in recurrence(order)]
    start = time.perf_counter()
    for name, formula in steps:
        known[name] = sympy.expand(formula.xreplace(known))
    return time.perf_counter() - start, sum(len(sympy.Add.make_args(x)) for x in known.values())


def run_maxima(order: int) -> tuple[float, int]:
    steps = recurrence(order)
    script = "start: elapsed_real_time()$ "
    script += "".join(f"{name}: expand({formula})$ " for name, formula in steps)
    terms = " + ".join(f"nterms({name})" for name, _ in steps)
    script += f'print("result", elapsed_real_time() - start, {terms})$'
    done = subprocess.run(
        ["maxima", "--very-quiet"], input=script, capture_output=True, text=True, check=True
    )
    seconds, count = done.stdout.split("result")[1].split()
    return float(seconds), int(count)


def run_episeries(program: str, order: int) -> tuple[float, int]:
    command = [program, "series", str(MODEL), "--expand", "--order", str(order), "--format", "csv"]
    times = []
    for _ in range(5):
        start = time.perf_counter()
        printed = subprocess.run(command, capture_output=True, check=True).stdout
        times.append(time.perf_counter() - start)
    csv.field_size_limit(len(printed))
    rows = [row for row in csv.DictReader(io.StringIO(printed.decode())) if row["power"] != "0"]
    return statistics.median(times), sum(
        len(re.split(" [+-] ", row["coefficient"])) for row in rows
    )


def main() -> None:
    order = int(sys.argv[2]) if len(sys.argv) > 2 else 6
    print(f"Monkeypox to order {order}, multiplied out; the median and range of {ROUNDS} rounds")
    for peer, run in [(f"SymPy {sympy.__version__}", run_sympy), ("Maxima", run_maxima)]:
        ratios = []
        for _ in range(ROUNDS):
            theirs, their_terms = run(order)
            ours, our_terms = run_episeries(sys.argv[1], order)
            if their_terms != our_terms:
                sys.exit(f"{peer} has {their_terms} terms, and episeries {our_terms}")
            ratios.append(theirs / ours)
        print(
            f"{peer:13} {our_terms} terms, {theirs:6.2f} s against {1000 * ours:.0f} ms: "
            f"{statistics.median(ratios):.1f} times ({min(ratios):.1f} to {max(ratios):.1f})"
        )


if __name__ == "__main__":
    main()
