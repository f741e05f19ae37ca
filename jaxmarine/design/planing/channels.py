"""The load histories that are followed, and what is kept of them from each episode.

None of it depends on the stresses: `hot_spots` combines the loads afterwards.
"""

import enum
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import largest
from jaxmarine.design.planing.craft import Structure
from jaxmarine.design.planing.histories import ROWS, Histories
from jaxmarine.design.planing.stations import station_fractions
from jaxmarine.fatigue.miner import block_extremes, cycle_sums
from jaxmarine.hull import ChineHull

# Loads are counted in this many Pa or N m, which keeps their high powers in range.
UNIT = 1e4
RIPPLE = 1e-4  # Too small to matter. It keeps the logarithm of every statistic finite.
# The channels of a station: the panel of each row, the frame's bay, and the girder's sagging moment. Two more show how
# the last two rise and fall together: the bay's pressure plus and minus the moment, scaled to about its size.
PANELS, FRAME, MOMENT = slice(len(ROWS)), len(ROWS), len(ROWS) + 1
PRESSURES, MIXED, CHANNELS = slice(MOMENT), slice(MOMENT + 1, None), MOMENT + 3
# Ranges are also summed at this much over each slope, which shows how large the cycles are that do the damage.
HIGHER_POWER = 2.0

_LEVELS = 20
_PRESSURE_BLOCK, _MOMENT_BLOCK = 32, 8  # Samples. Only the moment has cycles that matter within a wave encounter.
_EXACT_MOMENT_BLOCK = 4  # A short metal hull can whip that fast.
_PULSE_POWER = 8
_USUAL_MOMENT = 0.03  # Amidships, over a bay's pressure times the beam and the square of the length.


class Order(enum.IntEnum):
    """The S-N curves whose slopes are the powers that ranges are summed at."""

    SKIN = 0
    CORE = 1
    STIFFENER = 2


class Counted(NamedTuple):
    """What is kept of a history: the sums of the powers of its rainflow ranges, its mean and its two extremes."""

    sums: Float[Array, "*channel power"]
    mean: Float[Array, "*channel"]
    peak: Float[Array, "*channel"]
    trough: Float[Array, "*channel"]


class Episode(NamedTuple):
    """`loads` has the axes zone, station and channel, and is in `UNIT`. `acceleration` is the CG's, in m/s2.

    `crew` is the mean square acceleration at the helm. `status` is a `RunStatus`.
    """

    loads: Counted
    acceleration: Counted
    crew: Array
    status: Array


class TurningPoints(NamedTuple):
    """The highest and lowest sample in each short block of a history, in `UNIT`, for the exact count."""

    pressures: Float[Array, "*episode zone station channel kept"]
    whipping: Float[Array, "*episode zone station 3 more_kept"]


def powers(structure: Structure) -> Float[Array, " power"]:
    """The slope of each `Order`, and then each with `HIGHER_POWER` added."""
    by_order = (structure.skin_fatigue, structure.core_fatigue or structure.skin_fatigue, structure.stiffener_fatigue)
    slopes = jnp.stack([endurance.curve.slope for endurance in by_order])
    return jnp.concatenate([slopes, slopes + HIGHER_POWER])


def moment_scale(hull: ChineHull, edges: Float[Array, " zone+1"]) -> Float[Array, "zone station"]:
    """What turns a moment into about the pressure that comes with it. A factor of two changes little."""
    along = station_fractions(edges)
    shape = jnp.maximum(4.0 * along * (1.0 - along), 0.3) ** 2 * (1.1 - along) / 0.6  # Pressure grows forward.
    return 1.0 / (_USUAL_MOMENT * hull.beam * hull.length**2 * shape)


def load_histories(
    run: Histories, moment_scale: Float[Array, "zone station"]
) -> Float[Array, "zone station channel time"]:
    """Every channel, in `UNIT`."""
    bay, scaled = run.frame_pressure, moment_scale[..., None] * run.moment
    others = jnp.stack([bay, run.moment, bay + scaled, bay - scaled], axis=2)
    return jnp.concatenate([run.panel_pressure, others], axis=2) / UNIT


def summarise(
    run: Histories, powers: Float[Array, " power"], moment_scale: Float[Array, "zone station"], *, whole_pulses: bool
) -> tuple[Episode, TurningPoints]:
    """An episode by the smoothed count, which is differentiable. See `_turning_points` for `whole_pulses`."""
    loads = load_histories(run, moment_scale)
    mean = jnp.mean(loads, axis=-1)
    pressures = _turning_points(loads[:, :, PRESSURES], _PRESSURE_BLOCK, whole_pulses)
    whipping = _turning_points(loads[:, :, MOMENT:], _MOMENT_BLOCK, whole_pulses)
    counted = (_count(pressures, mean[:, :, PRESSURES], powers), _count(whipping, mean[:, :, MOMENT:], powers))
    acceleration = _turning_points(run.cg_acceleration, _PRESSURE_BLOCK, whole_pulses)
    episode = Episode(
        loads=jax.tree.map(lambda *parts: jnp.concatenate(parts, axis=2), *counted),
        acceleration=_count(acceleration, jnp.mean(run.cg_acceleration), powers),
        crew=jnp.mean(run.crew_acceleration**2),
        status=run.status,
    )
    # A failed episode's numbers and derivatives are dropped here, so that no NaN reaches a reverse pass.
    episode = jax.tree.map(lambda leaf: jnp.where(run.status == 0, leaf, 0.0), episode)
    points = TurningPoints(pressures, _turning_points(loads[:, :, MOMENT:], _EXACT_MOMENT_BLOCK, False))
    return episode._replace(status=run.status), points


def _turning_points(histories: Float[Array, "*channel time"], block: int, whole_pulses: bool) -> Array:
    """Cycles that fit inside `block` samples are lost.

    A hard slam lasts a few steps, so the derivative of its highest sample is mostly that of where the peak falls
    between two steps. That part averages to nothing, but only over thousands of slams. With `whole_pulses`, the
    excursions each way from the mean keep their shape, and grow as a high norm of all their samples does. The values
    are the same.
    """

    def of_one(history: Array) -> Array:
        points = block_extremes(history, block)
        if not whole_pulses:
            return points
        mean, signs = jnp.mean(history), jnp.array([1.0, -1.0])
        pulses = jnp.maximum(jnp.outer(signs, history - mean), 0.0) ** _PULSE_POWER
        log_size = jnp.log(jnp.sum(pulses, axis=1) + RIPPLE**_PULSE_POWER) / _PULSE_POWER
        excursion = jax.lax.stop_gradient(points - mean)
        change = mean + excursion * jnp.where(excursion > 0.0, log_size[0], log_size[1])
        return jax.lax.stop_gradient(points) + (change - jax.lax.stop_gradient(change))

    flat = jax.vmap(of_one)(histories.reshape(-1, histories.shape[-1]))
    return flat.reshape(*histories.shape[:-1], -1)


def _count(points: Float[Array, "*channel kept"], mean: Array, powers: Array) -> Counted:
    def sums_of(one: Array) -> Array:
        return cycle_sums(one, lambda ranges: (ranges[None, :] + 1e-12) ** powers[:, None], levels=_LEVELS)

    sums = jax.vmap(sums_of)(points.reshape(-1, points.shape[-1]))
    return Counted(sums.reshape(*mean.shape, -1), mean, largest(points), -largest(-points))
