"""From a continuous optimum to a design that can be built, and its confirmation."""

import abc
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from jaxmarine.design.chain import Chain
from jaxmarine.design.evaluation import Evaluation, evaluate, judged
from jaxmarine.design.linearisation import LoadModel, Outputs, linearise, outputs_and_slopes
from jaxmarine.design.optimiser.descent import Descent, descend, with_margins_that_fit
from jaxmarine.design.optimiser.reach import without
from jaxmarine.design.optimiser.search import Optimum, safety_margins
from jaxmarine.design.optimiser.settings import OptimiserSettings
from jaxmarine.design.optimiser.subproblem import Objective, cost
from jaxmarine.design.problem import largest_by_constraint
from jaxmarine.design.space import DesignSpace

_STRIDES = (1, 4, 16)  # In sizes. A variable that can be built at any value has very many.
_FIRST_STREAM = 100  # Beyond those of the optimiser's confirmations.


class Stock(abc.ABC):
    """The values at which a design's variables can be built.

    `stages` lists the variables that are rounded first, coarsest first. `coupled` lists those whose rounding changes
    the craft in a way that the design space cannot follow, as whole plies change the ply shares.
    """

    stages: list[list[str]]
    coupled: list[str]

    @abc.abstractmethod
    def choices(self, name: str, values: Mapping[str, float]) -> np.ndarray:
        """A variable's values in rising order, given those of the others."""

    @abc.abstractmethod
    def rounded(self, values: Mapping[str, float]) -> dict[str, float]:
        """Each value rounded to the safe side."""

    @abc.abstractmethod
    def craft(self, values: Mapping[str, float]) -> Any:
        """The craft that is built at rounded values."""


@dataclass(frozen=True)
class Buildable:
    """A design of stock sizes. It is confirmed if its `evaluation`, in seas not seen before, is feasible.

    That evaluation has been judged by the chain's finer model, if it has one. `corrections` holds the factors on the
    usages that the search then took from that model, and `rounds` counts the designs that were evaluated.
    `setbacks` holds the usage of each constraint that an earlier rounded design broke by more than rounding explains.
    """

    values: dict[str, float]
    evaluation: Evaluation
    setbacks: dict[str, float]
    corrections: dict[str, float]
    rounds: int


class _Point(NamedTuple):
    values: dict[str, float]
    outputs: Outputs
    slopes: Outputs


def make_buildable(
    optimum: Optimum,
    space: DesignSpace,
    stock: Stock,
    *,
    search: Chain,
    check: Chain,
    objective: Objective = "mass",
    progress: Callable[[str, float], None] = lambda stage, fraction: None,
) -> Buildable:
    """Round the variables in stages, optimising the rest again after each; then step single sizes up and down.

    The search's seas are simulated once more, at the optimum, and unseen ones confirm the rounded design. If the chain
    has a finer model, that judges the design too. What it finds beyond the reduced model is added to the margins, and
    the design is sized again until it passes with its margins for sampling all but whole.
    """
    assert optimum._load_model is not None
    progress("Rounding to whole members and stock sizes", 0.0)
    settings, aside = optimum._settings, optimum._places_aside
    safety, margins = safety_margins(optimum.evaluation, settings), without(optimum.margins, aside)
    work = _Rounding(space, stock, search, optimum._load_model, objective, settings, margins, safety)
    work.remodel(optimum.values)
    values, setbacks = work.by_stages(optimum.values), dict[str, float]()
    corrections = np.zeros_like(safety)
    for attempt in range(settings.rounding_confirmations + settings.corrections):
        point = work.trimmed(work.repaired(work.finished(values)))
        if attempt > 0 and point.values == values and corrections.any():
            break  # No size is left to change, so the finer model would only say the same again.
        progress(f"Confirming the buildable design, round {attempt + 1}", 1.0 - 0.5 ** (attempt + 1))
        values, craft = point.values, stock.craft(point.values)
        reduced = evaluate(check.fresh(_FIRST_STREAM + attempt), craft)
        found = judged(check, craft, reduced)
        constraints = found.assessment.constraints
        factors = {name: float(np.exp(c)) for name, c in largest_by_constraint(constraints, corrections).items() if c}
        built = Buildable(values, found, dict(setbacks), factors, rounds=attempt + 1)
        if not found.trustworthy:
            break
        further = np.where(aside, 0.0, np.maximum(found.log_usage - reduced.log_usage - corrections, 0.0))
        room = np.maximum(-point.outputs.log_usage - work.margins, 0.0)
        if found.feasible_but_for(aside) and np.all(further <= room + settings.agreed_excess):
            break
        if found.verdict is None and attempt + 1 == settings.rounding_confirmations:
            break
        unforeseen = reduced.log_usage - np.maximum(point.outputs.log_usage, 0.0)
        excess = largest_by_constraint(constraints, np.where(aside, 0.0, unforeseen))
        setbacks |= {name: float(np.exp(over)) for name, over in excess.items() if over > settings.reported_setback}
        corrections, work.margins = corrections + further, work.margins + further
        measured = reduced.log_usage + corrections - point.outputs.log_usage + safety_margins(found, settings)
        tight = (found.log_usage > -settings.nearly_binding) & ~aside
        work.margins = np.where(tight, np.maximum(work.margins, measured), work.margins)
    return built


@dataclass
class _Rounding:
    space: DesignSpace
    stock: Stock
    chain: Chain
    model: LoadModel
    objective: Objective
    settings: OptimiserSettings
    margins: np.ndarray
    safety: np.ndarray

    def remodel(self, values: dict[str, float]) -> None:
        """Model the loads afresh around these values, and move the margins so that they stay as near their limits."""
        unit = jnp.asarray(self._unit(values))
        model = linearise(self.chain, self.space, unit).model()
        old, new = (outputs_and_slopes(self.chain, self.space, one, unit)[0].log_usage for one in (self.model, model))
        if np.isfinite(new).all():
            self.model, self.margins = model, self.margins + old - new

    def by_stages(self, start: Mapping[str, float]) -> dict[str, float]:
        values, fixed = dict(start), set[str]()
        for stage in filter(None, self.stock.stages):
            values = self._descend(self.space, values, fixed) if fixed else values
            for name in stage:
                choices = self.stock.choices(name, values)
                values[name] = float(choices[np.argmin(np.abs(choices - values[name]))])
            fixed.update(stage)
        return values

    def finished(self, values: dict[str, float]) -> _Point:
        """Optimise and round the coupled variables, and then the rest."""
        fixed = {name for stage in self.stock.stages for name in stage}
        values = self.stock.rounded(self._descend(self.space, values, fixed))
        values = self._descend(self._built(values), values, fixed.union(self.stock.coupled))
        return self._at(self.stock.rounded(values))

    def repaired(self, point: _Point) -> _Point:
        """Take the step that removes the most violation for its cost, until none is left.

        The slopes can be wrong about a step, as when one more ply changes the shares. Such a step is not tried again.
        """
        refused: list[tuple[str, float]] = []
        for _ in range(self.settings.repairs):
            excess, now = self._violation(point.outputs), self._cost(point.outputs)
            worth = [
                ((excess - self._violation(moved)) / max(self._cost(moved) - now, 1e-4), values)
                for values, moved in self._steps(point, but=refused)
            ]
            gain, values = max(worth, key=lambda pair: pair[0], default=(0.0, point.values))
            if gain <= 0.0:
                break
            if self._violation((trial := self._at(values)).outputs) < excess:
                point = trial
            else:
                refused += values.items() - point.values.items()
        return point

    def trimmed(self, point: _Point) -> _Point:
        """Take the step that saves the most and breaks nothing, while there is one."""
        refused: list[tuple[str, float]] = []
        for _ in range(self.settings.trims):
            allowed, now = self._violation(point.outputs), self._cost(point.outputs)
            saving = [
                (self._cost(moved), values)
                for values, moved in self._steps(point, but=refused)
                if self._violation(moved) <= allowed
            ]
            lower, values = min(saving, key=lambda pair: pair[0], default=(now, point.values))
            if lower > now - 1e-4:
                break
            trial = self._at(values)
            if self._violation(trial.outputs) <= allowed:
                point = trial
            else:
                refused += values.items() - point.values.items()
        return point

    def _steps(self, point: _Point, *, but: list[tuple[str, float]]) -> Iterator[tuple[dict[str, float], Outputs]]:
        """Each design a size or a stride away in one variable, with its outputs as the slopes predict them."""
        here = self._unit(point.values)
        for index, (name, value) in enumerate(point.values.items()):
            choices = self.stock.choices(name, point.values)
            sides = choices[choices < value][::-1], choices[choices > value]
            strides = _STRIDES if np.ptp(choices) and np.diff(choices).max() < 0.01 * abs(value) else _STRIDES[:1]
            for size in [side[stride - 1] for side in sides for stride in strides if stride <= side.size]:
                if (name, size) in but:
                    continue
                values = point.values | {name: float(size)}
                shift = (self._unit(values) - here)[index]
                yield values, jax.tree.map(lambda at, by, i=index, s=shift: at + s * by[..., i], *point[1:])

    def _descend(self, space: DesignSpace, values: dict[str, float], fixed: set[str]) -> dict[str, float]:
        reach = np.array([0.0 if name in fixed else self.settings.rounding_reach for name in values])

        def descend_with(margins: np.ndarray) -> Descent:
            start, goal, settings = self._unit(values), self.objective, self.settings
            return descend(
                self.chain,
                space,
                self.model,
                start=start,
                reach=reach,
                margins=margins,
                objective=goal,
                settings=settings,
            )

        descent, self.margins = with_margins_that_fit(descend_with, self.margins, self.safety, self.settings)
        found = space.from_unit(descent.unit)
        return {name: values[name] if name in fixed else new for name, new in zip(values, found.tolist(), strict=True)}

    def _at(self, values: dict[str, float]) -> _Point:
        found = outputs_and_slopes(self.chain, self._built(values), self.model, self._unit(values))
        return _Point(values, *(outputs._replace(responses={}) for outputs in found))

    def _built(self, values: dict[str, float]) -> DesignSpace:
        return self.space.through(self.stock.craft(values), list(values.values()))

    def _unit(self, values: dict[str, float]) -> np.ndarray:
        return np.asarray(self.space.to_unit(jnp.asarray(np.array(list(values.values())))))

    def _violation(self, outputs: Outputs) -> float:
        """A constraint with a thin margin counts for more, since it fails sooner."""
        return float(np.sum(np.maximum(outputs.log_usage + self.margins, 0.0) / self.safety))

    def _cost(self, outputs: Outputs) -> float:
        return float(cost(outputs, self.objective))
