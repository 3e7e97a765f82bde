"""Airy waves and the spectra of irregular seas. Frequencies are in rad/s."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from timberfem.geometry.space import GRAVITY, Floats

Spectrum = Literal["jonswap", "tma"]

GAMMA_RANGE = (1.0, 5.0)


def wave_number(frequency: ArrayLike, depth: float) -> Floats:
    """The root m of n² = g m tanh mh, by Newton's method from Eckart's estimate."""
    deep = np.asarray(frequency, dtype=float) ** 2 * depth / GRAVITY
    mh = deep / np.sqrt(np.tanh(deep))
    for _ in range(4):
        tanh = np.tanh(mh)
        mh = mh - (mh * tanh - deep) / (tanh + mh * (1 - tanh**2))
    number: Floats = mh / depth
    return number


def wavelength(period: ArrayLike, depth: float) -> Floats:
    return 2 * np.pi / wave_number(2 * np.pi / np.asarray(period, dtype=float), depth)


def breaking_height(period: ArrayLike, depth: float) -> Floats:
    """The highest regular wave: Miche's 0.142 λ tanh mh, and at most 0.78 of the depth."""
    length = wavelength(period, depth)
    return np.minimum(0.142 * length * np.tanh(2 * np.pi * depth / length), 0.78 * depth)


def depth_decay(number: Floats, level: Floats, depth: float) -> Floats:
    """cosh m(z + h)/cosh mh, in a form that cannot overflow."""
    rising = np.exp(number * level) + np.exp(-number * (level + 2 * depth))
    return np.asarray(rising / (1 + np.exp(-2 * number * depth)))


def usual_gamma(height: ArrayLike, peak_period: ArrayLike) -> Floats:
    """JONSWAP's peak factor exp(5.75 − 1.15 Tp/√Hs), kept within 1 to 5."""
    steepness = np.asarray(peak_period) / np.sqrt(np.maximum(height, 1e-30))
    return np.asarray(np.clip(np.exp(5.75 - 1.15 * steepness), *GAMMA_RANGE))


def unit_spectrum(
    spectrum: Spectrum, frequency: Floats, peak_period: Floats, gamma: Floats, depth: float
) -> Floats:
    """The spectral density for a significant height of 1 m; it grows as the height squared.

    Periods and gammas broadcast together, and the frequencies make a last axis.
    """
    peak, gamma = 2 * np.pi / peak_period[..., None], gamma[..., None]
    density = _jonswap(frequency / peak, gamma) / peak
    if spectrum == "jonswap":
        return density
    relative = np.geomspace(0.4, 40, 400)
    shallow = _jonswap(relative, gamma) * _depth_factor(relative * peak, depth)
    variance = np.asarray(np.trapezoid(shallow * relative, np.log(relative)))[..., None]
    scaled: Floats = density * _depth_factor(frequency, depth) / (16 * variance)
    return scaled


def _jonswap(relative: Floats, gamma: Floats) -> Floats:
    """Over the frequency as a share of the peak's."""
    width = np.where(relative <= 1, 0.07, 0.09)
    peakedness = np.exp(np.log(gamma) * np.exp(-((relative - 1) ** 2) / (2 * width**2)))
    developed = 5 / 16 * relative**-5 * np.exp(-1.25 * relative**-4)
    density: Floats = (1 - 0.287 * np.log(gamma)) * developed * peakedness
    return density


def _depth_factor(frequency: Floats, depth: float) -> Floats:
    mh = np.minimum(wave_number(frequency, depth) * depth, 50.0)
    return np.asarray(np.tanh(mh) ** 2 / (1 + 2 * mh / np.sinh(2 * mh)))


def most_probable_largest(variance: Floats, rate_variance: Floats, duration: float) -> Floats:
    """√(2 ln N): the largest of N cycles in standard deviations, from a response's m₀ and m₂."""
    crossing = np.sqrt(rate_variance / np.maximum(variance, np.finfo(float).tiny))
    cycles: Floats = np.maximum(duration * crossing / (2 * np.pi), 2.0)
    return np.asarray(np.sqrt(2 * np.log(cycles)))
