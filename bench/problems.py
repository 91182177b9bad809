"""The five benchmark problems, as model files for episeries and as formulas for its peers.

The formulas are read from the model files by SymPy, so the peers share no code with the program.
"""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import sympy

Array = Any
Formula = Any

ROOT = Path(__file__).resolve().parent.parent
TIME = sympy.Symbol("t")


@dataclass
class Problem:
    name: str
    text: str
    varied: list[str]
    until: int
    states: list[Formula]
    rates: list[Formula]  # in the states, the time and `hoisted`
    initial: Array
    inputs: Array  # [run][varied]
    hoisted: list[Formula]  # a symbol for each constant that differs from run to run
    parameters: Array  # [run][hoisted]

    def times(self, daily: bool) -> Array:
        return np.arange(0.0, self.until + 1) if daily else np.array([float(self.until)])


def age_structured(groups: int) -> str:
    """SEIR in groups of five years. People meet those of their own age most, and everyone some."""
    lines = ["β = 0.035; σ = 1/4; γ = 1/6"]
    for i in range(groups):
        contacts = [0.4 + 4 * math.exp(-abs(i - j) / 1.5) * (1.3 - i / 20) for j in range(groups)]
        force = " + ".join(f"{c:.3f}*I_{j}/N_{j}" for j, c in enumerate(contacts))
        lines += [
            f"λ_{i} = β*({force})",
            f"S_{i}' = -λ_{i}*S_{i}; E_{i}' = λ_{i}*S_{i} - σ*E_{i}",
            f"I_{i}' = σ*E_{i} - γ*I_{i}; R_{i}' = γ*I_{i}",
            f"N_{i} = {700000 - 25000 * i}",
            f"S_{i}(0) = N_{i} - 10; E_{i}(0) = 0; I_{i}(0) = 10; R_{i}(0) = 0",
        ]
    return "\n".join(lines) + "\n"


def parse(text: str) -> Formula:
    names = {name: sympy.Symbol(name) for name in re.findall(r"\b[^\W\d]\w*\b(?!\()", text)}
    return sympy.sympify(text, locals={**names, "pi": sympy.pi}, rational=False)


def statements(text: str) -> tuple[dict[str, Formula], ...]:
    """The rates, the initial values and the definitions, each by name."""
    rates: dict[str, Formula] = {}
    initial: dict[str, Formula] = {}
    definitions: dict[str, Formula] = {}
    for line in re.split(r"[;\n]", re.sub(r"#.*", "", unicodedata.normalize("NFKC", text))):
        if "=" not in line:
            continue
        head, body = (part.strip() for part in line.split("="))
        if rate := re.fullmatch(r"d(\w+)/dt|(\w+)'", head):
            rates[rate[1] or rate[2]] = parse(body)
        elif head.endswith("(0)"):
            initial[head[:-3]] = parse(body)
        else:
            definitions[head] = parse(body)
    return rates, initial, definitions


def resolve(formula: Formula, definitions: dict[Formula, Formula]) -> Formula:
    while formula.free_symbols & definitions.keys():
        formula = formula.xreplace(definitions)
    return formula


def hoist(formula: Formula, moving: list[Formula], constant: Any) -> Formula:
    """Replaces each largest part that does not change with time, as a careful user would."""
    if not formula.has(*moving):
        return constant(formula)
    if formula.is_Symbol:
        return formula
    if not (formula.is_Add or formula.is_Mul):
        return formula.func(*(hoist(part, moving, constant) for part in formula.args))
    fixed, rest = formula.as_independent(*moving, as_Add=formula.is_Add)
    parts = [hoist(part, moving, constant) for part in formula.func.make_args(rest)]
    if fixed == formula.func.identity:
        return formula.func(*parts, evaluate=False)
    return formula.func(constant(fixed), formula.func(*parts, evaluate=False), evaluate=False)


def load(name: str, text: str, varied: list[str], until: int, runs: int) -> Problem:
    rates, initial, named = statements(text)
    definitions = {sympy.Symbol(key): value for key, value in named.items()}
    states = [sympy.Symbol(key) for key in rates]
    symbols = [sympy.Symbol(key) for key in varied]
    fixed = {key: value for key, value in definitions.items() if key not in symbols}
    moving = {
        key: value
        for key, value in definitions.items()
        if resolve(value, definitions).has(TIME, *states)
    }
    usual = np.array([float(resolve(symbol, definitions)) for symbol in symbols])
    inputs = usual * np.random.default_rng(1).uniform(0.7, 1.3, (runs, len(varied)))
    hoisted: dict[Formula, Formula] = {}

    def constant(formula: Formula) -> Formula:
        value = resolve(formula, fixed)
        if not value.free_symbols:
            return value if value.is_Integer else sympy.Float(value.evalf(20), 20)
        return hoisted.setdefault(value, sympy.Symbol(f"p{len(hoisted)}"))

    lowered = [hoist(resolve(f, moving), [TIME, *states], constant) for f in rates.values()]
    return Problem(
        name,
        text,
        varied,
        until,
        states,
        lowered,
        np.array([float(resolve(initial[key], definitions)) for key in rates]),
        inputs,
        list(hoisted.values()),
        np.stack(sympy.lambdify(symbols, list(hoisted))(*inputs.T), axis=1),
    )


def read(path: str) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


# The text, the varied parameters, the last day and the number of runs.
PROBLEMS = {
    "SIR": (read("bench/models/sir.epi"), ["β", "γ"], 365, 8192),
    "Monkeypox": (read("bench/models/monkeypox-open.epi"), ["α_2", "τ"], 100, 4096),
    "Ebola": (read("examples/ebola.epi"), ["r", "α_1"], 100, 4096),
    "Seasonal": (read("bench/models/seasonal.epi"), ["β_0", "γ"], 3650, 1024),
    "Age groups": (age_structured(16), ["β", "γ"], 365, 1024),
}


def problem(name: str) -> Problem:
    return load(name, *PROBLEMS[name])
