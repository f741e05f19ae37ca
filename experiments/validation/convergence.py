"""How far the main job's equivalent stresses move under a finer step or more strips, in the same seas."""

import numpy as np

from experiments.publishing import HEAD_SEAS, PATROL_BOAT, publish, table
from jaxmarine._analyses.building import plan_chain
from jaxmarine.design import evaluate
from jaxmarine.io import build_craft, load_case


def main() -> None:
    case = load_case(PATROL_BOAT, overrides=[HEAD_SEAS])
    craft, chain = build_craft(case), plan_chain(case)
    survey = chain.survey(craft)  # One for all, so that every variant has the same seas.

    def stresses(*overrides: str) -> dict[str, float]:
        variant = plan_chain(load_case(PATROL_BOAT, overrides=[HEAD_SEAS, *overrides]))
        return evaluate(variant.focused(survey), craft).assessment.equivalent_stress

    step, base, rows = float(chain.timing.step), stresses(), []
    for name, override in [
        ("half the step", f"simulation.step_s={step / 2}"),
        ("twice the strips", "simulation.strips=64"),
    ]:
        change = {spot: 100.0 * (stress / base[spot] - 1.0) for spot, stress in stresses(override).items()}
        worst = max(change, key=lambda spot: abs(change[spot]))
        rows.append(
            [name, f"{np.median(np.abs(list(change.values()))):.1f} %", f"{change[worst]:+.1f} %", f"`{worst}`"]
        )
        print({spot: round(float(value), 1) for spot, value in change.items()}, flush=True)
    publish(
        "validation-design.md", "convergence", table(["", f"median of {len(base)} hot spots", "largest", "at"], rows)
    )


if __name__ == "__main__":
    main()
