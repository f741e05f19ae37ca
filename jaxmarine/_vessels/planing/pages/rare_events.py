"""The part of a planing craft's report on its design waves, and on its chances of flying and of flipping."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure, SubFigure

from jaxmarine._vessels.planing.pages.plots import plot_slam, sea_state_name
from jaxmarine._vessels.planing.results.design import PlaningResult
from jaxmarine._vessels.planing.results.rare_events import DesignWaveResult, RareEvents
from jaxmarine.report.document import Part, Plot, Section, number

_LEAST_CHANCE = 1e-4  # Rarer events lie beyond the seas that are drawn.


def design_wave_sections(design: PlaningResult, years: float) -> list[Section]:
    if not (waves := design["design_waves"]) or design["hardest_slam"] is None:
        return []

    def described(wave: DesignWaveResult) -> str:
        sea = sea_state_name(design["sea_states"][wave["sea_state"]]).replace("\n", ", ")
        return (
            f"The likeliest wave to give the extreme {wave['load'].replace('_', ' ')} is met in {sea}. It lies "
            f"{wave['reliability_index']:.1f} standard deviations from calm water, has a steepness k a of "
            f"{wave['steepness']:.2f}, and gives "
            f"{100.0 * wave['reaches']:.0f} % of that load in the zone {wave['zone']}."
        )

    parts: list[Part] = [
        *map(described, waves),
        _chances(design, years),
        Plot("The design waves, as the boat meets them.", partial(plot_design_waves, waves=waves), 5.2),
        Plot(
            "The slam of the design wave for pressure in every zone, and the whipping after it.",
            partial(plot_slam, record=design["hardest_slam"], zones=design["extreme_loads"]),
            5.2,
        ),
    ]
    return [Section("Design waves", parts)]


def plot_design_waves(figure: Figure | SubFigure, waves: list[DesignWaveResult]) -> None:
    for wave, views in zip(waves, figure.subplots(3, len(waves), sharex=True, squeeze=False).T, strict=True):
        history, time = wave["history"], wave["history"]["time_s"]
        views[0].plot(time, history["wave_elevation_m"], label="water")
        views[0].plot(time, history["heave_m"], label="centre of gravity")
        views[0].set(title="Height over the calm surface, m")
        views[0].legend(loc="upper left")
        views[1].plot(time, history["pitch_deg"], color="black")
        views[1].set(title="Pitch, degrees bow up")
        of_pressure = wave["load"] == "panel_pressure"
        load = history["panel_pressure_pa"] if of_pressure else history["sagging_moment_nm"]
        views[2].plot(time, 1e-3 * np.array(load), color="black")
        title = "Pressure on the worst panel, kPa" if of_pressure else "Sagging moment at the worst station, kN m"
        views[2].set(title=title, xlabel="time from the peak, s")


def _chances(events: RareEvents, years: float) -> str:
    def chance(value: float | None) -> str:
        return (
            f"{number(100.0 * value, 2)} %"
            if value and value >= _LEAST_CHANCE
            else f"under {100.0 * _LEAST_CHANCE:g} %"
        )

    flights = events["flights_per_year"] or 0.0
    flying = (
        f"The whole hull leaves the water about {number(flights, 2)} times a year."
        if flights >= 1.0
        else f"The chance that the whole hull leaves the water in {number(years)} years is "
        f"{chance(events['chance_of_flight'])}."
    )
    return f"{flying} The chance of a flip in {number(years)} years is {chance(events['chance_of_flip'])}."
