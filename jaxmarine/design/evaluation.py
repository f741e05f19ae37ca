"""A design's analysis by the exact rainflow count, with its sampling error."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.compiling import quick_jit, top_jit
from jaxmarine._numerics.packing import Layout, pack
from jaxmarine.design.chain import Assessment, Chain, Loads, Samples, pool, steady_jit
from jaxmarine.design.problem import log_usage
from jaxmarine.design.sampling import Runs
from jaxmarine.design.verdict import Verdict, corrected

_RESAMPLES = 200
_NINETY = 1.645  # Standard errors each way.


class Interval(NamedTuple):
    low: np.ndarray
    high: np.ndarray


@dataclass(frozen=True)
class Evaluation:
    """An assessment, and how far it can be trusted.

    `life_interval` covers 90 % of the error of sampling and counting, but none of the models'.
    `smoothed_life_years` is the life from the smoothed count of the same runs.
    `scatter` is the upward standard error of each log usage.
    `stress_intervals` and `detail_intervals` are like the life's, for each equivalent stress and each of the `details`.
    `status` has an entry for each run, zero if it succeeded. `record` holds what the chain noted of the runs, such as
    a planing craft's design waves. With a `verdict`, the assessment has been corrected by the chain's finer model.
    """

    assessment: Assessment
    life_interval: tuple[float, float]
    smoothed_life_years: float
    scatter: np.ndarray
    status: np.ndarray
    record: dict[str, Any]
    verdict: Verdict | None = None
    stress_intervals: dict[str, Interval] = field(default_factory=dict)
    detail_intervals: dict[str, Interval] = field(default_factory=dict)

    @property
    def trustworthy(self) -> bool:
        """Whether every run succeeded, and every result is a number."""
        return not self.status.any() and bool(np.isfinite(self.log_usage).all())

    @property
    def feasible(self) -> bool:
        return self.trustworthy and bool((self.log_usage <= 0.0).all())

    def feasible_but_for(self, places: np.ndarray) -> bool:
        """Whether every place is within its limit, but those that are marked."""
        return self.trustworthy and bool(np.all((self.log_usage <= 0.0) | places))

    @property
    def log_usage(self) -> np.ndarray:
        return np.asarray(log_usage(self.assessment.constraints))


def evaluate(chain: Chain, design: Any, *, judge: bool = False) -> Evaluation:
    """Analyse a design in the chain's seas. This runs on the host; `chain.assess` is the differentiable form.

    With `judge`, a planing craft is also checked by the finite-element model of its whole hull.
    """
    counted, smoothed, status, record = chain.count(design)
    steady = sample_steady(chain, design)
    found = summarise(chain, design, Samples(counted, steady, status), Samples(smoothed, steady, status), record)
    return judged(chain, design, found) if judge else found


def judged(chain: Chain, design: Any, found: Evaluation) -> Evaluation:
    """The evaluation as the chain's finer model corrects it. It is unchanged if there is none, or no known load."""
    verdict = chain.judge(design, found.assessment) if np.isfinite(found.log_usage).all() else None
    if verdict is None:
        return found
    assessment = corrected(found.assessment, verdict)
    shorter = float(assessment.life_years / found.assessment.life_years) if assessment.damage else 1.0
    low, high = found.life_interval
    stresses = found.assessment.equivalent_stress
    return replace(
        found,
        assessment=assessment,
        verdict=verdict,
        life_interval=(shorter * low, shorter * high),
        smoothed_life_years=shorter * found.smoothed_life_years,
        stress_intervals={
            name: Interval(*(end * assessment.equivalent_stress[name] / stresses[name] for end in interval))
            for name, interval in found.stress_intervals.items()
        },
    )


def summarise(chain: Chain, design: Any, counted: Samples, smoothed: Samples, record: dict[str, Any]) -> Evaluation:
    """Pool the samples, and bootstrap over the runs."""
    status = np.asarray(counted.status)
    if not chain.RANDOM:
        found = jax.device_get(_assess(chain, design, Loads({}, counted.steady)))
        life = float(found.life_years)
        return Evaluation(found, (life, life), life, np.zeros(log_usage(found.constraints).size), status, record)
    weights = np.concatenate([np.ones((1, status.size)), chain.runs.resamples(status == 0, _RESAMPLES)])
    packed, layout = _assess_all(chain, design, _pool_all(chain.runs, counted, smoothed, weights))
    found, (usage, life, damage, stresses, details) = layout.unpack(packed)
    error = chain.COUNT_ERROR
    low, high = _interval(life, error * _life_exponent(damage, stresses) if error else 0.0)
    return Evaluation(
        assessment=found,
        life_interval=(float(low), float(high)),
        smoothed_life_years=float(life[1]),
        scatter=_upward_scatter(usage[2:]),
        status=status,
        record=record,
        stress_intervals={name: _interval(values, error) for name, values in stresses.items()},
        detail_intervals={name: _interval(values.astype(float), error) for name, values in details.items()},
    )


def _interval(values: np.ndarray, count_error: float) -> Interval:
    """From the counted value, the smoothed one and the resamples. A further relative error adds as a square."""
    value, (low, high) = values[0], np.percentile(values[2:], [5.0, 95.0], axis=0)
    if not count_error:
        return Interval(low, high)
    with np.errstate(all="ignore"):
        below, above = (np.hypot(np.log(end / value), _NINETY * count_error) for end in (low, high))
        return Interval(value * np.exp(-below), value * np.exp(above))


def _upward_scatter(resampled: np.ndarray) -> np.ndarray:
    """The standard deviation, or less if it comes from the low side.

    Where one severe episode sets a load, the resamples without it fall far below. That is no reason for a margin.
    """
    middle, high = np.percentile(resampled, [50.0, 95.0], axis=0)
    return np.minimum(np.std(resampled, axis=0), (high - middle) / _NINETY)


def _life_exponent(damage: dict[str, np.ndarray], stresses: dict[str, np.ndarray]) -> float:
    """The power of its stress that the shortest life goes as, over the resamples."""
    worst = max(damage, key=lambda name: damage[name][0])
    return float(np.std(np.log(damage[worst][1:])) / (np.std(np.log(stresses[worst][1:])) + 1e-300))


def sample_steady(chain: Chain, design: Any) -> Any:
    return steady_jit(chain)(_sample_steady)(chain, design)


def _sample_steady(chain: Chain, design: Any) -> Any:
    return chain.sample_steady(design)


@top_jit
def _assess(chain: Chain, design: Any, loads: Loads) -> Assessment:
    return chain.assess_loads(design, loads)


@quick_jit
def _pool_all(runs: Runs, counted: Samples, smoothed: Samples, weights: np.ndarray) -> Loads:
    """The counted loads, the smoothed ones, and then the resamples, along a leading axis."""
    pooled = jax.vmap(lambda row: pool(runs, counted, row))(weights)
    return jax.tree.map(
        lambda many, one: jnp.concatenate([many[:1], one[None], many[1:]]), pooled, pool(runs, smoothed)
    )


@quick_jit
def _assess_all(chain: Chain, design: Any, loads: Loads) -> tuple[Array, Layout]:
    def assess(one: Loads) -> tuple[Assessment, Array, Array]:
        found = chain.assess_loads(design, one)
        return found, log_usage(found.constraints), found.life_years

    found, usage, life = jax.vmap(assess)(loads)
    damage = {name: by_state.sum(axis=1) for name, by_state in found.damage.items()}
    return pack(
        (jax.tree.map(lambda leaf: leaf[0], found), (usage, life, damage, found.equivalent_stress, found.details))
    )
