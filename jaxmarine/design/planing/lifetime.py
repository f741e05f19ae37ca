"""The loads of a planing craft's lifetime: all that its structure is judged by."""

import enum

import equinox as eqx
import jax
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, largest
from jaxmarine.design.planing.channels import Order


class Load(enum.IntEnum):
    """The loads at a station: the pressure on its worst panel and on its frame's bay, and the sagging moment."""

    PANEL = 0
    FRAME = 1
    MOMENT = 2


class FatigueLoads(eqx.Module):
    """The cycles of each load, as an S-N curve of one slope weighs them.

    `equivalent` is the range that, `YEARLY_CYCLES` times a year, does a load's damage. `share` divides that damage
    among the sea states. Within a state, the part `weights` of it is done by cycles of `ranges` times the equivalent
    range, which is what a curve with a knee needs to know. A cycle's mean is `steady + skew x its range`.
    """

    equivalent: Float[Array, "*order zone station load"]
    share: Float[Array, "*order zone station load state"]
    ranges: Float[Array, "*order zone station load state size"]
    weights: Float[Array, "*order size"]
    steady: Float[Array, "*order zone station load"]
    skew: Float[Array, "*order zone station load"]


class LongTermLoads(eqx.Module):
    """The extreme loads in Pa, N m and m/s2, which include the steady load, and the fatigue loads.

    The pressures are those of each zone's worst panel and worst bay. Hogging is positive. `acceleration` is at the
    centre of gravity. `correlation` says how the ranges of pressure and moment add at a hot spot that they strain in
    the same sense, and in opposite senses: 1 if they add in full, 0 if as squares, and -1 if they cancel.
    """

    panel_pressure: Float[Array, " zone"]
    frame_pressure: Float[Array, " zone"]
    station_x: Float[Array, "zone station"]
    sagging_along: Float[Array, "zone station"]
    hogging_along: Float[Array, "zone station"]
    acceleration: Scalar
    correlation: Float[Array, "zone station 2"]
    by_slope: FatigueLoads

    @property
    def sagging(self) -> Float[Array, " zone"]:
        return largest(self.sagging_along)

    @property
    def hogging(self) -> Float[Array, " zone"]:
        return largest(self.hogging_along)

    def fatigue(self, order: Order) -> FatigueLoads:
        """The fatigue loads at the slope of one member's curve."""
        return jax.tree.map(lambda leaf: leaf[order], self.by_slope)

    def details(self, slam_factors: Float[Array, "zone 2"]) -> dict[str, Array]:
        """The extreme loads, for `Assessment.details`."""
        return {
            "panel_pressure_pa": self.panel_pressure,
            "frame_pressure_pa": self.frame_pressure,
            "slam_factor": slam_factors[:, Load.PANEL],
            "frame_slam_factor": slam_factors[:, Load.FRAME],
            "sagging_moment_nm": self.sagging,
            "hogging_moment_nm": self.hogging,
            "station_x_m": self.station_x,
            "sagging_along_nm": self.sagging_along,
            "hogging_along_nm": self.hogging_along,
            "cg_acceleration_m_s2": self.acceleration,
        }
