"""A metal vessel as a floating body: the case that `rao` runs, and where strip theory is out of its range."""

from typing import Any

import jax
import numpy as np

from jaxmarine._numerics.arrays import as_float
from jaxmarine._numerics.compiling import quick_jit
from jaxmarine.design.seagoing.chain import SeagoingChain
from jaxmarine.design.seagoing.hydrodynamics import Floating
from jaxmarine.hull import OffsetsHull
from jaxmarine.io.case.loading import Case
from jaxmarine.io.case.rao import RaoTable
from jaxmarine.io.formats.hulls.shape import Shape
from jaxmarine.io.formats.offsets import read_shape
from jaxmarine.sea import Water
from jaxmarine.seakeeping import Loading, WaveGrid, strip_warnings

SLAMS = (
    "Slams are those of wedges, with an air cushion under 3 degrees, and slow the craft. Each wets an assumed quarter "
    "of the length. Emergence and flare change the buoyancy and the added mass, but the wave itself is not disturbed."
)
_LIFETIME = (
    "Linear theory's damage is the narrow-band estimate, and its extremes are Rayleigh's. Episodes of wave groups "
    "measure what the slams and the whipping add, and never lower either. Springing is not modelled."
)
FRAMED = (
    "Under the lifetime's pressure, plating may dent by 1 % of its breadth, and a stiffener may yield short of "
    "collapse. Fatigue under local pressure is not checked, nor are the bulkheads or slams on the sides."
)
UNFRAMED = (
    "With no [framing], each thickness stands for its stiffeners too. Buckling and the pressure on the plating are not "
    "checked, and the mass has no frames or bulkheads: the allowable stress and the lower bounds must cover them."
)
_SAMPLES_PER_PERIOD = 12


def sampling_notes(chain: SeagoingChain, seed: int) -> list[str]:
    episodes, seconds = chain.runs.state.size * chain.episodes, float(chain.timing.duration)
    return [_LIFETIME, f"An evaluation is {episodes} episodes of {seconds:.3g} s, from seed {seed}."]


def case_shape(case: Case, key: str, file: str, unit: str | None) -> Shape:
    """The offsets that a case names."""
    shape = read_shape(case.path.parent / file, unit)
    if shape.warnings:
        case.warn(key, " ".join(shape.warnings).removesuffix("."))
    return shape


def floating_body(
    craft: Floating,
    masses: tuple[np.ndarray, np.ndarray],
    table: RaoTable,
    *,
    speeds: list[float],
    headings: list[float],
) -> dict[str, Any]:
    """The tables of a case for `rao`. `masses` are the stations and the mass at each.

    The speeds and the headings are those of the service, unless `table` gives its own.
    """
    hull, loading = jax.device_get(quick_jit(_hull_and_loading)(craft))
    x = np.broadcast_to(hull.x[:, None], hull.z.shape)
    own = table.model_dump(exclude_none=True)
    defaults = {"headings_deg": sorted({heading % 360.0 for heading in headings}, reverse=True) or None}
    if not {"speeds_kn", "speeds_m_s"} & own.keys():
        defaults["speeds_m_s"] = sorted(set(speeds)) or None
    stations, mass = masses
    roll, pitch, yaw = loading.gyradii
    return {
        "water": {"density_kg_m3": float(craft.density)},
        "hull": {
            "kind": "displacement",
            "offsets": {"x_m": x.ravel(), "z_m": hull.z.ravel(), "y_m": hull.half_breadth.ravel()},
            "draught_m": hull.draught,
            "trim_m": hull.trim,
            "hull_spacing_m": hull.spacing,
        },
        "loading": {
            "vcg_m": loading.vcg,
            "roll_gyradius_m": roll,
            "pitch_gyradius_m": pitch,
            "yaw_gyradius_m": yaw,
            **_mass_curve(stations, mass, hull, float(loading.mass)),
        },
        "rao": defaults | own,
    }


def hull_warnings(craft: Floating, speeds: list[float]) -> list[str]:
    """Where the hull or a speed is outside the range of strip theory."""
    hull, loading = quick_jit(_hull_and_loading)(craft)
    grid = WaveGrid(speeds=as_float(speeds), frequencies=as_float(1.0))
    return strip_warnings(hull, loading, grid, water=Water(density=craft.density))


def step_warnings(first_mode_hz: float, step: float) -> list[str]:
    longest = 1.0 / (first_mode_hz * _SAMPLES_PER_PERIOD)
    message = f"A step of {step:.2g} s cuts the first mode's peaks; set simulation.step_s to {longest:.2g} or less."
    return [message] if step > longest else []


def _mass_curve(stations: np.ndarray, mass: np.ndarray, hull: OffsetsHull, total: float) -> dict[str, np.ndarray]:
    """Each station's mass reaches half-way to its neighbours, and the end ones to the hull's ends."""
    ends = np.asarray(hull.x)[[0, -1]]
    lengths = np.diff(np.concatenate([ends[:1], 0.5 * (stations[1:] + stations[:-1]), ends[1:]]))
    x = np.linspace(ends[0], ends[-1], 401)
    nearest = np.abs(x[:, None] - stations[None]).argmin(axis=1)
    spread = (mass / np.maximum(lengths, 1e-9))[nearest]
    return {"mass_curve_x_m": x, "mass_curve_kg_m": spread * total / np.trapezoid(spread, x)}


def _hull_and_loading(craft: Floating) -> tuple[OffsetsHull, Loading]:
    return craft.hull, craft.loading
