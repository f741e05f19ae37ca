"""From a design's evaluation, search and sensitivities to their results and warnings."""

from collections.abc import Mapping
from typing import Literal

import jax.numpy as jnp
import numpy as np

from jaxmarine.design import DesignSpace, Evaluation, Optimum, Sensitivities
from jaxmarine.io.results.design import (
    BuildableResult,
    ConstraintRow,
    Estimator,
    EvaluationResult,
    HistoryRow,
    HotSpotRow,
    SensitivityResult,
)
from jaxmarine.io.results.values import finite, floats, named_floats

_ON_A_BOUND = 2e-3  # Of a variable's range.


def evaluation_result(evaluation: Evaluation, variables: dict[str, float]) -> EvaluationResult:
    assessment = evaluation.assessment
    return EvaluationResult(
        structure_mass_kg=finite(assessment.structure_mass),
        fatigue_life_years=finite(assessment.life_years),
        fatigue_life_interval_years=[finite(life) for life in evaluation.life_interval],
        smoothed_fatigue_life_years=evaluation.smoothed_life_years,
        variables=variables,
        constraints=_constraint_rows(evaluation),
        responses=named_floats(assessment.responses),
        hot_spots=_hot_spot_rows(evaluation),
    )


def history_rows(optimum: Optimum) -> list[HistoryRow]:
    return [
        {
            "stage": step.stage,
            "structure_mass_kg": finite(step.structure_mass),
            "fatigue_life_years": finite(step.life_years),
            "worst_usage": finite(step.worst_usage),
            **_finite_values(step.responses),
        }
        for step in optimum.history
    ]


def sensitivity_result(slopes: Sensitivities, estimator: Estimator, objective: str) -> SensitivityResult:
    return SensitivityResult(
        variables=slopes.variables,
        responses=_finite_values(slopes.responses),
        main_responses=sorted(slopes.main_responses, key=lambda name: name != objective),
        derivatives={name: _finite_values(row) for name, row in slopes.derivatives.items()},
        standard_errors={name: _finite_values(row) for name, row in slopes.standard_errors.items()},
        estimator=estimator.name,
        tangent_damping_per_s=estimator.tangent_damping,
        failed_runs=int(np.count_nonzero(slopes.status)),
    )


def variables_on_bounds(space: DesignSpace, values: Mapping[str, float]) -> dict[str, Literal["lower", "upper"]]:
    """The variables that ended on a bound, which then shapes the design as a constraint would."""
    unit = dict(zip(values, space.to_unit(jnp.array(list(values.values()))).tolist(), strict=True))
    return {name: "lower" if at < 0.5 else "upper" for name, at in unit.items() if min(at, 1.0 - at) < _ON_A_BOUND}


def unused_variable_warnings(slopes: Sensitivities) -> list[str]:
    """A warning for each variable by which every derivative is zero."""
    return [
        f"{name} changes neither the objective nor any constraint of this design; remove it from [variables]."
        for name in slopes.variables
        if all(row[name] == 0.0 for row in slopes.derivatives.values())
    ]


def set_aside_warnings(optimum: Optimum) -> list[str]:
    if not (names := [name for name in optimum.set_aside if name in optimum.blocking]):
        return []
    rest = " Everything else was sized, and holds." if optimum.rest_confirmed else ""
    return [f"No variable sizes {', '.join(names)}, so the search went on without meeting that.{rest}"]


def rounding_warnings(built: BuildableResult, setbacks: dict[str, float]) -> list[str]:
    """What went wrong in making the buildable design."""
    warnings = []
    if failing := ", ".join(check["name"] for check in built["constraints"] if not check["met"]):
        warnings.append(f"The buildable design fails {failing}. Do not build it; widen the bounds or the [stock].")
    if setbacks:
        name = max(setbacks, key=lambda name: setbacks[name])
        warnings.append(
            f"In further unseen seas a first rounded design reached a usage of {setbacks[name]:.3g} in {name}. The "
            "buildable design was strengthened for it, which is part of its extra mass. The optimum was not, so do not "
            "trust it: raise simulation.check_runs, or slow down."
        )
    return warnings


def _constraint_rows(evaluation: Evaluation) -> list[ConstraintRow]:
    rows = []
    for name, check in evaluation.assessment.constraints.items():
        usage = float(np.max(np.asarray(check.usage)))
        value, limit = float(check.value), float(check.limit)
        rows.append(ConstraintRow(name=name, value=value, limit=limit, met=usage <= 1.0, usage=finite(usage)))
    failed = int(np.count_nonzero(evaluation.status))
    return [*rows, ConstraintRow(name="failed_runs", value=failed, limit=0, met=not failed, usage=None)]


def _hot_spot_rows(evaluation: Evaluation) -> list[HotSpotRow]:
    assessment = evaluation.assessment
    required = {check.hot_spot: float(check.limit) for check in assessment.constraints.values() if check.hot_spot}

    def interval(name: str) -> tuple:
        return evaluation.stress_intervals.get(name, (assessment.equivalent_stress[name],) * 2)

    with np.errstate(divide="ignore"):
        return [
            HotSpotRow(
                name=name,
                life_years=finite(1.0 / np.sum(damage)),
                required_life_years=required.get(name),
                equivalent_stress_mpa=1e-6 * float(assessment.equivalent_stress[name]),
                equivalent_stress_interval_mpa=[finite(1e-6 * end) for end in interval(name)],
                yearly_damage_by_sea_state=floats(damage),
            )
            for name, damage in assessment.damage.items()
        ]


def _finite_values(values: Mapping[str, float]) -> dict[str, float | None]:
    return {name: finite(value) for name, value in values.items()}
