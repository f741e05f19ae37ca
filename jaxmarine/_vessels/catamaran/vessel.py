"""A catamaran, as the commands see it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from jaxmarine._vessels.base import CaseStock, Command, SweepSpan, SweepSubject, Vessel
from jaxmarine._vessels.catamaran.build import craft as build
from jaxmarine._vessels.catamaran.build.seakeeping import seakeeping_case
from jaxmarine._vessels.catamaran.build.sweep import sweep_subject
from jaxmarine._vessels.catamaran.commands import whipping
from jaxmarine._vessels.catamaran.pages import design as pages
from jaxmarine._vessels.catamaran.results import design as results
from jaxmarine._vessels.catamaran.results import validity
from jaxmarine._vessels.catamaran.results.design import CatamaranResult
from jaxmarine._vessels.catamaran.results.scantlings import scantling_table
from jaxmarine._vessels.catamaran.schema.case import CatamaranSchema
from jaxmarine._vessels.metal.seakeeping import sampling_notes
from jaxmarine._vessels.metal.stock import MetalStock
from jaxmarine.design import Evaluation
from jaxmarine.design.catamaran.chain import CatamaranChain
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.io.results.design import EvaluationResult, ScantlingColumns
from jaxmarine.report.design_pages import worst_sea
from jaxmarine.report.document import Section


class CatamaranVessel(Vessel[CatamaranSchema, Catamaran, CatamaranChain, CatamaranResult]):
    def build_craft(self) -> Catamaran:
        return build.build_craft(self.case)

    def vary(self, craft: Catamaran, tables: CatamaranSchema) -> Catamaran:
        return build.with_lines(craft.hulls.lines, tables)

    def build_chain(self, *, search: bool) -> CatamaranChain:
        return build.build_chain(self.case._tables, search=search)

    def stock(self) -> CaseStock | None:
        table, craft = self.case._tables.stock, self.build_craft()
        return MetalStock(self.case, table, lambda tables: self.vary(craft, tables)) if table.buildable else None

    def result(self, common: EvaluationResult, evaluation: Evaluation, craft: Catamaran) -> CatamaranResult:
        return results.design_result(common, evaluation, craft, self.case._tables)

    def scantlings(self) -> ScantlingColumns:
        return scantling_table(self.case._tables)

    def assumptions(self, chain: CatamaranChain) -> list[str]:
        tables = self.case._tables
        return [*validity.assumptions(tables), *tables.fatigue.source_notes(), *sampling_notes(chain, tables.seed)]

    def range_warnings(self, chain: CatamaranChain, craft: Catamaran) -> list[str]:
        speeds, period = np.unique(craft.profile.speed).tolist(), float(np.min(craft.profile.period))
        return validity.range_warnings(craft, speeds=speeds, period=period, step=float(chain.timing.step))

    def failures(self, status: np.ndarray, chain: CatamaranChain, craft: Catamaran) -> list[str]:
        failed = np.count_nonzero(status)
        return [f"{failed} runs gave no number. Check the units of the sizes and masses."] if failed else []

    def warnings(self, evaluation: Evaluation, chain: CatamaranChain, craft: Catamaran) -> list[str]:
        return validity.flight_warnings(evaluation)

    def sections(self, design: CatamaranResult, craft: Catamaran) -> list[Section]:
        return pages.sections(design, craft)

    def remarks(self, design: CatamaranResult, craft: Catamaran) -> list[str]:
        return worst_sea(design, results.sea_names(craft)) + pages.slam_remarks(design)

    def sweep_subject(self, span: SweepSpan[CatamaranSchema]) -> SweepSubject[CatamaranSchema]:
        return sweep_subject(self.case, span)

    def seakeeping_case(self) -> Mapping[str, Any]:
        return seakeeping_case(self.case._tables, self.build_craft())

    def commands(self) -> Mapping[str, Command[CatamaranSchema]]:
        return {"whipping": whipping}
