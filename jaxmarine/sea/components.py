"""A long-crested sea as the sum of linear waves that a moving craft meets, and the records that they add up to.

    eta = Re sum(A exp(i (we t - k x cos(heading) - k y sin(heading)))),    we = w - k U cos(heading),    k = w^2 / g

Complex numbers are held as their two parts, which XLA vectorises and its complex type does not.
"""

import abc
from typing import NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._numerics.kernels import cos_and_sin, stored


class Phasor(NamedTuple):
    """The complex amplitude of some quantity in each wave component."""

    real: Float[Array, "*point branch line"]
    imaginary: Float[Array, "*point branch line"]

    def scaled(self, factor: Array) -> "Phasor":
        return Phasor(factor * self.real, factor * self.imaginary)

    def quarter_ahead(self) -> "Phasor":
        """Multiplied by i."""
        return Phasor(-self.imaginary, self.real)

    def times(self, other: "Phasor") -> "Phasor":
        return Phasor(
            self.real * other.real - self.imaginary * other.imaginary,
            self.real * other.imaginary + self.imaginary * other.real,
        )


class WaveComponents(eqx.Module):
    """Waves of the given frequency and amplitude. Those on one `line` are met equally often.

    `encounter` is negative where the craft overtakes the wave. Every array has a leading axis of one, for points.
    """

    frequency: Float[Array, "1 branch line"]
    encounter: Float[Array, "1 branch line"]
    amplitude: Phasor
    heading: Scalar
    step: Scalar
    samples: int = eqx.field(static=True)

    @property
    def number(self) -> Float[Array, "1 branch line"]:
        return self.frequency**2 / GRAVITY

    def elevation(self, x: Float[Array, " point"]) -> Phasor:
        """The surface's height at points `x` on the centreline."""
        along = self.keep(-jnp.cos(self.heading) * self.number)
        wave = self.amplitude.times(Phasor(*cos_and_sin(x[:, None, None] * along)))
        return Phasor(self.keep(wave.real), self.keep(wave.imaginary))

    def keep(self, values: Array) -> Array:
        """The same values, worked out once and not again inside everything that uses them."""
        return stored(values, (1.0 + self.frequency) / (1.0 + self.frequency))

    @abc.abstractmethod
    def record(self, phasor: Phasor) -> Float[Array, "point time"]:
        """The sum of the components at every step."""


class FewWaves(WaveComponents):
    """Components at any frequencies, summed one by one."""

    def record(self, phasor: Phasor) -> Float[Array, "point time"]:
        phase = jnp.outer(self.encounter, self.step * jnp.arange(self.samples))
        real, imaginary = (part.reshape(part.shape[0], -1) for part in phasor)
        return real @ jnp.cos(phase) - imaginary @ jnp.sin(phase)


class Harmonics(WaveComponents):
    """Components that are met 0, 1, 2... times in the record, so that one inverse FFT sums them.

    With `half_period`, they are met so often in twice the record. The FFT then gives every other sample, which keeps it
    in the cache, and cubics give the rest. At eight samples to a wave's period, they are 1 % low.
    """

    half_period: bool = eqx.field(default=False, static=True)

    def record(self, phasor: Phasor) -> Float[Array, "point time"]:
        imaginary = jnp.where(self.encounter < 0.0, -phasor.imaginary, phasor.imaginary)
        # The transform takes half of each line from its mirror image, which the constant line does not have.
        scale = self.samples * jnp.where(jnp.arange(imaginary.shape[-1]) == 0, 1.0, 0.5)[None, :]
        lines = jax.lax.complex(scale * _over_branches(phasor.real), scale * _over_branches(imaginary))
        # XLA pads with a known zero one element at a time, but fills with an unknown one quickly.
        zero = jax.lax.stop_gradient(self.step - self.step)
        blank = jnp.full((lines.shape[0], self.samples // 2 + 1), zero, lines.dtype)
        period = jnp.fft.irfft(jax.lax.dynamic_update_slice(blank, lines, (0, 0)), self.samples, axis=1)
        return _first_half(period) if self.half_period else period


def _first_half(period: Float[Array, "point time"]) -> Float[Array, "point time"]:
    """At twice the rate. The number of samples is even."""
    half = period.shape[1] // 2
    known = jnp.concatenate([period[:, -1:], period[:, : half + 2]], axis=1)
    between = (9.0 * (known[:, 1:-2] + known[:, 2:-1]) - known[:, :-3] - known[:, 3:]) / 16.0
    return jnp.stack([known[:, 1:-2], between], axis=-1).reshape(period.shape)


def _over_branches(values: Float[Array, "point branch line"]) -> Float[Array, "point line"]:
    """Their sum, written out: XLA's reduction over so short an axis does not vectorise."""
    return sum((values[:, branch] for branch in range(1, values.shape[1])), values[:, 0])
