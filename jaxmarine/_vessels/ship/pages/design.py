"""A ship's own sections in the report of a design."""

from functools import partial
from typing import Final

import numpy as np
from matplotlib.figure import Figure

from jaxmarine._vessels.metal.drawings import section_plot
from jaxmarine._vessels.ship.results.design import ShipResult
from jaxmarine.design.ship.craft import Ship
from jaxmarine.report import design_plots
from jaxmarine.report.design_pages import life_sentence, life_without_slams
from jaxmarine.report.document import GREY, Plot, Section, Table, number

_PLATES: Final = ("deck_mm", "bottom_mm", "side_mm")
_ZONE_COLUMNS: Final = ("deck_mm", "bottom_mm", "side_mm", "section_modulus_m3", "mass_kg")


def sections(design: ShipResult, ship: Ship) -> list[Section]:
    rows = [[zone["name"], *(number(zone[key]) for key in _ZONE_COLUMNS)] for zone in design["zones"]]
    header = ["zone", "deck, mm", "bottom, mm", "side, mm", "section modulus, m3", "mass, kg"]
    girder = Plot(
        "The plating, and each load's largest moments with still water's added. Sagging is positive.",
        partial(_plot_girder, design=design, allowable=float(ship.limits.stress)),
        5.8,
    )
    modes = f"The lowest elastic modes afloat are at {', '.join(map(number, design['wet_frequencies_hz']))} Hz."
    lives = Plot("Each hot spot's life in waves.", partial(design_plots.plot_lives, design=design))
    without = life_without_slams(design, design["fatigue_life_without_whipping_years"])
    return [
        Section("The girder", [section_plot(design["section"]), girder, Table("Zones", header, rows), modes]),
        Section("Waves and slams", [*wave_remarks(design)]),
        Section(
            "Fatigue",
            [life_sentence(design), without, lives] if design["fatigue_life_years"] else [life_sentence(design)],
        ),
    ]


def wave_remarks(design: ShipResult) -> list[str]:
    waves, rule = design["loads"][-1], design["rule_wave_moments_nm"]
    if design["largest_slam_force_n"] is None or design["largest_slam_pressure_pa"] is None:
        return []
    by_station = (waves["max_sagging_moment_nm"], waves["max_hogging_moment_nm"], design["linear_wave_moment_nm"])
    sagging, hogging, linear = (number(1e-6 * max(moments)) for moments in by_station)
    moments = f"With slams and whipping, the extreme wave moment is {sagging} MN m sagging and {hogging} hogging."
    moments += f" Linear theory gives {linear}."
    if rule:
        moments += (
            f" IACS UR S11, as recalled, gives {number(1e-6 * rule['sagging'])} and {number(1e-6 * rule['hogging'])}."
        )
    force, pressure = number(1e-6 * design["largest_slam_force_n"]), number(1e-3 * design["largest_slam_pressure_pa"])
    return [moments, f"The largest slam is {force} MN, and the largest mean pressure on the bottom {pressure} kPa."]


def _plot_girder(figure: Figure, design: ShipResult, allowable: float) -> None:
    zones, (plating, moments) = design["zones"], figure.subplots(2, sharex=True, height_ratios=[2, 3])
    edges = [zones[0]["x_m"][0], *(zone["x_m"][1] for zone in zones)]
    for plate in _PLATES:
        label, style = plate.removesuffix("_mm"), "--" if plate == "bottom_mm" else "-"
        plating.stairs(
            [zone[plate] for zone in zones], edges, baseline=None, label=label, linestyle=style, linewidth=1.6
        )
    plating.set(title="Thickness, mm", ylim=(0.0, None))
    x, calm = design["stations_x_m"], np.array(design["still_water_moment_nm"], dtype=float)
    for load in design["loads"]:
        sagging, hogging = np.array(load["max_sagging_moment_nm"]), np.array(load["max_hogging_moment_nm"])
        (line,) = moments.plot(x, 1e-6 * (calm + sagging), label=load["name"], linewidth=1.1)
        moments.plot(x, 1e-6 * (calm - hogging), color=line.get_color(), linewidth=1.1)
    moments.plot(x, 1e-6 * calm, ":", color=GREY, label="still water")
    strength = 1e-6 * allowable * np.array([zone["section_modulus_m3"] for zone in zones])
    for sign, name in [(1.0, "allowed"), (-1.0, None)]:
        moments.stairs(sign * strength, edges, baseline=None, color="black", label=name)
    moments.set(title="Bending moment, MN m", xlabel="x, m")
    for view in (plating, moments):
        view.legend(loc="center left", bbox_to_anchor=(1.0, 0.5))
