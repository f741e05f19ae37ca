"""The slopes of equivalent stress by autodiff, against wide central differences on a large ensemble."""

import numpy as np

from experiments.publishing import publish, table
from experiments.validation.rare_loads import LIGHT_BOAT, SERVICES
from jaxmarine.design import evaluate, sensitivities
from jaxmarine.io import Case, build_chain, build_space, load_case

BOUNDS = {"hull.deadrise_deg": [16, 36], "loading.lcg_m": [4, 6], "loading.mass_without_structure_kg": [5e3, 9e3]}
VARIABLES = "variables={" + ", ".join(f"'{name}'={bounds}" for name, bounds in BOUNDS.items()) + "}"
HALF_WIDTHS = (0.1, 0.06, 0.12)  # In the logarithm of each variable.
SEEDS, DIFFERENCE_RUNS, DIFFERENCE_SEED = range(1, 6), 384, 100


def wide_slopes(case: Case) -> tuple[list[str], np.ndarray]:
    """The hot spots, and d log(stress) / d log(variable) for each variable and each of them."""
    large = case.updated({"simulation.check_runs": DIFFERENCE_RUNS, "simulation.seed": DIFFERENCE_SEED})
    space, chain, slopes = build_space(case), build_chain(large), []
    for index, half in enumerate(HALF_WIDTHS):
        designs = (space.design(space.start.at[index].multiply(np.exp(side))) for side in (-half, half))
        low, high = (evaluate(chain, design).assessment.equivalent_stress for design in designs)
        slopes.append([np.log(high[spot] / low[spot]) / (2.0 * half) for spot in high])
    return list(high), np.array(slopes)


def autodiff_slopes(case: Case, spots: list[str], seed: int) -> np.ndarray:
    found = sensitivities(build_chain(case.updated({"simulation.seed": seed})), build_space(case))
    responses = [f"{spot}_equivalent_stress_mpa" for spot in spots]
    return np.array(
        [
            [found.derivatives[response][name] * value / found.responses[response] for response in responses]
            for name, value in found.variables.items()
        ]
    )


def rows_of(service: str, wide: np.ndarray, by_seed: np.ndarray) -> list[list[str]]:
    rows = []
    for index, name in enumerate(BOUNDS):
        ours, theirs = by_seed[:, index], wide[index]
        error = np.abs(ours - theirs[None])
        rows.append(
            [
                service,
                f"`{name}`",
                f"{np.median(theirs):+.2f}",
                ", ".join(f"{slope:+.2f}" for slope in np.median(ours, axis=1)),
                f"{np.sqrt(np.mean(error**2)):.2f}",
                f"{error.max():.2f}",
            ]
        )
        print(rows[-1], f"{np.count_nonzero(error > 0.3)} of {error.size} differ by over 0.3", flush=True)
    return rows


def publish_rows(rows: list[list[str]]) -> None:
    header = ["service", "variable", "wide difference", "autodiff, by seed", "rms difference", "largest"]
    publish("validation-design.md", "gradients", table(header, rows))


def main() -> None:
    rows = []
    for service, overrides in SERVICES.items():
        case = load_case(LIGHT_BOAT, overrides=[*overrides, VARIABLES])
        spots, wide = wide_slopes(case)
        rows += rows_of(service, wide, np.array([autodiff_slopes(case, spots, seed) for seed in SEEDS]))
    publish_rows(rows)


if __name__ == "__main__":
    main()
