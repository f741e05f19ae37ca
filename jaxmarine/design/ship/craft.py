"""A ship's design: its girder, the loads that it must bear, and its limits."""

import dataclasses
from typing import NamedTuple

import equinox as eqx
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, float_field
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.design.seagoing.framing import Field, Framing, Metal
from jaxmarine.design.ship.waves import Lines
from jaxmarine.design.welds import Weld
from jaxmarine.loads.bubble import Bubble
from jaxmarine.seakeeping import Seaway
from jaxmarine.structure.girder.beam import Girder
from jaxmarine.structure.girder.floating import FloatingGirder, still_water
from jaxmarine.structure.girder.sections import BoxSection

FIELDS = ("deck", "bottom", "side")


class StationTable(eqx.Module):
    """The table of a girder's stations. `carried_mass` is all but the structure, and the water is at its waterline."""

    x: Float[Array, " station"] = float_field(kw_only=True)
    carried_mass: Float[Array, " station"] = float_field(kw_only=True)
    added_mass: Float[Array, " station"] = float_field(kw_only=True)
    displaced_mass: Float[Array, " station"] = float_field(kw_only=True)
    buoyancy_stiffness: Float[Array, " station"] = float_field(kw_only=True)


class Beams(NamedTuple):
    """EI, G As and the mass in a metre, of each zone."""

    bending_stiffness: Float[Array, " zone"]
    shear_stiffness: Float[Array, " zone"]
    line_mass: Float[Array, " zone"]

    def girder(self, stations: StationTable, beam_zones: tuple[int, ...]) -> FloatingGirder:
        """The girder, sunk and trimmed on its springs until it carries its weight."""
        bending, shear, line_mass = (by_zone[np.array(beam_zones)] for by_zone in self)
        halves = jnp.pad(0.5 * line_mass * jnp.diff(stations.x), 1)
        mass = stations.carried_mass + halves[1:] + halves[:-1]
        given = FloatingGirder(
            Girder(x=stations.x, mass=mass, bending_stiffness=bending, shear_stiffness=shear),
            added_mass=stations.added_mass,
            displaced_mass=stations.displaced_mass,
            buoyancy_stiffness=stations.buoyancy_stiffness,
        )
        displaced = stations.displaced_mass - stations.buoyancy_stiffness * still_water(given).displacement / GRAVITY
        return eqx.tree_at(lambda girder: girder.displaced_mass, given, displaced)


class ShipHull(eqx.Module):
    """Stations joined by box beams. `zones` names each entry of `sections`, and `beam_zones` gives each beam's.

    The thicknesses of `sections` are those of the plates as built.
    """

    stations: StationTable
    sections: BoxSection
    metal: Metal
    framing: Framing | None
    zones: tuple[str, ...] = eqx.field(static=True, kw_only=True)
    beam_zones: tuple[int, ...] = eqx.field(static=True, kw_only=True)

    @property
    def x(self) -> Float[Array, " station"]:
        return self.stations.x

    def field(self, name: str) -> Field:
        """One of "deck", "bottom" and "side", in every zone."""
        return Field(name, getattr(self.sections, name), self.metal, self.framing)

    @property
    def bearing(self) -> BoxSection:
        """The sections that bear the bending: after corrosion, with the longitudinals spread out."""
        return dataclasses.replace(self.sections, **{name: self.field(name).along for name in FIELDS})

    @property
    def shear_area(self) -> Float[Array, "*zone"]:
        return 2.0 * self.sections.depth * self.field("side").plate

    @property
    def beams(self) -> Beams:
        weighed = dataclasses.replace(self.sections, **{name: self.field(name).areal_mass() for name in FIELDS})
        metal = self.metal
        return Beams(
            metal.youngs_modulus * self.bearing.second_moment, metal.shear_modulus * self.shear_area, weighed.area
        )

    @property
    def beam_mass(self) -> Float[Array, " station-1"]:
        return self.beams.line_mass[np.array(self.beam_zones)] * jnp.diff(self.x)

    @property
    def zone_stations(self) -> list[np.ndarray]:
        """Those of each zone, with both of its ends."""
        members = (np.flatnonzero(np.array(self.beam_zones) == zone) for zone in range(len(self.zones)))
        return [np.append(beams, beams[-1] + 1) for beams in members]

    def girder(self) -> FloatingGirder:
        return self.beams.girder(self.stations, self.beam_zones)


class ShipService(eqx.Module):
    """Sea states with the seconds a year spent in each, shared equally among the headings."""

    seaway: Seaway
    exposure: Float[Array, " state"] = float_field(kw_only=True)
    speed: Scalar = float_field(kw_only=True)
    headings: Float[Array, " heading"] = float_field(kw_only=True)


class ShipLimits(eqx.Module):
    """Allowable stresses in Pa, the extreme wave's return period, and any limits on life and on mass."""

    stress: Scalar = float_field(kw_only=True)
    shear_stress: Scalar = float_field(kw_only=True)
    return_period_years: Scalar = float_field(kw_only=True)
    life_years: Scalar | None = eqx.field(default=None, kw_only=True)
    structure_mass: Scalar | None = eqx.field(default=None, kw_only=True)


class Ship(eqx.Module):
    """A design. `bubbles` has a leading axis of loads, each followed for its entry of `durations`, or is None."""

    hull: ShipHull
    lines: Lines
    bubbles: Bubble | None = eqx.field(kw_only=True)
    durations: Float[Array, " load"] = float_field(kw_only=True)
    service: ShipService = eqx.field(kw_only=True)
    weld: Weld = eqx.field(kw_only=True)
    limits: ShipLimits = eqx.field(kw_only=True)
