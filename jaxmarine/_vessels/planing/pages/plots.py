"""Plots of a planing craft's loads. Each takes plain data under the keys of `result.json`."""

import numpy as np
from matplotlib.figure import Figure, SubFigure

from jaxmarine._numerics.constants import KNOT
from jaxmarine._vessels.planing.results.design import GirderLoads, ZoneLoads
from jaxmarine._vessels.planing.results.rare_events import HardestSlam
from jaxmarine._vessels.planing.results.service import SeaStateRow
from jaxmarine.report.plotting import legend_name


def sea_state_name(state: SeaStateRow) -> str:
    heading = "" if state["heading_deg"] == 180.0 else f"\n{state['heading_deg']:g} deg"
    return f"Hs {state['hs_m']:g} m\nTz {state['tz_s']:.1f} s\n{state['speed_m_s'] / KNOT:.0f} kn{heading}"


def plot_girder(figure: Figure | SubFigure, loads: GirderLoads) -> None:
    view = figure.subplots()
    view.plot(loads["x_m"], 1e-3 * np.array(loads["sagging_moment_nm"]), "o-", markersize=3, label="sagging")
    view.plot(loads["x_m"], 1e-3 * np.array(loads["hogging_moment_nm"]), "o-", markersize=3, label="hogging")
    view.set(xlabel="forward of the transom, m", ylabel="kN m")
    view.legend()


def plot_slam(figure: Figure | SubFigure, record: HardestSlam, zones: list[ZoneLoads]) -> None:
    views = figure.subplots(3, 1, sharex=True)
    for zone, pressure, moment in zip(zones, record["panel_pressure_pa"], record["bending_moment_nm"], strict=True):
        views[0].plot(record["time_s"], 1e-3 * np.array(pressure), label=legend_name(zone["zone"]))
        views[1].plot(record["time_s"], 1e-3 * np.array(moment))
    views[2].plot(record["time_s"], record["crew_acceleration_g"], color="black")
    views[0].legend(ncols=2)
    views[0].set(title="Pressure on the worst panel, kPa")
    views[1].set(title="Sagging moment at the worst station, kN m")
    views[2].set(title="Acceleration at the helm, g", xlabel="time from the highest pressure, s")
