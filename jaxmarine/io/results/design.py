"""The keys of `result.json` that `evaluate`, `optimize` and `sensitivity` give for every kind of vessel."""

from typing import Literal, NamedTuple, TypedDict

ScantlingColumns = dict[str, list[str | float | None]]
# `stage`, `structure_mass_kg`, `fatigue_life_years` and `worst_usage`, and then each of the vessel's responses.
HistoryRow = dict[str, str | float | None]


class Estimator(NamedTuple):
    """How derivatives through the motions are found, and the damped estimator's rate of forgetting in 1/s."""

    name: str
    tangent_damping: float | None = None


class Context(TypedDict):
    """What stands beside any design's result."""

    name: str
    random_seas: bool
    assumptions: list[str]
    warnings: list[str]


class ConstraintRow(TypedDict):
    name: str
    value: float
    limit: float
    met: bool
    usage: float | None


class HotSpotRow(TypedDict):
    name: str
    life_years: float | None
    required_life_years: float | None
    equivalent_stress_mpa: float
    equivalent_stress_interval_mpa: list[float | None]
    yearly_damage_by_sea_state: list[float]


class EvaluationResult(TypedDict):
    """Each kind of vessel adds its own keys, in a subclass."""

    structure_mass_kg: float | None
    fatigue_life_years: float | None
    fatigue_life_interval_years: list[float | None]
    smoothed_fatigue_life_years: float
    variables: dict[str, float]
    constraints: list[ConstraintRow]
    responses: dict[str, float]
    hot_spots: list[HotSpotRow]


class BuildableResult(EvaluationResult):
    """It has the vessel's own keys too. `corrections` are the factors on usages that a finer model called for."""

    confirmed: bool
    rounds: int
    corrections: dict[str, float]
    rounding_cost_kg: float
    scantlings: ScantlingColumns


class SensitivityResult(TypedDict):
    variables: dict[str, float]
    responses: dict[str, float | None]
    main_responses: list[str]
    derivatives: dict[str, dict[str, float | None]]
    standard_errors: dict[str, dict[str, float | None]]
    estimator: str
    tangent_damping_per_s: float | None
    failed_runs: int


class TradeOffRow(TypedDict):
    life_years: float
    structure_mass_kg: float | None
    confirmed: bool


class OptimumResult(TypedDict):
    status: str
    baseline: EvaluationResult
    optimum: EvaluationResult
    binding_constraints: list[str]
    blocking_constraints: list[str]
    variables_on_bounds: dict[str, Literal["lower", "upper"]]
    sampling_margins: list[float]
    history: list[HistoryRow]
    buildable: BuildableResult | None
    trade_off: list[TradeOffRow]
    objective: str
    sensitivities: SensitivityResult | None
