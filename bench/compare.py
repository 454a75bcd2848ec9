#!/usr/bin/python3
"""Times `report` beside peer.py, and checks that the two agree.

    compare.py REPORT R0_NANOSECONDS SPEC.yaml ...

Both get the papers' own figures and none of our additions. R0_NANOSECONDS is the time that the Go
benchmark took for 10,000 samples of the TB model's R0.
"""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import yaml

import peer


def merged(node: object) -> object:
    """Applies YAML's merge keys, which the loader that keeps numbers as text leaves alone."""
    if isinstance(node, list):
        return [merged(item) for item in node]
    if isinstance(node, dict):
        return {key: merged(value) for key, value in {**node.get("<<", {}), **node}.items() if key != "<<"}
    return node


def own_figures(spec: dict) -> dict:
    figures = [figure for figure in spec["figures"] if "ours" not in figure]
    return {**{key: value for key, value in spec.items() if key != "uncertainty"}, "figures": figures}


def for_peer(spec: dict, results: dict) -> dict:
    """Spells out the numbers, and gives each figure its first panel only, which favours the peer."""
    scenarios = {
        s["name"]: {"parameters": {p["name"]: repr(p["value"]) for p in s["parameters"]},
                    "initial": {name: repr(value) for name, value in s["initial"].items()},
                    "define": s.get("define", {}),
                    "equations": s.get("equations", {})}
        for s in results["scenarios"]}
    figures = [{**figure, **figure.get("panels", [{}])[0]} for figure in spec["figures"]]
    return {**spec, "scenarios": scenarios, "figures": figures}


def measure(command: list[str], repeats: int = 5) -> tuple[float, float, float]:
    """Returns the least wall time in seconds, the most memory in MB and the cores kept busy."""
    seconds, megabytes, cores = [], [], []
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%P %M", *command], check=True, capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
        percent, kilobytes = done.stderr.split()[-2:]
        megabytes.append(int(kilobytes) / 1024)
        cores.append(int(percent.rstrip("%")) / 100)
    return min(seconds), max(megabytes), min(cores)


def check_agreement(ours: dict, theirs: dict) -> None:
    for mine, other in zip(ours["scenarios"], theirs["scenarios"], strict=True):
        np.testing.assert_allclose(mine["r0"], other["r0"], rtol=1e-9)
        np.testing.assert_allclose(list(mine["sensitivity"].values()), list(other["sensitivity"].values()), atol=1e-6)
        for e, f in zip(mine["equilibria"], other["equilibria"], strict=True):
            np.testing.assert_allclose(list(e["state"].values()), list(f["state"].values()), rtol=1e-7, atol=1e-11)
            assert (e["kind"], e["stability"]) == (f["kind"], f["stability"]), (ours["id"], e, f)


def time_r0(spec: dict) -> float:
    """Returns the seconds that the peer's r0 would take for 10,000 samples."""
    model = peer.Model(spec, next(iter(spec["scenarios"].values())))
    samples = model.values * np.random.default_rng(1).uniform(0.95, 1.05, (2000, len(model.values)))
    start = time.perf_counter()
    for p in samples:
        model.r0(p)
    return (time.perf_counter() - start) * 10_000 / len(samples)


def main(report: str, r0_nanoseconds: str, *paths: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        own, plain, out, peer_out = (Path(scratch, name) for name in ("own", "plain", "out", "peer"))
        own.mkdir()
        plain.mkdir()
        specs = {Path(path).stem: own_figures(merged(peer.load(Path(path)))) for path in paths}
        for name, spec in specs.items():
            (own / f"{name}.yaml").write_text(yaml.safe_dump(spec, sort_keys=False))
        ours, memory, _ = measure([report, "build", str(own), "-o", str(out)])
        results = {name: json.loads((out / name / "results.json").read_text()) for name in specs}
        for name, spec in specs.items():
            (plain / f"{name}.yaml").write_text(yaml.safe_dump(for_peer(spec, results[name]), sort_keys=False))
        theirs, _, _ = measure([sys.executable, peer.__file__, str(peer_out), *map(str, sorted(plain.iterdir()))])
        for name in specs:
            check_agreement(results[name], json.loads((peer_out / name / "results.json").read_text()))
        print(f"The peer agrees on every R0, index, equilibrium and stability, on {os.cpu_count()} cores.")
        print(f"papers, own figures: {ours:.2f} s and {memory:.0f} MB; peer {theirs:.2f} s; {theirs / ours:.1f} times faster")
        whole, memory, _ = measure([report, "build", *paths, "-o", str(Path(scratch, "whole"))])
        print(f"papers, with additions: {whole:.2f} s and {memory:.0f} MB")
        ours, theirs = float(r0_nanoseconds) / 1e9, time_r0(peer.load(plain / "tb-diabetes.yaml"))
        print(f"10,000 samples of R0: {ours:.3f} s; peer {theirs:.1f} s; {theirs / ours:.0f} times faster")
        for count in (100, 1000):
            many = Path(scratch, f"many-{count}")
            many.mkdir()
            subprocess.run([report, "init", "first"], cwd=many, check=True, capture_output=True)
            for k in range(1, count):
                (many / f"copy-{k}.yaml").write_bytes((many / "first.yaml").read_bytes())
            seconds, memory, cores = measure([report, "build", str(many), "-o", str(many / "out")], repeats=1)
            print(f"{count} starter specs: {seconds:.1f} s and {memory:.0f} MB, {cores:.1f} cores busy")


if __name__ == "__main__":
    main(*sys.argv[1:])
