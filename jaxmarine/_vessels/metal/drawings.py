"""The drawing of a metal vessel's section."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from jaxmarine._vessels.metal.scantlings import SectionView, Strake
from jaxmarine.report.document import BLUE, GREY, ORANGE, Plot

_INK = "#1d272e"


def section_plot(view: SectionView) -> Plot:
    caption = (
        f"The port half at x = {view['x_m']:.3g} m, with thicknesses in mm. A longitudinal is given as height by "
        "flange by wall, at its spacing. The structure is taken as a box; the dotted line is the hull's real form."
    )
    return Plot(caption, partial(_draw, section=view), 4.6)


def _draw(figure: Figure, section: SectionView) -> None:
    view = figure.subplots()
    view.axhline(section["waterline_m"], color=BLUE, linewidth=0.9)
    view.plot(*np.array(section["outline_m"]).T, ":", color=GREY)
    labelled: set[str] = set()
    for strake in section["strakes"]:
        _draw_strake(view, strake, labelled=strake["name"] not in labelled)
        labelled.add(strake["name"])
    view.axvline(0.0, color=GREY, linewidth=0.8, linestyle="-.")
    view.margins(0.14)
    view.set_aspect("equal", adjustable="datalim")
    view.set(xlabel="y, m", ylabel="z, m")
    view.grid(False)


def _draw_strake(view: Axes, strake: Strake, *, labelled: bool) -> None:
    start, end = np.array(strake["start_m"]), np.array(strake["end_m"])
    length = float(np.linalg.norm(end - start))
    along = (end - start) / length
    inwards, label = np.array([-along[1], along[0]]), f"{strake['name']} {strake['thickness_mm']:.3g}"
    view.plot(*np.array([start, end]).T, color=_INK, linewidth=1.5)
    if strake["longitudinals"]:
        spacing, height, width, wall = strake["longitudinals"]
        label += f"\n{height:.0f} x {f'{width:.0f} x ' if width else ''}{wall:.3g} at {spacing:.0f}"
        for foot in np.linspace(start, end, int(np.ceil(1e3 * length / spacing - 1e-6)) + 1)[1:-1]:
            head, half = foot + 1e-3 * height * inwards, 0.5e-3 * width * along
            view.plot(*np.array([foot, head, head - half, head + half]).T, color=ORANGE, linewidth=1.0)
    if labelled:
        upright = abs(along[1]) > 0.5
        options = {"ha": "center", "va": "center", "fontsize": 8, "rotation": 90 * upright}
        view.annotate(label, tuple(0.5 * (start + end)), tuple(-13.0 * inwards), textcoords="offset points", **options)
