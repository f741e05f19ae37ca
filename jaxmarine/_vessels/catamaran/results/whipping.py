"""The results of `whipping` for a catamaran, under the keys of `result.json`."""

from typing import TypedDict

import numpy as np

from jaxmarine._vessels.catamaran.results.design import (
    ModeKeys,
    StressHistory,
    StressSpectrum,
    mode_keys,
    stress_history,
    stress_spectrum,
)
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.design.catamaran.layout import ACCELERATIONS, layout_of
from jaxmarine.design.seagoing.whipping import Record
from jaxmarine.io.results.values import finite

_LOAD_KEYS = {
    "hull_bending": "bending_moment_nm",
    "cross_deck_bending": "cross_deck_bending_moment_nm",
    "cross_deck_torsion": "cross_deck_torsional_moment_nm",
    "cross_deck_shear": "cross_deck_shear_force_n",
} | {name: f"{name}_acceleration_m_s2" for name in ACCELERATIONS}


class LargestRow(TypedDict):
    name: str
    largest: float | None
    largest_without_whipping: float | None


class WhippingKeys(ModeKeys):
    """Responses are about still water, and stresses are nominal. The history is that of the most stressed hot spot."""

    max_bending_moment_nm: float | None
    max_stress_mpa: float | None
    largest_slam_force_n: float | None
    largest: list[LargestRow]
    hot_spot: str
    history: StressHistory
    spectrum: StressSpectrum
    step_s: float
    duration_s: float


def whipping_keys(craft: Catamaran, run: Record, shown: str | None) -> tuple[WhippingKeys, dict[str, np.ndarray]]:
    """With the columns of `history.csv`."""
    layout, peaks = layout_of(craft.cross_beams), np.abs(run.whole).max(axis=0)
    worst = {name: rows[np.argmax(peaks[rows])] for name, rows in layout.gauges.rows.items()}
    channels = {key: (worst[name], 1.0) for name, key in _LOAD_KEYS.items()}
    channels |= {f"{name}_stress_mpa": (worst[name], 1e-6) for name in layout.hot_spots}
    spot = shown or max(layout.hot_spots, key=lambda name: peaks[worst[name]])
    at_spot = run._replace(whole=run.whole[:, worst[spot]], linear=run.linear[:, worst[spot]])
    time = float(run.step) * np.arange(len(run.whole))
    keys: WhippingKeys = {
        **mode_keys(craft),
        "max_bending_moment_nm": finite(peaks[worst["hull_bending"]]),
        "max_stress_mpa": finite(1e-6 * peaks[: layout.gauges.counted].max()),
        "largest_slam_force_n": finite(run.slam[:, 2].max()),
        "largest": [
            LargestRow(
                name=key,
                largest=finite(unit * peaks[gauge]),
                largest_without_whipping=finite(unit * np.abs(run.linear[:, gauge]).max()),
            )
            for key, (gauge, unit) in channels.items()
        ],
        "hot_spot": spot,
        "history": stress_history(at_spot),
        "spectrum": stress_spectrum(at_spot),
        "step_s": float(run.step),
        "duration_s": float(time[-1]),
    }
    columns = {"time_s": time, "wave_elevation_m": run.elevation}
    columns |= {"wet_deck_force_n": run.slam[:, 0], "bow_force_n": run.slam[:, 1]}
    return keys, columns | {key: unit * run.whole[:, gauge] for key, (gauge, unit) in channels.items()}
