"""The derivative of each response by each variable, with its spread over the random seas."""

from dataclasses import dataclass

import jax
import numpy as np

from jaxmarine.design.chain import Chain
from jaxmarine.design.linearisation import Linearisation, linearise, outputs_and_slopes
from jaxmarine.design.space import DesignSpace


@dataclass(frozen=True)
class Sensitivities:
    """Responses, each in the unit that ends its name, and `derivatives[response][variable]` per unit of the variable.

    `main_responses` names those that can be an objective. `standard_errors` has the derivatives' layout, and comes
    from a bootstrap over the runs. `status` has an entry for each run, zero if it succeeded.
    """

    variables: dict[str, float]
    responses: dict[str, float]
    main_responses: list[str]
    derivatives: dict[str, dict[str, float]]
    standard_errors: dict[str, dict[str, float]]
    status: np.ndarray


def sensitivities(chain: Chain, space: DesignSpace) -> Sensitivities:
    """Differentiate the mass, the life, each equivalent stress and each constraint at the space's start."""
    return differentiate(chain, space, linearise(chain, space, space.to_unit(space.start)), resamples=60 * chain.RANDOM)


def differentiate(chain: Chain, space: DesignSpace, linear: Linearisation, *, resamples: int) -> Sensitivities:
    """The sensitivities at a linearisation's anchor. With no resamples, the standard errors are NaN."""
    status, values = np.asarray(linear.samples.status), space.from_unit(linear.anchor)
    weights = np.concatenate([np.ones((1, status.size)), chain.runs.resamples(status == 0, resamples)])
    found = [outputs_and_slopes(chain, space, linear.model(row, steadied=False), linear.anchor) for row in weights]
    per_unit = np.asarray(jax.jvp(space.from_unit, (linear.anchor,), (np.ones(values.size),))[1])
    slopes = [{name: row / per_unit for name, row in slope.responses.items()} for _, slope in found]

    main = ("structure_mass_kg", "fatigue_life_years", *found[0][0].log_responses)

    def by_variable(row: np.ndarray | jax.Array) -> dict[str, float]:
        return dict(zip(space.names, row.tolist(), strict=True))

    def spread(name: str) -> np.ndarray:
        return np.std([slope[name] for slope in slopes[1:]], axis=0) if resamples else np.full(values.size, np.nan)

    return Sensitivities(
        variables=by_variable(np.array([float(f"{value:.12g}") for value in values.tolist()])),
        responses={name: float(value) for name, value in found[0][0].responses.items()},
        main_responses=[name for name in main if found[0][0].responses.get(name, 0.0) != 0.0],
        derivatives={name: by_variable(row) for name, row in slopes[0].items()},
        standard_errors={name: by_variable(spread(name)) for name in slopes[0]},
        status=status,
    )
