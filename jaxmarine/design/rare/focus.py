"""How the seas of short episodes are drawn, and the weight that makes each stand for an ordinary sea.

An episode's sea is fixed by standard normal numbers z, which are held as one complex number to each wave. A wave group
is a unit vector u among them, and `a = u . z` is its height in standard deviations. A focused episode has one group,
at a random time, whose height is drawn about a large `radius`. All else in it is random as usual.

    weight = 1 / (plain share + focused share x mean over the groups and times of g(a) / phi(a))

g is the density of a focused height, and phi the standard normal one. The weight is exact for any groups. A poor choice
of them costs accuracy, and adds no bias.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax.scipy.special import logsumexp, ndtri
from jaxtyping import Array, Complex, Float, PRNGKeyArray

from jaxmarine.sea.waves import BRANCH_SENSES

# An episode is a run-in and an equally long record, in a sea that repeats after two episodes (see `DrawnSea`). A
# shorter period has too few waves for following seas, which are all met at nearly the same frequency.
EPISODES_PER_PERIOD = 2
GROUP_LINES = 128  # A group is made of no higher harmonics than these.
TIMES = 512  # In a period, at which a group may arrive.

_RECORD = TIMES // (2 * EPISODES_PER_PERIOD)
_ARRIVALS = np.arange(_RECORD - 4, 2 * _RECORD + 4)  # The record, and a little more each way.
_PLAIN_SHARE = 0.2
_SPREAD = 1.15  # Of a focused height. Above 1, it keeps the weights of the highest groups in check.
_UNDER_THE_EXTREME = 0.7  # Fatigue is done by lower groups than the extreme load is.
_LEAST_RADIUS = 2.0


class Draws(NamedTuple):
    """The seas of some episodes, for `DrawnSea`. The mean of a weight is 1."""

    noise: Float[Array, "*run episode branch line 2"]
    weight: Float[Array, "*run episode"]


class Focus(NamedTuple):
    """The wave groups that load a craft most in a sea state, each timed so that its load peaks at time zero."""

    groups: Complex[Array | np.ndarray, "*state group branch line"]
    radius: Float[Array | np.ndarray, "*state"]

    def of_states(self, states: Array | np.ndarray) -> "Focus":
        return Focus(self.groups[states], self.radius[states])

    def draw(self, key: PRNGKeyArray, *, episodes: int, lines: int) -> Draws:
        """One sea state's episodes. The groups and their heights are spread evenly among the focused ones."""
        count, branches, group_lines = self.groups.shape
        focused = episodes - max(round(_PLAIN_SHARE * episodes), 1)
        for_noise, for_group, for_time, for_height = jax.random.split(key, 4)
        # With the lines first, a finer step, which has more of them, meets the same sea.
        noise = jnp.moveaxis(jax.random.normal(for_noise, (lines, episodes, branches, 2)), 0, 2)
        waves = jax.lax.complex(noise[:, :, :group_lines, 0], noise[:, :, :group_lines, 1])

        chosen = jax.random.permutation(for_group, count)[jnp.arange(focused) % count]
        arrival = jax.random.choice(for_time, _ARRIVALS, (focused,)) / TIMES
        groups = jnp.asarray(self.groups)[chosen] * delay(arrival, branches, group_lines)
        rank = (jnp.arange(focused) + jax.random.uniform(for_height, (focused,), minval=1e-6)) / focused
        height = self.radius + _SPREAD * ndtri(jnp.minimum(rank, 1.0 - 1e-6))
        by_chance = jnp.sum((waves[:focused] * groups.conj()).real, axis=(1, 2))
        waves = waves.at[:focused].add((height - by_chance)[:, None, None] * groups)

        share = focused / episodes
        weight = 1.0 / (1.0 - share + share * jnp.exp(jax.vmap(self._log_density_ratio)(waves)))
        return Draws(noise.at[:, :, :group_lines].set(jnp.stack([waves.real, waves.imag], axis=-1)), weight)

    def _log_density_ratio(self, waves: Complex[Array, "branch line"]) -> Array:
        """How much likelier this sea is as a focused episode than as a plain one."""
        products = waves[None] * self.groups.conj()
        senses = BRANCH_SENSES[: len(waves)]
        by_line = sum(
            products[:, branch] if sense > 0.0 else products[:, branch].conj() for branch, sense in enumerate(senses)
        )
        height = TIMES * jnp.fft.ifft(jnp.asarray(by_line), TIMES).real[:, _ARRIVALS]
        log_ratio = 0.5 * height**2 - 0.5 * ((height - self.radius) / _SPREAD) ** 2
        return logsumexp(log_ratio) - jnp.log(_SPREAD * height.size)


def delay(fraction: Array | np.ndarray, branches: int, lines: int) -> Complex[Array, "time branch line"]:
    """What multiplies a sea's waves to delay them by each of these fractions of the period."""
    turns = np.outer(BRANCH_SENSES[:branches], np.arange(lines))[None] * fraction[:, None, None]
    return turns.__array_namespace__().exp(-2j * np.pi * turns)


def period_fraction(sample: np.ndarray, samples: int) -> np.ndarray:
    """Where a sample of a record of so many lies in the sea's period."""
    return (1.0 + sample / samples) / (2 * EPISODES_PER_PERIOD)


def focus_radius(encounters: np.ndarray) -> np.ndarray:
    """The height to draw groups about, in a sea state that brings so many waves in a lifetime."""
    highest = np.sqrt(2.0 * np.log(np.maximum(encounters, 1.0)))
    return np.maximum(highest - _UNDER_THE_EXTREME, _LEAST_RADIUS)
