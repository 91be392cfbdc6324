"""Wraps mccub as a Python function, and with it recovers the coupling and the noise of Kuramoto oscillators.

Run it as `python3 calibrate.py`. If the tool is not on the path, set MCCUB to the command that starts it.
"""

from __future__ import annotations

import json
import os
import shlex
import subprocess
import warnings
from typing import Any

MODEL = """
horizon = 2

[parameters]
coupling = 1
sigma = 0.8

[initial]
x = 1

[equations]
dx = "coupling*E'[sin(x' - x)]*dt + sigma*dW"

[outputs]
coherence = "sqrt(E[cos(x)]^2 + E[sin(x)]^2)"
"""

NOT_CONVERGED = 3


def solve(model: str, *options: str, **parameters: float) -> dict[str, Any]:
    """The JSON of `mccub solve`. A missed tolerance is a warning, and a mistake or a failure raises."""
    settings = [f"--set={name}={float(value)!r}" for name, value in parameters.items()]
    command = [*shlex.split(os.environ.get("MCCUB", "mccub")), "solve", "-", "--json", *options, *settings]
    ran = subprocess.run(command, input=model, capture_output=True, encoding="utf-8", check=False)
    if ran.returncode not in (0, NOT_CONVERGED):
        raise RuntimeError(ran.stderr.strip())

    result: dict[str, Any] = json.loads(ran.stdout)
    for warning in result["warnings"]:
        warnings.warn(warning, stacklevel=2)
    return result


def coherences(coupling: float, sigma: float) -> list[float]:
    """The coherence at four times."""
    result = solve(MODEL, "--every=0.5", "--tol=1e-7", coupling=coupling, sigma=sigma)
    return [row["outputs"]["coherence"]["value"] for row in result["series"]]


def dot(a: list[float], b: list[float]) -> float:
    return sum(x * y for x, y in zip(a, b))


def improvement(observed: list[float], coupling: float, sigma: float) -> tuple[float, float]:
    """A Gauss-Newton step for both parameters."""
    # The effect of a difference must stay far above the tolerance.
    h = 1e-3
    here = coherences(coupling, sigma)
    u = [(moved - value) / h for moved, value in zip(coherences(coupling + h, sigma), here)]
    v = [(moved - value) / h for moved, value in zip(coherences(coupling, sigma + h), here)]
    misfit = [seen - value for seen, value in zip(observed, here)]

    determinant = dot(u, u) * dot(v, v) - dot(u, v) ** 2
    return (
        (dot(v, v) * dot(u, misfit) - dot(u, v) * dot(v, misfit)) / determinant,
        (dot(u, u) * dot(v, misfit) - dot(u, v) * dot(u, misfit)) / determinant,
    )


def calibrate(observed: list[float], coupling: float, sigma: float) -> tuple[float, float]:
    """The least-squares fit, from a guess."""
    for _ in range(20):
        step = improvement(observed, coupling, sigma)
        coupling, sigma = coupling + step[0], sigma + step[1]
        if max(map(abs, step)) < 1e-3:
            return coupling, sigma
    raise RuntimeError("the fit does not settle; start from another guess")


if __name__ == "__main__":
    fit = calibrate(observed=coherences(coupling=1, sigma=0.8), coupling=0.6, sigma=0.7)
    print(f"coupling {fit[0]:.4f}\nsigma {fit[1]:.4f}")
