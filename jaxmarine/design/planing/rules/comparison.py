"""The bottom's lifetime pressure and its plating beside those of ISO 12215-5:2008.

The standard's planing pressure is the boat's weight times `1 + a`, spread over an area that depends on the panel's
size. Ours can be written in the same way, so the ratio of the two is a product of four factors:

    acceleration    (1 + a in an hour of the median sea) / (1 + the standard's a)
    sea             (1 + a in an hour of the hardest sea) / (1 + a in an hour of the median sea)
    return period   (1 + a in the return period) / (1 + a in an hour of the hardest sea)
    panel size      our pressure for each g of `1 + a`, over the standard's

Each `a` is the upward acceleration of the centre of gravity, in g, that is exceeded once in that time.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float, Int

from jaxmarine._numerics.arrays import Scalar, largest
from jaxmarine._numerics.constants import GRAVITY, HOUR
from jaxmarine.design.planing.craft import PlaningCraft
from jaxmarine.design.planing.crew import time_at_sea
from jaxmarine.design.planing.lifetime import LongTermLoads
from jaxmarine.design.planing.parts import Part, hull_parts
from jaxmarine.design.planing.rules.iso import bottom_pressures
from jaxmarine.design.planing.rules.particulars import particulars
from jaxmarine.design.planing.statistics import RunStatistics
from jaxmarine.structure import Sandwich
from jaxmarine.structure.rules import iso_scantlings
from jaxmarine.structure.rules.iso_scantlings import IsoMaterials
from jaxmarine.structure.rules.panels import rule_panel
from jaxmarine.structure.rules.requirements import Requirement

FACTORS = ("acceleration", "sea", "return_period", "panel_size")
_LEAST_TIME = 1.0 * HOUR  # In the whole return period. A sea that is met for less cannot be the hardest hour's.


class RuleComparison(NamedTuple):
    """The steps from the standard to the direct calculation. The names are those of an assessment's details.

    `step_acceleration_g` holds the standard's, the median sea's, the hardest sea's and the return period's.
    A thickness is a single skin's, or that of both skins of a sandwich together.
    """

    step_acceleration_g: Float[Array, "4"]
    median_sea_state: Int[Array, ""]
    hardest_sea_state: Int[Array, ""]
    rule_pressure_pa: Float[Array, " zone"]
    pressure_factors: Float[Array, "zone factor=4"]
    plating_thickness_m: Float[Array, " zone"]
    rule_thickness_m: Float[Array, " zone"]
    rule_thickness_at_our_pressure_m: Float[Array, " zone"]


@jax.jit
def compare_with_rule(craft: PlaningCraft, by_state: RunStatistics, lifetime: LongTermLoads) -> RuleComparison:
    """A craft that names no design category is compared with category B. Nothing here is differentiated."""
    craft, by_state, lifetime = jax.lax.stop_gradient((craft, by_state, lifetime))
    boat, bottom = particulars(craft).iso, hull_parts(craft).bottom
    known = IsoMaterials() if craft.rules is None else craft.rules.iso_materials
    by_rule = bottom_pressures(boat, bottom).panel

    hourly, time = by_state.hourly_acceleration, time_at_sea(craft.service, by_state.passage)
    rising = jnp.argsort(hourly)
    median = rising[jnp.argmax(jnp.cumsum(time[rising]) >= 0.5 * jnp.sum(time))]
    hardest = jnp.argmax(jnp.where(time * craft.limits.return_period_years >= _LEAST_TIME, hourly, -jnp.inf))
    ours = jnp.stack([hourly[median], hourly[hardest], lifetime.acceleration]) / GRAVITY
    steps = jnp.concatenate([(boat.category_factor**0.5 * boat.load_factor)[None], ours])
    of_the_boat = (1.0 + steps[1:]) / (1.0 + steps[:-1])
    of_the_panel = lifetime.panel_pressure / by_rule / jnp.prod(of_the_boat)

    def thicknesses(place: Part, pressures: Float[Array, "2"]) -> tuple[Scalar, Float[Array, "2"]]:
        plating, panel = place.plating, rule_panel(place.plating, place.length, place.width)
        (least,) = iso_scantlings.least_scantlings(panel, "bottom", boat, known).values()

        def share_needed(pressure: Scalar) -> Scalar:
            checks = iso_scantlings.plating_checks(panel, pressure, known, core_share=1.0)
            return _largest_share((*checks["skin"], *checks.get("wrinkling", ()), *least))

        thickness = plating.outer_skin + plating.inner_skin if isinstance(plating, Sandwich) else plating.thickness
        return thickness, thickness * jax.vmap(share_needed)(pressures)

    offered, required = jax.vmap(thicknesses)(bottom, jnp.stack([by_rule, lifetime.panel_pressure], axis=1))
    return RuleComparison(
        step_acceleration_g=steps,
        median_sea_state=median,
        hardest_sea_state=hardest,
        rule_pressure_pa=by_rule,
        pressure_factors=jnp.column_stack([jnp.tile(of_the_boat, (by_rule.size, 1)), of_the_panel]),
        plating_thickness_m=offered,
        rule_thickness_m=required[:, 0],
        rule_thickness_at_our_pressure_m=required[:, 1],
    )


def _largest_share(requirements: tuple[Requirement, ...]) -> Scalar:
    return largest(jnp.stack([one.required / one.offered for one in requirements]))
