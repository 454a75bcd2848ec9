#!/usr/bin/python3
"""Times `report` on large models beside NumPy and SciPy, in CPU time, and checks that they agree.

    large.py REPORT [NAME ...]

The baseline has each model's equations and Jacobian written as array code, and is told where the
equilibria lie. It gives R0, the endemic state, both spectra or their leading eigenvalues, and a plot.
"""
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import LinearOperator, eigs, splu, spsolve
from scipy.stats import qmc

import large_specs as specs
from large_specs import BETA, GAMMA, MU, SIGMA, TRAVEL

Rates = Callable[[np.ndarray], np.ndarray]


def newton(f: Rates, step: Callable[[np.ndarray, np.ndarray], np.ndarray], x: np.ndarray) -> np.ndarray:
    for _ in range(50):
        change = step(x, f(x))
        x = x - change
        if np.abs(change).max() < 1e-9:
            return x
    raise ArithmeticError("Newton's method did not converge")


def plot(f: Rates, start: np.ndarray, totals: Rates) -> None:
    from matplotlib.figure import Figure
    run = solve_ivp(lambda _, x: f(x), (0, 200), start, t_eval=np.linspace(0, 200, 401), rtol=1e-7, atol=1e-13)
    figure = Figure()
    figure.subplots().plot(run.t, totals(run.y).T)
    for kind in ("png", "svg"):
        figure.savefig(os.devnull, format=kind)


def chain_r0(stages: int, beta: float, gamma: float, mu: float) -> float:
    v = (stages * gamma + mu) * np.eye(stages) - stages * gamma * np.eye(stages, k=-1)
    f = np.zeros_like(v)
    f[0] = beta
    return np.abs(np.linalg.eigvals(f @ np.linalg.inv(v))).max()


def chain(stages: int, beta: float = BETA, drawn: bool = True) -> list[float]:
    n, rate = stages + 2, stages * GAMMA
    leaving = np.r_[0, np.full(stages, rate), 0]
    linear = np.diag(leaving[:-1], -1) - np.diag(leaving + MU)

    def f(x: np.ndarray) -> np.ndarray:
        infection = beta * x[0] * x[1:-1].sum() / 1000
        rates = -(leaving + MU) * x
        rates[1:] += leaving[:-1] * x[:-1]
        rates[:2] += 1000 * MU - infection, infection
        return rates

    def jacobian(x: np.ndarray) -> np.ndarray:
        gradient = beta / 1000 * np.r_[x[1:-1].sum(), np.full(stages, x[0]), 0]
        return linear + np.outer(np.r_[-1, 1, np.zeros(stages)], gradient)

    free = np.r_[1000, np.zeros(n - 1)]
    endemic = newton(f, lambda x, b: np.linalg.solve(jacobian(x), b), np.r_[10, np.full(n - 1, 990 / n)])
    if drawn:
        plot(f, np.r_[999, 1, np.zeros(stages)], lambda y: np.array([y[0], y[1:-1].sum(axis=0), y[-1]]))
    growth = [np.linalg.eigvals(jacobian(x)).real.max() for x in (free, endemic)]
    return [chain_r0(stages, beta, GAMMA, MU), endemic[0], *growth]


def seir(n: int, mixing: sparse.spmatrix, travel: sparse.spmatrix) -> list[float]:
    size, one = specs.sizes(n).astype(float), sparse.identity(n)
    force = (BETA * mixing @ sparse.diags(1 / size)).tocsr()

    def f(x: np.ndarray) -> np.ndarray:
        s, e, i, r = states = x.reshape(4, n)
        infection = s * (force @ i)
        local = np.array([MU * size - infection, infection - SIGMA * e, SIGMA * e - GAMMA * i, GAMMA * i])
        return (local - MU * states + (travel @ states.T).T).ravel()

    def jacobian(x: np.ndarray) -> sparse.spmatrix:
        by_s, by_i, rest = sparse.diags(force @ x[2 * n:3 * n]), sparse.diags(x[:n]) @ force, travel - MU * one
        return sparse.bmat([[rest - by_s, None, -by_i, None], [by_s, rest - SIGMA * one, by_i, None],
                            [None, SIGMA * one, rest - GAMMA * one, None], [None, None, GAMMA * one, rest]], "csc")

    free = np.r_[spsolve((MU * one - travel).tocsc(), MU * size), np.zeros(3 * n)]
    endemic = newton(f, lambda x, b: spsolve(jacobian(x), b), np.r_[size / 100, size / 2, size / 2, np.zeros(n)])
    new = sparse.bmat([[0 * one, sparse.diags(free[:n]) @ force], [0 * one, None]], "csc")
    transfers = splu(new - jacobian(free)[n:3 * n, n:3 * n])
    r0 = abs(eigs(LinearOperator(new.shape, lambda x: new @ transfers.solve(x)), 1, v0=np.ones(2 * n))[0][0])
    growth = [eigs(jacobian(x), 1, sigma=shift, v0=np.ones(4 * n))[0].real.max() for x, shift in ((free, 0.3), (endemic, 0))]
    start = np.r_[size, np.zeros(3 * n)]
    start[[0, 2 * n]] += -1, 1
    plot(f, start, lambda y: y.reshape(4, n, -1).sum(axis=1))
    return [r0, endemic[0], *growth]


def ring(n: int) -> list[float]:
    return seir(n, sparse.diags(specs.risks(n)), TRAVEL * sparse.diags([1, 1, -2, 1, 1], [1 - n, -1, 0, 1, n - 1], (n, n)))


def samples(stages: int) -> list[float]:
    """The study's own samples only: `report` makes five times as many more, for Sobol indices."""
    cube = qmc.scale(qmc.LatinHypercube(3, seed=1).random(specs.SAMPLES), *zip(*specs.RANGES.values()))
    for p in cube:
        chain_r0(stages, *p)
    return chain(stages, drawn=False)


BASELINES: dict[str, Callable[[], list[float]]] = {
    "chain-300": lambda: chain(300),
    "groups-250": lambda: seir(250, sparse.csr_matrix(specs.contacts(250)), sparse.csr_matrix((250, 250))),
    "ring-250": lambda: ring(250),
    "ring-2500": lambda: ring(2500),
    "scenarios-98": lambda: [chain(98, specs.scenario_beta(k), drawn=False) for k in range(specs.SCENARIOS)][0],
    "samples-98": lambda: samples(98),
}


def measure(*command: str) -> tuple[float, float, str]:
    """Returns the CPU seconds, the peak memory in MB and the output."""
    one_thread = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}  # its idle threads would count as CPU time
    done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *command], check=True, capture_output=True, text=True, env=one_thread)
    user, system, kilobytes = map(float, done.stderr.split()[-3:])
    return user + system, kilobytes / 1024, done.stdout


def main(report: str, *names: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        specs.write(Path(scratch))
        for name in names or BASELINES:
            out = Path(scratch, "out-" + name)
            ours, memory, _ = measure(report, "build", f"{scratch}/{name}.yaml", "-o", str(out))
            theirs, their_memory, answer = measure(sys.executable, "-B", __file__, "--baseline", name)
            print(f"{name}: {ours:.2f} s, {memory:.0f} MB; SciPy {theirs:.2f} s, {their_memory:.0f} MB; ratio {theirs / ours:.1f}", flush=True)
            first = json.loads((out / name / "results.json").read_text())["scenarios"][0]
            free, endemic = first["equilibria"]
            found = [first["r0"], next(iter(endemic["state"].values())), free["eigenvalues"][0][0], endemic["eigenvalues"][0][0]]
            np.testing.assert_allclose(found, json.loads(answer), rtol=1e-7, err_msg=name)


if __name__ == "__main__":
    if sys.argv[1] == "--baseline":
        print(json.dumps(BASELINES[sys.argv[2]]()))
    else:
        main(*sys.argv[1:])
