"""A planing craft, as the commands see it."""

from collections.abc import Mapping

import numpy as np

from jaxmarine._vessels.base import Command, Judgement, SweepSpan, SweepSubject, Vessel
from jaxmarine._vessels.output import Files
from jaxmarine._vessels.planing import commands
from jaxmarine._vessels.planing.build import craft as build
from jaxmarine._vessels.planing.build.mesh import mesh_view
from jaxmarine._vessels.planing.build.rules import build_rules
from jaxmarine._vessels.planing.build.stock import PlaningStock
from jaxmarine._vessels.planing.build.sweep import sweep_subject
from jaxmarine._vessels.planing.hull_export import hull_input_files
from jaxmarine._vessels.planing.pages import design as pages
from jaxmarine._vessels.planing.pages.whole_hull import whole_hull_section, whole_hull_sentence
from jaxmarine._vessels.planing.results import design as results
from jaxmarine._vessels.planing.results.construction import construction_assumptions, construction_warnings
from jaxmarine._vessels.planing.results.design import PlaningResult
from jaxmarine._vessels.planing.results.rare_events import design_wave_files
from jaxmarine._vessels.planing.results.rules import rule_assumptions, scope_warnings
from jaxmarine._vessels.planing.results.scantlings import scantling_table
from jaxmarine._vessels.planing.results.service import failures
from jaxmarine._vessels.planing.results.whole_hull import whole_hull_result
from jaxmarine._vessels.planing.schema.case import PlaningSchema
from jaxmarine.design import Evaluation, PlaningChain, PlaningCraft, loaded_boat
from jaxmarine.design.planing.whole_hull.judge import HullVerdict
from jaxmarine.io.formats.hull_files import hull_files
from jaxmarine.io.results.design import Estimator, EvaluationResult, ScantlingColumns
from jaxmarine.io.results.hull import HullView
from jaxmarine.io.results.values import finite
from jaxmarine.planing.validity import range_warnings, roll_warnings
from jaxmarine.report.document import Section


class PlaningVessel(Vessel[PlaningSchema, PlaningCraft, PlaningChain, PlaningResult]):
    def build_craft(self) -> PlaningCraft:
        return build.build_craft(self.case)

    def vary(self, craft: PlaningCraft, tables: PlaningSchema) -> PlaningCraft:
        return build.vary(self.case, craft, tables)

    def build_chain(self, *, search: bool) -> PlaningChain:
        return build.build_chain(self.case, search=search)

    def judges_evaluation(self) -> bool:
        return self.case._tables.simulation.whole_hull

    def stock(self) -> PlaningStock | None:
        return PlaningStock(self.case) if self.case._tables.stock.buildable else None

    def result(self, common: EvaluationResult, evaluation: Evaluation, craft: PlaningCraft) -> PlaningResult:
        service = self.case._tables.service
        assert service is not None
        return results.design_result(common, evaluation, craft, service)

    def assumptions(self, chain: PlaningChain) -> list[str]:
        runs, seconds = chain.runs.state.size, float(chain.timing.duration)
        sampling = (
            f"An evaluation is {runs} runs, each of {chain.episodes} episodes of {seconds:.3g} s, "
            f"from seed {self.case._tables.seed}."
        )
        structure = self.case._tables.structure
        curves = structure.fatigue.source_notes() if structure and structure.fatigue else []
        built = construction_assumptions(self.case._tables)
        return [
            *results.MODEL_ASSUMPTIONS,
            *built,
            *curves,
            *rule_assumptions(build_rules(self.case._tables)),
            sampling,
        ]

    def settings(self, chain: PlaningChain) -> Mapping[str, object]:
        return {"basis": "direct", "sampling": results.sampling(chain)}

    def estimator(self, chain: PlaningChain) -> Estimator:
        return Estimator(chain.estimator, finite(chain.tangent_damping))

    def range_warnings(self, chain: PlaningChain, craft: PlaningCraft) -> list[str]:
        service = craft.service
        speeds = [*service.speed.tolist(), float(service.top_speed)]
        boat, headings = loaded_boat(craft), [] if service.heading is None else service.heading.tolist()
        of_motions = range_warnings(boat, speeds=speeds, wave_heights=service.hs.tolist())
        return of_motions + roll_warnings(boat, headings) + scope_warnings(craft)

    def failures(self, status: np.ndarray, chain: PlaningChain, craft: PlaningCraft) -> list[str]:
        return failures(status, np.asarray(chain.runs.state), craft.service)

    def warnings(self, evaluation: Evaluation, chain: PlaningChain, craft: PlaningCraft) -> list[str]:
        return results.warnings(evaluation, chain, craft) + construction_warnings(self.case._tables, evaluation)

    def shape_files(self, craft: PlaningCraft) -> Files:
        return hull_files(craft.boat.hull)

    def result_files(self, design: PlaningResult) -> Files:
        return design_wave_files(design)

    def hull_view(self) -> HullView | None:
        return mesh_view(self.case)

    def scantlings(self) -> ScantlingColumns:
        return scantling_table(self.case)

    def sections(self, design: PlaningResult, craft: PlaningCraft) -> list[Section]:
        return pages.sections(design, craft)

    def remarks(self, design: PlaningResult, craft: PlaningCraft) -> list[str]:
        return pages.remarks(design)

    def judgement(self, evaluation: Evaluation) -> Judgement:
        verdict, result = evaluation.verdict, whole_hull_result(evaluation)
        if not isinstance(verdict, HullVerdict) or result is None:
            return super().judgement(evaluation)
        section = whole_hull_section(result, verdict.analysis)
        return Judgement([whole_hull_sentence(result)], [section], hull_input_files(verdict.analysis, "hull"))

    def sweep_subject(self, span: SweepSpan[PlaningSchema]) -> SweepSubject[PlaningSchema]:
        return sweep_subject(self.case, span)

    def sweep_gamma(self) -> float:
        service = self.case._tables.service
        return service.gamma if service else 1.0

    def commands(self) -> Mapping[str, Command[PlaningSchema]]:
        return {"trim": commands.trim, "motions": commands.motions}
