"""A catamaran as a sweep sees it."""

import dataclasses

from jaxmarine._vessels.base import SweepSpan, SweepSubject
from jaxmarine._vessels.catamaran.build.craft import build_chain, build_craft, with_lines
from jaxmarine._vessels.catamaran.results.validity import range_warnings
from jaxmarine._vessels.catamaran.schema.case import CatamaranCase, CatamaranSchema
from jaxmarine._vessels.metal.build import froude_numbers
from jaxmarine.design.catamaran.in_sea import CatamaranInSea
from jaxmarine.design.sweep.model import STRENGTH
from jaxmarine.seakeeping.strip.model import least_theory

_ASSUMPTION = "The largest forces and the strength are those of the loads that are passed once in an hour."


def sweep_subject(case: CatamaranCase, span: SweepSpan[CatamaranSchema]) -> SweepSubject[CatamaranSchema]:
    craft, theory = build_craft(case), least_theory(2, froude_numbers(span.speed, case._tables.hull.length_m))
    chain = dataclasses.replace(build_chain(case._tables, search=False), theory=theory, with_proportions=False)
    return SweepSubject(
        model=CatamaranInSea(chain),
        build=lambda tables: with_lines(craft.hulls.lines, tables),
        check=build_craft,
        limits={STRENGTH: 1.0},
        assumption=_ASSUMPTION,
        range_warnings=lambda: range_warnings(
            craft, speeds=span.speed, period=span.tp[0], step=float(chain.timing.step)
        ),
    )
