"""A ship, as the commands see it."""

from collections.abc import Mapping
from typing import Any

from jaxmarine._vessels.base import CaseStock, Command, SweepSpan, SweepSubject, Vessel
from jaxmarine._vessels.metal.seakeeping import sampling_notes
from jaxmarine._vessels.metal.stock import MetalStock
from jaxmarine._vessels.ship.build import craft as build
from jaxmarine._vessels.ship.build.seakeeping import seakeeping_case
from jaxmarine._vessels.ship.build.sweep import sweep_subject
from jaxmarine._vessels.ship.commands import whipping
from jaxmarine._vessels.ship.pages import design as pages
from jaxmarine._vessels.ship.results import design as results
from jaxmarine._vessels.ship.results.design import ShipResult
from jaxmarine._vessels.ship.results.scantlings import scantling_table
from jaxmarine._vessels.ship.schema.case import ShipSchema
from jaxmarine.design import Evaluation
from jaxmarine.design.ship.chain import ShipChain
from jaxmarine.design.ship.craft import Ship
from jaxmarine.io.results.design import EvaluationResult, ScantlingColumns
from jaxmarine.report.document import Section


class ShipVessel(Vessel[ShipSchema, Ship, ShipChain, ShipResult]):
    def build_craft(self) -> Ship:
        return build.build_craft(self.case)

    def vary(self, craft: Ship, tables: ShipSchema) -> Ship:
        return build.vary(craft, tables)

    def build_chain(self, *, search: bool) -> ShipChain:
        return build.build_chain(self.case, search=search)

    def stock(self) -> CaseStock | None:
        table, craft = self.case._tables.stock, self.build_craft()
        return MetalStock(self.case, table, lambda tables: self.vary(craft, tables)) if table.buildable else None

    def scantlings(self) -> ScantlingColumns:
        return scantling_table(self.case._tables, self.build_craft().hull)

    def result(self, common: EvaluationResult, evaluation: Evaluation, craft: Ship) -> ShipResult:
        return results.design_result(common, evaluation, craft, list(self.case._tables.bubbles))

    def assumptions(self, chain: ShipChain) -> list[str]:
        return results.assumptions(self.case._tables) + sampling_notes(chain, self.case._tables.seed)

    def range_warnings(self, chain: ShipChain, craft: Ship) -> list[str]:
        return results.range_warnings(self.case._tables, chain, craft)

    def sections(self, design: ShipResult, craft: Ship) -> list[Section]:
        return pages.sections(design, craft)

    def remarks(self, design: ShipResult, craft: Ship) -> list[str]:
        return pages.wave_remarks(design)

    def seakeeping_case(self) -> Mapping[str, Any]:
        return seakeeping_case(self.case)

    def sweep_subject(self, span: SweepSpan[ShipSchema]) -> SweepSubject[ShipSchema]:
        return sweep_subject(self.case, span)

    def sweep_course(self) -> dict[str, list[float]]:
        service = self.case._tables.service
        return ({"speed_m_s": [service.speed]} if service else {}) | super().sweep_course()

    def sweep_gamma(self) -> float:
        service = self.case._tables.service
        return service.gamma if service else 1.0

    def commands(self) -> Mapping[str, Command[ShipSchema]]:
        return {"whipping": whipping}
