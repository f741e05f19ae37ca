"""From the pooled statistics of the sea states to the loads of a lifetime."""

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, largest
from jaxmarine.design.chain import YEARLY_CYCLES
from jaxmarine.design.planing import channels
from jaxmarine.design.planing.channels import UNIT, Order
from jaxmarine.design.planing.craft import PlaningCraft
from jaxmarine.design.planing.crew import time_at_sea
from jaxmarine.design.planing.lifetime import FatigueLoads, Load, LongTermLoads
from jaxmarine.design.planing.stations import station_fractions
from jaxmarine.design.planing.statistics import LoadStatistics, RunStatistics

_LEAST_MOMENT = 1.0  # N m. A girder that only ever sags has no hogging moment, and nothing may divide by zero.
# The ranges that stand for a sea state's, in standard deviations of the logarithm of those that do its damage.
_SIZES = (-4.0, 3.0, 15)


def long_term_loads(craft: PlaningCraft, by_state: RunStatistics) -> LongTermLoads:
    """Sum over the operating profile.

    Aft, the hardest load is a landing on the stern, which the model of the motions knows least about. So no zone's
    pressure is taken below a share of the worst zone's, as ISO 12215-5 does with its factor kL.
    """
    yearly, least_share = time_at_sea(craft.service, by_state.passage), craft.service.least_pressure_share
    extreme = UNIT * extreme_levels(by_state.loads, by_state.lifetime)
    pressures = largest(extreme[:, :, channels.PRESSURES, 0], axis=1)
    by_zone = jnp.stack([largest(pressures[:, channels.PANELS]), pressures[:, channels.FRAME]], axis=1)
    by_zone = by_zone + _shortfall(by_zone, least_share)
    moments = jnp.maximum(extreme[:, :, channels.MOMENT], _LEAST_MOMENT)

    powers = channels.powers(craft.structure)
    sums, slopes = _cut_at_extremes(by_state.loads, by_state.lifetime, powers), powers[: len(Order)]

    def fatigue_loads(slope: Scalar, sums: Array, higher_sums: Array) -> FatigueLoads:
        return _fatigue_loads(by_state.loads, slope, sums, higher_sums, yearly, least_share)

    return LongTermLoads(
        panel_pressure=by_zone[:, Load.PANEL],
        frame_pressure=by_zone[:, Load.FRAME],
        station_x=craft.boat.hull.length * station_fractions(craft.structure.edges),
        sagging_along=moments[..., 0],
        hogging_along=moments[..., 1],
        acceleration=extreme_levels(by_state.acceleration, by_state.lifetime)[0],
        correlation=_correlation(craft, jnp.tensordot(yearly, sums[..., Order.SKIN], 1), slopes[Order.SKIN]),
        by_slope=jax.vmap(fatigue_loads, in_axes=(0, -1, -1))(slopes, *jnp.split(sums, 2, axis=-1)),
    )


def extreme_levels(loads: LoadStatistics, lifetime: Float[Array, " state"]) -> Float[Array, "*channel 2"]:
    """The levels that are passed once, upwards and downwards. The second is positive downwards.

    The runs as they were drawn pass each level once. A resample of them passes it more or less often, which moves it.
    """
    share = lifetime / jnp.sum(lifetime)
    steady, reach, steepness = (
        jnp.tensordot(share, one, 1) for one in (loads.mean, loads.extremes.reach, loads.extremes.steepness)
    )
    passes = jnp.tensordot(lifetime, loads.extremes.rate, 1)
    return jnp.stack([steady, -steady], axis=-1) + reach * passes ** (1.0 / steepness)


def _cut_at_extremes(loads: LoadStatistics, lifetime: Float[Array, " state"], powers: Float[Array, " power"]) -> Array:
    """The sums, with the one cycle of a lifetime that spans both extremes following them as a resample moves them."""
    drawn = jnp.tensordot(lifetime / jnp.sum(lifetime), loads.extremes.reach, 1).sum(axis=-1, keepdims=True)
    moved, power = extreme_levels(loads, lifetime).sum(axis=-1, keepdims=True), powers[None, None, None]
    share = jnp.minimum(drawn**power / jnp.tensordot(lifetime, loads.sums, 1), 1.0)
    return loads.sums * ((moved / drawn) ** (power * jax.lax.stop_gradient(share)))[None]


def _shortfall(by_zone: Float[Array, "zone load"], least_share: Scalar) -> Float[Array, "zone load"]:
    return jnp.maximum(least_share * largest(by_zone, axis=0)[None] - by_zone, 0.0)


def _fatigue_loads(
    loads: LoadStatistics,
    slope: Scalar,
    counted: Float[Array, "state zone station channel"],
    higher_sums: Float[Array, "state zone station channel"],
    yearly: Float[Array, " state"],
    least_share: Scalar,
) -> FatigueLoads:
    by_channel = yearly[:, None, None, None] * counted
    worst_row = jnp.argmax(by_channel[..., channels.PANELS].sum(axis=0), axis=-1)
    chosen = jnp.stack(jnp.broadcast_arrays(worst_row, channels.FRAME, channels.MOMENT), axis=-1)

    def by_load(values: Array) -> Float[Array, "zone station load state"]:
        return jnp.moveaxis(jnp.take_along_axis(values, chosen[None], axis=-1), 0, -1)

    sums = by_load(by_channel)
    share = sums / sums.sum(axis=-1, keepdims=True)
    equivalent = UNIT * (sums.sum(axis=-1) / YEARLY_CYCLES) ** (1.0 / slope)
    shortfall = _shortfall(largest(equivalent[..., : Load.MOMENT], axis=1), least_share)
    # For a curve that bends, the ranges are taken as exponential, with the scale that gives both sums. Cycles of x
    # times that scale do damage in proportion to x^slope exp(-x) dx.
    by_scale = jnp.sqrt(higher_sums / counted / ((slope + 1.0) * (slope + channels.HIGHER_POWER)))
    sizes = (slope + 1.0) * jnp.exp(jnp.linspace(*_SIZES) / jnp.sqrt(slope + 1.0))
    scale = UNIT * by_load(by_scale) / equivalent[..., None]
    return FatigueLoads(
        equivalent=equivalent.at[..., : Load.MOMENT].add(shortfall[:, None]),
        share=share,
        ranges=jnp.tensordot(scale, sizes, 0),
        weights=jax.nn.softmax((slope + 1.0) * jnp.log(sizes) - sizes),
        steady=UNIT * jnp.sum(share * by_load(loads.mean), axis=-1),
        skew=jnp.sum(share * by_load(loads.upward_share), axis=-1) - 0.5,
    )


def _correlation(
    craft: PlaningCraft, sums: Float[Array, "zone station channel"], slope: Scalar
) -> Float[Array, "zone station 2"]:
    """The `r` for which `mixed^2 = pressure^2 + moment^2 + 2 r pressure moment` holds between equivalent ranges."""
    ranges = sums ** (1.0 / slope)
    pressure = ranges[..., channels.FRAME, None]
    moment = (channels.moment_scale(craft.boat.hull, craft.structure.edges) * ranges[..., channels.MOMENT])[..., None]
    return jnp.clip((ranges[..., channels.MIXED] ** 2 - pressure**2 - moment**2) / (2.0 * pressure * moment), -1.0, 1.0)
