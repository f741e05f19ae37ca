"""The waves as the strips feel them, tabulated for a whole run before it starts.

The surface's height decides what is wet. The water's motion acts on the bottom, where it is weaker:

    exp(-k T) m(k c) / m(0)

The first factor is the waves' decay down to the section's mean draught T. The second is diffraction in short waves:
water that a strip of half-width c holds back can also escape along the hull, towards the next trough, which lowers its
added mass m. T and c are those in calm water.
"""

import math
from typing import NamedTuple

import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Real
from jaxmarine.planing.equilibrium import Equilibrium
from jaxmarine.planing.roll import roll_response
from jaxmarine.planing.strips import StripModel
from jaxmarine.planing.timing import Timing
from jaxmarine.sea import IrregularSea, RegularWave
from jaxmarine.sea.components import Phasor
from jaxmarine.sea.waves import DrawnSea


class WaveField(NamedTuple):
    """`heel` is the boat's roll less the water's slope across it. Both are None in waves along the centreline."""

    elevation: Float[Array, "point time"]
    velocity: Float[Array, "point time"]
    acceleration: Float[Array, "point time"]
    heel: Float[Array, "point time"] | None
    roll: Float[Array, " time"] | None


def is_symmetric(heading: Real) -> bool:
    """Whether the heading is a plain number, and puts the waves dead ahead or astern."""
    return isinstance(heading, float | int) and abs(math.sin(heading)) < 1e-9


def short_wave_added_mass(shortness: Array) -> Array:
    """A long flat strip's added mass in a wave along it, over that in a uniform flow. `shortness` is `k c`.

    This ratio of polynomials follows the potential flow's solution, which falls from 1 towards `4 / (pi k c)`.
    """
    return (1.0 + 1.11 * shortness) / (1.0 + shortness * (1.11 + 0.87 * shortness))


def wave_field(
    model: StripModel,
    calm: Equilibrium,
    sea: RegularWave | IrregularSea | DrawnSea,
    *,
    heading: Real,
    timing: Timing,
    margin: int,
) -> WaveField:
    """The field at each strip, and at `margin` more points beyond each end of the boat."""
    strips = model.arm.size
    waves = sea.components(
        speed=model.speed,
        heading=heading,
        step=timing.step,
        samples=timing.lead + timing.samples,
        shortest_wave=model.beam,
    )
    wet_width, draught = model.calm_wetting(calm.cg_height, calm.trim)

    def at_points(by_strip: Array) -> Array:
        return model.closure.corrections * jnp.pad(by_strip, margin, mode="edge")[:, None, None]

    number = waves.keep(waves.number)
    decay = jnp.exp(-number * at_points(draught))
    felt = waves.keep(decay * short_wave_added_mass(number * at_points(wet_width)))
    elevation = waves.elevation(model.arm[0] + model.width * jnp.arange(-margin, strips + margin))
    field = WaveField(
        elevation=waves.record(elevation),
        velocity=waves.record(elevation.quarter_ahead().scaled(felt * waves.frequency)),
        acceleration=waves.record(elevation.scaled(-felt * waves.frequency**2)),
        heel=None,
        roll=None,
    )
    if is_symmetric(heading):
        return field
    slope = elevation.quarter_ahead().scaled(-felt * number * jnp.sin(heading))
    roll = roll_response(model, wet_width, waves, Phasor(*(part[margin : margin + strips] for part in slope)))
    heel = Phasor(roll.real - slope.real, roll.imaginary - slope.imaginary)
    return field._replace(heel=waves.record(heel), roll=waves.record(roll)[0])
