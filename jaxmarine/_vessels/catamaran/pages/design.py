"""A catamaran's own sections in the report of a design."""

from functools import partial
from typing import Any

import jax
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from jaxmarine._numerics.constants import GRAVITY, KNOT
from jaxmarine._vessels.catamaran.pages.whipping import modes_table, plot_histogram, plot_run
from jaxmarine._vessels.catamaran.results.design import CatamaranResult, sea_names
from jaxmarine._vessels.catamaran.results.loads import EnvelopeRow, GlobalLoad
from jaxmarine._vessels.metal.drawings import section_plot
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.report import design_plots
from jaxmarine.report.design_pages import life_sentence, life_without_slams
from jaxmarine.report.document import GREY, ORANGE, Part, Plot, Section, Table, number

_LOAD_NAMES = {
    "hull_bending_moment_nm": "bending of both hulls, kN m",
    "cross_deck_bending_moment_nm": "cross-deck bending, kN m",
    "cross_deck_torsional_moment_nm": "cross-deck torsion, kN m",
    "cross_deck_shear_force_n": "cross-deck shear, kN",
    "wet_deck_pressure_pa": "wet-deck pressure, kPa",
}
_FAR_FROM_THE_RULE = 3.0
_MARKERS = {"acceleration": "o", "slams": "s", "sickness": "^"}
_HIGHEST_SHOWN = 2.0  # Times the service's highest sea.


def sections(design: CatamaranResult, craft: Catamaran) -> list[Section]:
    parts = design["mass_breakdown_kg"].items()
    masses = ", ".join(f"{name.replace('_', ' ')} {number(mass)} kg" for name, mass in parts if mass)
    vessel: list[Part] = [
        section_plot(design["section"]),
        Plot("In plan, with the cross-deck's beams or frames.", partial(_draw_plan, craft=craft), 2.6),
        f"It displaces {number(design['displacement_kg'])} kg at a draught of {number(design['draught_m'])} m. "
        f"The structure is {masses}.",
    ]
    opening = [
        Section("The catamaran", vessel),
        _loads(design),
        _ride(design, craft),
        Section("Modes", [modes_table(design)]),
    ]
    if not (shown := design["shown_hot_spot"]) or design["fatigue_life_years"] is None:
        return opening
    without_whipping = design["lives_without_whipping_years"] or {}
    lives = [
        [spot["name"], number(spot["life_years"]), number(without_whipping[spot["name"]])]
        for spot in design["hot_spots"]
    ]
    seas = sea_names(craft)
    fatigue: list[Part] = [
        life_sentence(design),
        life_without_slams(design, design["fatigue_life_without_whipping_years"]),
        Table("Lives in years", ["hot spot", "with whipping", "without"], lives),
        Plot("Where the damage comes from.", partial(design_plots.plot_damage, design=design, states=seas), 3.4),
    ]
    peaks = number(shown["peak_stress_mpa"]), number(shown["peak_stress_without_whipping_mpa"])
    caption = (
        f"The slamming that does most damage, in {seas[shown['sea_state']].replace(chr(10), ', ')}. The weld's stress, "
        f"about still water, peaks at {peaks[0]} MPa, and without slams at {peaks[1]} MPa."
    )
    whipping: list[Part] = [
        Plot(caption, partial(plot_run, history=shown["history"], spectrum=shown["spectrum"]), 6.6),
        Plot("A year's cycles.", partial(plot_histogram, shown=shown), 2.8),
    ]
    return [*opening, Section("Fatigue", fatigue), Section(f"Whipping at {shown['name']}", whipping)]


def slam_remarks(design: CatamaranResult) -> list[str]:
    """The largest slam, and why any load is far from the rule's."""
    if (slam := design["largest_slam_force_n"]) is None:
        return []
    remarks = [
        f"The largest slam of the lifetime is {number(slam / (GRAVITY * design['displacement_kg']))} times the weight."
    ]
    far = {_LOAD_NAMES[load["name"]].partition(",")[0]: load for load in design["global_loads"] if _is_far(load)}
    ratios = {name: number((load["lifetime"] or 0.0) / (load["abs_rule"] or 1.0)) for name, load in far.items()}
    if moments := [f"the {name} is {ratios[name]} times ABS's" for name in far if far[name]["linear"] is not None]:
        remarks.append(
            f"Over the lifetime, {', and '.join(moments)}. Our loads are those of the service's own seas and headings. "
            f"The rule's are the craft's weight at {number(1.0 + design['rule_acceleration_g'])} g on one support, as "
            "in any sea at the worst heading. A cross-deck that is sized to less than the rule's may not pass class."
        )
    return remarks + [
        f"The {name} is {ratios[name]} times ABS's. Ours is one slam at "
        f"{number(design['largest_wet_deck_entry_speed_m_s'])} m/s on a rigid surface, and the plating may dent under "
        "it. The rule's is a steady pressure for an elastic design."
        for name in far
        if far[name]["linear"] is None
    ]


def _is_far(load: GlobalLoad) -> bool:
    ours, rule = load["lifetime"], load["abs_rule"]
    return bool(ours and rule and not 1.0 / _FAR_FROM_THE_RULE < ours / rule < _FAR_FROM_THE_RULE)


def _loads(design: CatamaranResult) -> Section:
    def thousands(value: float | None) -> str:
        return number(None if value is None else 1e-3 * value)

    rows = [
        [
            _LOAD_NAMES[load["name"]],
            thousands(load["lifetime"]),
            " to ".join(map(thousands, load["lifetime_interval"])),
            *map(thousands, (load["linear"], load["abs_rule"], load["gl_rule"])),
        ]
        for load in design["global_loads"]
    ]
    table = Table("About still water", ["", "lifetime", "90 % interval", "without slams", "ABS", "GL"], rows)
    peaks = design["extreme_accelerations_g"]
    note = (
        f"The rules' loads are second hand, for a design acceleration of {number(design['rule_acceleration_g'])} g, "
        f"and limit nothing. The largest upward accelerations are {number(peaks['cg'])} g at the CG and "
        f"{number(peaks['bow'])} g at the wet deck's forward edge."
    )
    return Section("Loads beside the rules", [table, note, *slam_remarks(design)])


def _ride(design: CatamaranResult, craft: Catamaran) -> Section:
    keys = ("rms_cg_acceleration_g", "rms_bow_acceleration_g", "rms_relative_motion_m")
    rows = [
        [
            name.replace("\n", ", "),
            *(f"{sea[key]:.2f}" for key in keys),  # type: ignore[literal-required]
            f"{sea['sickness_incidence_percent']:.0f}",
            number(round(sea["slams_per_hour"], 1)),
        ]
        for name, sea in zip(sea_names(craft), design["sea_states"], strict=True)
    ]
    header = ["sea", "rms at the CG, g", "at the bow, g", "relative motion, m", "sick in 2 h, %", "slams an hour"]
    parts: list[Part] = [Table("By linear theory. The relative motion and the slams are the wet deck's", header, rows)]
    if limits := design["operating_envelope"]:
        highest = _HIGHEST_SHOWN * max(sea["hs_m"] for sea in design["sea_states"])
        caption = (
            "The operating envelope: the highest sea that meets [operation], at the worst of the service's periods. A "
            f"limit above {highest:g} m is drawn at that height."
        )
        parts.append(Plot(caption, partial(_plot_envelope, limits=limits, highest=highest)))
    return Section("The ride", parts)


def _plot_envelope(figure: Figure, limits: list[EnvelopeRow], highest: float) -> None:
    view = figure.subplots()
    for speed in sorted({row["speed_m_s"] for row in limits}):
        rows = [row for row in limits if row["speed_m_s"] == speed]
        points = [(row["heading_deg"], min(row["highest_hs_m"] or highest, highest)) for row in rows]
        (line,) = view.plot(*np.transpose(points), label=f"{speed / KNOT:.3g} kn")
        for point, row in zip(points, rows, strict=True):
            view.plot(*point, _MARKERS[row["criterion"]], color=line.get_color())
    for criterion in {row["criterion"]: None for row in limits}:
        view.plot([], [], _MARKERS[criterion], color=GREY, label=criterion)
    view.set(xlabel="heading, deg (180 is head seas)", ylabel="Hs, m", xticks=range(0, 181, 45), ylim=(0.0, None))
    figure.legend(loc="outside right center")


def _draw_plan(figure: Figure, craft: Catamaran) -> None:
    hulls, deck, beams, framing = jax.device_get((craft.hulls, craft.wet_deck, craft.cross_beams, craft.framing))
    plan, half = figure.subplots(), 0.5 * float(hulls.span)

    def box(x: Any, width: Any, colour: str) -> None:
        plan.add_patch(Rectangle((float(x), -half), float(width), 2.0 * half, facecolor=colour))

    box(deck.start, deck.end - deck.start, "#e6e9ec")
    breadths = hulls.lines.half_breadth.max(axis=1) * 0.5 * hulls.beam / hulls.lines.half_breadth.max()
    for centre in (0.5 * hulls.spacing, -0.5 * hulls.spacing):
        plan.fill_between(hulls.lines.x, centre - breadths, centre + breadths, color=GREY, linewidth=0.0)
    if beams is not None:
        for name, x, width in zip(beams.names, beams.x, beams.width, strict=True):
            box(x - 0.5 * width, width, ORANGE)
            plan.text(x + 0.5 * width + 0.005 * hulls.length, 0.0, name, rotation=90, va="center", fontsize=8)
    elif framing is not None:
        frames = np.linspace(
            deck.start, deck.end, int(np.ceil((deck.end - deck.start) / framing.frame_spacing - 1e-6)) + 1
        )
        plan.vlines(frames, -half, half, color=ORANGE)
    plan.set(aspect="equal", xlabel="x, m", ylabel="y, m")
    plan.grid(False)
