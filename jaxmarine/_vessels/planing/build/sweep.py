"""A planing boat as a sweep sees it: its motions alone, or the whole chain down to damage."""

import math

from jaxmarine._numerics.arrays import as_float, optional_array
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._vessels.base import SweepSpan, SweepSubject
from jaxmarine._vessels.planing.build.boat import bare_boat, build_closure, check_step
from jaxmarine._vessels.planing.build.craft import build_boat, build_craft, vary
from jaxmarine._vessels.planing.build.scantlings import build_structure
from jaxmarine._vessels.planing.schema.case import PlaningCase, PlaningSchema
from jaxmarine.design import Structure
from jaxmarine.design.planing.afloat import Simulator
from jaxmarine.design.planing.chain import run_timing, tangent_damping
from jaxmarine.design.planing.in_sea import PlaningMotionsInSea, PlaningStructureInSea
from jaxmarine.design.sweep.model import STRENGTH
from jaxmarine.io.case.limits import MOST_STRIP_STEPS
from jaxmarine.io.sweep.axes import sweep_table
from jaxmarine.planing import Boat, Timing
from jaxmarine.planing.validity import range_warnings

_ASSUMPTION = "Strip theory in deep water and long-crested seas, at constant speed and heading."


def sweep_subject(case: PlaningCase, span: SweepSpan[PlaningSchema]) -> SweepSubject[PlaningSchema]:
    head_seas = all(heading % 360.0 == 180.0 for heading in span.headings)
    boats = [build_boat(corner) for corner in span.corners]
    timing = _finest_timing(case, boats, speed=span.speed[1])
    furthest = "structure" if all(case._tables.design_needs().values()) else "motions"
    if (sweep_table(case).analysis or furthest) == "structure":
        subject = _structure(case, timing, head_seas=head_seas)
    else:
        subject = _motions(case, boats[0], timing, head_seas=head_seas)
    headings = [math.radians(heading) for heading in span.headings]
    warnings = [
        line
        for boat in boats
        for line in range_warnings(boat, speeds=span.speed, wave_heights=span.hs, headings=headings)
    ]
    return subject._replace(range_warnings=lambda: list(dict.fromkeys(warnings)))


def _estimator(case: PlaningCase) -> str:
    """A sweep's runs are long enough to turn chaotic, so the estimator for episodes does not serve."""
    chosen = case._tables.simulation.gradient
    return "differences" if chosen in (None, "pulses") else str(chosen)


def _finest_timing(case: PlaningCase, boats: list[Boat], *, speed: float) -> Timing:
    settings = case._tables.simulation
    for boat in boats:
        check_step(case, boat, speed=speed)
    timings = [run_timing(boat, speed=speed, run_length=settings.run_s, step=settings.step_s) for boat in boats]
    timing = min(timings, key=lambda one: float(one.step))
    if (timing.lead + timing.samples) * settings.strips > MOST_STRIP_STEPS:
        raise case.error("simulation.run_s", "needs too many steps a run; shorten it, and raise sweep.seeds")
    return timing


def _structure(case: PlaningCase, timing: Timing, *, head_seas: bool) -> SweepSubject[PlaningSchema]:
    case.require_design()
    craft = build_craft(case)
    simulator = Simulator(timing, tangent_damping(craft.boat, _estimator(case)), case._tables.simulation.strips)
    limits = {STRENGTH: 1.0}
    crew_limit = (
        craft.limits.crew_acceleration if craft.service.crew_limit_rms is None else craft.service.crew_limit_rms
    )
    if crew_limit is not None:
        limits["crew_acceleration_rms_g"] = float(crew_limit) / GRAVITY
    return SweepSubject(
        PlaningStructureInSea(simulator, _estimator(case), head_seas),
        lambda tables: vary(case, craft, tables),
        build_craft,
        limits,
        _ASSUMPTION,
    )


def _motions(case: PlaningCase, boat: Boat, timing: Timing, *, head_seas: bool) -> SweepSubject[PlaningSchema]:
    settings = case._tables.simulation
    model = PlaningMotionsInSea(
        timing,
        build_closure(case),
        {name: (as_float(point.x_m), optional_array(point.z_m)) for name, point in case._tables.points.items()},
        tangent_damping(boat, _estimator(case)),
        settings.strips,
        _estimator(case),
        head_seas,
    )

    def build(tables: PlaningSchema) -> tuple[Boat, Structure | None]:
        return bare_boat(case, tables), build_structure(tables) if tables.structure else None

    return SweepSubject(model, build, build_boat, {}, _ASSUMPTION)
