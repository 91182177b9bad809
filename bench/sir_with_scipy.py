"""A year of daily SIR values as CSV, as most modellers would get them."""

import sys

import numpy as np
from scipy.integrate import solve_ivp


def rates(t: float, y: list[float]) -> list[float]:
    infection = 0.3 * y[0] * y[1] / 1e6
    return [-infection, infection - 0.1 * y[1], 0.1 * y[1]]


solution = solve_ivp(rates, (0, 365), [999990, 10, 0], "LSODA", np.arange(366), rtol=1e-9)
np.savetxt(sys.stdout, np.vstack([solution.t, solution.y]).T, delimiter=",", header="t,S,I,R")
