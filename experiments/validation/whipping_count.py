"""The episodes of the ship's and the catamaran's chains, beside a plain rainflow count of long records in one sea."""

import dataclasses

import jax
import numpy as np

from experiments.publishing import ROOT, percent, publish, table
from jaxmarine._analyses.building import plan_chain
from jaxmarine._numerics.constants import HOUR
from jaxmarine.design.catamaran.layout import layout_of
from jaxmarine.design.seagoing.chain import _voyage, responder_of
from jaxmarine.design.seagoing.episodes import Timing
from jaxmarine.design.seagoing.whipping import long_record
from jaxmarine.fatigue import exact_damage
from jaxmarine.io import Case, build_craft, load_case

RECORDS, EXCEEDANCES = 400, 30
CATAMARAN_SEA = "service.seas=[{share=1, hs_m=2.0, tp_s=6.5, speed_kn=18, heading_deg=150}]"
SHIP_SEA = {"scatter": {"hs_m": [7.5], "tz_s": [8.5], "count": [1]}, "speed_kn": 12, "headings_deg": [180]}


def rows_of(name: str, case: Case, gauges: dict[str, int], length: float) -> list[list[str]]:
    """The extremes are those that the long records pass `EXCEEDANCES` times, in spells as long as an episode."""
    craft, chain = build_craft(case), plan_chain(case)
    timing = Timing.of(length, step=float(chain.timing.step), duration=10.0 * float(chain.timing.duration))
    voyage = _voyage(chain.without_seas, craft)
    seas, yearly = voyage.service.seas, float(voyage.service.seas.exposure.sum())
    seconds, responder = RECORDS * float(timing.duration), responder_of(voyage.skeleton, voyage.courses, chain.theory)
    generator, weld, chosen = np.random.default_rng(0), craft.weld, list(gauges.values())
    factor = np.asarray(weld.stress_concentration * voyage.service.stress_per_unit)[chosen]
    damage, peaks = np.zeros((2, len(chosen))), []
    for record in range(RECORDS):
        course = record % len(seas.exposure)
        noise = np.array([1.0, 1j]) @ generator.standard_normal((2, seas.amplitude.shape[-1]))
        run = long_record(responder, course, np.asarray(seas.amplitude[course, 0]) * noise, timing)
        for kind, history in enumerate((run.whole, run.linear)):
            damage[kind] += [exact_damage(one, weld.curve) for one in factor[:, None] * history[:, chosen].T]
        readings = np.column_stack([run.whole[:, chosen], run.slam[:, 2]])
        peaks += [spell.max(axis=0) for spell in np.array_split(readings, 10)]
    counted, plain = damage * yearly / seconds, np.sort(peaks, axis=0)[-EXCEEDANCES]

    limits = dataclasses.replace(craft.limits, return_period_years=seconds / EXCEEDANCES / yearly)
    craft = dataclasses.replace(craft, limits=limits)
    found = jax.tree.map(
        lambda leaf: np.mean(leaf, axis=0), _voyage(chain.without_seas, craft).scaled(chain.count(craft)[0], -1.0)
    )
    rows = [
        [
            f"{name}, {place}",
            f"{counted[0, index] / counted[1, index]:.2f}",
            *percent(weld.curve.range_for(found.damage[gauge] * 1e-6), weld.curve.range_for(counted[0, index] * 1e-6)),
            *percent(found.extremes[0, gauge], plain[index]),
        ]
        for index, (place, gauge) in enumerate(gauges.items())
    ]
    return [
        *rows,
        [f"{name}, largest slam in {seconds / HOUR:.0f} h", "", "", *percent(found.slam_force[2], plain[-1])],
    ]


if __name__ == "__main__":
    crew, at = (
        load_case(ROOT / "optimize" / "crew_catamaran.toml", overrides=[CATAMARAN_SEA]),
        layout_of(None).gauges.rows,
    )
    places = {"hull's bottom": at["hull_bottom"][7], "middle of the wet deck": at["cross_deck_middle"][-2]}
    rows = rows_of("catamaran", crew, places, 23.0)
    ship = load_case(ROOT / "optimize" / "ship.toml")
    tables = ship._tables.model_dump(exclude_unset=True) | {"service": SHIP_SEA | {"hours_per_year": 3000}}
    tables["girder"]["stations"] = ROOT / "optimize" / tables["girder"]["stations"]
    rows += rows_of("ship", load_case(tables), {"deck amidships": 12, "bottom amidships": 36}, 107.0)
    header = ["", "counted damage over linear theory's", "equivalent stress", "extreme"]
    publish("validation-whipping.md", "whipping-count", table(header, rows))
