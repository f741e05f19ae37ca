"""A planing craft's own parts of a design's report."""

from functools import partial

from jaxmarine._vessels.planing.drawings import draw_hull, draw_sections
from jaxmarine._vessels.planing.pages import plots as craft_plots
from jaxmarine._vessels.planing.pages.comparison import comparison_remarks, comparison_sections
from jaxmarine._vessels.planing.pages.rare_events import design_wave_sections
from jaxmarine._vessels.planing.pages.rules import rule_sections, rule_sentence
from jaxmarine._vessels.planing.pages.service import service_section, speed_sentence
from jaxmarine._vessels.planing.results.design import HullResult, PlaningResult
from jaxmarine.design import PlaningCraft
from jaxmarine.report import design_plots as plots
from jaxmarine.report.design_pages import life_sentence, worst_sea
from jaxmarine.report.document import Part, Plot, Section, Table, number


def hull_section(design: HullResult, craft: PlaningCraft) -> Section:
    masses = [[part.replace("_", " "), number(mass)] for part, mass in design["mass_by_part_kg"].items()]
    rows = -(-len(craft.structure.zones) // 4)
    hull: list[Part] = [
        Plot(
            "Profile, plan and body plan. The cross is the centre of gravity.",
            partial(draw_hull, boat=craft.boat, structure=craft.structure),
            2.9,
        ),
        Plot(
            "Half of the hull in each zone, to scale, in metres. Stiffeners are height x width x wall.",
            partial(draw_sections, craft=craft),
            2.5 * rows,
        ),
        Table("Mass", ["part", "kg"], [*masses, ["whole boat", number(design["total_mass_kg"])]]),
    ]
    return Section("Hull and structure", hull)


def sections(design: PlaningResult, craft: PlaningCraft) -> list[Section]:
    if design["fatigue_life_years"] is None:
        return [hull_section(design, craft), *rule_sections(design, craft)]

    years = float(craft.limits.return_period_years)
    loads = [
        [
            zone["zone"],
            _in_thousands(zone["panel_pressure_pa"], zone["panel_pressure_interval_pa"]),
            _in_thousands(zone["frame_pressure_pa"], zone["frame_pressure_interval_pa"]),
            _in_thousands(zone["sagging_moment_nm"], zone["sagging_moment_interval_nm"]),
            _in_thousands(zone["hogging_moment_nm"], zone["hogging_moment_interval_nm"]),
            number(zone["slam_factor"]),
        ]
        for zone in design["extreme_loads"]
    ]
    header = ["zone", "panel, kPa", "frame, kPa", "sagging, kN m", "hogging, kN m", "slam factor"]
    slam: list[Part] = [
        Table(f"Loads exceeded once in {number(years)} years, with their 90 % sampling intervals", header, loads),
        Plot(
            "The extreme bending moments along the hull.",
            partial(craft_plots.plot_girder, loads=design["girder_loads"]),
            2.6,
        ),
    ]
    names = [craft_plots.sea_state_name(state) for state in design["sea_states"]]
    fatigue: list[Part] = [
        f"{life_sentence(design)} The smoothed count of the same runs gives "
        f"{number(design['smoothed_fatigue_life_years'])} years.",
        Plot("The shortest-lived hot spots.", partial(plots.plot_lives, design=design), 3.6),
        Plot("Damage by hot spot and sea state.", partial(plots.plot_damage, design=design, states=names), 4.2),
    ]
    shown = [hull_section(design, craft), service_section(design), Section("Loads", slam)]
    shown += [*design_wave_sections(design, years), Section("Fatigue", fatigue)]
    return shown + comparison_sections(design["rule_comparison"], names) + rule_sections(design, craft)


def _in_thousands(load: float, interval: list[float | None]) -> str:
    low, high = (number(end and 1e-3 * end) for end in interval)
    return f"{number(1e-3 * load)} ({low} to {high})"


def remarks(design: PlaningResult) -> list[str]:
    """Where the damage comes from, and how the highest pressure compares with the rules'."""
    if design["fatigue_life_years"] is None:
        return []
    slows = any(state["speed_m_s"] < state["ordered_speed_m_s"] for state in design["sea_states"])
    return [
        *([speed_sentence(design)] if slows else []),
        *worst_sea(design, [*map(craft_plots.sea_state_name, design["sea_states"])]),
        *comparison_remarks(design["rule_comparison"]),
        *rule_sentence(design),
    ]
