"""The commands that analyse or optimise a design of any kind. Each returns its exit status."""

from collections.abc import Mapping
from typing import Any, NamedTuple, cast

from jaxmarine import design
from jaxmarine._analyses import design_results as results
from jaxmarine._analyses.building import build_craft, build_space, plan_chain
from jaxmarine._vessels.base import AnyVessel, CaseStock, Judgement
from jaxmarine._vessels.output import DONE, INTERRUPTED, NO_RESULT, Files, Output, Progress
from jaxmarine._vessels.registry import vessel_of
from jaxmarine.design.chain import Chain
from jaxmarine.design.evaluation import judged
from jaxmarine.design.extension import MoreConstraints, MoreResponses
from jaxmarine.design.optimiser.rounding import make_buildable
from jaxmarine.design.optimiser.trade_off import least_mass
from jaxmarine.io.case.loading import Case
from jaxmarine.io.results.content import case_files, make_result, read_tables, to_csv
from jaxmarine.io.results.design import (
    BuildableResult,
    Context,
    EvaluationResult,
    OptimumResult,
    ScantlingColumns,
    TradeOffRow,
)
from jaxmarine.io.results.values import finite, floats
from jaxmarine.report import design_pages as pages
from jaxmarine.report.sensitivity_pages import sensitivity_page

_CONFIRMED = ("converged", "feasible")
_SEARCH_SHARE, _ROUNDING_START = 0.8, 0.85  # Of the progress bar.
_OTHER_LIVES = (0.2, 5.0, 25.0)


class Additions(NamedTuple):
    """What a caller in Python adds to a case."""

    constraints: MoreConstraints | None = None
    responses: MoreResponses | None = None
    objective: str | None = None
    settings: design.OptimiserSettings | None = None


class _Study:
    """A case's vessel, and its input files as they stood at the start of a long run."""

    def __init__(self, case: Case, additions: Additions) -> None:
        self.case = case
        self.additions = additions
        self.objective = additions.objective or case._tables.optimize.objective
        self.vessel: AnyVessel = vessel_of(case)
        self.input_files = read_tables(case)

    @property
    def starting_values(self) -> dict[str, float]:
        return {path: value for path, (_, value, _) in self.case._tables.bounds().items()}

    def chain(self, *, search: bool = False) -> Chain:
        own = plan_chain(self.case, search=search)
        return design.extended(own, constraints=self.additions.constraints, responses=self.additions.responses)

    def result(self, evaluation: design.Evaluation, craft: Any, values: dict[str, float]) -> EvaluationResult:
        return self.vessel.result(results.evaluation_result(evaluation, values), evaluation, craft)

    def warnings(self, evaluation: design.Evaluation, chain: Chain, craft: Any) -> list[str]:
        return self.vessel.failures(evaluation.status, chain, craft) + self.vessel.warnings(evaluation, chain, craft)

    def context(self, chain: Chain, warnings: list[str]) -> Context:
        assumptions = [*self.case._tables.assumptions, *self.vessel.assumptions(chain)]
        return Context(name=self.case.name, random_seas=chain.RANDOM, assumptions=assumptions, warnings=warnings)

    def saved(self, command: str, chain: Chain, body: Mapping[str, object], context: Context) -> dict[str, Any]:
        keys = {**body, **self.vessel.settings(chain), **context}
        return make_result(command, self.case, keys, tables=self.input_files)


class _Search(NamedTuple):
    """An optimum, with the space and the chains that it was found in."""

    optimum: design.Optimum
    space: design.DesignSpace
    search: Chain
    check: Chain


class _Built(NamedTuple):
    """The buildable design's result and warnings, and its case, shape and scantlings as files."""

    result: BuildableResult | None
    warnings: list[str]
    files: Files
    judgement: Judgement = Judgement([], [], {})


def evaluate(case: Case, output: Output, additions: Additions) -> int:
    study, craft = _Study(case, additions), build_craft(case)
    vessel, chain = study.vessel, study.chain()
    output.begin(warned := case.warnings + vessel.range_warnings(chain, craft))
    with output.progress() as progress:
        chain = chain.focused(_survey(chain, craft, progress))
        progress(f"Simulating {chain.runs.state.size} runs" if chain.RANDOM else "Analysing the design", 0.1)
        evaluation = design.evaluate(chain, craft)
        if vessel.judges_evaluation():
            progress("Checking the whole hull by finite elements", 0.8)
            evaluation = judged(chain, craft, evaluation)
    result = study.result(evaluation, craft, study.starting_values)
    context = study.context(chain, warned + study.warnings(evaluation, chain, craft))
    judgement = vessel.judgement(evaluation)
    sections, remarks = vessel.sections(result, craft), vessel.remarks(result, craft)
    page = pages.evaluation_page(context, result, sections + judgement.sections, remarks + judgement.remarks)
    files = judgement.files | vessel.shape_files(craft) | vessel.result_files(result)
    files |= _scantling_file(vessel.scantlings())
    status = DONE if evaluation.trustworthy else NO_RESULT
    saved = study.saved("evaluate", chain, result, context)
    return output.finish(saved, page, warned=warned, files=files, status=status)


def optimize(case: Case, output: Output, additions: Additions) -> int:
    study, space = _Study(case, additions), build_space(case)
    search, check = study.chain(search=True), study.chain()
    output.begin(warned := case.warnings + study.vessel.range_warnings(check, space.design(space.start)))
    trade_off: list[TradeOffRow] = []
    built = _Built(None, [], {})
    with output.progress() as progress:
        survey = _survey(check, space.design(space.start), progress)
        search, check = search.focused(survey), check.focused(survey)
        optimum = design.optimize(
            space,
            search=search,
            check=check,
            objective=study.objective,
            max_simulations=case._tables.optimize.max_simulations,
            settings=additions.settings,
            progress=lambda stage, fraction: progress(stage, _SEARCH_SHARE * fraction),
        )
        run = _Search(optimum, space, search, optimum._check or check)
        status = INTERRUPTED if optimum.status == "interrupted" else NO_RESULT
        try:
            if optimum.status in _CONFIRMED:
                trade_off = _trade_off(study, run, progress)
            if optimum.rest_confirmed and (stock := study.vessel.stock()):
                built = _buildable(study, run, stock, progress)
            if optimum.status in _CONFIRMED:
                status = DONE
        except KeyboardInterrupt:
            status = INTERRUPTED
            built = _Built(None, ["Interrupted after the optimum was confirmed, so there is no buildable design."], {})
    with output.uninterrupted():
        _finish_optimum(study, run, trade_off, built, output, warned=warned, status=status)
    if optimum.status not in _CONFIRMED:
        in_the_way = f" In the way: {', '.join(optimum.blocking)}." if optimum.blocking else ""
        best_so_far = f"The best so far is in {output.folder / 'optimum.toml'}."
        output.say(f"No confirmed design ({optimum.status}).{in_the_way} {best_so_far}")
    return status


def sensitivity(case: Case, output: Output, additions: Additions) -> int:
    study, space = _Study(case, additions), build_space(case)
    vessel, craft, chain = study.vessel, space.design(space.start), study.chain()
    output.begin(warned := case.warnings + vessel.range_warnings(chain, craft))
    with output.progress() as progress:
        chain = chain.focused(_survey(chain, craft, progress))
        runs = chain.runs.state.size
        progress(f"Simulating {runs} runs with derivatives" if chain.RANDOM else "Differentiating", 0.1)
        slopes = design.sensitivities(chain, space)
    result = results.sensitivity_result(slopes, vessel.estimator(chain), study.objective)
    warnings = warned + vessel.failures(slopes.status, chain, craft) + results.unused_variable_warnings(slopes)
    context = study.context(chain, warnings)
    status = NO_RESULT if slopes.status.any() or None in result["responses"].values() else DONE
    saved = study.saved("sensitivity", chain, result, context)
    return output.finish(saved, sensitivity_page(context, result), warned=warned, status=status)


def _survey(chain: Chain, craft: Any, progress: Progress) -> Any:
    if chain.RANDOM:
        progress("Finding the seas that matter", 0.0)
    return chain.survey(craft)


def _finish_optimum(
    study: _Study,
    run: _Search,
    trade_off: list[TradeOffRow],
    built: _Built,
    output: Output,
    *,
    warned: list[str],
    status: int,
) -> None:
    case, vessel, optimum = study.case, study.vessel, run.optimum
    objective, slopes = study.objective, optimum.sensitivities
    start, best = run.space.design(run.space.start), optimum.design
    result = OptimumResult(
        status=optimum.status,
        baseline=study.result(optimum.baseline, start, study.starting_values),
        optimum=study.result(optimum.evaluation, best, optimum.values),
        binding_constraints=optimum.binding,
        blocking_constraints=optimum.blocking,
        variables_on_bounds=results.variables_on_bounds(run.space, optimum.values),
        sampling_margins=floats(optimum.margins),
        history=results.history_rows(optimum),
        buildable=built.result,
        trade_off=trade_off,
        objective=objective,
        sensitivities=results.sensitivity_result(slopes, vessel.estimator(run.search), objective) if slopes else None,
    )
    # After an interruption the best design may have been judged only in the search's seas.
    judge = run.check if optimum.evaluation.status.size == run.check.runs.state.size else run.search
    warnings = case.warnings + vessel.range_warnings(run.check, best) + study.warnings(optimum.evaluation, judge, best)
    if slopes:
        warnings += results.unused_variable_warnings(slopes)
    warnings += results.set_aside_warnings(optimum)
    context = study.context(judge, list(dict.fromkeys(warnings + built.warnings)))
    shown = result["optimum"]
    page = pages.optimum_page(
        context,
        result,
        vessel.sections(shown, best),
        vessel.remarks(shown, best),
        built_sections=built.judgement.sections,
        built_remarks=built.judgement.remarks,
    )
    files = built.files | vessel.shape_files(best) | vessel.result_files(shown)
    files |= case_files(case.updated(optimum.values), "optimum", study.input_files)
    output.finish(study.saved("optimize", judge, result, context), page, warned=warned, files=files, status=status)


def _trade_off(study: _Study, run: _Search, progress: Progress) -> list[TradeOffRow]:
    case = study.case
    options, target = case._tables.optimize, case._tables.target_life_years
    if study.objective != "mass" or target is None or options.trade_off_years == []:
        return []
    progress("Trading mass against life", _SEARCH_SHARE)
    masses = {}
    for life in options.trade_off_years or [target * factor for factor in _OTHER_LIVES]:
        craft = build_craft(case.updated({"constraints.life_years": life}))
        masses[life] = least_mass(run.optimum, run.space, craft, search=run.search)
    masses[target] = finite(run.optimum.evaluation.assessment.structure_mass)
    return [
        TradeOffRow(life_years=life, structure_mass_kg=masses[life], confirmed=life == target)
        for life in sorted(masses)
    ]


def _buildable(study: _Study, run: _Search, stock: CaseStock, progress: Progress) -> _Built:
    """Round the optimum to stock sizes."""
    built = make_buildable(
        run.optimum,
        run.space,
        stock,
        search=run.search,
        check=run.check,
        objective=study.objective,
        progress=lambda stage, fraction: progress(stage, _ROUNDING_START + (1.0 - _ROUNDING_START) * fraction),
    )
    case, craft = stock.case(built.values), stock.craft(built.values)
    added_mass = built.evaluation.assessment.structure_mass - run.optimum.evaluation.assessment.structure_mass
    result = cast(BuildableResult, study.result(built.evaluation, craft, built.values))
    result["confirmed"] = built.evaluation.feasible
    result["rounds"] = built.rounds
    result["corrections"] = built.corrections
    result["rounding_cost_kg"] = float(added_mass)
    result["scantlings"] = vessel_of(case).scantlings()
    warnings = results.rounding_warnings(result, built.setbacks)
    warnings += [f"Buildable design: {warning}" for warning in study.warnings(built.evaluation, run.check, craft)]
    files = case_files(case, "buildable", study.input_files) | _scantling_file(result["scantlings"])
    files |= {f"buildable_{name}": content for name, content in study.vessel.shape_files(craft).items()}
    judgement = study.vessel.judgement(built.evaluation)
    files |= {f"buildable_{name}": content for name, content in judgement.files.items()}
    return _Built(result, warnings, files, judgement)


def _scantling_file(columns: ScantlingColumns) -> Files:
    return {"scantlings.csv": to_csv(columns)} if columns else {}
