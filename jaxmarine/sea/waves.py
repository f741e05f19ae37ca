"""Long-crested deep-water waves from any heading, tabulated along a hull that moves at constant speed.

The heading is the direction towards which the waves travel: pi for head seas, and 0 for following seas.
"""

import math

import equinox as eqx
import jax
import jax.numpy as jnp
from jaxtyping import Array, Float, PRNGKeyArray

from jaxmarine._numerics.arrays import Real, Scalar, as_float, float_field
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.sea.components import FewWaves, Harmonics, Phasor, WaveComponents
from jaxmarine.sea.spectra import jonswap

# A component is kept only if the step resolves its encounter period with this many samples.
_SAMPLES_PER_PERIOD = 8
# Below this speed along the waves, in m/s, a craft overtakes only ripples.
_SLOWEST_CHASE = 0.01
# The rounding at the highest encounter frequency has died away this many of its widths from there.
_FOLD_REACH = 30.0
# The sign of the encounter frequency on each branch: the craft overtakes the waves of the third.
BRANCH_SENSES = (1.0, 1.0, -1.0)


class WaveTable(eqx.Module):
    """The water's surface at each time and point: its height, and its upward velocity and acceleration."""

    elevation: Float[Array, "time point"]
    velocity: Float[Array, "time point"]
    acceleration: Float[Array, "time point"]


class RegularWave(eqx.Module):
    """A linear wave of the given crest-to-trough height and length, with a crest at x = 0 when t = 0."""

    height: Scalar = float_field()
    length: Scalar = float_field()

    def encounter_frequency(self, speed: Real, heading: Real = math.pi) -> Scalar:
        """`w - k U cos(heading)` in rad/s. It is negative for a craft that overtakes the wave."""
        number = 2.0 * jnp.pi / self.length
        return jnp.sqrt(GRAVITY * number) - number * speed * jnp.cos(heading)

    def components(
        self, *, speed: Real, heading: Real, step: Real, samples: int, shortest_wave: Real = 0.0
    ) -> WaveComponents:
        """The one component. A wave that is asked for by name is never filtered, whatever the `shortest_wave`."""
        one = jnp.ones((1, 1, 1))
        return FewWaves(
            frequency=one * jnp.sqrt(GRAVITY * 2.0 * jnp.pi / self.length),
            encounter=one * self.encounter_frequency(speed, heading),
            amplitude=Phasor(one * 0.5 * self.height, 0.0 * one),
            heading=as_float(heading),
            step=as_float(step),
            samples=samples,
        )

    def tabulate(
        self,
        x: Float[Array, " point"],
        *,
        speed: Real,
        step: Real,
        samples: int,
        shortest_wave: Real = 0.0,
        heading: Real = math.pi,
    ) -> WaveTable:
        """The wave at points `x` that advance at `speed`, every `step` seconds.

        eta = (H / 2) cos(we t - k x cos(heading))
        """
        return _tabulate(self.components(speed=speed, heading=heading, step=step, samples=samples), x)


class IrregularSea(eqx.Module):
    """One realisation, fixed by `key`, of a Gaussian JONSWAP sea; `gamma = 1` is Pierson-Moskowitz.

    Without `rayleigh`, only the phases are random. A short record then has the right variance, but too few extremes.
    """

    hs: Scalar = float_field()
    tp: Scalar = float_field()
    key: PRNGKeyArray = eqx.field()  # type: ignore[misc]
    gamma: Scalar = float_field(default=1.0, kw_only=True)
    rayleigh: bool = eqx.field(default=True, static=True, kw_only=True)

    def components(
        self, *, speed: Real, heading: Real, step: Real, samples: int, shortest_wave: Real = 0.0
    ) -> WaveComponents:
        """The waves that are met a whole number of times in the record, which therefore does not repeat.

        Amplitudes are Rayleigh distributed and phases uniform. A harmonic's random numbers depend on neither the
        step nor the heading, so a finer step meets the same sea, and the sea changes smoothly with the heading.

        From astern, three waves are met equally often: a long one and a shorter one that overtake the craft, and a
        short one that it overtakes. These are the three branches. A plain number for a heading forward of the beam
        needs only the first.

        The spectrum's tail holds unbounded slope, in ripples that a hull averages out. Amplitudes are
        therefore multiplied by `exp(-(shortest_wave / wave length)^4)`.
        """
        keys = jax.vmap(lambda n: jax.random.fold_in(self.key, n))(jnp.arange(resolved_lines(samples)))
        noise = jax.vmap(lambda key: jax.random.normal(key, (1, 2)), out_axes=1)(keys)
        if not (isinstance(heading, float | int) and math.cos(heading) <= 0.0):
            more = jax.vmap(lambda key: jax.random.normal(jax.random.fold_in(key, 1), (2, 2)), out_axes=1)(keys)
            noise = jnp.concatenate([noise, more])
        if not self.rayleigh:
            noise = noise * jnp.sqrt(2.0 / jnp.sum(noise**2, axis=-1, keepdims=True))
        drawn = DrawnSea(self.hs, self.tp, self.gamma, noise)
        return drawn.components(speed=speed, heading=heading, step=step, samples=samples, shortest_wave=shortest_wave)

    def tabulate(
        self,
        x: Float[Array, " point"],
        *,
        speed: Real,
        step: Real,
        samples: int,
        shortest_wave: Real = 0.0,
        heading: Real = math.pi,
    ) -> WaveTable:
        """The sum of the sea's `components` at points `x` that advance at `speed`, every `step` seconds."""
        waves = self.components(speed=speed, heading=heading, step=step, samples=samples, shortest_wave=shortest_wave)
        return _tabulate(waves, x)


class DrawnSea(eqx.Module):
    """A JONSWAP sea whose standard normal numbers are given: two for each branch and line of `IrregularSea`.

    It repeats after the record, or with `half_period` after twice as long.
    """

    hs: Scalar
    tp: Scalar
    gamma: Scalar
    noise: Float[Array, "branch line 2"]
    half_period: bool = eqx.field(default=False, static=True)

    def components(
        self, *, speed: Real, heading: Real, step: Real, samples: int, shortest_wave: Real = 0.0
    ) -> WaveComponents:
        """See `IrregularSea.components`."""
        branches, lines = self.noise.shape[:2]
        spacing = 2.0 * jnp.pi / ((1 + self.half_period) * samples * as_float(step))
        harmonic = jnp.arange(lines)[None, :]
        encounter = spacing * harmonic * jnp.array(BRANCH_SENSES[:branches])[:, None]

        frequency, band = _waves_met(encounter, spacing, chase=speed * jnp.cos(heading))
        band = jnp.where(harmonic == 0, 0.5 * band, band)  # Two branches share the line of no encounters.
        variance = jonswap(frequency, 1.0, self.tp, gamma=self.gamma) * band
        shortness = jnp.minimum(frequency**2 / GRAVITY * shortest_wave / (2.0 * jnp.pi), 3.0)
        scale = self.hs * jnp.sqrt(variance + 1e-30) * jnp.exp(-(shortness**4))
        waves = Harmonics(
            frequency=frequency[None],
            encounter=encounter[None],
            amplitude=Phasor((scale * self.noise[..., 0])[None], (scale * self.noise[..., 1])[None]),
            heading=as_float(heading),
            step=as_float(step),
            samples=samples,
            half_period=self.half_period,
        )
        return eqx.tree_at(lambda one: one.amplitude, waves, Phasor(*map(waves.keep, waves.amplitude)))


def resolved_lines(samples: int) -> int:
    """How many harmonics of a period of so many samples are kept, the constant one included."""
    return samples // _SAMPLES_PER_PERIOD + 1


def _tabulate(waves: WaveComponents, x: Float[Array, " point"]) -> WaveTable:
    elevation = waves.elevation(x)
    return WaveTable(
        waves.record(elevation).T,
        waves.record(elevation.quarter_ahead().scaled(waves.frequency)).T,
        waves.record(elevation.scaled(-(waves.frequency**2))).T,
    )


def _waves_met(encounter: Float[Array, "branch line"], spacing: Scalar, *, chase: Real) -> tuple[Array, Array]:
    """The wave frequency on each line, and the band of wave frequencies that the line stands for.

        w = g (1 -+ q) / (2 u),    q^2 = 1 - 4 u we / g,    |dw / dwe| = 1 / q

    u is `chase`, the craft's speed along the waves' direction. The first branch takes the minus sign. The branches
    meet at q = 0, where the craft keeps pace with the wave groups and the encounter spectrum is infinite. That fold
    is rounded over half a line, which keeps the variance and makes each amplitude a smooth function of u.
    """
    chasing = jnp.maximum(chase, _SLOWEST_CHASE)
    square = 1.0 - 4.0 * chase * encounter / GRAVITY
    width = 2.0 * chasing * spacing / GRAVITY
    clear = (square > _FOLD_REACH * width) | (chase <= 0.0)
    inside = jnp.clip(square / width, -_FOLD_REACH, _FOLD_REACH)
    root = jnp.sqrt(jnp.where(clear, square, width * jax.nn.softplus(inside)))
    rounded = encounter - jnp.where(clear, 0.0, 0.5 * spacing * jax.nn.softplus(-inside))
    band = spacing / root * jnp.where(clear, 1.0, jax.nn.sigmoid(inside))

    is_long = jnp.arange(encounter.shape[0])[:, None] == 0
    frequency = jnp.where(is_long, 2.0 * rounded / (1.0 + root), GRAVITY * (1.0 + root) / (2.0 * chasing))
    exists = (is_long | (chase > _SLOWEST_CHASE)) & (inside > -_FOLD_REACH) & (frequency > 0.0)
    return jnp.where(exists, frequency, 0.0), jnp.where(exists, band, 0.0)
