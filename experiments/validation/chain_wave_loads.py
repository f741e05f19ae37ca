"""The ship's and the catamaran's chains beside `rao` on the same case: the rms of each load in one sea."""

import jax
import jax.numpy as jnp
import numpy as np

from experiments.publishing import ROOT, percent, publish, table
from jaxmarine._analyses.building import plan_chain
from jaxmarine._numerics.compiling import top_jit
from jaxmarine._numerics.constants import KNOT
from jaxmarine._vessels.floater.build.bodies import build_body
from jaxmarine._vessels.registry import vessel_of
from jaxmarine.design.catamaran.layout import GLOBAL_LOADS, layout_of
from jaxmarine.design.catamaran.responses import DECK_STRIPS
from jaxmarine.design.seagoing.chain import _voyage, responder_of
from jaxmarine.design.seagoing.seas import Courses, wave_amplitudes
from jaxmarine.io import Case, build_craft, load_case
from jaxmarine.seakeeping import Seaway, WaveGrid

HEADINGS = (180.0, 135.0, 90.0, 30.0)
STUDIES = {"crew_catamaran": (24.0, 1.5, 6.0), "catamaran": (16.0, 2.5, 7.5), "ship": (12.0, 4.0, 10.0)}  # kn, Hs, Tp
_SLIGHT = 0.1  # Of a load's largest over the headings. Smaller ones are differences of nearly equal forces.


def both(case: Case, speeds: list[float], hs: float, tp: float) -> dict[str, np.ndarray]:
    """The rms of each response, with the axes chain or `rao`, speed and heading."""
    craft, chain, headings = build_craft(case), plan_chain(case), jnp.radians(jnp.array(HEADINGS))
    voyage = _voyage(chain.without_seas, craft)
    frequencies = voyage.courses.frequencies[0]
    courses = Courses(jnp.array(speeds), *(jnp.tile(one, (len(speeds), 1)) for one in (headings, frequencies)))
    ours = responder_of(voyage.skeleton, courses, "auto")
    grid = WaveGrid(speeds=speeds, headings=headings, frequencies=2.0 * np.pi / tp * np.geomspace(0.5, 4.0, 160))
    rao = top_jit(lambda body: body.rao(grid))(build_body(load_case(vessel_of(case).seakeeping_case())))

    def at(name: str, x: float) -> jax.Array:
        return rao.loads[name] @ jax.vmap(lambda one: jnp.interp(x, rao.stations, one))(jnp.eye(rao.stations.size))

    if hasattr(craft, "hulls"):
        strip, rows = DECK_STRIPS - 1, layout_of(craft.cross_beams).gauges.rows
        names = ["cross_deck_bending_moment", "cross_deck_torsional_moment", "cross_deck_shear_force"]
        theirs = [at("vertical_bending_moment", 0.5 * craft.hulls.length), *(rao.loads[name] for name in names)]
        pairs = {name: (ours.waves[::2, :, rows[name][0]], one) for name, one in zip(GLOBAL_LOADS, theirs, strict=True)}
        immersion = ours.relative.immersion[::2]
    else:
        strip, first, x = -4, voyage.service.stress_per_unit.size, craft.hull.x
        middle, beam, immersion = x.size // 2, 3 * x.size // 4, ours.relative.immersion
        pairs = {
            "hull_bending": (ours.waves[..., first + middle], at("vertical_bending_moment", x[middle])),
            "hull_shear": (
                ours.waves[..., first + x.size + beam],
                at("vertical_shear_force", x[beam : beam + 2].mean()),
            ),
        }
    pairs["relative_motion"] = immersion[..., strip], rao.relative_motion(jnp.array([ours.strips.x[strip], 0.0, 0.0]))
    energy = wave_amplitudes(frequencies, hs, tp, 1.0) ** 2
    return {
        name: np.sqrt(
            [(np.abs(own) ** 2 @ energy).reshape(len(speeds), -1), Seaway(hs, tp).variance(grid, other)[..., 0]]
        )
        for name, (own, other) in pairs.items()
    }


def differences(ours: np.ndarray, theirs: np.ndarray) -> list[str]:
    """At the heading of the largest response, and at the heading where they differ most."""
    worst = np.argmax(np.where(theirs > _SLIGHT * theirs.max(), np.abs(ours / theirs - 1.0), 0.0))
    largest, most = (percent(ours[at], theirs[at])[0] for at in (np.argmax(theirs), worst))
    return [largest, f"{most} at {HEADINGS[worst]:g} deg, of {theirs[worst] / theirs.max():.2f}"]


if __name__ == "__main__":
    rows = []
    for starter, (knots, hs, tp) in STUDIES.items():
        for name, rms in both(load_case(ROOT / "optimize" / f"{starter}.toml"), [0.0, knots * KNOT], hs, tp).items():
            cells = [cell for speed in range(2) for cell in differences(*rms[:, speed])]
            rows.append([f"`{starter}`, {knots:g} kn, Hs {hs:g} m, Tp {tp:g} s", name.replace("_", " "), *cells])
    header = ["case", "response", "at rest: the largest", "the worst", "at speed: the largest", "the worst"]
    publish("validation-whipping.md", "chain-loads", table(header, rows))
