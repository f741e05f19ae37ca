"""A planing boat in one random sea: the one place where the design chain calls the model of the motions."""

import math
from typing import NamedTuple

import diffrax
import equinox as eqx
from jaxtyping import Array

from jaxmarine._numerics.arrays import Scalar
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.planing import Boat, Closure, Motion, Timing, simulate
from jaxmarine.sea import IrregularSea
from jaxmarine.sea.waves import DrawnSea


class Afloat(NamedTuple):
    """All of a design that its motions depend on. The boat's mass includes its structure."""

    boat: Boat
    closure: Closure


class Encounter(NamedTuple):
    """A JONSWAP sea, its realisation, and the boat's course through it. A `heading` of None means head seas.

    An episode's realisation is its `noise`, and any other's its `key`.
    Several encounters are one with a leading axis on every field.
    """

    hs: Array
    tp: Array
    gamma: Array
    key: Array
    speed: Array
    heading: Array | None
    noise: Array | None = None


class Simulator(eqx.Module):
    """The grid of a run in time and along the hull. See `simulate` for `tangent_damping`."""

    timing: Timing
    tangent_damping: Scalar | None
    strips: int = eqx.field(static=True)

    def run(self, afloat: Afloat, encounter: Encounter, *, rayleigh: bool = True) -> Motion:
        """The motions, differentiable in forward mode. See `IrregularSea` for `rayleigh`."""
        sea: IrregularSea | DrawnSea
        if encounter.noise is None:
            sea = IrregularSea(encounter.hs, encounter.tp, encounter.key, gamma=encounter.gamma, rayleigh=rayleigh)
        else:
            sea = DrawnSea(encounter.hs, encounter.tp, encounter.gamma, encounter.noise, half_period=True)
        return simulate(
            afloat.boat,
            sea,
            speed=encounter.speed,
            heading=math.pi if encounter.heading is None else encounter.heading,
            timing=self.timing,
            closure=afloat.closure,
            strips=self.strips,
            tangent_damping=self.tangent_damping,
            adjoint=diffrax.ForwardMode(),
        )


def time_unit(boat: Boat) -> float:
    """`sqrt(beam / g)` in seconds, by which the lengths of runs scale with the boat. It runs on the host."""
    return math.sqrt(float(boat.hull.beam) / GRAVITY)
