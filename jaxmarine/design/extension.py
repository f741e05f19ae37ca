"""A built-in vessel's chain, with constraints and responses of the user's own."""

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any

from jaxtyping import Array

from jaxmarine._numerics.arrays import Real, as_float
from jaxmarine.design.chain import Assessment, Chain, Loads
from jaxmarine.design.problem import Constraint
from jaxmarine.design.sampling import Runs
from jaxmarine.design.verdict import Verdict

MoreConstraints = Callable[[Any, Assessment], Mapping[str, Constraint]]
MoreResponses = Callable[[Any, Assessment], Mapping[str, Real]]


def extended(
    chain: Chain, *, constraints: MoreConstraints | None = None, responses: MoreResponses | None = None
) -> Chain:
    """The chain with more constraints, or more responses, which can be objectives and must be positive.

    Each is a differentiable function of the craft and of the chain's own assessment of it, and returns a mapping by
    name. A constraint that follows the loads gets its own margin for sampling.
    """
    if constraints is None and responses is None:
        return chain
    return _Extended(chain=chain, constraints=constraints, responses=responses)  # type: ignore[call-arg]


class _Extended(Chain):
    """Whatever it does not define is the inner chain's."""

    chain: Chain
    constraints: MoreConstraints | None
    responses: MoreResponses | None

    def __getattr__(self, name: str) -> Any:
        if name == "chain" or name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.chain, name)

    @property
    def RANDOM(self) -> bool:  # type: ignore[override]
        return self.chain.RANDOM

    @property
    def RESTARTS(self) -> int:  # type: ignore[override]
        return self.chain.RESTARTS

    @property
    def COUNT_ERROR(self) -> float:  # type: ignore[override]
        return self.chain.COUNT_ERROR

    @property  # type: ignore[misc]
    def runs(self) -> Runs:  # type: ignore[override]
        return self.chain.runs

    def assess_loads(self, design: Any, loads: Loads) -> Assessment:
        found = self.chain.assess_loads(design, loads)
        if self.responses is not None:
            more = {name: as_float(value) for name, value in self.responses(design, found).items()}
            found = dataclasses.replace(found, responses=_joined(found.responses, more))
        if self.constraints is not None:
            found = dataclasses.replace(found, constraints=_joined(found.constraints, self.constraints(design, found)))
        return found

    def sample_runs(self, design: Any) -> tuple[Any, Array]:
        return self.chain.sample_runs(design)

    def sample_steady(self, design: Any) -> Any:
        return self.chain.sample_steady(design)

    def count(self, design: Any) -> tuple[Any, Any, Array, dict[str, Any]]:
        return self.chain.count(design)

    def modelled_slopes(self, loads: Loads, slopes: Loads) -> Loads:
        return self.chain.modelled_slopes(loads, slopes)

    def judge(self, design: Any, assessment: Assessment) -> Verdict | None:
        return self.chain.judge(design, assessment)

    def survey(self, design: Any) -> Any:
        return self.chain.survey(design)

    def focused(self, survey: Any) -> Chain:
        return dataclasses.replace(self, chain=self.chain.focused(survey))

    def fresh(self, stream: int) -> Chain:
        return dataclasses.replace(self, chain=self.chain.fresh(stream))


def _joined(own: dict[str, Any], more: Mapping[str, Any]) -> dict[str, Any]:
    if taken := sorted(own.keys() & more.keys()):
        raise ValueError(f"the vessel already has {', '.join(taken)}; choose another name")
    return own | dict(more)
