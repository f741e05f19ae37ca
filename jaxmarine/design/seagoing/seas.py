"""The courses that a displacement craft steers, and the seas that it meets on each."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Bool, Float

from jaxmarine._numerics.arrays import Real, trapezoid_weights
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.sea import jonswap
from jaxmarine.seakeeping import WaveGrid
from jaxmarine.seakeeping.strip.forces import Wave

# In units of sqrt(g / length): from waves of 15 hull lengths to those of a tenth of one.
_FREQUENCIES = np.geomspace(0.65, 8.0, 96)


class Courses(NamedTuple):
    """Each speed with its own headings and wave frequencies. A course is one speed at one heading.

    Flattened, the courses run through the headings first.
    """

    speeds: Float[Array, " speed"]
    headings: Float[Array, "speed heading"]
    frequencies: Float[Array, "speed frequency"]

    @property
    def waves(self) -> Wave:
        def at_speed(speed: Array, headings: Array, frequencies: Array) -> Wave:
            grid = WaveGrid(speeds=speed, headings=headings, frequencies=frequencies)
            return Wave(grid.speed[0], grid.heading[0], grid.frequency[0], grid.solved_frequency[0])

        return jax.vmap(at_speed)(*self)


class Seas(NamedTuple):
    """The sea states on each course, and the seconds a year in each.

    A wave's complex amplitude is its `amplitude` times a pair of standard normal numbers. A `regular` sea has only its
    first wave, of exactly that amplitude.
    """

    amplitude: Float[Array, "course sea frequency"]
    regular: Bool[Array, "course sea"]
    exposure: Float[Array, "course sea"]

    def variance(self, transfer: Array) -> Float[Array, "state channel"]:
        """Of each channel of a transfer function, in every sea of every course. In a regular sea it is the square of
        the amplitude."""
        by_course = self.amplitude**2 @ (transfer.real**2 + transfer.imag**2)
        return by_course.reshape(self.exposure.size, -1)


def hull_frequencies(length: Real) -> Float[Array, " frequency"]:
    """The waves that can load a hull of this length."""
    return jnp.sqrt(GRAVITY / length) * _FREQUENCIES


def wave_amplitudes(frequencies: Float[Array, " frequency"], hs: Real, tp: Real, gamma: Real) -> Array:
    return hs * jnp.sqrt(jonswap(frequencies, 1.0, tp, gamma=gamma) * trapezoid_weights(frequencies) + 1e-30)
