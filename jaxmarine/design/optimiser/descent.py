"""The steps between two simulations: sequential linear programming in the logarithms, with move limits.

Stresses are close to products of powers of the scantlings, so their logarithms are close to linear on the unit
scale. Each step differentiates the assessment, and solves that linear `subproblem`.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine.design.chain import Chain
from jaxmarine.design.linearisation import LoadModel, Outputs, outputs_and_slopes
from jaxmarine.design.optimiser.settings import OptimiserSettings
from jaxmarine.design.optimiser.subproblem import Objective, Subproblem, cost, solve
from jaxmarine.design.space import DesignSpace


class Descent(NamedTuple):
    """Where the steps ended, and the outputs before and after them.

    `multipliers` is the fall in cost per unit of relaxation in each log usage.
    """

    unit: Float[Array, " variable"]
    before: Outputs
    after: Outputs
    multipliers: Float[Array, " place"]


def descend(
    chain: Chain,
    space: DesignSpace,
    model: LoadModel,
    *,
    reach: np.ndarray | float,
    margins: np.ndarray,
    objective: Objective,
    settings: OptimiserSettings,
    start: np.ndarray | None = None,
    restarts: int = 0,
) -> Descent:
    """Minimise the cost subject to `log usage + margins <= 0`, within `reach` of `start` or the model's anchor.

    Each of `restarts` begins again from a fixed, scattered point, and is kept if it ends clearly lower.
    """
    unit = np.asarray(model.anchor if start is None else start)
    lower, upper = np.clip(0.0, unit - reach, unit), np.clip(1.0, unit, unit + reach)
    at = functools.partial(outputs_and_slopes, chain, space, model)
    steps = _Steps(at, lower, upper, margins, objective, settings)
    best = steps.down_from(unit)
    for share in np.random.default_rng(0).uniform(0.2, 0.8, (restarts, unit.size)):
        other = steps.down_from(lower + share * (upper - lower))
        if steps.merit(other.after) < steps.merit(best.after) - settings.restart_gain:
            best = other._replace(before=best.before)
    return best


def with_margins_that_fit(
    descend_with: Callable[[np.ndarray], Descent], margins: np.ndarray, safety: np.ndarray, settings: OptimiserSettings
) -> tuple[Descent, np.ndarray]:
    """Descend, and return the margins that were kept. `safety` is the part of each that is for sampling.

    A place that cannot keep that part gives up some of it, since it would otherwise drag the others over their limits.
    """
    least = margins - (1.0 - settings.least_margin_share) * (safety - settings.least_margin)
    descent = descend_with(margins)
    for _ in range(settings.margin_cuts):
        short = np.maximum(np.asarray(descent.after.log_usage) + margins, 0.0)
        cut = np.maximum(margins - np.where(short > 0.0, 2.0 * short + settings.slack, 0.0), least)
        if short.max() <= 0.5 * settings.least_margin or np.array_equal(cut, margins):
            break
        margins, descent = cut, descend_with(cut)
    return descent, margins


@dataclass(frozen=True)
class _Steps:
    """`at` gives the outputs and their slopes at a point between `lower` and `upper`."""

    at: Callable[[np.ndarray], tuple[Outputs, Outputs]]
    lower: np.ndarray
    upper: np.ndarray
    margins: np.ndarray
    objective: Objective
    settings: OptimiserSettings

    def merit(self, outputs: Outputs) -> float:
        excess = np.maximum(outputs.log_usage + self.margins - self.settings.ignored_excess, 0.0)
        return float(cost(outputs, self.objective)) + self.settings.merit_penalty * float(np.linalg.norm(excess))

    def down_from(self, start: np.ndarray) -> Descent:
        settings, unit, (values, slopes) = self.settings, start, self.at(start)
        move, last_change = np.full(unit.size, settings.largest_move), np.zeros(unit.size)
        multipliers = jnp.zeros(self.margins.size)
        best, idle = Descent(jnp.asarray(start), values, values, multipliers), 0
        for _ in range(settings.descent_steps if np.isfinite(values.log_usage).all() else 0):
            problem = self._subproblem(unit, values, slopes, move)
            change, multipliers, _solved = jax.device_get(solve(problem, multipliers, self.objective, settings))
            trial = self.at(unit + change)
            if not all(np.isfinite(part.log_usage).all() for part in trial):
                move = 0.5 * move
                continue
            unit, (values, slopes) = unit + change, trial
            gain, longest = self.merit(best.after) - self.merit(values), np.abs(change).max()
            # Wide steps overshoot curved constraints, so they do not count as idle.
            idle = 0 if gain > settings.least_gain else idle + (longest < 0.25 * settings.largest_move)
            if gain >= 0.0:
                best = best._replace(unit=jnp.asarray(unit), after=values, multipliers=multipliers)
            elif best.after is best.before:  # The start is still the best, and these say what holds it there.
                best = best._replace(multipliers=multipliers)
            if longest < settings.least_move or idle >= settings.patience:
                break
            move, last_change = self._next_move(move, change, last_change), change
        return best

    def _subproblem(self, unit: np.ndarray, values: Outputs, slopes: Outputs, move: np.ndarray) -> Subproblem:
        lower, upper = np.maximum(self.lower - unit, -move), np.minimum(self.upper - unit, move)
        arrays = map(jnp.asarray, (lower, upper, self.margins))
        return Subproblem(values._replace(responses={}), slopes._replace(responses={}), *arrays)

    def _next_move(self, move: np.ndarray, change: np.ndarray, last_change: np.ndarray) -> np.ndarray:
        """A variable that turns back has passed its optimum, and one that presses on needs room."""
        pressing = np.abs(change) > 0.9 * move
        move = np.where(change * last_change < 0.0, 0.5 * move, np.where(pressing, 1.3 * move, move))
        return np.clip(move, 0.5 * self.settings.least_move, self.settings.largest_move)
