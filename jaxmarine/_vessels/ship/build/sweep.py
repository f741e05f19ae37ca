"""A ship as a sweep sees it."""

import dataclasses

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._vessels.base import SweepSpan, SweepSubject
from jaxmarine._vessels.metal.build import froude_numbers
from jaxmarine._vessels.ship.build.craft import build_chain, build_craft, vary
from jaxmarine._vessels.ship.results.validity import wave_warnings
from jaxmarine._vessels.ship.schema.case import ShipCase, ShipSchema
from jaxmarine.design.ship.craft import ShipHull
from jaxmarine.design.ship.in_sea import ShipInSea
from jaxmarine.design.sweep.model import STRENGTH
from jaxmarine.seakeeping.strip.model import least_theory

_ASSUMPTION = (
    "The strength is that under the load of waves and slams that is passed once in an hour. What the slams add rests "
    "on 15 episodes in each sea, so it is rough. There is no bubble."
)


def sweep_subject(case: ShipCase, span: SweepSpan[ShipSchema]) -> SweepSubject[ShipSchema]:
    case.require_design()
    craft = build_craft(case)
    theory = least_theory(1, froude_numbers(span.speed, float(craft.lines.hull.length)))
    return SweepSubject(
        model=ShipInSea(dataclasses.replace(build_chain(case, search=False), theory=theory, with_proportions=False)),
        build=lambda tables: vary(craft, tables),
        check=build_craft,
        limits={STRENGTH: 1.0},
        assumption=_ASSUMPTION,
        range_warnings=lambda: wave_warnings(craft.lines, quick_jit(ShipHull.girder)(craft.hull), span.speed),
    )
