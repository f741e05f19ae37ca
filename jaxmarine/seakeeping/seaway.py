"""From RAOs to responses in irregular seas: moments, slamming, wetness and motion sickness."""

import equinox as eqx
import jax.numpy as jnp
from jax.scipy.special import ndtr
from jaxtyping import Array, ArrayLike, Complex, Float

from jaxmarine._numerics.angles import as_angle
from jaxmarine._numerics.arrays import Real, Scalar, as_float, float_field, trapezoid_weights, with_rank
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._numerics.smoothing import safe_sqrt, smooth_step
from jaxmarine.sea import ResponseMoments, jonswap, spreading_weights
from jaxmarine.seakeeping.grid import WaveGrid
from jaxmarine.seakeeping.rao import Rao

Statistic = Float[Array, "speed heading state"]


class Seaway(eqx.Module):
    """JONSWAP sea states, one for each entry of `hs` and `tp`; `gamma = 1` is Pierson-Moskowitz.

    Statistics have the axes speed, heading and state. A long-crested sea runs along each heading of the RAO's grid.
    With `spreading`, the exponent of `sea.spreading_weights`, the grid must go round the circle, and the statistics are
    for the mean directions `headings`, by default the grid's.

    Moments are trapezoid sums over the grid's rising frequencies, which must cover the spectrum and resolve each
    resonance. They are taken over wave frequency, so following seas need no special care.
    """

    hs: Float[Array, "*state"] = float_field()
    tp: Float[Array, "*state"] = float_field()
    gamma: Scalar = float_field(default=1.0, kw_only=True)
    spreading: Real | None = eqx.field(default=None, kw_only=True)
    headings: Float[Array, " heading"] | None = eqx.field(default=None, kw_only=True)

    def spectrum(self, frequencies: Float[Array, " frequency"]) -> Float[Array, "state frequency"]:
        hs, tp = (jnp.atleast_1d(values)[:, None] for values in jnp.broadcast_arrays(self.hs, self.tp))
        return jonswap(frequencies[None, :], hs, tp, gamma=self.gamma)

    def variance(self, grid: WaveGrid, transfer: Complex[Array, "speed direction frequency"]) -> Statistic:
        """The integral of `|transfer|^2` times the wave spectrum."""
        energy = self.spectrum(grid.frequencies) * trapezoid_weights(grid.frequencies)[None, :]
        by_direction = (transfer.real**2 + transfer.imag**2) @ energy.T
        if self.spreading is None:
            if self.headings is not None:
                raise ValueError(
                    "a long-crested sea takes its headings from the grid; give a spreading, or no headings"
                )
            return by_direction
        mean = (
            grid.headings
            if self.headings is None
            else jnp.atleast_1d(as_angle(self.headings, name="a heading", most=2.0 * jnp.pi))
        )
        return spreading_weights(grid.headings, mean, exponent=self.spreading) @ by_direction

    def moments(self, grid: WaveGrid, transfer: Complex[Array, "speed heading frequency"]) -> ResponseMoments:
        """The statistics of any response, with its cycles counted on board."""
        return ResponseMoments(self.variance(grid, transfer), self.variance(grid, grid.encounter_frequency * transfer))

    def slamming_probability(self, rao: Rao, point: ArrayLike, *, threshold: Real) -> Statistic:
        """The share of cycles in which the surface meets a point faster than `threshold`, in m/s (Ochi 1964).

        The point is on the bottom, which must first emerge, or under a deck that is clear of the water.
        """
        relative = self.moments(rao.grid, rao.relative_motion(point))
        return relative.exceedance(as_float(point)[2] - rao.waterline, rate=threshold)

    def wetness_probability(self, rao: Rao, point: ArrayLike) -> Statistic:
        """The share of cycles in which the undisturbed wave rises above a point on deck."""
        return self.slamming_probability(rao, point, threshold=0.0)

    def sickness_incidence(self, rao: Rao, point: ArrayLike) -> Statistic:
        """The share of people who vomit within two hours at a point (O'Hanlon and McCauley 1974, in Lloyd's form).

            MSI = Phi((log10(0.798 sqrt(m4) / g) + 0.819 - 2.32 log10(we)^2) / 0.4),    we = sqrt(m4 / m2)

        where `m2` and `m4` are the variances of the vertical velocity and acceleration.
        """
        return sick_share(self.sickness_ratio(rao, point))

    def sickness_ratio(self, rao: Rao, point: ArrayLike) -> Statistic:
        """The mean vertical acceleration over that which, at its frequency, would make half the people sick."""
        acceleration = rao.acceleration(point)[..., 2]
        m4 = self.variance(rao.grid, acceleration) + 1e-30
        m2 = self.variance(rao.grid, rao.grid.solved_frequency * rao.displacement(point)[..., 2]) + 1e-30
        return sickness_ratio(m2, m4)

    def sickness_dose(self, rao: Rao, point: ArrayLike, *, duration: Real) -> Statistic:
        """The motion sickness dose value of ISO 2631-1, in m/s^1.5. A third of it is the percentage who may vomit."""
        weighted = sickness_weighting(rao.grid.encounter_frequency) * rao.acceleration(point)[..., 2]
        return safe_sqrt(duration * self.variance(rao.grid, weighted))


def sickness_ratio(m2: Array, m4: Array) -> Array:
    """`Seaway.sickness_ratio`, from the variances of the vertical velocity and acceleration."""
    return 0.798 * jnp.sqrt(m4) / GRAVITY * 10.0 ** (0.819 - 2.32 * (0.5 * jnp.log10(m4 / m2)) ** 2)


def sick_share(ratio: Array) -> Array:
    return ndtr(jnp.log10(ratio + 1e-30) / 0.4)


def sickness_weighting(frequency: Array) -> Array:
    """The complex weighting Wf of ISO 2631-1, at a frequency in rad/s."""

    def second_order(corner_hz: float, quality: float) -> Array:
        ratio = frequency / (2.0 * jnp.pi * corner_hz)
        return 1.0 - ratio**2 + 1j * ratio / quality

    band = -((frequency / (2.0 * jnp.pi * 0.08)) ** 2) / second_order(0.08, 0.5**0.5) / second_order(0.63, 0.5**0.5)
    step = second_order(0.0625, 0.8) / second_order(0.1, 0.8) * (0.0625 / 0.1) ** 2
    return band * step / second_order(0.25, 0.86)


def ochi_threshold(length: Real) -> Array:
    """Ochi's least velocity of a slam, `0.093 sqrt(g L)`."""
    return 0.093 * jnp.sqrt(GRAVITY * length)


def operability(
    usage: Float[Array, "*n state"], hs: Float[Array, " state"], shares: Float[Array, " state"], *, bin_height: Real
) -> Float[Array, "*n"]:
    """The share of time in which a criterion is met, given its usage in each cell of a scatter diagram.

    The usage is 1 on the limit, and proportional to the wave height. A cell spans `bin_height` metres of Hs, and counts
    in part if the limit falls inside it. That also makes the result differentiable.
    """
    hs = with_rank(hs, usage.ndim)
    limiting_height = hs / jnp.maximum(usage, 1e-6)
    return smooth_step(limiting_height - hs, 0.5 * bin_height) @ shares / jnp.sum(shares)
