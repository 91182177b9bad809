"""Random stiff and switched epidemics, and their solution by means that the product does not use.

The solver is Euler's linearly implicit method with extrapolation, on Python's floats. A switch is
found by bisection, solving the step anew each time.
"""

import random


def solve_linear(matrix, right):
    rows = [[*row, b] for row, b in zip(matrix, right)]
    for i in range(len(rows)):
        rows[i:] = sorted(rows[i:], key=lambda row: -abs(row[i]))
        rows = [
            r if r is rows[i] else [a - r[i] / rows[i][i] * b for a, b in zip(r, rows[i])]
            for r in rows
        ]
    return [row[-1] / row[i] for i, row in enumerate(rows)]


def step(f, y, h):
    """Returns the result, of order 6, and its relative error."""
    base, n = f(y), len(y)
    columns = []
    for j in range(n):
        d = 1e-7 * abs(y[j]) or 1e-12
        columns.append([(a - b) / d for a, b in zip(f([*y[:j], y[j] + d, *y[j + 1 :]]), base)])
    table = []
    for parts in range(1, 7):
        matrix = [[(i == j) - h / parts * columns[j][i] for j in range(n)] for i in range(n)]
        z = y
        for _ in range(parts):
            z = [a + b for a, b in zip(z, solve_linear(matrix, [h / parts * r for r in f(z)]))]
        row = [z]
        for k, older in enumerate(table, 1):
            row.append([a + (a - b) / (parts / (parts - k) - 1) for a, b in zip(row[-1], older)])
        table = row
    return table[-1], max(abs(a - b) / (abs(a) + 1e-12) for a, b in zip(table[-1], table[-2]))


class Epidemic:
    """SEIRS with a lockdown in time, one that cases set off, and a ward of limited capacity."""

    def __init__(self, seed):
        rng = random.Random(seed)
        scale = 10 ** rng.randint(0, 9)
        self.initial = [scale, scale * 1e-3, scale * 10 ** rng.uniform(-5, -2), scale * 0.1]
        self.p = {
            "beta": rng.uniform(0.4, 0.9),
            "sigma": 10 ** rng.uniform(4, 8) if seed % 2 else rng.uniform(0.2, 1),
            "gamma": rng.uniform(0.05, 0.2),
            "omega": rng.uniform(0.001, 0.02),
            "start": rng.uniform(3, 20),
            "length": rng.uniform(0.1, 6),
            "alarm": scale * rng.uniform(0.03, 0.1),
            "beds": scale * rng.uniform(0.011, 0.025),
        }

    def text(self):
        return "\n".join(
            [
                "S -> E: if(start <= t < start + length, 0.3, 1) beta S I/(S + E + I + R)",
                "E -> I: sigma E",
                "I -> R: gamma I + 0.05 min(I, beds)",
                "R -> S: omega R",
                "when I > alarm: beta = 0.6 beta, S = 0.9 S, R = R + 0.1 S",
                *(f"{name}(0) = {y!r}" for name, y in zip("SEIR", self.initial)),
                *(f"{name} = {x!r}".replace("e-", "*10^-") for name, x in self.p.items()),
            ]
        )

    def solve(self, times):
        p, y, t, h = dict(self.p), self.initial, 0, 1e-9
        locked = False

        def sides(y):
            return y[2] > p["beds"], y[2] > p["alarm"]

        def rates(y):
            s, e, i, r = y
            infection = (0.3 if locked else 1) * p["beta"] * s * i / (s + e + i + r)
            recovery = p["gamma"] * i + 0.05 * (p["beds"] if before[0] else i)
            return [
                p["omega"] * r - infection,
                infection - p["sigma"] * e,
                p["sigma"] * e - recovery,
                recovery - p["omega"] * r,
            ]

        rows = []
        for stop in sorted([*times, p["start"], p["start"] + p["length"]]):
            while t < stop:
                before, locked = sides(y), p["start"] <= t < p["start"] + p["length"]
                length = min(h, stop - t, 1)
                z, error = step(rates, y, length)
                h = length * min(4, max(0.1, 0.8 * (1e-9 / (error + 1e-30)) ** (1 / 6)))
                if error > 1e-9:
                    continue
                low = 0
                while sides(z) != before and length - low > 1e-9:
                    middle = (low + length) / 2
                    w, _ = step(rates, y, middle)
                    low, length, z = (middle, length, z) if sides(w) == before else (low, middle, w)
                if sides(z)[1] > before[1]:
                    p["beta"], z = 0.6 * p["beta"], [0.9 * z[0], z[1], z[2], z[3] + 0.1 * z[0]]
                y, t = z, stop if length == stop - t else t + length
            if stop in times:
                rows.append(y)
        return rows
