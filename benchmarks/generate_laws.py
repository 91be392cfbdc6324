#!/usr/bin/env python3
"""Rewrites the true values of the models in tests/Acceptance/Accuracy/more-laws. It needs numpy and scipy.

Each model's law is known in closed form, up to a self-consistent constant or an integral over one variable.
"""
import json
from pathlib import Path

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import i0, i1
from scipy.stats import beta, invgamma, ncx2, norm

REFERENCES = Path(__file__).resolve().parent.parent / "tests/Acceptance/Accuracy/more-laws/references.json"


def integral(function, low, high):
    value, error = quad(function, low, high, epsabs=1e-13, epsrel=1e-13)
    assert error <= 1e-12
    return value


def root(function, low, high):
    return brentq(function, low, high, xtol=1e-14)


def crowded_root():
    """The mean solves m' = influx - crowding m^2. Given it, x is a scaled squared Bessel process on a new clock."""
    influx, crowding, sigma, start, horizon = 0.3, 2, 0.6, 0.1, 1.5
    rate, first = np.sqrt(influx * crowding), np.arctanh(start * np.sqrt(crowding / influx))
    last = first + rate * horizon
    scale = sigma**2 / 4 * (np.sinh(last) - np.sinh(first)) / (rate * np.cosh(last))
    law = ncx2(4 * influx / sigma**2, start * np.cosh(first) / np.cosh(last) / scale, scale=scale)
    return dict(near_edge=law.pdf(0.01), bulk=law.pdf(0.3), low=law.ppf(0.05), high=law.ppf(0.95))


def island_alleles():
    gain, loss, migration, sigma = 0.2, 0.4, 0.5, 0.7
    mean = gain / (gain + loss)
    law = beta(2 * (gain + migration * mean) / sigma**2, 2 * (loss + migration * (1 - mean)) / sigma**2)
    return dict(
        heterozygosity=2 * (mean - law.moment(2)),
        rare=law.pdf(0.05),
        common=law.pdf(0.8),
        median=law.ppf(0.5),
        high=law.ppf(0.975),
    )


def rotators_in_field():
    """The only stable law is a von Mises law about the field's direction."""
    field, direction, coupling, sigma = 0.5, 2.8, 1, 1
    sharpness = root(lambda k: 2 * (field + coupling * i1(k) / i0(k)) / sigma**2 - k, 0, 10)

    def density(x):
        return np.exp(sharpness * np.cos(x - direction)) / (2 * np.pi * i0(sharpness))

    return dict(
        peak=density(2.8),
        across=density(-3.1),
        positive=integral(density, 0, np.pi),
        mean=integral(lambda x: x * density(x), -np.pi, np.pi),
        quartile=root(lambda a: integral(density, -np.pi, a) - 0.25, -np.pi, np.pi),
    )


def wealth_exchange():
    """The mean is conserved, so the initial law sets the scale of the law at rest."""
    mean, ratio = 1.5, 2 * 0.6 / 0.5**2
    law = invgamma(1 + ratio, scale=ratio * mean)
    lower, median, upper = law.ppf([0.25, 0.5, 0.75])
    gap = np.sqrt(0.25)
    return dict(
        decile_ratio=law.ppf(0.9) / law.ppf(0.1),
        bowley_skewness=(upper + lower - 2 * median) / (upper - lower),
        log_density=np.exp(0.5) * law.pdf(np.exp(0.5)),
        squared_gap=(law.pdf(1.5 - gap) + law.pdf(1.5 + gap)) / (2 * gap),
    )


def kinetic_wells():
    """A Gibbs law in x times a Maxwell law in v. At this temperature only one mean is self-consistent."""
    tilt, coupling, temperature, reach = 0.15, 0.4, 0.5, 5

    def gibbs(mean):
        def weight(x):
            return np.exp(-(x**4 / 4 - x**2 / 2 - tilt * x + coupling * (x - mean) ** 2 / 2) / temperature)

        total = integral(weight, -reach, reach)
        return lambda x: weight(x) / total

    def mean_of(density):
        return integral(lambda x: x * density(x), -reach, reach)

    mean = root(lambda m: mean_of(gibbs(m)) - m, -2, 2)
    density = gibbs(mean)
    return dict(
        mean=mean,
        deep_well=density(1),
        low=root(lambda a: integral(density, -reach, a) - 0.1, -2, 2),
        speed=norm.pdf(0.5, scale=np.sqrt(temperature)),
    )


def competing_species():
    """The means solve a Lotka-Volterra system in closed form, and the states are jointly lognormal about them."""
    competition, correlation, horizon = 0.4, -0.4, 1.5
    start, growth, spread = np.array([0.6, 0.9]), np.array([0.9, 0.6]), np.array([0.35, 0.25]) * np.sqrt(horizon)
    means = start * np.exp(growth * horizon) / (1 + competition * start @ (np.expm1(growth * horizon) / growth))
    centre, rest = np.log(means) - spread**2 / 2, spread[1] * np.sqrt(1 - correlation**2)

    def over_x(total, function):
        """Averages function(y, its standard score given x) over x, where y = total - x."""

        def integrand(z):
            y = total - np.exp(centre[0] + spread[0] * z)
            return norm.pdf(z) * function(y, (np.log(y) - centre[1] - correlation * spread[1] * z) / rest)

        return integral(integrand, -9, (np.log(total) - centre[0]) / spread[0])

    return dict(
        total_density=over_x(1.8, lambda y, score: norm.pdf(score) / (rest * y)),
        total_low=root(lambda total: over_x(total, lambda _, score: norm.cdf(score)) - 0.05, 1, 2),
        first_median=np.exp(centre[0]),
    )


MODELS = {
    crowded_root: (1e-5, "noncentral chi-square law, in closed form"),
    island_alleles: (1e-6, "beta law, in closed form"),
    rotators_in_field: (1e-6, "self-consistent von Mises law, by quadrature"),
    wealth_exchange: (1e-5, "inverse gamma law, in closed form"),
    kinetic_wells: (1e-4, "self-consistent Gibbs measure, by quadrature"),
    competing_species: (1e-4, "joint lognormal law, by quadrature over one state"),
}


def reference(model, tolerance, method):
    outputs = {name: round(float(value), 12) for name, value in model().items()}
    # The uncertainty leaves room for what the roots make of the integrals' errors.
    return {"tolerance": tolerance, "method": method, "uncertainty": 1e-10, "outputs": outputs}


def main():
    references = {model.__name__.replace("_", "-"): reference(model, *terms) for model, terms in MODELS.items()}
    REFERENCES.write_text(json.dumps(references, indent=2) + "\n")


if __name__ == "__main__":
    main()
