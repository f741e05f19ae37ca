"""From a ship's case to its girder, and to the design and the chain that the optimiser takes."""

import dataclasses
import math
from typing import cast

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.arrays import as_float, optional_array
from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._numerics.constants import HOUR
from jaxmarine._vessels.metal import build as shared
from jaxmarine._vessels.ship.build.hull import stations_and_lines
from jaxmarine._vessels.ship.schema.case import BubbleTable, ShipCase, ShipSchema
from jaxmarine.design.seagoing.episodes import Timing
from jaxmarine.design.ship.chain import ShipChain
from jaxmarine.design.ship.craft import Ship, ShipHull, ShipLimits, ShipService, StationTable
from jaxmarine.io.case.limits import MOST_BUBBLE_STEPS, MOST_GIRDER_VALUES
from jaxmarine.io.formats.scatter import case_scatter
from jaxmarine.io.formats.stations import Stations
from jaxmarine.loads.bubble import Bubble, similitude_period
from jaxmarine.sea import peak_period, reduce_scatter
from jaxmarine.seakeeping import Seaway
from jaxmarine.seakeeping.strip.model import least_theory
from jaxmarine.structure.girder.beam import Girder, girder_modes
from jaxmarine.structure.girder.floating import FloatingGirder
from jaxmarine.structure.girder.sections import BoxSection

SAMPLES_PER_PULSE = 500
_PERIODS_PER_HEIGHT = 5
_EPISODES = 15  # In a run: one for each aim.
_USUAL_STEP = 0.002  # In seconds, for a hull of 1 m.
_STEPS_PER_PERIOD, _MOST_HALVINGS = 16, 3


def build_girder(case: ShipCase) -> tuple[FloatingGirder, np.ndarray | None]:
    """A ship case's floating girder, and its beams' least section moduli if they are known."""
    tables, (stations, _) = case._tables, stations_and_lines(case)
    if tables.zones:
        return quick_jit(_girder_and_moduli)(_hull(case, stations))
    material, beams = tables.girder, stations.beams
    dry = Girder(
        x=as_float(stations.x),
        mass=as_float(stations.mass),
        bending_stiffness=1e9 * material.youngs_modulus_gpa * beams["second_moment_m4"],
        shear_stiffness=1e9 * material.shear_modulus_gpa * beams["shear_area_m2"],
    )
    if "fibre_distance_m" in beams and material.fibre_distance_m is not None:
        raise case.error("girder.fibre_distance_m", "is also a column of the table; remove one of them")
    distance = beams.get("fibre_distance_m", material.fibre_distance_m)
    return FloatingGirder(dry, **_water(stations)), None if distance is None else beams["second_moment_m4"] / distance


def build_bubble(table: BubbleTable) -> Bubble:
    return Bubble(
        tnt_equivalent=as_float(table.tnt_equivalent_kg),
        depth=as_float(table.depth_m),
        x=as_float(table.x_m),
        y=as_float(table.y_m),
        model=table.model,
    )


def build_craft(case: ShipCase) -> Ship:
    tables = case._tables
    limits, loads = tables.constraints, list(tables.bubbles.values())
    assert limits is not None and tables.fatigue is not None
    stations, lines = stations_and_lines(case)
    return Ship(
        _hull(case, stations),
        lines,
        bubbles=jax.tree.map(lambda *each: jnp.array(each), *map(build_bubble, loads)) if loads else None,
        durations=as_float([load.duration_s for load in loads]),
        service=_service(case),
        weld=shared.build_weld(tables.fatigue),
        limits=ShipLimits(
            stress=as_float(1e6 * limits.stress_mpa),
            shear_stress=as_float(1e6 * limits.shear_stress_mpa),
            return_period_years=as_float(limits.return_period_years),
            life_years=optional_array(limits.life_years),
            structure_mass=optional_array(limits.structure_mass_kg),
        ),
    )


def vary(craft: Ship, tables: ShipSchema) -> Ship:
    framing = shared.build_framing(tables.framing, tables.girder)
    return dataclasses.replace(craft, hull=dataclasses.replace(craft.hull, sections=_sections(tables), framing=framing))


def build_chain(case: ShipCase, *, search: bool) -> ShipChain:
    ship, settings = build_craft(case), case._tables.simulation
    length, first_mode = float(ship.lines.hull.length), float(quick_jit(_first_mode)(ship.hull))
    # In halvings, so that like ships share a compiled program.
    usual = _USUAL_STEP * math.sqrt(length)
    halvings = np.clip(np.ceil(np.log2(usual * first_mode * _STEPS_PER_PERIOD / math.tau)), 0, _MOST_HALVINGS)
    return ShipChain(
        shared.build_runs(settings.search_runs if search else settings.check_runs, seed=settings.seed, search=search),
        Timing.of(
            length, step=usual * 0.5 ** float(np.nan_to_num(halvings)) * (shared.SEARCH_STEPS if search else 1.0)
        ),
        _EPISODES,
        least_theory(1, shared.froude_numbers([float(ship.service.speed)], length)),
        samples=_bubble_samples(case, ship.hull.x.size),
    )


def _first_mode(hull: ShipHull) -> Array:
    return girder_modes(hull.girder().wet, count=1).frequencies[0]


def _bubble_samples(case: ShipCase, stations: int) -> int:
    samples, bubbles = 1000, case._tables.bubbles
    most = min(MOST_BUBBLE_STEPS, MOST_GIRDER_VALUES // (stations * max(len(bubbles), 1)))
    for key, load in bubbles.items():
        needed = SAMPLES_PER_PULSE * load.duration_s / similitude_period(load.tnt_equivalent_kg, load.depth_m)
        if needed > most:
            longest = load.duration_s * most / needed
            raise case.error(
                f"{key}.duration_s",
                f"needs {needed:.0f} steps, over the limit of {most}; keep it under {longest:.3g} s",
            )
        samples = max(samples, 500 * math.ceil(needed / 500))
    return samples


def _girder_and_moduli(hull: ShipHull) -> tuple[FloatingGirder, np.ndarray]:
    moduli = jnp.minimum(hull.bearing.deck_modulus, hull.bearing.bottom_modulus)
    return hull.girder(), cast(np.ndarray, moduli[np.array(hull.beam_zones)])


def _water(stations: Stations) -> dict[str, Array]:
    return {
        "added_mass": as_float(stations.added_mass),
        "displaced_mass": as_float(stations.displaced_mass),
        "buoyancy_stiffness": as_float(stations.buoyancy_stiffness),
    }


def _hull(case: ShipCase, stations: Stations) -> ShipHull:
    tables, middles = case._tables, 0.5 * (stations.x[1:] + stations.x[:-1])
    names, zone_of = list(tables.zones), np.searchsorted([zone.end_x_m for zone in tables.zones.values()], middles)
    if zone_of[-1] == len(names):
        raise case.error(f"zones.{names[-1]}.end_x_m", f"leaves the bow bare; make it {stations.x[-1]:g} or more")
    for index, name in enumerate(names):
        if index not in zone_of:
            raise case.error(f"zones.{name}", "holds the middle of no beam; lengthen it, or add stations")
    return ShipHull(
        StationTable(x=as_float(stations.x), carried_mass=as_float(stations.mass), **_water(stations)),
        _sections(tables),
        shared.build_metal(tables.girder),
        shared.build_framing(tables.framing, tables.girder),
        zones=tuple(names),
        beam_zones=tuple(zone_of.tolist()),
    )


def _sections(tables: ShipSchema) -> BoxSection:
    zones = tables.zones.values()
    return BoxSection(
        breadth=as_float([zone.breadth_m for zone in zones]),
        depth=as_float([zone.depth_m for zone in zones]),
        deck=as_float([1e-3 * zone.deck_mm for zone in zones]),
        bottom=as_float([1e-3 * zone.bottom_mm for zone in zones]),
        side=as_float([1e-3 * zone.side_mm for zone in zones]),
    )


def _service(case: ShipCase) -> ShipService:
    table = case._tables.service
    assert table is not None
    hs, tz, occurrences = case_scatter(case, "service")
    met = (hs <= (table.avoid_above_hs_m or np.inf)) & (occurrences > 0.0)
    if not met.any():
        raise case.error(
            "service.avoid_above_hs_m", f"leaves no sea; raise it to {hs[occurrences > 0].min():g} or more"
        )
    states = reduce_scatter(hs[met], tz[met], occurrences[met], periods=_PERIODS_PER_HEIGHT)
    return ShipService(
        Seaway(
            as_float(states.hs),
            quick_jit(peak_period)(as_float(states.tz), gamma=table.gamma),
            gamma=as_float(table.gamma),
        ),
        exposure=as_float(states.share * table.hours_per_year * HOUR),
        speed=as_float(table.speed),
        headings=as_float(np.radians(table.headings_deg)),
    )
