"""The optima of the ship's and the two catamarans' starters, and whether they hold in new seeds."""

import subprocess
import sys

from experiments.catalogue import OPTIMISED
from experiments.publishing import ROOT, publish, table
from jaxmarine import design
from jaxmarine.io import build_chain, build_craft, load_case, load_result

FRESH_SEEDS, STARTERS = range(1, 6), ("ship", "catamaran", "crew_catamaran")
LOADS = ("hull bending, MN m", "cross-deck bending, MN m", "torsion, MN m", "shear, MN", "wet-deck pressure, MPa")


def optimise(name: str) -> None:
    command = ["-m", "jaxmarine", "optimize", ROOT / "optimize" / f"{name}.toml", "--out", OPTIMISED / name]
    subprocess.run([sys.executable, *command], check=False)


def row(name: str) -> list[str]:
    result, best = load_result(OPTIMISED / name), load_case(OPTIMISED / name / "optimum.toml")
    cases = [best.updated({"simulation.seed": seed}) for seed in FRESH_SEEDS]
    again = [design.evaluate(build_chain(one), build_craft(one)) for one in cases]
    lives = sorted(float(one.assessment.life_years) for one in again)
    return [
        f"`{name}`",
        result["status"],
        *(f"{1e-3 * result[one]['structure_mass_kg']:.3g}" for one in ("baseline", "optimum", "buildable")),
        f"{sum(one.feasible for one in again)} of {len(again)}",
        f"{lives[0]:.0f} to {lives[-1]:.0f}",
    ]


def beside_the_rules() -> str:
    designs = [load_result(OPTIMISED / name)["buildable"] for name in STARTERS[1:]]

    def cell(load: dict) -> str:
        return " / ".join(
            "-" if load[key] is None else f"{1e-6 * load[key]:.3g}" for key in ("lifetime", "abs_rule", "gl_rule")
        )

    rows = [[name, *(cell(one["global_loads"][index]) for one in designs)] for index, name in enumerate(LOADS)]
    slams = (f"{one['largest_slam_force_n'] / (9.81 * one['displacement_kg']):.2f}" for one in designs)
    return table(
        ["ours / ABS / GL", *(f"`{name}`" for name in STARTERS[1:])], [*rows, ["largest slam over the weight", *slams]]
    )


def publish_all() -> None:
    header = [
        "starter",
        "status",
        "start, t",
        "optimum, t",
        "buildable, t",
        "seeds that meet every constraint",
        "life in them, years",
    ]
    publish("validation-whipping.md", "rule-loads", beside_the_rules())
    publish("validation-whipping.md", "starters", table(header, map(row, STARTERS)))


if __name__ == "__main__":
    for starter in STARTERS:
        optimise(starter)
    publish_all()
