"""The loads between a catamaran's hulls, by ABS's and GL's rules for high-speed craft.

They are second hand: taken from public implementations, and not from the rules' text. Arguments and results are SI.
"""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.arrays import Real
from jaxmarine._numerics.constants import GRAVITY, KNOT
from jaxmarine.structure.rules.abs_pressures import AbsCraft

# The least of one plus the acceleration in g, against the mass in kg.
_MASSES, _LEAST_FACTORS = np.array([180e3, 400e3, 1200e3]), np.array([3.0, 2.0, 1.0])
_ALONG, _WET_DECK_FACTORS = np.array([0.0, 0.2, 0.7, 0.8, 1.0]), np.array([0.5, 0.4, 0.4, 1.0, 1.0])


class CrossDeckLoads(NamedTuple):
    """The transverse bending moment, the torsional or pitch-connecting moment, and the vertical shear force."""

    bending: Array
    torsion: Array
    shear: Array


def abs_acceleration(craft: AbsCraft) -> Array:
    """In g, for the cross-deck. The craft's `beam` is that of both hulls together."""
    return jnp.maximum(craft.load_factor, jnp.interp(craft.mass, _MASSES, _LEAST_FACTORS) - 1.0)


def abs_cross_deck(*, mass: Real, length: Real, spacing: Real, acceleration: Real) -> CrossDeckLoads:
    """`spacing` is between the hulls' centrelines, and `acceleration` is in g."""
    shear = jnp.asarray(2.5 * mass * (1.0 + acceleration))
    return CrossDeckLoads(bending=shear * spacing, torsion=0.5 * shear * length, shear=shear)


def gl_cross_deck(*, mass: Real, length: Real, spacing: Real, acceleration: Real) -> CrossDeckLoads:
    force = jnp.asarray(mass * GRAVITY * acceleration)
    return CrossDeckLoads(bending=force * spacing / 5.0, torsion=force * length / 8.0, shear=force / 4.0)


def abs_wet_deck_pressure(craft: AbsCraft, area_factor: Real, *, x: Real, clearance: Real) -> Array:
    """`3 FD F1 V (4 h / sqrt(L) + 1) (1 - 0.85 clearance / h)` kPa, with V in knots, and none if the sea is too low."""
    impact = 4.0 * craft.wave_height / jnp.sqrt(craft.length) + 1.0
    reach = jnp.maximum(1.0 - 0.85 * clearance / craft.wave_height, 0.0)
    along = jnp.interp(x / craft.length, _ALONG, _WET_DECK_FACTORS)
    return 3e3 * area_factor * along * craft.speed / KNOT * impact * reach
