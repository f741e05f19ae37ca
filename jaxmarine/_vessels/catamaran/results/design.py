"""A catamaran's own results, under the keys of `result.json`."""

from typing import Any, TypedDict

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._numerics.constants import KNOT
from jaxmarine._vessels.catamaran.build.craft import theory_of
from jaxmarine._vessels.catamaran.results import loads
from jaxmarine._vessels.catamaran.results.scantlings import section_view
from jaxmarine._vessels.catamaran.schema.case import CatamaranSchema
from jaxmarine._vessels.metal.scantlings import SectionView
from jaxmarine.design import Evaluation
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.design.catamaran.layout import layout_of
from jaxmarine.design.catamaran.modes import dry_and_wet_modes
from jaxmarine.design.catamaran.weights import Masses, draught_afloat, structure_masses
from jaxmarine.design.seagoing.whipping import Record
from jaxmarine.fatigue import Blocks, power_spectrum
from jaxmarine.io.results.design import EvaluationResult
from jaxmarine.io.results.values import finite, floats, named_floats

_SHOWN_SECONDS, _SHOWN_SAMPLES, _SHOWN_HERTZ = 45.0, 4500, 40.0


class StressBlock(TypedDict):
    range_mpa: float
    cycles: float
    damage: float


class StressHistory(TypedDict):
    time_s: list[float]
    stress_mpa: list[float]
    stress_without_whipping_mpa: list[float]
    wet_deck_force_n: list[float]
    bow_force_n: list[float]


class StressSpectrum(TypedDict):
    frequency_hz: list[float]
    stress_mpa2_per_hz: list[float]
    stress_without_whipping_mpa2_per_hz: list[float]


class ShownHotSpot(TypedDict):
    name: str
    sea_state: int
    peak_stress_mpa: float
    peak_stress_without_whipping_mpa: float
    yearly_blocks: list[StressBlock]
    yearly_blocks_without_whipping: list[StressBlock]
    history: StressHistory
    spectrum: StressSpectrum


class CatamaranResult(EvaluationResult):
    """What comes from the runs' histories is empty if the search was interrupted before any was kept."""

    draught_m: float
    displacement_kg: float
    hull_depth_m: float
    mass_breakdown_kg: dict[str, float]
    dry_frequencies_hz: list[float]
    wet_frequencies_hz: list[float]
    dry_modes: list[str]
    wet_modes: list[str]
    fatigue_life_without_whipping_years: float | None
    largest_slam_force_n: float | None
    lives_without_whipping_years: dict[str, float] | None
    shown_hot_spot: ShownHotSpot | None
    largest_wet_deck_force_n: float | None
    largest_wet_deck_entry_speed_m_s: float | None
    extreme_accelerations_g: dict[str, float | None]
    global_loads: list[loads.GlobalLoad]
    rule_acceleration_g: float
    sea_states: list[loads.SeaStateRow]
    operating_envelope: list[loads.EnvelopeRow]
    section: SectionView


class ModeKeys(TypedDict):
    dry_frequencies_hz: list[float]
    wet_frequencies_hz: list[float]
    dry_modes: list[str]
    wet_modes: list[str]


def design_result(
    common: EvaluationResult, evaluation: Evaluation, craft: Catamaran, tables: CatamaranSchema
) -> CatamaranResult:
    (draught, masses), details, theory = (
        jax.device_get(_weighed(craft)),
        evaluation.assessment.details,
        theory_of(tables),
    )
    lives = named_floats(dict(zip(layout_of(craft.cross_beams).hot_spots, 1.0 / details["linear_damage"], strict=True)))
    global_loads, rule_acceleration = loads.global_loads(evaluation, craft)
    return {
        **common,
        "draught_m": float(draught),
        "displacement_kg": float(masses.total + craft.carried_mass),
        "hull_depth_m": float(craft.depth(draught)),
        "mass_breakdown_kg": named_floats(masses._asdict()),
        **mode_keys(craft),
        "fatigue_life_without_whipping_years": finite(min(lives.values())),
        "lives_without_whipping_years": lives,
        "largest_slam_force_n": finite(details["slam_force_n"][2]),
        "largest_wet_deck_force_n": finite(details["slam_force_n"][0]),
        "largest_wet_deck_entry_speed_m_s": finite(np.max(details["wet_deck_speed_m_s"])),
        "extreme_accelerations_g": loads.extreme_accelerations(evaluation),
        "global_loads": global_loads,
        "rule_acceleration_g": rule_acceleration,
        "sea_states": loads.sea_states(craft, theory),
        "operating_envelope": loads.envelope(craft, theory, tables.operation),
        "section": section_view(craft),
        "shown_hot_spot": _shown(evaluation.record) if evaluation.record else None,
    }


def mode_keys(craft: Catamaran) -> ModeKeys:
    dry, wet = dry_and_wet_modes(craft)
    return ModeKeys(
        dry_frequencies_hz=floats(dry.hertz),
        wet_frequencies_hz=floats(wet.hertz),
        dry_modes=dry.names,
        wet_modes=wet.names,
    )


def sea_names(craft: Catamaran) -> list[str]:
    sea = jax.device_get(craft.profile)
    return [
        f"{'H' if regular else 'Hs'} {height:g} m, {period:.3g} s\n{speed / KNOT:.3g} kn, {np.degrees(heading):.0f} deg"
        for regular, height, period, speed, heading in zip(
            sea.regular, sea.height, sea.period, sea.speed, sea.heading, strict=True
        )
    ]


def stress_history(run: Record) -> StressHistory:
    """The part of one gauge's record around its peak."""
    step = float(run.step)
    width = min(round(_SHOWN_SECONDS / step), _SHOWN_SAMPLES, run.whole.size)
    first = int(np.clip(np.argmax(np.abs(run.whole)) - width // 2, 0, run.whole.size - width))
    near = slice(first, first + width)
    return {
        "time_s": floats(np.round(step * np.arange(run.whole.size)[near], 4)),
        "stress_mpa": floats(np.round(1e-6 * run.whole[near], 3)),
        "stress_without_whipping_mpa": floats(np.round(1e-6 * run.linear[near], 3)),
        "wet_deck_force_n": floats(np.round(run.slam[near, 0])),
        "bow_force_n": floats(np.round(run.slam[near, 1])),
    }


def stress_spectrum(run: Record) -> StressSpectrum:
    (frequency, whole), (_, linear) = (
        jax.device_get(quick_jit(power_spectrum)(jnp.asarray(one), step=jnp.asarray(run.step), segments=2))
        for one in (run.whole, run.linear)
    )
    shown = frequency <= 2.0 * np.pi * _SHOWN_HERTZ
    return {
        "frequency_hz": floats(frequency[shown] / (2.0 * np.pi)),
        "stress_mpa2_per_hz": floats(2e-12 * np.pi * whole[shown]),
        "stress_without_whipping_mpa2_per_hz": floats(2e-12 * np.pi * linear[shown]),
    }


@quick_jit
def _weighed(craft: Catamaran) -> tuple[Array, Masses]:
    draught = draught_afloat(craft)
    return draught, structure_masses(craft, draught)


def _shown(record: dict[str, Any]) -> ShownHotSpot:
    """The shown hot spot's year of cycles, and its worst slamming."""
    run, (whole, waves) = record["run"], record["blocks"]
    return {
        "name": record["hot_spot"],
        "sea_state": record["sea_state"],
        "peak_stress_mpa": float(1e-6 * np.abs(run.whole).max()),
        "peak_stress_without_whipping_mpa": float(1e-6 * np.abs(run.linear).max()),
        "yearly_blocks": _block_rows(whole),
        "yearly_blocks_without_whipping": _block_rows(waves),
        "history": stress_history(run),
        "spectrum": stress_spectrum(run),
    }


def _block_rows(blocks: Blocks) -> list[StressBlock]:
    return [
        StressBlock(range_mpa=1e-6 * float(stress), cycles=float(count), damage=float(damage))
        for stress, count, damage in zip(*blocks, strict=True)
    ]
