"""The search for the best design, and its confirmation in seas that the search has not seen."""

import functools
import math
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from jaxmarine.design.chain import Assessment, Chain
from jaxmarine.design.evaluation import Evaluation, evaluate, summarise
from jaxmarine.design.linearisation import Linearisation, LoadModel, compile_ahead, linearise, outputs_and_slopes
from jaxmarine.design.optimiser.descent import Descent, descend, with_margins_that_fit
from jaxmarine.design.optimiser.reach import out_of_reach, without
from jaxmarine.design.optimiser.settings import OptimiserSettings
from jaxmarine.design.optimiser.subproblem import Objective, cost
from jaxmarine.design.problem import largest_by_constraint
from jaxmarine.design.sensitivity import Sensitivities, differentiate
from jaxmarine.design.space import DesignSpace

Status = Literal["converged", "feasible", "infeasible", "unconfirmed", "failed_runs", "interrupted"]


class Step(NamedTuple):
    """The design at one simulation or confirmation. `worst_usage` is above 1 if a constraint fails."""

    stage: Literal["start", "search", "confirm"]
    structure_mass: float
    life_years: float
    worst_usage: float
    responses: dict[str, float]


@dataclass(frozen=True)
class Optimum:
    """The outcome of `optimize`.

    `status` is "converged" for a settled, confirmed design, and "feasible" for a confirmed one that the search was
    still improving, or whose margins had to be cut. With any other, `values` is only the best design seen.
    `binding` names the constraints that hold the design back, most costly first, and `blocking` those that it could not
    meet. `margins` is what was added to each log usage in the search's seas.
    `sensitivities` are the last simulation's.

    `set_aside` names the constraints that fail whatever the variables do, and that none of them sizes. The search
    goes on without them, and its status is "infeasible". `rest_confirmed` says whether everything else then held.

    `design` is what `values` stand for, such as a craft, or the parameters of `minimize`.
    """

    status: Status
    values: dict[str, float]
    baseline: Evaluation
    evaluation: Evaluation
    binding: list[str]
    blocking: list[str]
    history: list[Step]
    margins: np.ndarray
    sensitivities: Sensitivities | None
    _load_model: LoadModel | None
    set_aside: list[str] = field(default_factory=list)
    rest_confirmed: bool = False
    _places_aside: np.ndarray = field(default_factory=lambda: np.zeros(1, bool))
    design: Any = None
    _settings: OptimiserSettings = field(default_factory=OptimiserSettings)
    _check: Chain | None = None


def optimize(
    space: DesignSpace,
    *,
    search: Chain,
    check: Chain,
    objective: Objective = "mass",
    max_simulations: int = 8,
    progress: Callable[[str, float], None] = lambda stage, fraction: None,
    settings: OptimiserSettings | None = None,
) -> Optimum:
    """Find the lightest design that meets its constraints, the longest-lived one, or that with the least response.

    `search` steers, on a few seas. `check` has many, and is drawn afresh for each confirmation. The first
    confirmation measures the search's sampling error, which then goes into the margins; a later one must pass.
    After the starting design's analysis, a `KeyboardInterrupt` returns the best design so far.
    """
    settings = settings or OptimiserSettings()
    progress("Analysing the starting design", 0.0)
    worker = ThreadPoolExecutor(1, "compiler")
    try:
        compiled = compile_ahead(search, space, worker)
        baseline = evaluate(check, space.design(space.start))
        _check_objective(objective, baseline.assessment)
        run = _Optimisation(space, search, check, objective, settings, baseline, progress, compiled)
        try:
            status = run.complete(max_simulations)
            slopes = None if run.linear is None else differentiate(search, space, run.linear, resamples=0)
        except KeyboardInterrupt:
            status, slopes = "interrupted", None
            run.fall_back()
    finally:
        worker.shutdown(wait=False, cancel_futures=True)
    constraints = run.evaluation.assessment.constraints
    price = largest_by_constraint(constraints, run.multipliers)
    excess = largest_by_constraint(constraints, run.evaluation.log_usage)
    set_aside = [name for name, aside in largest_by_constraint(constraints, run.aside).items() if aside]
    binding = [name for name in price if price[name] > settings.binding_multiplier]
    confirmed = status in ("converged", "feasible")
    return Optimum(
        status="infeasible" if confirmed and not run.evaluation.feasible else status,
        values=dict(zip(space.names, run.values.tolist(), strict=True)),
        baseline=baseline,
        evaluation=run.evaluation,
        binding=sorted(binding, key=lambda name: -price[name]),
        blocking=sorted((name for name in excess if excess[name] > 0.0), key=lambda name: -excess[name]),
        history=run.history,
        margins=run.margins,
        sensitivities=slopes,
        _load_model=None if run.linear is None else run.linear.model(),
        set_aside=set_aside,
        rest_confirmed=confirmed,
        _places_aside=run.aside,
        design=space.design(jnp.asarray(run.values)),
        _settings=settings,
        _check=run.check,
    )


def _check_objective(objective: Objective, found: Assessment) -> None:
    has = {"mass": found.structure_mass != 0.0, "life": bool(found.damage)}
    known = [*(name for name in has if has[name]), *found.responses]
    if objective not in known:
        raise ValueError(
            f"the objective is {objective!r}, but this design has only: {', '.join(known) or 'constraints'}"
        )


def safety_margins(found: Evaluation, settings: OptimiserSettings) -> np.ndarray:
    """What each log usage must keep in hand, if it is to hold in other seas."""
    constraints = found.assessment.constraints
    floors = [np.full(constraints[name].usage.size, constraints[name].least_scatter) for name in sorted(constraints)]
    scatter = np.maximum(found.scatter, np.concatenate([np.zeros(0), *floors]))
    return settings.standard_errors * scatter + settings.least_margin


@dataclass
class _Optimisation:
    """The state of one optimisation. `values` and `evaluation` always belong together."""

    space: DesignSpace
    search: Chain
    check: Chain
    objective: Objective
    settings: OptimiserSettings
    evaluation: Evaluation
    progress: Callable[[str, float], None]
    compiled: tuple[Future, Future]
    history: list[Step] = field(default_factory=list)
    linear: Linearisation | None = None
    best: tuple[tuple[float, float], Linearisation] | None = None

    def __post_init__(self) -> None:
        self.values = np.asarray(self.space.start)
        self.margins = safety_margins(self.evaluation, self.settings)
        self.multipliers = np.zeros_like(self.margins)
        self.aside = np.zeros(self.margins.size, bool)
        self.move = np.full(self.values.size, self.settings.first_reach)
        self._note("start")

    def complete(self, max_simulations: int) -> Status:
        if not np.isfinite(self.evaluation.log_usage).all():
            return "failed_runs"
        settled, descent = self._search(max_simulations)
        if descent is None:
            return "failed_runs"
        whole_margins = True
        for attempt in range(self.settings.confirmations):
            where = " in unseen seas" if self.check.RANDOM else ""
            self.progress(f"Confirming{where}, round {attempt + 1}", 1.0 - 0.3 * 0.5**attempt)
            shortfall = self._shortfall(descent)
            self._confirm(descent, attempt)
            if not self.evaluation.trustworthy:
                return "failed_runs"
            if (attempt > 0 or not self.check.RANDOM) and self.evaluation.feasible_but_for(self.aside):
                return "converged" if settled and whole_margins and shortfall <= self.settings.slack else "feasible"
            if attempt == 0:
                # One rare slam in the search's few seas can make a limit look hopeless, so the check must agree.
                shortfall = min(shortfall, float(np.max(without(self.evaluation.log_usage, self.aside))))
            if shortfall > (self.settings.slack if attempt > 0 else self.settings.hopeless_excess):
                return "infeasible"
            descent, whole_margins = self._corrected(descent, first=attempt == 0)
        return "unconfirmed"

    def _corrected(self, descent: Descent, *, first: bool) -> tuple[Descent, bool]:
        """Descend with the margins that a confirmation measured, and say whether the bounds left room for them whole.

        The first confirmation corrects the search either way. A failed one only tightens.
        """
        settings, usage, modelled = self.settings, self.evaluation.log_usage, np.asarray(descent.after.log_usage)
        # A descent may end a little short of a costly limit, and would do so again under the same margin.
        repeated = np.where(usage > 0.0, np.clip(modelled + self._limits, 0.0, settings.slack), 0.0)
        safety = safety_margins(self.evaluation, settings)
        measured = usage - modelled + repeated + safety
        whole = measured if first else np.maximum(self.margins, measured)

        def descend_with(limits: np.ndarray) -> Descent:
            self.margins = np.where(self.aside, whole, limits)
            return self._descend(settings.first_reach)

        corrected, _ = with_margins_that_fit(
            descend_with, without(whole, self.aside), whole - measured + safety, settings
        )
        return corrected, bool(np.all(whole - self.margins <= 3.0 * settings.slack))

    def fall_back(self) -> None:
        """After an interruption, keep a design that has held in unseen seas, or else the search's best."""
        confirmed = self.history[-1].stage == "confirm"
        if self.best is not None and not (confirmed and self.evaluation.feasible_but_for(self.aside)):
            linear = self.best[1]
            values = self._rounded(linear.anchor)
            design = self.space.design(jnp.asarray(values))
            self.values, self.evaluation = (values, summarise(self.search, design, linear.samples, linear.samples, {}))

    def _search(self, max_simulations: int) -> tuple[bool, Descent | None]:
        """Simulate and descend in turn. Returns whether the cost settled, and the last descent."""
        unit, last_change, descent = self.space.to_unit(self.space.start), np.zeros_like(self.move), None
        for count in range(max_simulations):
            self.progress(f"Searching, simulation {count + 1}", 0.7 - 0.55 * 0.7**count)
            self.compiled[0].result()
            previous, self.linear = self.linear, linearise(self.search, self.space, unit)
            self.compiled[1].result()
            self._set_aside()
            exploring = count < self.settings.exploring_simulations
            trial = self._descend(self.move, restarts=self.search.RESTARTS * exploring)
            if not np.isfinite(trial.after.log_usage).all():
                # The boat cannot run here, so go back half-way, with shorter steps.
                self.linear, self.move = previous, 0.5 * self.move
                if previous is None:
                    break
                unit = 0.5 * (unit + previous.anchor)
                continue
            descent = trial
            here = trial.before
            before, after = float(cost(here, self.objective)), float(cost(trial.after, self.objective))
            excess = max(float(np.max(here.log_usage + self._limits)), 0.0)
            rank = (round(excess, 1), before + excess)
            if self.best is None or rank < self.best[0]:
                self.best = (rank, self.linear)
            logarithms = [here.log_mass, -here.log_damage.max(initial=-np.inf), here.log_usage.max()]
            mass, life, worst = np.exp(logarithms).tolist()
            self.history.append(Step("search", mass, life, worst, jax.tree.map(math.exp, here.log_responses)))
            change = np.asarray(trial.unit - unit)
            free_to_move = np.all(np.abs(change) < 0.99 * self.move) or self._shortfall(trial) <= self.settings.slack
            if count > 0 and abs(after - before) < self.settings.settled_gain and free_to_move:
                return True, descent
            self.move = np.where(change * last_change < 0.0, 0.5 * self.move, self.move)
            unit, last_change = trial.unit, change
        return False, descent

    @property
    def _limits(self) -> np.ndarray:
        return without(self.margins, self.aside)

    def _set_aside(self) -> None:
        """Decide afresh, under the newest model of the loads, which places are beyond the variables."""
        assert self.linear is not None
        at = functools.partial(outputs_and_slopes, self.search, self.space, self.linear.model())
        self.aside = out_of_reach(
            at, np.asarray(self.linear.anchor), self.margins, self.evaluation.assessment.constraints, self.settings
        )

    def _descend(self, move: np.ndarray | float, restarts: int = 0) -> Descent:
        assert self.linear is not None
        return descend(
            self.search,
            self.space,
            self.linear.model(),
            reach=move,
            margins=self._limits,
            objective=self.objective,
            settings=self.settings,
            restarts=restarts,
        )

    def _confirm(self, descent: Descent, attempt: int) -> None:
        values = self._rounded(descent.unit)
        design, check = self.space.design(jnp.asarray(values)), self.check
        if attempt == 0:  # Other seas may matter here than at the start.
            check = check.focused(check.survey(design))
        evaluation = evaluate(check.fresh(attempt + 1), design)
        self.check, self.values, self.evaluation = check, values, evaluation
        self.multipliers = np.asarray(descent.multipliers)
        self._note("confirm")

    def _note(self, stage: Literal["start", "confirm"]) -> None:
        found, worst = self.evaluation.assessment, float(np.exp(self.evaluation.log_usage.max()))
        self.history.append(
            Step(
                stage, float(found.structure_mass), float(found.life_years), worst, jax.tree.map(float, found.responses)
            )
        )

    def _shortfall(self, descent: Descent) -> float:
        return float(np.max(descent.after.log_usage + self._limits))

    def _rounded(self, unit: jnp.ndarray) -> np.ndarray:
        """The values to four figures, as they will be written, so that the written design is the confirmed one."""
        values = [float(f"{value:.4g}") for value in self.space.from_unit(unit).tolist()]
        return np.clip(values, np.asarray(self.space.lower), np.asarray(self.space.upper))
