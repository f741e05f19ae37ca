"""Which sea each episode is in, and the wave group that it holds, with the weight that undoes both choices.

A linear response in a Gaussian sea has a known likeliest way to reach any level: a group of waves that is its own
transfer function turned backwards. So the groups need no search. There is an aim for each watched response at each of
several shares of its lifetime extreme. An episode takes one aim, a sea state as often as that state reaches the aim's
level, and ordinary random waves with the group added at a random time. The weight is exact, whatever the aims:

    weight = 1 / mean over the aims of (chance of the state x mean over the times of exp(b h - b^2 / 2))

h is the watched response, and b the group's height, both in standard deviations.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax.scipy.special import logsumexp
from jaxtyping import Array, Complex, Float, Int, PRNGKeyArray

from jaxmarine._numerics.arrays import Scalar
from jaxmarine.design.seagoing.episodes import Responder, Timing, sum_waves, wave_phases
from jaxmarine.design.seagoing.peaks import LinearPeaks
from jaxmarine.design.seagoing.seas import Seas

_SHARES = np.array([0.0, 0.4, 0.65, 0.85, 1.0])  # Of the lifetime's extreme. At the first there is no group.
_DAMAGE_POWER = 4.0  # Ordinary waves go to the states by their time and this power of the response.
_EVEN_SHARE = 0.03
_HIGHEST_GROUP = 7.0


class Aims(NamedTuple):
    """For each aim, the chance of each sea state, and the group's height in it."""

    chance: Float[Array, "share watched state"]
    height: Float[Array, "share watched state"]


class Draw(NamedTuple):
    """An episode's sea. If it were the only episode, it would stand for `yearly` like it in each year."""

    state: Int[Array, ""]
    amplitudes: Complex[Array, " frequency"]
    yearly: Scalar


def choose_aims(craft: Responder, seas: Seas, years: Scalar) -> Aims:
    peaks = LinearPeaks.of(seas, craft.watched, craft.encounter)
    levels = _SHARES[:, None] * peaks.lifetime_level(years)[None]
    passes = jax.vmap(peaks.passes)(levels).at[0].set(peaks.yearly * peaks.size**_DAMAGE_POWER) + 1e-200
    chance = (1.0 - _EVEN_SHARE) * passes / passes.sum(axis=1, keepdims=True) + _EVEN_SHARE / seas.exposure.size
    height = jnp.where(peaks.regular[None], 0.0, jnp.minimum(levels[:, None] / peaks.size[None], _HIGHEST_GROUP))
    return jax.lax.stop_gradient(Aims(jnp.swapaxes(chance, 1, 2), jnp.swapaxes(height, 1, 2)))


def draw_run(craft: Responder, seas: Seas, aims: Aims, timing: Timing, key: PRNGKeyArray, *, episodes: int) -> Draw:
    """So many episodes, which take the aims in turn."""
    shares, watched, states = aims.chance.shape
    for_order, for_episodes = jax.random.split(key)
    order = jax.random.permutation(for_order, shares * watched)[np.arange(episodes) % (shares * watched)]

    def draw(aim: Array, key: PRNGKeyArray) -> Draw:
        share, response = jnp.divmod(aim, watched)
        for_state, for_waves, for_time = jax.random.split(key, 3)
        state = jax.random.choice(for_state, states, p=aims.chance[share, response])
        course, sea = jnp.divmod(state, seas.exposure.shape[1])
        amplitude = seas.amplitude[course, sea]
        groups = amplitude[:, None] * craft.watched[course]
        groups /= jnp.sqrt(jnp.sum(groups.real**2 + groups.imag**2, axis=0, keepdims=True) + 1e-100)

        # A group in the run-in can throw the craft up, to land in the record.
        times = timing.wave_times[timing.lead // 4 : -1]
        delay = jnp.exp(1j * craft.encounter[course] * jax.random.choice(for_time, times))
        noise = jax.lax.complex(*jax.random.normal(for_waves, (2, amplitude.size)))
        waves = noise + aims.height[share, response, state] * (groups[:, response] * delay).conj()

        heights = sum_waves(wave_phases(craft.encounter[course], times), waves[:, None] * groups)
        aimed = aims.height[None, ..., state]
        likelihood = logsumexp(aimed * heights[:, None] - 0.5 * aimed**2, axis=0) - np.log(times.size)
        density = jnp.mean(aims.chance[..., state] * jnp.exp(likelihood))
        waves = jnp.where(seas.regular[course, sea], noise / jnp.abs(noise), waves)
        return Draw(state, amplitude * waves, seas.exposure[course, sea] / (timing.duration * density))

    return jax.vmap(draw)(order, jax.random.split(for_episodes, episodes))
