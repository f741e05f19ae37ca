"""A ship's own keys of a design's result, and where its models are out of range."""

from typing import TypedDict

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.arrays import as_float
from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._vessels.metal import seakeeping
from jaxmarine._vessels.metal.scantlings import SectionView
from jaxmarine._vessels.ship.build.craft import build_bubble
from jaxmarine._vessels.ship.results import validity
from jaxmarine._vessels.ship.results.scantlings import section_view
from jaxmarine._vessels.ship.schema.case import ShipSchema
from jaxmarine.design import Evaluation
from jaxmarine.design.ship.chain import ShipChain, hot_spot_names
from jaxmarine.design.ship.craft import Ship, ShipHull
from jaxmarine.hull import hydrostatics
from jaxmarine.io.results.design import EvaluationResult
from jaxmarine.io.results.values import finite, floats, named_floats
from jaxmarine.loads.bubble import bubble_history
from jaxmarine.structure.girder.floating import wet_modes
from jaxmarine.structure.rules.ships import IACS_LEAST_LENGTH, iacs_wave_moments


class ZoneRow(TypedDict):
    name: str
    x_m: list[float]
    deck_mm: float
    bottom_mm: float
    side_mm: float
    section_modulus_m3: float
    mass_kg: float


class LoadRow(TypedDict):
    name: str
    max_sagging_moment_nm: list[float]
    max_hogging_moment_nm: list[float]


class ShipResult(EvaluationResult):
    wet_frequencies_hz: list[float]
    zones: list[ZoneRow]
    stations_x_m: list[float]
    still_water_moment_nm: list[float]
    loads: list[LoadRow]
    linear_wave_moment_nm: list[float]
    rule_wave_moments_nm: dict[str, float] | None
    largest_slam_force_n: float | None
    largest_slam_pressure_pa: float | None
    fatigue_life_without_whipping_years: float | None
    lives_without_whipping_years: dict[str, float]
    section: SectionView


def design_result(common: EvaluationResult, evaluation: Evaluation, ship: Ship, load_names: list[str]) -> ShipResult:
    hull, details = ship.hull, evaluation.assessment.details
    frequencies, moduli, masses = jax.device_get(_properties(hull))
    x, sections, members = np.asarray(hull.x), jax.device_get(hull.sections), np.array(hull.beam_zones)
    zones = [
        ZoneRow(
            name=name,
            x_m=floats([x[:-1][members == index][0], x[1:][members == index][-1]]),
            deck_mm=1e3 * float(sections.deck[index]),
            bottom_mm=1e3 * float(sections.bottom[index]),
            side_mm=1e3 * float(sections.side[index]),
            section_modulus_m3=float(moduli[index]),
            mass_kg=float(masses[members == index].sum()),
        )
        for index, name in enumerate(hull.zones)
    ]
    loads = [
        LoadRow(name=name, max_sagging_moment_nm=floats(sagging), max_hogging_moment_nm=floats(hogging))
        for name, (sagging, hogging) in zip([*load_names, "extreme wave"], details["peak_moment_nm"], strict=True)
    ]
    lives = named_floats(dict(zip(hot_spot_names(ship), 1.0 / details["linear_damage"], strict=True)))
    return {
        **common,
        "wet_frequencies_hz": floats(frequencies / (2.0 * np.pi)),
        "zones": zones,
        "stations_x_m": floats(x),
        "still_water_moment_nm": floats(details["still_water_moment_nm"]),
        "loads": loads,
        "linear_wave_moment_nm": floats(details["linear_moment_nm"]),
        "rule_wave_moments_nm": _rule_moments(ship),
        "largest_slam_force_n": finite(details["slam_force_n"]),
        "largest_slam_pressure_pa": finite(np.max(details["slam_pressure_pa"])),
        "fatigue_life_without_whipping_years": finite(min(lives.values())),
        "lives_without_whipping_years": lives,
        "section": section_view(ship),
    }


def assumptions(tables: ShipSchema) -> list[str]:
    return [
        validity.GIRDER,
        *{validity.BUBBLES[load.model] for load in tables.bubbles.values()},
        *validity.wave_assumptions(tables),
        "Each load acts alone, on top of still water. The mass is that of the structure between the end stations.",
        seakeeping.FRAMED if tables.framing else seakeeping.UNFRAMED,
        *(tables.fatigue.source_notes() if tables.fatigue else []),
    ]


def range_warnings(tables: ShipSchema, chain: ShipChain, ship: Ship) -> list[str]:
    girder = quick_jit(ShipHull.girder)(ship.hull)
    warnings = validity.balance_warnings(girder, float(np.sum(ship.lines.displaced_mass)))
    warnings += validity.wave_warnings(ship.lines, girder, [float(ship.service.speed)])
    samples, density = chain.samples, tables.water.density_kg_m3
    draught = tables.girder.draught_m or validity.deepest_draught(girder)
    for key, load in tables.bubbles.items():
        bubble, step = build_bubble(load), load.duration_s / samples
        history = quick_jit(bubble_history)(
            bubble, step=as_float(step), samples=samples, density=ship.lines.water_density
        )
        warnings += validity.bubble_warnings(key, bubble, history, girder, step=step, draught=draught, density=density)
    transient = {"slams": tables.slams, "loads": tables.loads, "wave": tables.wave}
    if unused := [name for name, given in transient.items() if given]:
        warnings.append(f"Only `whipping` applies {' and '.join(unused)}; a design is not checked against them.")
    if tables.bubbles:
        warnings.append(validity.NO_SHOCK_WAVE)
    return warnings


@quick_jit
def _properties(hull: ShipHull) -> tuple[Array, Array, Array]:
    """The lowest frequencies afloat, each zone's least section modulus, and each beam's mass."""
    frequencies = wet_modes(hull.girder(), count=min(3, hull.x.size - 2))[1].frequencies
    return frequencies, jnp.minimum(hull.bearing.deck_modulus, hull.bearing.bottom_modulus), hull.beam_mass


def _rule_moments(ship: Ship) -> dict[str, float] | None:
    state = jax.device_get(quick_jit(hydrostatics)(ship.lines.hull))
    sizes = {"length": state.waterline_length, "beam": state.waterline_beam, "block": state.block_coefficient}
    sagging, hogging = iacs_wave_moments(**{name: float(size) for name, size in sizes.items()})
    return {"sagging": sagging, "hogging": hogging} if sizes["length"] >= IACS_LEAST_LENGTH else None
