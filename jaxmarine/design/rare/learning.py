"""Finding the wave groups that load a craft most, from episodes that have been run. All of it runs on the host.

It is the cross-entropy method. The seas that gave most of a load's extreme are moved in time so that their peaks
coincide. A craft can slam in several ways, so they are then sorted into a few kinds, and each kind's mean is a group.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Complex, Float
from scipy.special import softmax

from jaxmarine.design.rare.focus import EPISODES_PER_PERIOD, TIMES, delay
from jaxmarine.sea.waves import BRANCH_SENSES

_SEVERITY_POWER = 14.0  # The seas that give the sum of so high a power of the peaks also give the extreme.
_RARITY_POWER = 1.25  # Above 1, it favours the seas that the present groups are worst at finding.
_EPISODES_PER_ELITE = 30.0
_LEAST_ELITES = 2.0
_SORTING_ROUNDS = 6
_CAUTION = 0.15  # Each kind rests on few seas, so its mean is moved this far towards that of them all.
# In lengths of the record: how long before a peak the waves still matter to it, and how long after.
_MEMORY, _FORESIGHT = 0.56, 0.1


class Trials(NamedTuple):
    """Episodes in one sea state: their waves, and each load's highest excursion and its time in the period.

    `met` is how many times in a lifetime each episode stands to be met.
    """

    waves: Complex[np.ndarray, "episode branch line"]
    peak: Float[np.ndarray, "episode load"]
    time: Float[np.ndarray, "episode load"]
    met: Float[np.ndarray, " episode"]


class Elites(NamedTuple):
    """Severe seas, each with its peak at time zero."""

    waves: Complex[np.ndarray, "elite branch line"]
    weight: Float[np.ndarray, " elite"]


def lifetime_peaks(peak: Float[np.ndarray, "episode load"], count: np.ndarray) -> Float[np.ndarray, " load"]:
    """The peak of each load that is reached once."""
    falling = np.argsort(-peak, axis=0)
    reached = np.minimum(np.sum(np.cumsum(count[falling], axis=0) < 1.0, axis=0), count.size - 1)
    return np.take_along_axis(peak, falling, axis=0)[reached, np.arange(peak.shape[1])]


def severe_seas(trials: Trials, load: int, felt: Float[np.ndarray, "branch line"]) -> Elites:
    """The seas that tell most of a load's extreme, with each wave scaled by how far it is `felt`.

    Their weights add up to their effective number.
    """
    peak = trials.peak[:, load]
    peak = np.minimum(peak, 1.05 * lifetime_peaks(peak[:, None], trials.met))
    number = max(peak.size / _EPISODES_PER_ELITE, _LEAST_ELITES)
    weight = tempered(_RARITY_POWER * np.log(trials.met) + _SEVERITY_POWER * np.log(peak), number)
    kept = np.argsort(-weight)[: round(3 * number)]
    aligned = trials.waves[kept] * delay(-trials.time[kept, load], *felt.shape)
    return Elites(near_the_peak(aligned * felt[None]), number * weight[kept] / weight[kept].sum())


def kinds_of(elites: Elites, kinds: int) -> Complex[np.ndarray, "kind branch line"]:
    """The means of a mixture of so many unit normal distributions, fitted by expectation and maximisation."""
    waves, weight = elites.waves.reshape(len(elites.weight), -1), elites.weight / elites.weight.sum()
    mean = (weight @ waves)[None]
    centres = mean + 0.3 * (waves[np.argsort(-weight)[np.arange(kinds) % weight.size]] - mean)
    for _ in range(_SORTING_ROUNDS):
        nearness = (waves @ centres.conj().T).real - 0.5 * np.sum(np.abs(centres) ** 2, axis=1)
        membership = (softmax(nearness, axis=1) + 1e-9) * weight[:, None]
        centres = (membership / membership.sum(axis=0)).T @ waves
    return unit_groups((centres + _CAUTION * (mean - centres)).reshape(kinds, *elites.waves.shape[1:]))


def tempered(log_weight: np.ndarray, least: float) -> np.ndarray:
    """Weights that sum to 1, evened out until they are effectively those of `least` episodes."""
    weights = softmax(np.outer(np.append(np.geomspace(1.0, 1e-3, 30), 0.0), log_weight), axis=1)
    return weights[np.argmax(1.0 / np.sum(weights**2, axis=1) >= least)]


def near_the_peak(waves: Complex[np.ndarray, "elite branch line"]) -> Complex[np.ndarray, "elite branch line"]:
    """The waves without those that come too early or too late to have caused a peak at time zero."""
    branches, lines = waves.shape[-2:]
    time = 2 * EPISODES_PER_PERIOD * np.outer(BRANCH_SENSES[:branches], np.fft.fftfreq(TIMES))
    window = np.exp(-np.where(time > 0.0, (time / _FORESIGHT) ** 2, (time / _MEMORY) ** 4))
    return np.fft.fft(window * np.fft.ifft(waves, TIMES))[..., :lines]


def unit_groups(waves: Complex[np.ndarray, "*group branch line"]) -> np.ndarray:
    """Each scaled to a length of 1. Where there are no waves at all, any direction serves."""
    waves = waves + 1e-100
    return waves / np.sqrt(np.sum(np.abs(waves) ** 2, axis=(-2, -1), keepdims=True))
