"""A ship's stations and its lines. One of the two gives the other its water."""

import math

import jax
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.arrays import as_float, optional_array
from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._vessels.metal.seakeeping import case_shape
from jaxmarine._vessels.ship.schema.case import ShipCase
from jaxmarine.design.ship.waves import Lines
from jaxmarine.hull import OffsetsHull, afloat
from jaxmarine.hull.forms import hull_of_sections
from jaxmarine.hull.offsets import immersed_areas, wetted_contours
from jaxmarine.io.formats.stations import Stations, read_stations
from jaxmarine.structure.girder.sections import lewis_added_mass, three_dimensional_reduction

_LONGEST_SHIP = 2000.0
_CUTS = 400
_LEAST_FREEBOARD, _ASSUMED_FREEBOARD = 0.25, 1.0  # In draughts.


def stations_and_lines(case: ShipCase) -> tuple[Stations, Lines]:
    tables = case._tables
    girder, density = tables.girder, tables.water.density_kg_m3
    path = case.path.parent / girder.stations
    stations = read_stations(path, density=density, with_stiffness=not tables.zones, with_water=not girder.offsets)
    if girder.offsets:
        hull = _offsets_afloat(case, girder.offsets, stations)
        stations = _with_water(stations, hull, density)
    _check_stations(case, stations)
    if not girder.offsets:
        hull = _fair_hull(case, stations)
    return stations, Lines(hull, as_float(stations.displaced_mass), as_float(density), optional_array(girder.vcg_m))


def _fair_hull(case: ShipCase, stations: Stations) -> OffsetsHull:
    """Its deck is as high as the deepest zone."""
    tables, lengths = case._tables, np.gradient(stations.x)
    density = tables.water.density_kg_m3
    breadth, area = (
        stations.buoyancy_stiffness / (density * GRAVITY * lengths),
        stations.displaced_mass / (density * lengths),
    )
    broad = breadth > 0.25 * breadth.max()
    draught = tables.girder.draught_m or float(np.max(area[broad] / breadth[broad])) or 1.0
    depth = max((zone.depth_m for zone in tables.zones.values()), default=(1.0 + _ASSUMED_FREEBOARD) * draught)
    depth, flare = max(depth, (1.0 + _LEAST_FREEBOARD) * draught), math.radians(tables.girder.flare_deg)
    return hull_of_sections(stations.x, breadth, area, draught=draught, depth=depth, flare=flare)


def _offsets_afloat(case: ShipCase, file: str, stations: Stations) -> OffsetsHull:
    """At `girder.draught_m`, or else where it carries the stations' masses and about that of the zones."""
    tables = case._tables
    shape = case_shape(case, "girder.offsets", file, tables.girder.offsets_unit)
    if shape.spacing:
        raise case.error("girder.offsets", "holds two hulls; `jaxmarine new catamaran` writes a case for those")
    if np.abs(shape.x[[0, -1]] - stations.x[[0, -1]]).max() > 0.15 * np.ptp(shape.x):
        ends = f"{shape.x[0]:g} to {shape.x[-1]:g} m, and the stations from {stations.x[0]:g} to {stations.x[-1]:g}"
        raise case.error("girder.offsets", f"run from {ends}; give both the same origin and unit")
    keel, deck = min(rows[0, 1] for rows in shape.sections), np.median([rows[-1, 1] for rows in shape.sections])
    hull = shape.afloat_at(keel + (tables.girder.draught_m or 0.5 * (deck - keel)))
    if tables.girder.draught_m is None:
        mass = stations.mass + _zone_masses(case, stations.x)
        volume, centre = mass.sum() / tables.water.density_kg_m3, mass @ stations.x / mass.sum()
        hull = quick_jit(afloat)(hull, volume=as_float(volume), lcb=as_float(centre))
    if not keel < float(hull.draught) < deck:
        raise case.error(
            "girder.offsets", "give the ship no waterline under its deck; check the masses and the draught"
        )
    return hull


def _zone_masses(case: ShipCase, x: np.ndarray) -> np.ndarray:
    zones = list(case._tables.zones.values())
    areas = [1e-3 * (one.breadth_m * (one.deck_mm + one.bottom_mm) + 2.0 * one.depth_m * one.side_mm) for one in zones]
    zone_of = np.searchsorted([zone.end_x_m for zone in zones[:-1]], x)
    return case._tables.girder.density_kg_m3 * np.array(areas or [0.0])[zone_of] * np.gradient(x)


def _with_water(stations: Stations, hull: OffsetsHull, density: float) -> Stations:
    """Each slice of the hull goes to the nearest station."""
    ends = np.asarray(hull.x)[[0, -1]]
    cuts = ends[0] + np.ptp(ends) * (np.arange(_CUTS) + 0.5) / _CUTS
    breadth, area, added = jax.device_get(_sections(hull, as_float(cuts), as_float(density)))
    nearest = np.abs(cuts[:, None] - stations.x[None]).argmin(axis=1)

    def gathered(per_length: np.ndarray) -> np.ndarray:
        return np.bincount(nearest, per_length, stations.x.size) * np.ptp(ends) / _CUTS

    return stations._replace(
        added_mass=float(three_dimensional_reduction(breadth.max(), np.ptp(ends))) * gathered(added),
        displaced_mass=density * gathered(area),
        buoyancy_stiffness=density * GRAVITY * gathered(breadth),
    )


@quick_jit
def _sections(hull: OffsetsHull, x: Array, density: Array) -> tuple[Array, Array, Array]:
    (keel, waterline), area = wetted_contours(hull, x, 1).T, immersed_areas(hull, x)
    return 2.0 * waterline.real, area, lewis_added_mass(2.0 * waterline.real, -keel.imag, area, density=density)


def _check_stations(case: ShipCase, stations: Stations) -> None:
    mass, displaced = stations.mass.sum(), stations.displaced_mass.sum()
    if displaced and not 0.02 * displaced < mass < 3.0 * displaced:
        raise case.error(
            "girder.stations",
            f"the masses add up to {mass:.4g} kg and the displacement to {displaced:.4g} kg, so the ship cannot "
            "float there; check the units of both columns",
        )
    for index, slam in enumerate(case._tables.slams):
        if (weights := 1e3 * abs(slam.peak_force_kn) / (GRAVITY * mass)) > 20.0:
            case.warn(f"slams.{index}.peak_force_kn", f"is {weights:.3g} times the stations' weight; is it in newtons?")
    if (length := np.ptp(stations.x)) > _LONGEST_SHIP:
        raise case.error("girder.stations", f"makes the ship {length:g} m long; give x in metres, or name its unit")
