"""The two halves of a vessel's chain of analysis, which the optimiser and the sensitivities work through.

Sampling simulates the seas. It is costly, but its results change slowly with the design. Assessing turns their
pooled statistics into mass, damage and constraints. It is cheap, and changes fast. So one simulation, with its
derivatives, can serve many structural steps.
"""

import abc
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
from jaxtyping import Array, Float, Int

from jaxmarine._numerics.arrays import Real, Scalar, as_float, largest
from jaxmarine._numerics.compiling import quick_jit, top_jit
from jaxmarine.design.problem import Constraint, log_usage
from jaxmarine.design.sampling import Runs, one_run
from jaxmarine.design.verdict import Verdict
from jaxmarine.structure.rules.requirements import RuleFindings

YEARLY_CYCLES = 1e6  # Of an equivalent stress.


class Samples(NamedTuple):
    """Pytrees of positive numbers: `by_run` with a leading axis of runs, and `steady` with no randomness.

    `status` is zero for each run that can be trusted.
    """

    by_run: Any
    steady: Any
    status: Int[Array, " run"]


class Loads(NamedTuple):
    """`Samples` with the runs of each sea state averaged."""

    by_state: Any
    steady: Any


class Assessment(eqx.Module):
    """A design's mass in kg (0 if not estimated), each hot spot's yearly damage by sea state, and its constraints.

    `equivalent_stress` is the range in Pa that does a hot spot's damage in a million cycles a year. `details`
    holds further results, and `responses` further positive numbers that are differentiated and can be minimised.
    Each is in the unit that ends its name. `rule_findings` holds what any rules require, and what they are offered.
    """

    structure_mass: Scalar
    damage: dict[str, Float[Array, " state"]]
    equivalent_stress: dict[str, Scalar]
    constraints: dict[str, Constraint]
    details: dict[str, Array]
    responses: dict[str, Scalar] = eqx.field(default_factory=dict)
    rule_findings: RuleFindings = eqx.field(default_factory=lambda: RuleFindings({}, {}))

    @classmethod
    def of(
        cls,
        mass: Real,
        *,
        damage: Mapping[str, Real] | None = None,
        constraints: Mapping[str, Constraint] | None = None,
        responses: Mapping[str, Real] | None = None,
    ) -> "Assessment":
        """The assessment of a problem of your own. `damage` is each hot spot's in a year, and limits nothing."""
        return cls(
            structure_mass=as_float(mass),
            damage={name: as_float(yearly).ravel() for name, yearly in (damage or {}).items()},
            equivalent_stress={},
            constraints=dict(constraints or {}),
            details={},
            responses={name: as_float(value) for name, value in (responses or {}).items()},
        )

    @property
    def excess(self) -> Scalar:
        """The sum of the squares of the log usages that are over their limits: a penalty for a loop of your own."""
        return jnp.sum(jnp.maximum(log_usage(self.constraints), 0.0) ** 2)

    @property
    def yearly_damage(self) -> Float[Array, " spot"]:
        return jnp.array([jnp.sum(by_state) for by_state in self.damage.values()])

    @property
    def life_years(self) -> Scalar:
        """The shortest fatigue life, infinite with no hot spot."""
        return 1.0 / largest(self.yearly_damage) if self.damage else jnp.asarray(jnp.inf)


class Chain(eqx.Module):
    """A vessel's analysis on a fixed set of random seas."""

    RANDOM: ClassVar[bool] = True
    RESTARTS: ClassVar[int] = 0  # Of the descent, for an assessment with several local optima.
    COUNT_ERROR: ClassVar[float] = 0.0  # The relative error of a load that no resampling shows. It widens intervals.
    runs: eqx.AbstractVar[Runs]

    @abc.abstractmethod
    def sample_runs(self, design: Any) -> tuple[Any, Array]:
        """Simulate every run, with smoothed cycle counts: `Samples.by_run` and the status. It is differentiable."""

    @abc.abstractmethod
    def sample_steady(self, design: Any) -> Any:
        """`Samples.steady`. It is differentiable."""

    @abc.abstractmethod
    def count(self, design: Any) -> tuple[Any, Any, Array, dict[str, Any]]:
        """On the host: `Samples.by_run` by the exact and the smoothed count, the status, and a record to plot."""

    @abc.abstractmethod
    def assess_loads(self, design: Any, loads: Loads) -> Assessment:
        """Judge the design under these loads. It is differentiable."""

    def judge(self, design: Any, assessment: Assessment) -> Verdict | None:
        """On the host: check an assessment by a finer model, under the same loads, if the vessel has one."""
        return None

    def survey(self, design: Any) -> Any:
        """On the host: a measure of which seas matter for this design, for `focused`; or None if there is none."""
        return None

    def focused(self, survey: Any) -> "Chain":
        """The same analysis, with its runs shared among the seas by a `survey` of this chain or of one like it."""
        return self

    def assess(self, design: Any) -> Assessment:
        """The whole chain, for `jax.jit`, `jax.grad`, `jax.jvp` and `jax.vmap`. Failed runs are left out."""
        by_run, status = self.sample_runs(design)
        return self.assess_loads(design, pool(self.runs, Samples(by_run, self.sample_steady(design), status)))

    def modelled_slopes(self, loads: Loads, slopes: Loads) -> Loads:
        """The derivatives by which the optimiser carries the loads to other designs. A chain may steady them."""
        return slopes

    def jacobian(self, function: Callable) -> Callable:
        """How the optimiser differentiates a function of `assess_loads`, which returns a value and further results."""
        return jax.jacfwd(function, has_aux=True)

    def fresh(self, stream: int) -> "Chain":
        """The same analysis in other seas, which differ for each `stream`."""
        return eqx.tree_at(lambda chain: chain.runs, self, self.runs.fresh(stream))


class DirectChain(Chain):
    """An analysis in which nothing is random. It needs only `assess_loads`.

    Costly loads that change slowly with the design belong in `sample_steady`, which is called far less often.
    """

    RANDOM: ClassVar[bool] = False

    @property  # type: ignore[misc]
    def runs(self) -> Runs:  # type: ignore[override]
        return one_run(jax.random.key(0))

    def record(self, design: Any) -> dict[str, Any]:
        """On the host: whatever the report plots that is not in the assessment."""
        return {}

    def sample_runs(self, design: Any) -> tuple[Any, Array]:
        return {}, jnp.zeros(1, int)

    def sample_steady(self, design: Any) -> Any:
        return {}

    def count(self, design: Any) -> tuple[Any, Any, Array, dict[str, Any]]:
        return {}, {}, jnp.zeros(1, int), self.record(design)

    def fresh(self, stream: int) -> Chain:
        return self


def steady_jit(chain: Chain) -> Callable[[Callable], Callable]:
    """How to compile `sample_steady`: beside random runs it is brief, and without them it is the costly half."""
    return quick_jit if chain.RANDOM else top_jit


def pool(runs: Runs, samples: Samples, weights: Array | float = 1.0) -> Loads:
    """Average each state's runs. A failed run is never averaged in, and a state with no other gives NaN."""
    usable = samples.status == 0
    pooling = runs.pooling(weights * usable)

    def mean(leaf: Array) -> Array:
        return jnp.tensordot(pooling, jnp.where(jnp.expand_dims(usable, range(1, leaf.ndim)), leaf, 0.0), 1)

    return Loads(jax.tree.map(mean, samples.by_run), samples.steady)
