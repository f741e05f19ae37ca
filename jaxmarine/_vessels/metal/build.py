"""From the tables that the metal vessels share to the modules that the physics takes, in SI units."""

import math

import jax
import numpy as np

from jaxmarine._catalogue.aluminium_details import ALUMINIUM_DETAILS
from jaxmarine._numerics.arrays import as_float, optional_array
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._vessels.mean_stress import build_mean_stress
from jaxmarine.design.sampling import Runs, share_runs
from jaxmarine.design.seagoing.episodes import Timing
from jaxmarine.design.seagoing.framing import Framing, Longitudinals, Metal
from jaxmarine.design.welds import Weld
from jaxmarine.fatigue import SNCurve, aluminium_curve, dnv_curve
from jaxmarine.fatigue.dnv import thickness_exponent
from jaxmarine.io.case.framing import FramingTable, LongitudinalsTable, TeeTable
from jaxmarine.io.case.metal import MetalTable, WeldTable
from jaxmarine.structure.panels.stiffened import TeeBar

SEARCH_STEPS = 2.0  # The search only steers, so it takes this many of the usual steps at once.
_LEAST_EPISODES = 8  # In a run.


def build_weld(table: WeldTable) -> Weld:
    exponent = table.thickness_exponent
    if table.curve in ALUMINIUM_DETAILS:
        curve = aluminium_curve(table.curve)
    elif table.curve is not None:
        curve = dnv_curve(table.curve, environment=table.environment, thickness=1e-3 * (table.thickness_mm or 1.0))
        exponent = 0.0 if table.thickness_mm else thickness_exponent(table.curve, table.environment)
    else:
        assert table.slope is not None and table.range_mpa is not None
        curve = SNCurve(
            slope=as_float(table.slope),
            reference_range=as_float(1e6 * table.range_mpa),
            reference_cycles=as_float(table.cycles),
            second_slope=optional_array(table.second_slope),
        )
    return Weld(
        curve,
        stress_concentration=as_float(table.stress_concentration),
        mean_stress=build_mean_stress(table),
        thickness_exponent=as_float(exponent),
    )


def build_metal(table: MetalTable) -> Metal:
    return Metal(
        youngs_modulus=as_float(1e9 * table.youngs_modulus_gpa),
        shear_modulus=as_float(1e9 * table.shear_modulus_gpa),
        density=as_float(table.density_kg_m3),
        damping_ratio=as_float(table.damping_ratio),
        corrosion=as_float(1e-3 * table.corrosion_mm),
    )


def build_framing(table: FramingTable | None, metal: MetalTable) -> Framing | None:
    if table is None:
        return None
    assert metal.yield_mpa is not None
    fields = {name: own for name, own in table if isinstance(own, LongitudinalsTable)}
    return Framing(
        {name: Longitudinals(as_float(1e-3 * own.spacing_mm), _tee(own)) for name, own in fields.items()},
        _tee(table.frame),
        _tee(table.floor) if table.floor else None,
        frame_spacing=as_float(1e-3 * table.frame_spacing_mm),
        frame_span=optional_array(table.frame_span_m),
        yield_stress=as_float(1e6 * metal.yield_mpa),
        buckling_factor=as_float(table.buckling_factor),
        safety_factor=as_float(table.safety_factor),
    )


def build_runs(count: int, *, seed: int, search: bool) -> Runs:
    """Every run draws on the whole service, so they are all of one kind."""
    return share_runs(np.ones(1), total=count, key=jax.random.fold_in(jax.random.key(seed), search))


def episodes_in(run_s: float, timing: Timing) -> int:
    return max(round(run_s / float(timing.duration)), _LEAST_EPISODES)


def froude_numbers(speeds: list[float], length: float) -> np.ndarray:
    return np.array(speeds) / math.sqrt(GRAVITY * length)


def _tee(table: TeeTable) -> TeeBar:
    return TeeBar(*(as_float(1e-3 * size) for size in (table.height_mm, table.width_mm, table.wall_mm)))
