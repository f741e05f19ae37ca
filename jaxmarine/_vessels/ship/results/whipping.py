"""The results of `whipping`, under the keys of `result.json`."""

from typing import Any, TypedDict

import jax
import numpy as np

from jaxmarine._numerics.compiling import top_jit
from jaxmarine._vessels.ship.results import validity as notes
from jaxmarine._vessels.ship.schema.case import ShipSchema
from jaxmarine.design.ship.event import Event, follow
from jaxmarine.io.results.content import as_rows
from jaxmarine.io.results.values import finite, float_rows, floats
from jaxmarine.structure.girder.beam import girder_modes
from jaxmarine.structure.girder.floating import FloatingGirder, still_water, wet_modes
from jaxmarine.structure.girder.sections import bending_stress

_ELASTIC_STRAIN = 0.002


class PlaceAndTime(TypedDict):
    x_m: float
    time_s: float


class BubbleResult(TypedDict):
    period_s: float
    max_radius_m: float


class WhippingResult(TypedDict):
    """`stations` has the columns of `stations.csv`. There is no stress without a section modulus."""

    name: str
    dry_frequencies_hz: list[float]
    wet_frequencies_hz: list[float]
    rigid_frequencies_hz: list[float]
    max_displacement_m: float
    max_bending_moment_nm: float | None
    max_bending_moment_at: PlaceAndTime
    max_shear_force_n: float
    max_stress_mpa: float | None
    max_strain: float | None
    bubble: BubbleResult | None
    gauge_x_m: float
    step_s: float
    duration_s: float
    wet_mode_shapes: list[list[float]]
    stations: list[dict[str, float | None]]
    assumptions: list[str]
    warnings: list[str]


def whipping_result(
    tables: ShipSchema, girder: FloatingGirder, moduli: np.ndarray | None, event: Event
) -> tuple[WhippingResult, dict[str, np.ndarray]]:
    """The results, and the histories at the gauge. Responses are about still water."""
    x, step = np.asarray(girder.dry.x), float(event.step)
    analysed = _analyse(girder, moduli, event, min(tables.girder.modes, x.size - 2))
    dry, (rigid, wet), calm, (response, history), stress = jax.device_get(analysed)
    worst = np.abs(response.moment if stress is None else stress).max(axis=0)
    gauge = np.argmax(worst) if tables.girder.gauge_x_m is None else np.argmin(np.abs(x - tables.girder.gauge_x_m))
    when, where = np.unravel_index(np.argmax(np.abs(response.moment)), response.moment.shape)
    stations = {
        "x_m": x,
        "still_water_moment_nm": calm.moment,
        "max_sagging_moment_nm": response.moment.max(axis=0),
        "max_hogging_moment_nm": (-response.moment).max(axis=0),
        "max_shear_force_n": np.append(np.abs(response.shear).max(axis=0), 0.0),
        "max_displacement_m": np.abs(response.displacement).max(axis=0),
    }
    histories = {
        "time_s": step * np.arange(len(response.moment)),
        "aft_displacement_m": response.displacement[:, 0],
        "displacement_m": response.displacement[:, gauge],
        "forward_displacement_m": response.displacement[:, -1],
        "bending_moment_nm": response.moment[:, gauge],
    }
    youngs = 1e9 * tables.girder.youngs_modulus_gpa
    if stress is not None:
        stations |= {"max_stress_mpa": 1e-6 * worst, "max_strain": worst / youngs}
        histories |= {"stress_mpa": 1e-6 * stress[:, gauge], "strain": stress[:, gauge] / youngs}
    draught = tables.girder.draught_m or notes.deepest_draught(girder)
    assumptions = [
        *tables.assumptions,
        notes.GIRDER,
        "Responses are about still water, whose own moment is listed apart.",
    ]
    warnings = notes.balance_warnings(girder, float(np.sum(girder.displaced_mass)))
    if event.bubble is not None:
        histories |= {"bubble_radius_m": history.radius, "bubble_depth_m": history.depth}
        assumptions.append(notes.BUBBLES[event.bubble.model])
        warnings += notes.bubble_warnings(
            "bubble", event.bubble, history, girder, step=step, draught=draught, density=tables.water.density_kg_m3
        )
        warnings.append(notes.NO_SHOCK_WAVE)
    if event.waves is not None:
        assumptions += notes.wave_assumptions(tables)
        warnings += notes.wave_warnings(event.waves.lines, girder, event.waves.course.speeds.tolist())
    result = WhippingResult(
        name=tables.name,
        dry_frequencies_hz=floats(dry.frequencies / (2.0 * np.pi)),
        wet_frequencies_hz=floats(wet.frequencies / (2.0 * np.pi)),
        rigid_frequencies_hz=floats(rigid.frequencies / (2.0 * np.pi)),
        max_displacement_m=float(stations["max_displacement_m"].max()),
        max_bending_moment_nm=finite(np.abs(response.moment).max()),
        max_bending_moment_at=PlaceAndTime(x_m=float(x[where]), time_s=step * int(when)),
        max_shear_force_n=float(stations["max_shear_force_n"].max()),
        max_stress_mpa=None if stress is None else finite(stations["max_stress_mpa"].max()),
        max_strain=None if stress is None else finite(stations["max_strain"].max()),
        bubble=history and BubbleResult(period_s=float(history.period), max_radius_m=float(history.max_radius)),
        gauge_x_m=float(x[gauge]),
        step_s=step,
        duration_s=float(histories["time_s"][-1]),
        wet_mode_shapes=float_rows((wet.shapes / np.abs(wet.shapes).max(axis=0)).T),
        stations=as_rows(stations),
        assumptions=assumptions,
        warnings=warnings,
    )
    result["warnings"] += _response_warnings(tables, result)
    return result, histories


@top_jit
def _analyse(girder: FloatingGirder, moduli: Any, event: Event, count: int) -> tuple:
    followed = follow(girder, event)
    stress = None if moduli is None else bending_stress(followed[0].moment, moduli)
    return girder_modes(girder.dry, count=count), wet_modes(girder, count=count), still_water(girder), followed, stress


def _response_warnings(tables: ShipSchema, result: WhippingResult) -> list[str]:
    if not (tables.bubble or tables.wave or tables.slams or tables.loads):
        return ["The case has no load, so these are the modes alone. Add [bubble], [wave], [[slams]] or [[loads]]."]
    if result["max_bending_moment_nm"] is None:
        return ["The response is not a number. Check the units of the stations and of the loads."]
    if (strain := result["max_strain"] or 0.0) > _ELASTIC_STRAIN:
        return [
            f"The strain reaches {100 * strain:.2g} %, past the {100 * _ELASTIC_STRAIN:g} % at which hull "
            "steel has yielded. The real girder would yield or buckle first; strengthen it before trusting the figures."
        ]
    return []
