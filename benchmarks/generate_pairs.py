#!/usr/bin/env python3
"""Rewrites the true values of the models in tests/Acceptance/Accuracy/more-pairs. It needs numpy and scipy.

Each model is written out again here, and its Fokker-Planck equation is solved by Fourier collocation, which shares
nothing with cubature. A law is held as the masses at the points of a grid, so a mean is a plain sum.
"""
import json
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp
from scipy.signal import fftconvolve
from scipy.special import roots_legendre
from scipy.stats import norm

REFERENCES = Path(__file__).resolve().parent.parent / "tests/Acceptance/Accuracy/more-pairs/references.json"


class Axis:
    """A periodic grid on [-reach, reach). Unless the state is an angle, the law must vanish at both ends."""

    def __init__(self, reach, count):
        self.reach, self.count, self.spacing = reach, count, 2 * reach / count
        self.points = -reach + self.spacing * np.arange(count)
        self.waves = 2 * np.pi * np.fft.rfftfreq(count, self.spacing)
        self.gaps = self.points[None, :] - self.points[:, None]  # x' - x, with a row for each x

    def normal(self, mean, sd):
        return self.spacing * norm.pdf(self.points, mean, sd)

    def derivative(self, values, along=0):
        spectrum = np.fft.rfft(np.moveaxis(values, along, -1))
        return np.moveaxis(np.fft.irfft(1j * self.waves * spectrum, self.count), -1, along)

    def mean_between(self, mass, payoff, low, high):
        """Integrates the interpolant of the law, since a sum over the grid is inaccurate at a kink or a jump."""
        nodes, weights = gauss(low, high, 4 * self.count)
        waves = 2 * np.pi * np.fft.fftfreq(self.count, self.spacing)
        density = (np.exp(1j * np.outer(nodes + self.reach, waves)) @ np.fft.fft(mass)).real / (2 * self.reach)
        return weights @ (payoff(nodes) * density)

    def rough_pair_mean(self, kernel, breaks=(0,)):
        """E'[kernel(x' - x)] by the kernel's Fourier multipliers, on a box doubled so that no gap wraps around."""
        edges = [-2 * self.reach, *breaks, 2 * self.reach]
        nodes, weights = np.hstack([gauss(low, high, 2 * self.count) for low, high in zip(edges, edges[1:])])
        waves = 2 * np.pi * np.fft.rfftfreq(2 * self.count, self.spacing)
        multipliers = np.exp(1j * np.outer(waves, nodes)) @ (weights * kernel(nodes)) / self.spacing
        return lambda mass: np.fft.irfft(multipliers * np.fft.rfft(mass, 2 * self.count))[: self.count]


def gauss(low, high, count):
    nodes, weights = roots_legendre(count)
    return (low + high + (high - low) * nodes) / 2, (high - low) * weights / 2


def plane_pair_mean(axis, kernel):
    """E'[kernel(x - x', y - y')] for a smooth kernel, on a square grid."""
    gaps = axis.spacing * np.arange(1 - axis.count, axis.count)
    table = kernel(gaps[:, None], gaps[None, :])
    return lambda mass: fftconvolve(table, mass, mode="valid")


def evolve(axes, start, horizon, coefficients):
    """The law at the horizon. coefficients(t, mass) gives the drift vector and the covariance matrix, in Ito form."""

    def rate(t, flat):
        mass = flat.reshape(start.shape)
        change = 0
        for i, (drift, row) in enumerate(zip(*coefficients(t, mass))):
            flux = drift * mass - sum(axes[j].derivative(entry * mass, j) for j, entry in enumerate(row)) / 2
            change -= axes[i].derivative(flux, i)
        return change.ravel()

    solution = solve_ivp(rate, (0, horizon), start.ravel(), "DOP853", [horizon], rtol=1e-12, atol=1e-16)
    assert solution.success, solution.message
    return solution.y.reshape(start.shape)


def evolve_line(axis, start, horizon, drift, variance):
    return evolve([axis], start, horizon, lambda t, mass: ([drift(t, mass)], [[variance(mass)]]))


def motsch_tadmor(grid):
    axis = grid(9, 256)
    x, influence = axis.points, 1 / (1 + axis.gaps**2)
    pull = axis.gaps * influence

    def drift(t, mass):
        return (pull @ mass) / (influence @ mass) + 0.5 * np.tanh(1.5 - x)

    mass = evolve_line(axis, axis.normal(0, 1), 2, drift, lambda _: 0.5**2)
    return dict(mean=mass @ x, variance=mass @ (x - mass @ x) ** 2, wave=mass @ np.cos(2 * x))


def crowded_diffusion(grid):
    axis = grid(6, 192)
    x, nearness = axis.points, np.exp(-2 * axis.gaps**2)
    mass = evolve_line(axis, axis.normal(1, 0.5), 1.5, lambda t, _: -0.5 * x, lambda mass: 0.1 + nearness @ mass)
    return dict(second=mass @ x**2, fourth=mass @ x**4, wave=mass @ np.cos(2 * x))


def rank_volatility(grid):
    axis = grid(8, 256)
    x, rank = axis.points, axis.rough_pair_mean(lambda gap: gap <= 0)
    mass = evolve_line(
        axis, axis.normal(0, 0.6), 1, lambda t, mass: 0.5 * (1 - rank(mass)), lambda mass: (0.8 - 0.4 * rank(mass)) ** 2
    )
    return dict(second=mass @ x**2, third=mass @ x**3, capital=mass @ np.exp(x))


def morse_swarm(grid):
    axis = grid(9, 256)
    force = axis.rough_pair_mean(lambda gap: gap * (2 * np.exp(-abs(gap) / 2) - 3 * np.exp(-2 * abs(gap))))
    mass = evolve_line(axis, axis.normal(0, 1), 2, lambda t, mass: force(mass), lambda _: 0.5**2)
    return dict(second=mass @ axis.points**2, mean_difference=mass @ axis.rough_pair_mean(abs)(mass))


def poisson_phases(grid):
    axis = Axis(np.pi, grid(np.pi, 64).count)  # A circle cannot be widened.
    x, distance = axis.points, 1.5 - np.cos(axis.gaps)
    coupling = np.sin(axis.gaps - 0.4) / distance
    start = sum(axis.normal(1 + 2 * np.pi * turn, 0.9) for turn in range(-2, 3))
    mass = evolve_line(axis, start, 2, lambda t, mass: 0.8 - 0.5 * np.sin(x) + coupling @ mass, lambda _: 0.7**2)
    return dict(
        coherence=abs(mass @ np.exp(1j * x)), harmonic=mass @ np.sin(2 * x), energy=mass @ np.log(distance) @ mass
    )


def adaptive_bandwidth(grid):
    axis = grid(7, 192)
    x = axis.points

    def drift(t, mass):
        pull = axis.gaps * np.exp(-(1 + t) * axis.gaps**2 / (2 * (mass @ x**2)))
        return np.cos(2 * t) - 0.5 * x + 1.5 * pull @ mass

    mass = evolve_line(axis, axis.normal(0.5, 0.8), 1.5, drift, lambda _: 0.6**2)
    return dict(second=mass @ x**2, wave=mass @ np.cos(2 * x))


def vortex_blobs(grid):
    axis = grid(6.5, 96)
    x, y = axis.points[:, None], axis.points[None, :]
    across = plane_pair_mean(axis, lambda dx, dy: -1.5 * dy / (dx**2 + dy**2 + 0.7**2))
    upward = plane_pair_mean(axis, lambda dx, dy: 1.5 * dx / (dx**2 + dy**2 + 0.7**2))
    start = np.outer(axis.normal(0, 0.8), axis.normal(0, 0.4))
    mass = evolve([axis, axis], start, 1, lambda t, mass: ([across(mass), upward(mass)], 0.4**2 * np.eye(2)))
    return dict(xx=np.sum(mass * x**2), xy=np.sum(mass * x * y), wave=np.sum(mass * np.cos(x + 2 * y)))


def calibrated_volatility(grid):
    price, factor = grid(3, 96), grid(3.6, 48)
    level, nearness = 1 + 0.6 * np.tanh(factor.points), np.exp(-price.gaps**2 / (2 * 0.3**2))

    def coefficients(t, mass):
        leverage = (0.01 + nearness @ mass.sum(axis=1)) / (0.01 + nearness @ (mass @ level))
        variance = 0.3**2 * np.outer(leverage, level)
        covariance = -0.5 * 0.7 * np.sqrt(variance)
        return [-variance / 2, -factor.points], [[variance, covariance], [covariance, 0.7**2]]

    start = np.outer(price.normal(0, 0.15), factor.normal(0, 0.5))
    mass = evolve([price, factor], start, 1, coefficients).sum(axis=1)
    return dict(
        call=price.mean_between(mass, lambda x: np.exp(x) - 1.1, np.log(1.1), price.reach),
        crash=price.mean_between(mass, np.ones_like, -price.reach, -0.4),
    )


TOLERANCES = {
    motsch_tadmor: 1e-7,
    crowded_diffusion: 1e-6,
    rank_volatility: 1e-4,
    morse_swarm: 1e-5,
    poisson_phases: 1e-7,
    adaptive_bandwidth: 1e-6,
    vortex_blobs: 1e-5,
    calibrated_volatility: 1e-4,
}


def finer(reach, count):
    """Also wider, so that the difference between the grids shows what the box cuts off."""
    return Axis(1.125 * reach, 3 * count // 2)


def reference(model, tolerance):
    coarse, fine = model(Axis), model(finer)
    # The floor stands for the errors of the time steps and of rounding, which both grids may share.
    uncertainty = max(1e-11, *(abs(coarse[name] - fine[name]) for name in fine))
    assert 30 * uncertainty <= tolerance, f"{model.__name__} needs finer grids: they differ by {uncertainty:.1e}"
    return {
        "tolerance": tolerance,
        "method": "Fokker-Planck equation, Fourier collocation, two grids",
        "uncertainty": float(f"{uncertainty:.1e}"),
        "outputs": {name: round(float(value), 12) for name, value in fine.items()},
    }


def main():
    references = {model.__name__.replace("_", "-"): reference(model, tol) for model, tol in TOLERANCES.items()}
    REFERENCES.write_text(json.dumps(references, indent=2) + "\n")


if __name__ == "__main__":
    main()
