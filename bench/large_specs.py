"""The large models of docs/performance.md, as specs. `large_specs.py FOLDER` writes them all."""
import sys
from pathlib import Path

import numpy as np

MU, SIGMA, GAMMA = 0.001, 0.25, 0.2
BETA, TRAVEL = 0.5, 0.01
SAMPLES, SCENARIOS = 1000, 200
RANGES = {"beta": (0.3, 0.7), "gamma": (0.1, 0.3), "mu": (0.0005, 0.002)}
RATES = f"beta: {BETA}, gamma: {GAMMA}, mu: {MU}"
FIGURE = "figures:\n  - {id: run, kind: trajectory, until: 200}\n"


def contacts(groups: int) -> np.ndarray:
    """Everyone meets everyone, and mostly those of about their own age."""
    i = np.arange(groups)
    weights = (1 + 4 * np.exp(-np.abs(i[:, None] - i) / 10)) * (1 + 0.3 * np.sin(i))[:, None]
    return np.round(weights / groups, 7)


def sizes(groups: int) -> np.ndarray:
    return 1000 + 10 * (np.arange(groups) % 17)


def risks(patches: int) -> np.ndarray:
    return np.round(1 + 0.2 * np.sin(np.arange(patches) ** 2), 4)


def scenario_beta(k: int) -> float:
    return round(0.3 + 0.002 * k, 3)


def chain(stages: int, rates: str = RATES, rest: str = FIGURE) -> str:
    """SIR with the infectious period in stages, written out."""
    names = [f"I{k}" for k in range(1, stages + 1)]
    inflows = ["beta*S*I/1000"] + [f"{stages}*gamma*{name}" for name in names]
    lines = "".join(f"    {name}: {inflow} - ({stages}*gamma + mu)*{name}\n" for name, inflow in zip(names, inflows))
    return f"""spec: 1
model:
  define: {{I: {" + ".join(names)}}}
  equations:
    S: 1000*mu - beta*S*I/1000 - mu*S
{lines}    R: {inflows[-1]} - mu*R
parameters: {{{rates}}}
initial: {{S: 999, I1: 1, {", ".join(f"{name}: 0" for name in names[1:])}, R: 0}}
r0: {{infected: [{", ".join(names)}]}}
{rest}"""


def scenarios(stages: int) -> str:
    lines = "".join(f"  s{k}: {{parameters: {{beta: {scenario_beta(k)}}}}}\n" for k in range(SCENARIOS))
    return chain(stages, rest="scenarios:\n" + lines)


def samples(stages: int) -> str:
    values = {"beta": BETA, "gamma": GAMMA, "mu": MU}
    rates = ", ".join(f"{name}: {{value: {values[name]}, range: [{low}, {high}]}}" for name, (low, high) in RANGES.items())
    return chain(stages, rates, f"uncertainty: {{of: R0, samples: {SAMPLES}}}\n")


def seir(n: int, force: str, parameters: str, travel: str = "") -> str:
    moves = {state: travel.replace("X", state) for state in "SEIR"}
    return f"""spec: 1
model:
  indices: {{i: {n}}}
  define:
    force[i]: {force}
  equations:
    S[i]: mu*N[i] - force[i]*S[i] - mu*S[i]{moves["S"]}
    E[i]: force[i]*S[i] - (sigma + mu)*E[i]{moves["E"]}
    I[i]: sigma*E[i] - (gamma + mu)*I[i]{moves["I"]}
    R[i]: gamma*I[i] - mu*R[i]{moves["R"]}
parameters: {{{RATES}, sigma: {SIGMA}, N: {sizes(n).tolist()}, {parameters}}}
initial: {{"S[i]": "N[i] - I[i]", "E[i]": 0, "I[i]": 0, "I[1]": 1, "R[i]": 0}}
r0: {{infected: [E, I]}}
{FIGURE}"""


def groups(n: int) -> str:
    return seir(n, "beta*sum(j in i, C[i, j]*I[j]/N[j])", f"C: {{file: contacts-{n}.csv}}")


def ring(n: int) -> str:
    """Patches of unequal size and risk, between which people travel."""
    travel = f" + m*X[mod(i, {n}) + 1] + m*X[mod(i + {n - 2}, {n}) + 1] - 2*m*X[i]"
    return seir(n, "beta*risk[i]*I[i]/N[i]", f"m: {TRAVEL}, risk: {risks(n).tolist()}", travel)


SPECS = {"chain-300": chain(300), "groups-250": groups(250), "ring-250": ring(250), "ring-2500": ring(2500),
         "scenarios-98": scenarios(98), "samples-98": samples(98)}


def write(folder: Path) -> None:
    np.savetxt(folder / "contacts-250.csv", contacts(250), fmt="%.7f", delimiter=",")
    for name, text in SPECS.items():
        (folder / f"{name}.yaml").write_text(text)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
