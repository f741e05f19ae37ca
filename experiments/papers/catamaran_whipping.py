"""A plausible vessel for the catamaran of Najafi and Yarmohammadi (2022), beside the paper's figures."""

from pathlib import Path

import jax
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from experiments.publishing import publish, save_figure, table
from jaxmarine import design
from jaxmarine._analyses.design_results import evaluation_result
from jaxmarine._numerics.compiling import top_jit
from jaxmarine._numerics.constants import GRAVITY, KNOT
from jaxmarine._vessels.catamaran.build.seakeeping import as_floating_body
from jaxmarine._vessels.catamaran.pages import whipping as pages
from jaxmarine._vessels.registry import vessel_of
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.design.catamaran.layout import layout_of
from jaxmarine.design.catamaran.modes import dry_and_wet_modes
from jaxmarine.io import Case, build_chain, build_craft, load_case
from jaxmarine.loads import Wedge
from jaxmarine.report.document import BLUE, GREY, RED
from jaxmarine.report.plotting import logarithmic
from jaxmarine.seakeeping import WaveGrid, strip_rao

PAGE, DAYS = "paper-catamaran.md", 365.25
CASE = load_case(Path(__file__).with_name("catamaran.toml"))
PAPER_MODES = [
    ("the cross-deck bends at its middle", 4.5396, 4.3966),
    ("about the vertical axis", 5.6226, 5.2598),
    ("about one horizontal axis", 7.5561, 7.0697),
    ("about the other", 9.2913, 8.9462),
]
PAPER_WAVES_HZ, PAPER_RESONANCES_HZ, PAPER_PEAKS_HZ = [0.0684, 0.032, 0.05, 0.04], [0.08, 0.175], [0.08, 0.18, 4.6]
# Its Table 4: a day's cycles in blocks of amplitude from 30 to 600 MPa.
PAPER_CYCLES = [57120, 48000, 57600, 48000, 18720, 12480, 5760, 4800, 2880, 2880]
PAPER_CYCLES += [6240, 960, 960, 960, 1440, 480, 460, 422, 310, 480]
DROP_SPEED = np.sqrt(2.0 * GRAVITY * 1.0)


def analyse(case: Case) -> dict:
    craft = build_craft(case)
    found = design.evaluate(build_chain(case), craft)
    result = vessel_of(case).result(evaluation_result(found, {}), found, craft)
    shown = result["shown_hot_spot"]
    lives = [
        1.0 / np.sum(found.assessment.damage[shown["name"]]),
        result["lives_without_whipping_years"][shown["name"]],
    ]
    rise = shown["peak_stress_mpa"] / shown["peak_stress_without_whipping_mpa"] - 1.0
    return result | {"days": DAYS * np.array(lives), "rise": 100.0 * rise}


def drop(craft: Catamaran) -> tuple[np.ndarray, np.ndarray]:
    """The mean pressure on the full bow section as it enters at the speed of a 1 m drop."""
    time, half = np.linspace(0.0, 0.25, 501), 0.5 * float(craft.hulls.beam)
    wedge = Wedge(deadrise=craft.hulls.least_deadrise, half_beam=half)
    return time, 1e-3 * np.asarray(wedge.force(depth=DROP_SPEED * time, velocity=DROP_SPEED, density=1025.0)) / (
        2.0 * half
    )


def summary(found: dict, as_printed: dict, craft: Catamaran) -> str:
    dry, wet = (found[f"{s}_frequencies_hz"][found[f"{s}_modes"].index("cross-deck bending")] for s in ("dry", "wet"))
    (time, pressure), shown = drop(craft), found["shown_hot_spot"]
    hertz, density = (np.array(shown["spectrum"][key]) for key in ("frequency_hz", "stress_mpa2_per_hz"))
    peaks = [hertz[np.argmax(np.where(band, density, 0.0))] for band in (hertz > 0.0, hertz > 3.0)]
    rows = [
        ["draught, m", "2.5", f"{found['draught_m']:.2f}", "aimed at, by the carried mass"],
        ["displacement, t", "65", f"{1e-3 * found['displacement_kg']:.0f}", "came out"],
        ["cross-deck bending, dry, Hz", "4.54", f"{dry:.2f}", "aimed at, by the main beam's depth"],
        ["the same, wet", "4.40", f"{wet:.2f}", "came out"],
        ["slam pulse, s", "0.06", f"{np.ptp(time[pressure > 0.5 * pressure.max()]):.3f} at half height", "came out"],
        ["rise in peak stress", "11 %", f"{found['rise']:.0f} %", "aimed at, by the speed"],
        ["peak stress, MPa", "600", f"{shown['peak_stress_mpa']:.1f}", "came out"],
        ["spectral peaks, Hz", "0.08, 0.18, 4.6", ", ".join(f"{peak:.2f}" for peak in peaks), "came out"],
        ["life without whipping, days", "492", f"{found['days'][1]:.0f}", "aimed at, by the S-N curve"],
        ["life with whipping, days", "425", f"{found['days'][0]:.0f}", "came out"],
        [
            "in the printed waves at 65 kn: rise in peak, loss of life",
            "11 %, 14 %",
            f"{as_printed['rise']:.0f} %, {100 * (1 - as_printed['days'][0] / as_printed['days'][1]):.0f} %",
            "came out",
        ],
    ]
    return table(["", "paper", "here", ""], rows)


def modes_table(found: dict) -> str:
    ours = zip(
        found["dry_modes"], found["dry_frequencies_hz"], found["wet_modes"], found["wet_frequencies_hz"], strict=True
    )
    rows = [
        [name, f"{dry:.2f}", f"{wet:.2f}", f"{a}, {b:.2f}", f"{c}, {d:.2f}"]
        for (name, dry, wet), (a, b, c, d) in zip(PAPER_MODES, ours, strict=False)
    ]
    return table(["the paper's mode", "dry, Hz", "wet, Hz", "ours in order, dry", "ours in order, wet"], rows)


def draw_modes(figure: Figure, craft: Catamaran) -> None:
    modes, layout = dry_and_wet_modes(craft)[0], layout_of(craft.cross_beams)
    oblique = np.array([[1.0, 0.0], [0.7, 0.75], [0.0, 1.0]])
    for index, view in enumerate(figure.subplots(2, 2).flat):
        moved = 4.0 * modes.shapes[index] / np.abs(modes.shapes[index]).max()
        image = (modes.points + (1.0 if modes.even[index] else -1.0) * moved) * [1.0, -1.0, 1.0]
        for points in (modes.points + moved, image):
            outlines = (points @ oblique)[layout.mesh.corners]
            colours = np.where(layout.between_hulls, RED, BLUE)
            view.add_collection(PolyCollection(outlines, facecolors="none", edgecolors=colours, linewidths=0.3))
        view.autoscale_view()
        view.set(title=f"{modes.names[index]}, {modes.hertz[index]:.2f} Hz", aspect="equal")
        view.set_axis_off()


def draw_loads(figure: Figure, craft: Catamaran) -> None:
    heave, pitch, slam = figure.subplots(1, 3)
    hertz, speeds = np.linspace(0.02, 0.3, 141), [0.0, float(craft.profile.speed[0]), 65.0 * KNOT]
    grid = WaveGrid(speeds=speeds, frequencies=2.0 * np.pi * hertz)
    rao = jax.device_get(top_jit(lambda body: strip_rao(body.hull, body.loading, grid))(as_floating_body(craft)[0]))
    for index, speed in enumerate(speeds):
        heave.plot(hertz, np.abs(rao.motion("heave")[index, 0]), label=f"{speed / KNOT:.0f} kn")
        pitch.plot(hertz, np.degrees(np.abs(rao.motion("pitch")[index, 0])))
    for view, title, peak in zip((heave, pitch), ("Heave, m/m", "Pitch, deg/m"), PAPER_RESONANCES_HZ, strict=True):
        view.axvline(peak, color="black", linestyle="--", linewidth=0.9)
        view.set(title=title, xlabel="wave frequency, Hz")
    heave.legend()
    slam.plot(*drop(craft))
    slam.axvline(0.06, color="black", linestyle="--", linewidth=0.9)
    slam.set(title="Mean slam pressure, kPa", xlabel="time, s", ylim=(0.0, 100.0))


def draw_stress(figure: Figure, shown: dict) -> None:
    views = figure.subplot_mosaic([["history", "history"], ["spectrum", "cycles"]])
    pages.plot_history(views["history"], shown["history"])
    pages.plot_spectrum(views["spectrum"], shown["spectrum"])
    for peak in PAPER_PEAKS_HZ:
        views["spectrum"].axvline(peak, color="black", linestyle="--", linewidth=0.9)
    cycles, shares = views["cycles"], np.arange(1, 21) / 20
    cycles.bar(shares, [row["cycles"] / DAYS for row in shown["yearly_blocks"]], 0.04, color=BLUE, label="here")
    cycles.plot(shares, PAPER_CYCLES, "o", color=GREY, label="paper")
    logarithmic(cycles, "y")
    cycles.set(title="Cycles in a day", xlabel="range over the largest")
    cycles.legend()


if __name__ == "__main__":
    found, craft = analyse(CASE), build_craft(CASE)
    printed = {
        f"service.seas.{index}.{key}": value
        for index, hertz in enumerate(PAPER_WAVES_HZ)
        for key, value in {"period_s": 1.0 / hertz, "speed_kn": 65.0, "heading_deg": 180.0}.items()
    }
    publish(PAGE, "catamaran-paper", summary(found, analyse(CASE.updated(printed)), craft))
    publish(PAGE, "catamaran-modes", modes_table(found))
    save_figure("catamaran_modes", lambda figure: draw_modes(figure, craft), height=3.4)
    save_figure("catamaran_motions", lambda figure: draw_loads(figure, craft), height=2.9)
    save_figure("catamaran_stress", lambda figure: draw_stress(figure, found["shown_hot_spot"]), height=5.4)
