"""A planing craft's rare events: its design waves, and its chances of flying and of flipping."""

import math
from typing import TypedDict

import numpy as np

from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._vessels.output import Files
from jaxmarine._vessels.planing.results.service import sea_name
from jaxmarine.design import Evaluation, PlaningCraft
from jaxmarine.design.planing.afloat import time_unit
from jaxmarine.design.planing.design_wave import DesignWave
from jaxmarine.io.results.content import to_csv
from jaxmarine.io.results.values import finite, float_rows, floats

_SLAM_WINDOW = (-2.0, 3.0)  # Around the peak, in units of sqrt(beam / g).
_STEEPEST_WAVE = 0.443  # Stokes's limit on `k a`.
_TELLING_CHANCE = 0.05
_SIZING_LOADS = ("panel_pressure_pa", "sagging_moment_nm", "hogging_moment_nm")
_WIDEST_INTERVAL = 1.6  # The upper end of an extreme load's interval over the lower.


class WaveHistory(TypedDict):
    """The water's height and the boat's heave are at the CG, over the calm surface."""

    time_s: list[float]
    wave_elevation_m: list[float]
    heave_m: list[float]
    pitch_deg: list[float]
    panel_pressure_pa: list[float]
    sagging_moment_nm: list[float]
    crew_acceleration_g: list[float]


class WaveList(TypedDict):
    """See `design_wave.Waves` for how they add up."""

    frequency_rad_s: list[float]
    encounter_frequency_rad_s: list[float]
    amplitude_m: list[float]
    phase_deg: list[float]


class DesignWaveResult(TypedDict):
    """`load` is `panel_pressure` or `sagging_moment`, and the wave `reaches` that share of its extreme, in `zone`."""

    load: str
    zone: str
    sea_state: int
    reaches: float
    reliability_index: float
    steepness: float
    history: WaveHistory
    components: WaveList


class HardestSlam(TypedDict):
    """The slam of the design wave for pressure. The pressures and the moments have a row for each zone."""

    sea_state: int
    time_s: list[float]
    panel_pressure_pa: list[list[float]]
    bending_moment_nm: list[list[float]]
    crew_acceleration_g: list[float]


class RareEvents(TypedDict):
    """The chances are those of at least one such event in the return period. In a flight, the whole hull is dry."""

    design_waves: list[DesignWaveResult]
    hardest_slam: HardestSlam | None
    flights_per_year: float | None
    chance_of_flight: float | None
    chance_of_flip: float | None


def rare_events(evaluation: Evaluation, craft: PlaningCraft) -> RareEvents:
    waves = evaluation.record.get("design_waves", [])
    flights, flips = (_in_a_lifetime(evaluation, rate).sum() for rate in ("flights_per_s", "flips_per_s"))
    return RareEvents(
        design_waves=[_design_wave(wave, craft) for wave in waves],
        hardest_slam=_slam(waves[0], time_unit(craft.boat)) if waves else None,
        flights_per_year=finite(flights / craft.limits.return_period_years),
        chance_of_flight=finite(-np.expm1(-flights)),
        chance_of_flip=finite(-np.expm1(-flips)),
    )


def rare_event_warnings(evaluation: Evaluation, craft: PlaningCraft) -> list[str]:
    messages, flips = [], _in_a_lifetime(evaluation, "flips_per_s")
    if (chance := -math.expm1(-flips.sum())) > _TELLING_CHANCE and not evaluation.status.any():
        messages.append(
            f"The boat has a {100.0 * chance:.0f} % chance of flipping or burying its bow in "
            f"{float(craft.limits.return_period_years):g} years, most of all in "
            f"{sea_name(craft.service, int(np.argmax(flips)))}. The loads leave those events out. "
            "Slow down in that sea."
        )
    steepness = max((wave.waves.steepness(wave.time) for wave in evaluation.record.get("design_waves", [])), default=0)
    if steepness > _STEEPEST_WAVE:
        messages.append(
            f"A design wave has a steepness k a of {steepness:.2f}, and real waves break before {_STEEPEST_WAVE:.2f}. "
            "The model's waves are linear, so the extreme loads are outside its range, and probably too high."
        )
    intervals = evaluation.detail_intervals
    widths = [np.max(intervals[name].high) / np.max(intervals[name].low) for name in intervals if name in _SIZING_LOADS]
    if (widest := max(widths, default=1.0)) > _WIDEST_INTERVAL:
        messages.append(
            f"An extreme load rests on too few episodes: its 90 % interval spans a factor of {widest:.1f}. "
            "Raise simulation.check_runs."
        )
    return messages


def design_wave_files(events: RareEvents) -> Files:
    files: dict[str, str | bytes] = {}
    for wave in events["design_waves"]:
        files[f"design_wave_{wave['load']}.csv"] = to_csv(wave["history"])
        files[f"design_wave_{wave['load']}_components.csv"] = to_csv(wave["components"])
    return files


def _in_a_lifetime(evaluation: Evaluation, rate: str) -> np.ndarray:
    """By sea state. An evaluation that was put together from a search's runs has no record."""
    record = evaluation.record
    return record[rate] * record["lifetime_s"] if rate in record else np.full(1, np.nan)


def _design_wave(wave: DesignWave, craft: PlaningCraft) -> DesignWaveResult:
    traces, waves = wave.traces, wave.waves
    return DesignWaveResult(
        load=wave.name,
        zone=craft.structure.zones[wave.zone].name,
        sea_state=wave.state,
        reaches=wave.load / wave.lifetime_load,
        reliability_index=wave.height,
        steepness=waves.steepness(wave.time),
        history=WaveHistory(
            time_s=floats(wave.time),
            wave_elevation_m=floats(traces.attitude.wave_elevation),
            heave_m=floats(traces.attitude.heave),
            pitch_deg=floats(np.degrees(traces.attitude.pitch)),
            panel_pressure_pa=floats(traces.panel_pressure[wave.zone]),
            sagging_moment_nm=floats(traces.moment[wave.zone]),
            crew_acceleration_g=floats(traces.crew_acceleration / GRAVITY),
        ),
        components=WaveList(
            frequency_rad_s=floats(waves.frequency),
            encounter_frequency_rad_s=floats(waves.encounter_frequency),
            amplitude_m=floats(waves.amplitude),
            phase_deg=floats(np.degrees(waves.phase)),
        ),
    )


def _slam(wave: DesignWave, unit: float) -> HardestSlam:
    near = (wave.time >= _SLAM_WINDOW[0] * unit) & (wave.time <= _SLAM_WINDOW[1] * unit)
    return HardestSlam(
        sea_state=wave.state,
        time_s=floats(wave.time[near]),
        panel_pressure_pa=float_rows(wave.traces.panel_pressure[:, near]),
        bending_moment_nm=float_rows(wave.traces.moment[:, near]),
        crew_acceleration_g=floats(wave.traces.crew_acceleration[near] / GRAVITY),
    )
