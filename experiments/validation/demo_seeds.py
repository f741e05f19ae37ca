"""The demo's optimum in ten new seeds."""

import numpy as np

from experiments.catalogue import DEMO
from experiments.publishing import publish, table
from jaxmarine.design import evaluate
from jaxmarine.io import Case, build_chain, build_craft, load_case

SEEDS = range(11, 21)


def new_seeds(case: Case) -> None:
    craft, rows = build_craft(case), []
    for seed in SEEDS:
        found = evaluate(build_chain(case.updated({"simulation.seed": seed})), craft)
        life, (low, high) = float(found.assessment.life_years), found.life_interval
        rows.append(
            [
                seed,
                "yes" if found.feasible else "no",
                f"{np.exp(found.log_usage[found.scatter > 1e-3].max()):.3f}",
                f"{life:.0f} ({low:.0f} to {high:.0f})",
                f"{100 * (found.smoothed_life_years / life - 1):+.1f} %",
            ]
        )
        print(rows[-1], flush=True)
    header = ["seed", "all met", "worst usage that the seas set", "life, years", "smoothed against exact count"]
    publish("validation-design.md", "seeds", table(header, rows))


if __name__ == "__main__":
    new_seeds(load_case(DEMO / "optimum.toml"))
