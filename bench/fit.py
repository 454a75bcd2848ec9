#!/usr/bin/python3
"""Times a fit of the boarding-school model in SciPy beside ours, and checks that the two agree.

    fit.py DATA.csv BENCHMARKS

BENCHMARKS is the output of the Go benchmarks LocalFit and WholeFit on the same data.
"""
import re
import sys
import time
from collections.abc import Callable

import numpy as np
from scipy.integrate import odeint, solve_ivp
from scipy.optimize import brentq, least_squares
from scipy.stats import f as fisher
from scipy.stats import qmc

POPULATION = 763
STATED = np.log([1.5, 0.5])
STARTS = 13  # as many as our search makes at least
TOLERANCE = 1e-8

Residuals = Callable[[np.ndarray], np.ndarray]


def rates(_: float, x: np.ndarray, beta: float, gamma: float) -> list[float]:
    infections = beta * x[0] * x[1] / POPULATION
    return [-infections, infections - gamma * x[1], gamma * x[1]]


def residuals_by(solver: str, days: np.ndarray, observed: np.ndarray) -> Residuals:
    """Returns the residuals as a function of log beta and log gamma."""
    start, options = [POPULATION - 1, 1, 0], {"rtol": TOLERANCE, "atol": TOLERANCE}

    def residuals(u: np.ndarray) -> np.ndarray:
        args = tuple(float(value) for value in np.exp(u))
        if solver == "odeint":
            return odeint(rates, start, [0, *days], args, tfirst=True, **options)[1:, 1] - observed
        return solve_ivp(rates, (0, days[-1]), start, t_eval=days, args=args, **options).y[1] - observed

    return residuals


def local_fit(residuals: Residuals) -> dict[str, float]:
    beta, gamma = np.exp(least_squares(residuals, STATED).x)
    return {"beta": beta, "gamma": gamma}


def whole_fit(residuals: Residuals) -> dict[str, float]:
    """Searches from several starts, and then profiles beta, gamma and R0."""
    others = STATED + np.log(5) * (2 * qmc.Halton(2, seed=1).random(STARTS - 1) - 1)
    best = min((least_squares(residuals, u, bounds=(-5, 3)) for u in [STATED, *others]), key=lambda fit: fit.cost)
    freedom = len(best.fun) - 2
    limit = best.cost * (1 + fisher.ppf(0.95, 1, freedom) / freedom)
    found = {"beta": np.exp(best.x[0]), "gamma": np.exp(best.x[1])}
    # Each profile moves the logarithms along one direction, and fits them along another.
    for name, value, held, free in [("beta", found["beta"], [1, 0], [0, 1]), ("gamma", found["gamma"], [0, 1], [1, 0]),
                                    ("R0", found["beta"] / found["gamma"], [0, -1], [1, 1])]:
        def excess(step: float) -> float:
            return least_squares(lambda s: residuals(best.x + step * np.array(held) + s * np.array(free)), [0]).cost - limit

        for end, far in [("low", -0.3), ("high", 0.3)]:
            found[f"{name}-{end}"] = value * np.exp(brentq(excess, 0, far, xtol=1e-4))
    return found


def timed(fit: Callable[[Residuals], dict[str, float]], residuals: Residuals) -> tuple[float, dict[str, float]]:
    """Returns the least CPU time of three runs, and the result."""
    seconds = []
    for _ in range(3):
        before = time.process_time()
        found = fit(residuals)
        seconds.append(time.process_time() - before)
    return min(seconds), found


def main(data: str, benchmarks: str) -> None:
    days, observed = np.loadtxt(data, delimiter=",", skiprows=1, unpack=True)
    for name, fit in [("LocalFit", local_fit), ("WholeFit", whole_fit)]:
        line = next(line for line in benchmarks.splitlines() if line.startswith("Benchmark" + name))
        ours = {unit: float(value) for value, unit in re.findall(r"(\S+) (\S+)(?:\t|$)", line)}
        for solver in ["odeint", "solve_ivp"]:
            seconds, found = timed(fit, residuals_by(solver, days, observed))
            for key, value in found.items():
                if abs(ours[key] / value - 1) > 1e-3:
                    sys.exit(f"{name}: {key} is {ours[key]} here and {value} in SciPy")
            print(f"{name}: {ours['ns/op'] / 1e6:.3g} ms, and {seconds * 1e3:.3g} ms with least_squares and {solver}: "
                  f"{seconds * 1e9 / ours['ns/op']:.0f} times faster")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
