"""The plots of a catamaran's whipping, and the report of that command."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from jaxmarine._vessels.catamaran.results.design import ModeKeys, ShownHotSpot, StressHistory, StressSpectrum
from jaxmarine._vessels.catamaran.results.whipping import WhippingKeys
from jaxmarine.report.document import BLUE, GREEN, ORANGE, RED, Document, Plot, Section, Table, number
from jaxmarine.report.fatigue_pages import plot_blocks
from jaxmarine.report.plotting import logarithmic


def whipping_page(name: str, sea: str, result: WhippingKeys, assumptions: list[str]) -> Document:
    rows = [[row["name"], number(row["largest"]), number(row["largest_without_whipping"])] for row in result["largest"]]
    summary: list[str | Table] = [
        f"In {result['duration_s']:.0f} s of {sea}, the largest slam is {number(result['largest_slam_force_n'])} N.",
        Table("Largest responses, about still water", ["", "with whipping", "without"], rows),
        modes_table(result),
    ]
    draw = partial(plot_run, history=result["history"], spectrum=result["spectrum"])
    in_time = Plot(f"The nominal stress at {result['hot_spot']}, around its peak.", draw, 6.6)
    return Document(name, summary, [Section("In time", [in_time]), Section("Assumptions", [assumptions])])


def modes_table(modes: ModeKeys) -> Table:
    columns = modes["dry_modes"], modes["dry_frequencies_hz"], modes["wet_modes"], modes["wet_frequencies_hz"]
    rows = [[dry, number(in_air), wet, number(afloat)] for dry, in_air, wet, afloat in zip(*columns, strict=True)]
    return Table("The lowest elastic modes", ["dry", "Hz", "wet", "Hz"], rows)


def plot_history(view: Axes, history: StressHistory) -> None:
    view.plot(history["time_s"], history["stress_mpa"], color=BLUE, linewidth=0.7, label="with whipping")
    view.plot(history["time_s"], history["stress_without_whipping_mpa"], color=ORANGE, linewidth=1.0, label="without")
    view.set(title="Stress, MPa", xlabel="time, s")
    view.legend(loc="lower right", bbox_to_anchor=(1.0, 0.98), ncols=2, borderpad=0.0)


def plot_spectrum(view: Axes, spectrum: StressSpectrum) -> None:
    hertz, whole = np.array(spectrum["frequency_hz"][1:]), np.array(spectrum["stress_mpa2_per_hz"][1:])
    view.plot(hertz, whole, color=BLUE, linewidth=0.7)
    view.plot(hertz, spectrum["stress_without_whipping_mpa2_per_hz"][1:], color=ORANGE, linewidth=0.9)
    logarithmic(view, "y")
    view.set(title="Stress spectrum, MPa2/Hz", xlabel="frequency, Hz")
    view.set_ylim(1e-7 * whole.max() + 1e-30, 3.0 * whole.max() + 1e-29)
    logarithmic(view, "x")


def plot_histogram(figure: Figure, shown: ShownHotSpot) -> None:
    tables = {"with whipping": shown["yearly_blocks"], "without": shown["yearly_blocks_without_whipping"]}
    blocks = {name: tuple(np.array([list(row.values()) for row in rows]).T) for name, rows in tables.items()}
    plot_blocks(figure, blocks, "range, MPa")


def plot_run(figure: Figure, history: StressHistory, spectrum: StressSpectrum) -> None:
    stress, slams, by_frequency = figure.subplots(3, height_ratios=[3, 2, 3])
    plot_history(stress, history)
    for force, label, colour in [
        (history["wet_deck_force_n"], "wet deck", RED),
        (history["bow_force_n"], "hulls", GREEN),
    ]:
        slams.plot(history["time_s"], 1e-6 * np.array(force), color=colour, linewidth=0.9, label=label)
    slams.set(title="Slam force, MN", xlabel="time, s")
    slams.legend(loc="lower right", bbox_to_anchor=(1.0, 0.98), ncols=2, borderpad=0.0)
    plot_spectrum(by_frequency, spectrum)
