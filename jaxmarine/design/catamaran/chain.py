"""The catamaran's chain: from the lifetime loads that `seagoing` finds to its mass, its lives and its margins."""

from typing import Any

import equinox as eqx
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.design.catamaran.layout import ACCELERATIONS, GLOBAL_LOADS, Layout, layout_of
from jaxmarine.design.catamaran.responses import DECK_STRIPS, CatamaranSkeleton
from jaxmarine.design.catamaran.strength import Extremes, framing_constraints, stress_constraints
from jaxmarine.design.catamaran.structure import Equivalent
from jaxmarine.design.catamaran.weights import draught_afloat, structure_masses
from jaxmarine.design.chain import Assessment, Loads
from jaxmarine.design.problem import at_most
from jaxmarine.design.seagoing.chain import Observed, SeagoingChain, Voyage
from jaxmarine.design.seagoing.counting import Service
from jaxmarine.design.seagoing.episodes import Timing
from jaxmarine.design.seagoing.framing import proportions
from jaxmarine.design.seagoing.whipping import long_record, worst_episode, yearly_blocks
from jaxmarine.design.welds import judge_fatigue


class CatamaranChain(SeagoingChain):
    """The report shows the hot spot `shown`, or else the shortest-lived, in a record on the grid `shown_timing`."""

    shown_timing: Timing = eqx.field(kw_only=True)
    shown: str | None = eqx.field(static=True, default=None, kw_only=True)

    def voyage(self, design: Catamaran) -> Voyage:
        layout, length = layout_of(design.cross_beams), design.hulls.length
        scale, plate = _sizes_at_gauges(design, layout)
        per_unit = design.weld.thickness_factor(plate[: layout.gauges.counted])
        service = Service(design.profile.seas(length), design.limits.return_period_years, design.weld, per_unit)
        return Voyage(CatamaranSkeleton(Equivalent.of(design)), design.profile.courses(length), service, scale)

    def sample_steady(self, design: Catamaran) -> dict:
        return {}

    def assess_loads(self, design: Catamaran, loads: Loads) -> Assessment:
        layout, found, limits = layout_of(design.cross_beams), self.lifetime(design, loads), design.limits
        rows, draught = layout.gauges.rows, draught_afloat(design)
        by_sea = found.damage[:, None] * found.damage_share.reshape(len(found.damage), -1, 2).sum(axis=2)
        spots = {name: by_sea[rows[name]] for name in layout.hot_spots}
        damage, stress, constraints = judge_fatigue(spots, design.weld.curve, limits.life_years)
        extremes = Extremes(found.envelope, rows)
        constraints |= stress_constraints(design, layout, extremes)
        if design.framing is not None:
            constraints |= framing_constraints(design, design.framing, layout, extremes, found, draught)
        constraints = {name: sampled.with_least_scatter(self.LEAST_SCATTER) for name, sampled in constraints.items()}
        mass = structure_masses(design, draught).total
        if design.framing is not None and self.with_proportions:
            constraints |= proportions(design.framing, design.metal)
        if limits.structure_mass is not None:
            constraints["structure_mass_limit_kg"] = at_most(mass, limits.structure_mass)

        overall = np.concatenate([rows[name] for name in GLOBAL_LOADS + ACCELERATIONS])
        details = {
            "extremes": found.extremes[:, overall],
            "linear_extremes": found.linear_extremes[overall],
            "still_water": found.still[overall],
            "slam_force_n": found.slam_force,
            "wet_deck_pressure_pa": found.slam_pressure[:DECK_STRIPS],
            "wet_deck_speed_m_s": found.contact_speed[:DECK_STRIPS],
            "linear_damage": jnp.stack([jnp.max(found.linear_damage[rows[name]]) for name in layout.hot_spots]),
        }
        return Assessment(mass, damage, stress, constraints, details)

    def record(self, design: Catamaran, observed: Observed) -> dict[str, Any]:
        layout, damage = layout_of(design.cross_beams), np.nan_to_num(observed.loads.damage.mean(axis=0))
        worst = {name: (rows := layout.gauges.rows[name])[np.argmax(damage[rows])] for name in layout.hot_spots}
        spot = self.shown or max(worst, key=lambda name: damage[worst[name]])
        gauge = int(worst[spot])
        course, waves = worst_episode(observed, gauge)
        run, factor = (
            long_record(observed.craft, course, waves, self.shown_timing),
            float(design.weld.stress_concentration),
        )
        return {
            "hot_spot": spot,
            "blocks": yearly_blocks(observed, gauge),
            "sea_state": course // 2,
            "run": run._replace(whole=factor * run.whole[:, gauge], linear=factor * run.linear[:, gauge]),
        }


def _sizes_at_gauges(craft: Catamaran, layout: Layout) -> tuple[Float[Array, " gauge"], Float[Array, " gauge"]]:
    """What each gauge's reading is about inversely proportional to, and the thickness of its plate."""
    deck, bottom, side, beams = craft.field("deck"), craft.field("bottom"), craft.field("side"), craft.cross_beams
    sizes = {"hull_deck": (deck.along, deck.plate), "hull_bottom": (bottom.along, bottom.plate)}
    sizes["hull_side"] = (side.plate, side.plate)
    for index, name in enumerate(layout.names):
        if beams is None:
            assert craft.framing is not None and craft.plating.web is not None
            wet_deck, depth = craft.field("wet_deck"), craft.hulls.deck_height
            plate, along = jnp.stack([wet_deck.plate, deck.plate]), jnp.stack([wet_deck.along, deck.along])
            flange, web = plate, (craft.plating.web - craft.metal.corrosion) / craft.framing.frame_spacing
        else:
            plate, web = (one[index] - craft.metal.corrosion for one in (beams.flange, beams.web))
            flange, along, depth = plate * beams.width[index], deck.along, beams.depth[index]
        sizes |= {f"{name}_{part}": (flange * depth, plate) for part in ("middle", "end", "flange")}
        sizes |= {f"{name}_{part}": (web * depth, web) for part in ("web", "joint")} | {f"{name}_along": (along, plate)}
    one = jnp.ones(())
    by_group = [
        [jnp.resize(size, (rows.size,)) for size in sizes.get(name, (one, one))]
        for name, rows in layout.gauges.rows.items()
    ]
    scale, thickness = map(jnp.concatenate, zip(*by_group, strict=True))
    return scale, thickness
