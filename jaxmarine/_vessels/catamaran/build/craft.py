"""From a catamaran's case to the design and the chain that the optimiser takes."""

import dataclasses
import functools
import math

import numpy as np

from jaxmarine._numerics.arrays import as_float, optional_array
from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._numerics.constants import HOUR
from jaxmarine._vessels.catamaran.schema.case import CatamaranCase, CatamaranSchema, CrossBeamTable
from jaxmarine._vessels.metal import build as shared
from jaxmarine._vessels.metal.seakeeping import case_shape
from jaxmarine.design.catamaran.chain import CatamaranChain
from jaxmarine.design.catamaran.craft import Catamaran, CrossBeams, Hulls, Limits, Plating, Profile, WetDeck
from jaxmarine.design.catamaran.weights import draught_afloat
from jaxmarine.design.seagoing.episodes import USUAL_STEP, Timing
from jaxmarine.hull import OffsetsHull
from jaxmarine.hull.forms import unit_hull
from jaxmarine.io.case.girder_waves import GirderWaveTable
from jaxmarine.seakeeping.strip.model import Theory, least_theory

_BAYS = 12  # Along the hull, apart from the boxes' own.
_USUAL_RETURN_PERIOD = 20.0
_fair_hull = functools.lru_cache(maxsize=4)(unit_hull)


def build_chain(tables: CatamaranSchema, *, search: bool) -> CatamaranChain:
    settings, length = tables.simulation, tables.hull.length_m
    step = settings.step_s or USUAL_STEP * math.sqrt(length)
    timing = Timing.of(length, step=step * (shared.SEARCH_STEPS if search and not settings.step_s else 1.0))
    return CatamaranChain(
        shared.build_runs(settings.search_runs if search else settings.check_runs, seed=settings.seed, search=search),
        timing,
        shared.episodes_in(settings.run_s, timing),
        theory_of(tables),
        shown_timing=Timing.of(length, step=step, duration=max(settings.run_s, float(timing.duration))),
        shown=settings.shown_hot_spot,
    )


def theory_of(tables: CatamaranSchema) -> Theory:
    return least_theory(2, shared.froude_numbers([sea.speed for sea in tables.service.seas], tables.hull.length_m))


def build_craft(case: CatamaranCase) -> Catamaran:
    tables, hull = case._tables, case._tables.hull
    if hull.offsets is None:
        assert hull.block_coefficient is not None and hull.bow_length_m is not None
        lines = _fair_hull(length=hull.length_m, block_coefficient=hull.block_coefficient, bow_length=hull.bow_length_m)
        return with_lines(lines, tables)
    shape = case_shape(case, "hull.offsets", hull.offsets, hull.offsets_unit)
    keel, deck = min(rows[0, 1] for rows in shape.sections), np.median([rows[-1, 1] for rows in shape.sections])
    given = shape.afloat_at(0.5 * (deck - keel))
    lines = dataclasses.replace(given, x=given.x - given.x[0], z=given.z - keel, spacing=None)
    craft = with_lines(lines.stretched(length=hull.length_m), tables)
    if not (draught := float(quick_jit(draught_afloat)(craft))) < deck - keel:
        raise case.error(
            "loading.carried_mass_kg",
            f"sinks the hulls by {draught:.3g} m, but their offsets are only {deck - keel:.3g} m high; check both",
        )
    return craft


def with_lines(lines: OffsetsHull, tables: CatamaranSchema) -> Catamaran:
    """The craft with these lines and the tables' numbers, unchecked."""
    hull, plating, deck, limits = tables.hull, tables.plating, tables.wet_deck, tables.constraints

    def metres(millimetres: float | None) -> float | None:
        return None if millimetres is None else 1e-3 * millimetres

    return Catamaran(
        Hulls(
            lines,
            to_scale=hull.offsets is not None,
            beam=as_float(hull.beam_m),
            spacing=as_float(hull.hull_spacing_m),
            deck_height=as_float(hull.deck_height_m),
            least_deadrise=as_float(0.0 if hull.offsets else math.radians(hull.bow_deadrise_deg)),
        ),
        Plating(
            deck=as_float(1e-3 * plating.deck_mm),
            bottom=as_float(1e-3 * plating.bottom_mm),
            side=as_float(1e-3 * plating.side_mm),
            bulkheads=as_float(1e-3 * plating.bulkheads * tables.bulkhead_mm),
            wet_deck=optional_array(metres(plating.wet_deck_mm)),
            web=optional_array(metres(tables.cross_deck.web_mm if tables.cross_deck else None)),
        ),
        WetDeck(
            clearance=as_float(deck.clearance_m),
            start=as_float(deck.start_x_m),
            end=as_float(deck.end_x_m),
            deadrise=as_float(math.radians(deck.deadrise_deg)),
            mass_per_area=as_float(deck.mass_kg_m2),
        ),
        _cross_beams(tables.cross_beams, hull.length_m) if tables.cross_beams else None,
        shared.build_framing(tables.framing, tables.material),
        shared.build_metal(tables.material),
        carried_mass=as_float(tables.loading.carried_mass_kg),
        deck_share=as_float(tables.loading.deck_share),
        water_density=as_float(tables.water.density_kg_m3),
        profile=build_profile(
            [*tables.service.seas], [sea.share * tables.service.hours_per_year for sea in tables.service.seas]
        ),
        weld=shared.build_weld(tables.fatigue),
        limits=Limits(
            stress=as_float(1e6 * limits.stress_mpa),
            shear_stress=as_float(1e6 * limits.shear_stress_mpa),
            return_period_years=as_float(limits.return_period_years or limits.life_years or _USUAL_RETURN_PERIOD),
            life_years=optional_array(limits.life_years),
            structure_mass=optional_array(limits.structure_mass_kg),
        ),
    )


def build_profile(seas: list[GirderWaveTable], hours: list[float]) -> Profile:
    return Profile(
        height=as_float([sea.hs_m or sea.height_m for sea in seas]),
        period=as_float([sea.tp_s or sea.period_s for sea in seas]),
        gamma=as_float([sea.gamma for sea in seas]),
        regular=as_float([sea.hs_m is None for sea in seas]),
        speed=as_float([sea.speed for sea in seas]),
        heading=as_float(np.radians([sea.heading_deg for sea in seas])),
        exposure=as_float(HOUR * np.array(hours)),
    )


def _cross_beams(tables: dict[str, CrossBeamTable], length: float) -> CrossBeams:
    rows = [
        [beam.x_m, beam.width_m, beam.depth_m, 1e-3 * beam.flange_mm, 1e-3 * beam.web_mm] for beam in tables.values()
    ]
    x, width, depth, flange, web = np.array(rows).T
    bays = np.maximum(np.round(_BAYS * np.diff([0.0, *x, length]) / length), 1).astype(int)
    return CrossBeams(
        x=x, width=width, depth=depth, flange=flange, web=web, names=tuple(tables), bays=tuple(bays.tolist())
    )
