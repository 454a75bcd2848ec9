#!/usr/bin/python3
"""Times the search for optimal controls beside a forward-backward sweep in SciPy.

    control.py REPORT

Both solve scenario `both` of docs/examples/control. The sweep has one start and its adjoint equations
written out. It runs at several settings, to show what each accuracy costs it. Times are CPU time: the
whole of `report simulate`, which tries seven starts, and only the loop of the sweep.
"""
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.integrate import odeint, simpson, solve_ivp

SPEC = Path(__file__).parent.parent / "docs/examples/control/strategies.yaml"
LAMBDA, BETA, SIGMA, GAMMA, MU, D, B1, B2 = 2, 0.5, 0.25, 0.1, 0.0002, 0.01, 40000, 8000
START, UNTIL, HIGH = [9900.0, 60.0, 40.0, 0.0], 60.0, np.array([0.1, 0.3])
DAMPING = 0.3  # the fastest in tenths; from 0.5 on the sweep does not settle


class Sweep(NamedTuple):
    cost: float
    controls: np.ndarray  # at each whole day
    seconds: float


def between(table: list[list[float]], t: float) -> list[float]:
    """Interpolates rows that are evenly spaced in time."""
    place = min(max(t / UNTIL, 0.0), 1.0) * (len(table) - 1)
    k = min(int(place), len(table) - 2)
    return [a + (place - k) * (b - a) for a, b in zip(table[k], table[k + 1])]


def rates(x: np.ndarray, t: float, table: list[list[float]]) -> list[float]:
    s, e, i, r = x.tolist()
    u1, u2 = between(table, t)
    infections = BETA * s * i / (s + e + i + r)
    return [LAMBDA - infections - (MU + u1) * s, infections - (SIGMA + MU) * e,
            SIGMA * e - (GAMMA + MU + D + u2) * i, u1 * s + (GAMMA + u2) * i - MU * r]


def adjoints(costates: np.ndarray, t: float, table: list[list[float]]) -> list[float]:
    l1, l2, l3, l4 = costates.tolist()
    s, e, i, r, u1, u2 = between(table, t)
    n = s + e + i + r
    pull = (l1 - l2) * BETA / n
    diluted = pull * s * i / n
    return [pull * i - diluted + (MU + u1) * l1 - u1 * l4, -diluted + (SIGMA + MU) * l2 - SIGMA * l3,
            -1 + pull * s - diluted + (GAMMA + MU + D + u2) * l3 - (GAMMA + u2) * l4, -diluted + MU * l4]


def by_odeint(f: Callable, start: list[float], times: np.ndarray, table: np.ndarray, tolerance: float) -> np.ndarray:
    return odeint(f, start, times, args=(table.tolist(),), rtol=tolerance, atol=tolerance)


def by_solve_ivp(f: Callable, start: list[float], times: np.ndarray, table: np.ndarray, tolerance: float) -> np.ndarray:
    rows = table.tolist()
    return solve_ivp(lambda t, x: f(x, t, rows), times[[0, -1]], start, t_eval=times, rtol=tolerance, atol=tolerance).y.T


def sweep(integrate: Callable, points_a_day: int, tolerance: float) -> Sweep:
    began = time.process_time()
    times = np.linspace(0, UNTIL, int(UNTIL) * points_a_day + 1)
    u = np.zeros((len(times), 2))
    for _ in range(1000):
        x = integrate(rates, START, times, u, tolerance / 100)
        costates = integrate(adjoints, [0.0] * 4, times[::-1], np.hstack([x, u]), tolerance / 100)[::-1]
        gains = [(costates[:, 0] - costates[:, 3]) * x[:, 0] / B1, (costates[:, 2] - costates[:, 3]) * x[:, 2] / B2]
        best = np.clip(np.column_stack(gains), 0, HIGH)
        if np.max(np.abs(best - u) / HIGH) < tolerance:
            cost = simpson(x[:, 2] + B1 / 2 * u[:, 0] ** 2 + B2 / 2 * u[:, 1] ** 2, x=times)
            return Sweep(cost, best[::points_a_day], time.process_time() - began)
        u += DAMPING * (best - u)
    sys.exit("the sweep does not settle")


def simulate(report: str) -> tuple[np.ndarray, float]:
    """Returns the controls at each whole day, and the least CPU time of five runs."""
    command = [report, "simulate", str(SPEC), "--scenario", "both", "--until", "60", "--steps", "60", "--columns", "u1,u2"]
    seconds = []
    for _ in range(5):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        rows = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        seconds.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return np.loadtxt(rows[1:], delimiter=",")[:, 1:], min(seconds)


def main(report: str) -> None:
    truth = sweep(by_odeint, 200, 1e-7)
    print(f"reference: cost {truth.cost:.4f}, u2(20) = {truth.controls[20, 1]:.6f}")

    def show(name: str, controls: np.ndarray, seconds: float) -> None:
        print(f"{name:36} error {np.max(np.abs(controls - truth.controls) / HIGH):.0e} of the span, {1000 * seconds:.0f} ms")

    show("report", *simulate(report))
    for integrate in (by_solve_ivp, by_odeint):
        for points_a_day, tolerance in [(5, 1e-4), (16, 1e-5), (50, 1e-6)]:
            found = min((sweep(integrate, points_a_day, tolerance) for _ in range(3)), key=lambda run: run.seconds)
            show(f"{integrate.__name__}, {points_a_day} a day, to {tolerance:.0e}", found.controls, found.seconds)


if __name__ == "__main__":
    main(sys.argv[1])
