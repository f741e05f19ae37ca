"""The weighted episodes against a plain count of 300 hours, and their scatter between seeds."""

from pathlib import Path

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np

from experiments.publishing import publish, table
from experiments.validation.plain_count import plain_statistics
from jaxmarine._numerics.constants import HOUR
from jaxmarine.design import Assessment, Evaluation, evaluate
from jaxmarine.design.chain import Samples, pool
from jaxmarine.design.evaluation import sample_steady
from jaxmarine.io import Case, build_chain, build_craft, load_case

LIGHT_BOAT = Path(__file__).with_name("hull_cases") / "light_boat.toml"
ROUGH = "service.speeds=[{up_to_hs_m=1, speed_kn=30}, {up_to_hs_m=1.5, speed_kn=19}, {up_to_hs_m=2.5, speed_kn=17}]"
SERVICES = {"to Hs 1.5 m": [], "to Hs 2.5 m": ["service.port_above_hs_m=2.5", ROUGH]}
SEEDS, PLAIN_HOURS, RARITY_HOURS = range(10), 300.0, 30.0
LOADS = {"panel pressure": "panel_pressure_pa", "sagging": "sagging_moment_nm", "hogging": "hogging_moment_nm"}


def at_rarity(case: Case) -> Case:
    hours = float(build_craft(case).service.exposure.sum()) / HOUR
    return case.updated({"constraints.return_period_years": RARITY_HOURS / hours})


def in_each_seed(case: Case) -> list[Evaluation]:
    return [evaluate(build_chain(case.updated({"simulation.seed": seed})), build_craft(case)) for seed in SEEDS]


def plain_assessment(case: Case) -> Assessment:
    """The hours are shared among the sea states as the runs are."""
    chain, craft = build_chain(case), build_craft(case)
    by_run, _, status, record = chain.count(craft)
    loads = jax.device_get(pool(chain.runs, Samples(by_run, sample_steady(chain, craft), status)))
    counted = plain_statistics(craft, loads.by_state, PLAIN_HOURS * record["runs"] / status.size)
    loads = jax.tree.map(jnp.asarray, loads._replace(by_state=counted))
    return jax.device_get(eqx.filter_jit(chain.assess_loads)(craft, loads))


def values(found: Assessment) -> dict[str, np.ndarray]:
    return {"equivalent stress": np.array([*found.equivalent_stress.values()])} | {
        name: found.details[key] for name, key in LOADS.items()
    }


def intervals(found: Evaluation) -> dict[str, np.ndarray]:
    return {"equivalent stress": np.transpose([*found.stress_intervals.values()])} | {
        name: np.array(found.detail_intervals[key]) for name, key in LOADS.items()
    }


def rows_of(
    service: str, lifetime: list[Evaluation], cut: list[Evaluation], plain: dict[str, np.ndarray]
) -> list[list[str]]:
    """Each cell gives the range over the hot spots or the zones."""
    rows = []
    for name, counted in plain.items():
        error = 100.0 * (np.array([values(seed.assessment)[name] for seed in cut]) / counted[None] - 1.0)
        covered = sum((low <= counted) & (counted <= high) for low, high in (intervals(one)[name] for one in cut))
        scatter = 100.0 * np.std([np.log(values(seed.assessment)[name]) for seed in lifetime], axis=0, ddof=1)
        rows.append(
            [
                service,
                name,
                f"{error.mean(axis=0).min():+.1f} to {error.mean(axis=0).max():+.1f} %",
                f"{np.abs(error).max():.1f} %",
                f"{covered.min()} to {covered.max()}, mean {covered.mean():.1f}",
                f"{scatter.min():.1f} to {scatter.max():.1f} %",
            ]
        )
        print(rows[-1], flush=True)
    return rows


def publish_rows(rows: list[list[str]]) -> None:
    header = [
        "service",
        "quantity",
        "mean of the seeds against the plain count",
        "worst in any seed",
        "intervals of 10 that cover the plain count",
        "scatter between seeds, for 20 years",
    ]
    publish("validation-design.md", "episodes", table(header, rows))


def main() -> None:
    rows = []
    for service, overrides in SERVICES.items():
        case = load_case(LIGHT_BOAT, overrides=overrides)
        cut = at_rarity(case)
        rows += rows_of(service, in_each_seed(case), in_each_seed(cut), values(plain_assessment(cut)))
    publish_rows(rows)


if __name__ == "__main__":
    main()
