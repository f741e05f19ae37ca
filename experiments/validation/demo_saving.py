"""The demo's optimum against a conventional hull with uniform scantlings, sized to the same limits."""

import functools
import re
from collections.abc import Mapping, Sequence

import jax.numpy as jnp
import numpy as np
from scipy.optimize import minimize

from experiments.catalogue import DEMO
from experiments.publishing import PATROL_BOAT, publish, table
from jaxmarine.design.linearisation import Outputs, linearise, outputs_and_slopes
from jaxmarine.io import build_chain, build_space, load_case, load_result

# What a designer would choose without a search. The rest of these variables keep the starter's own values.
CONVENTIONAL = ("structure.bulkheads", "structure.stringers_per_side", "structure.frame_spacing_mm", "laminates.")
ITERATIONS = 80
FAILING = 0.05  # In log usage, over the margin.


def sharing(names: Sequence[str], held: Mapping[str, float], *, uniform: bool) -> np.ndarray:
    """The matrix from the free numbers to the variables. With `uniform`, every zone has the same number."""
    groups = [re.sub(r"zones\.[^.]+", "zones", name) if uniform else name for name in names]
    free = dict.fromkeys(group for name, group in zip(names, groups, strict=True) if name not in held)
    return np.array([[float(group == one) for one in free] for group in groups])


def saving(result: dict) -> None:
    """All are sized under the loads simulated at the optimum, carried to each design by their derivatives."""
    case = load_case(PATROL_BOAT)
    space, chain = build_space(case), build_chain(case, search=True)
    optimum = np.asarray(space.to_unit(jnp.array(list(result["optimum"]["variables"].values()))))
    start, margins = np.asarray(space.to_unit(space.start)), np.array(result["sampling_margins"])
    model = linearise(chain, space, jnp.asarray(optimum)).model()

    def lightest(held: Mapping[str, float], *, uniform: bool) -> Outputs:
        spread, fixed = sharing(space.names, held, uniform=uniform), np.array([held.get(n, 0.0) for n in space.names])
        at = functools.cache(lambda free: outputs_and_slopes(chain, space, model, fixed + spread @ np.array(free)))
        found = minimize(
            lambda free: 10.0 * at(tuple(free))[0].log_mass,
            optimum @ spread / spread.sum(axis=0),
            jac=lambda free: 10.0 * at(tuple(free))[1].log_mass @ spread,
            bounds=[(0.0, 1.0)] * spread.shape[1],
            constraints={
                "type": "ineq",
                "fun": lambda free: -(at(tuple(free))[0].log_usage + margins),
                "jac": lambda free: -at(tuple(free))[1].log_usage @ spread,
            },
            method="SLSQP",
            options={"maxiter": ITERATIONS, "ftol": 1e-3},
        )
        return at(tuple(found.x))[0]

    usual = {name: value for name, value in zip(space.names, start, strict=True) if name.startswith(CONVENTIONAL)}
    designs = {
        "the optimum": outputs_and_slopes(chain, space, model, optimum)[0],
        "uniform scantlings, with the framing and the plies' shares free": lightest({}, uniform=True),
        "uniform scantlings, with the starter's framing and plies' shares": lightest(usual, uniform=True),
    }
    ours = float(np.exp(designs["the optimum"].log_mass))

    def holds(found: Outputs) -> bool:
        return found is designs["the optimum"] or bool(np.max(found.log_usage + margins) < FAILING)

    rows = [
        [
            name,
            f"{np.exp(found.log_mass):.0f}",
            f"{100 * np.max(found.log_usage + margins):+.1f} %",
            f"{100 * (1 - ours / np.exp(found.log_mass)):.1f} %" if holds(found) else "no rival: it fails",
        ]
        for name, found in designs.items()
    ]
    header = ["design", "structure, kg", "worst usage over its margin", "the optimum saves"]
    publish("validation-design.md", "saving", table(header, rows))


if __name__ == "__main__":
    saving(load_result(DEMO / "result.json"))
