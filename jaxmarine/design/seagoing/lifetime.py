"""From the linear spectra and the weighted episodes to a lifetime's damage and extremes.

Linear theory's part is known exactly, so the episodes measure only what the slams add to it: each is counted with and
without them, in the same waves. Neither damage nor an extreme is ever taken as less than linear theory's.
"""

from collections.abc import Callable
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Real, Scalar
from jaxmarine.design.rare.levels import chance_above, where_it_falls_to_zero
from jaxmarine.design.seagoing.counting import Episode, Service
from jaxmarine.design.seagoing.episodes import Responder
from jaxmarine.design.seagoing.peaks import REGULAR_BLUR, LinearPeaks
from jaxmarine.structure.panels.stiffened import Pressure

_BLUR = 0.03  # Of a peak. It raises an extreme by about 1 %.
_LOWER_LEVEL = 0.85  # The tail's steepness is measured from this share of the extreme.
_GENTLEST_TAIL = 4.0
_LEAST_CONTACT_SPEED = 0.5  # m/s. A strip that never slams has no usable derivative.
_NIL = 1e-30


class LifetimeLoads(NamedTuple):
    """Positive numbers whose mean over the runs is the estimate, and whose scatter is its error.

    `damage` is a year's, and `damage_share` each sea state's part in it. `extremes` are about still water, upwards and
    downwards. `balance` is a size plus and minus the reading in still water, which keeps that in positive numbers.
    `slam_force` is as in `Histories.slam`, and `slam_pressure` is the mean on a rigid surface.
    `slam_line_load` is the force on a metre of a strip.
    """

    damage: Float[Array, "*run counted"]
    damage_share: Float[Array, "*run counted state"]
    linear_damage: Float[Array, "*run counted"]
    extremes: Float[Array, "*run 2 gauge"]
    linear_extremes: Float[Array, "*run gauge"]
    balance: Float[Array, "*run 2 gauge"]
    slam_force: Float[Array, "*run 3"]
    contact_speed: Float[Array, "*run strip"]
    slam_pressure: Float[Array, "*run strip"]
    slam_line_load: Float[Array, "*run strip"]

    @property
    def still(self) -> Float[Array, "*run gauge"]:
        return 0.5 * (self.balance[..., 0, :] - self.balance[..., 1, :])

    def pressure(self, steady: Real, *, slammed: np.ndarray | Array, water_density: Scalar) -> Pressure:
        """On a field that takes the slams of the strips that are marked."""
        slam, line_load = slammed * self.slam_pressure, slammed * self.slam_line_load
        return Pressure(steady, slam, self.contact_speed, water_density, line_load)

    @property
    def envelope(self) -> Float[Array, "*run 2 gauge"]:
        """The extremes with still water's reading, each positive in its own sense."""
        return self.extremes + jnp.stack([self.still, -self.still], axis=-2)


def lifetime_loads(craft: Responder, service: Service, episodes: Episode) -> LifetimeLoads:
    """From episodes with the leading axes run and episode."""
    peaks, draw = LinearPeaks.of(service.seas, craft.waves, craft.encounter), episodes.draw
    runs, yearly = len(draw.state), draw.yearly / draw.yearly.size
    linear = linear_damage(craft, service, peaks) + _NIL
    added = yearly[..., None] * episodes.added_damage
    total, by_state = added.sum(axis=(0, 1)), jnp.zeros_like(linear).at[draw.state].add(added)
    by_state = jax.lax.stop_gradient(linear + jnp.maximum(by_state, 0.0))

    count = (service.years * yearly)[..., None]
    blur = jnp.where(peaks.regular[draw.state], REGULAR_BLUR, _BLUR)

    def beyond(level: Array, peak: Array) -> Array:
        return chance_above(level[None], peak, blur * jnp.abs(peak) + 1e-9)

    def extremes(whole: Array, without: Array) -> Array:
        level, moved = _passed_once(
            lambda level: count * jnp.maximum(beyond(level, whole) - beyond(level, without), 0.0),
            lambda level: service.years * peaks.passes(level).sum(axis=0),
            highest=jnp.maximum(peaks.ceiling, 1.3 * whole.max(axis=(0, 1))),
        )
        return level[None] * (1.0 + moved)

    highest = 1.3 * jnp.abs(episodes.slams).max(axis=(0, 1)) + 1e-6
    slams, moved = _passed_once(lambda level: count * beyond(level, episodes.slams), jnp.zeros_like, highest=highest)
    force, speed = slams[None, :3], slams[None, 3:]
    speed += _LEAST_CONTACT_SPEED * jnp.exp(-speed / _LEAST_CONTACT_SPEED)
    pressure = 0.5 * craft.water_density * craft.strips.pressure_coefficient[None] * speed**2
    size = 2.0 * jnp.sqrt(craft.still**2 + jnp.sum(peaks.size**2, axis=0) + 1.0)

    def in_each_run(values: Array) -> Array:
        return jnp.broadcast_to(values, (runs, *values.shape))

    return LifetimeLoads(
        damage=linear.sum(axis=0)[None] + jnp.where(total[None] > 0.0, runs * added.sum(axis=1), 0.0),
        damage_share=in_each_run((by_state / by_state.sum(axis=0, keepdims=True)).T + _NIL),
        linear_damage=in_each_run(linear.sum(axis=0)),
        extremes=jax.vmap(extremes, 2, 1)(episodes.peaks, episodes.linear_peaks) + 1e-6,
        linear_extremes=in_each_run(jax.lax.stop_gradient(peaks.lifetime_level(service.years)).clip(1e-6)),
        balance=in_each_run(jnp.stack([size + craft.still, size - craft.still])),
        slam_force=(force + 1.0) * (1.0 + moved[:, :3]),
        contact_speed=speed * (1.0 + moved[:, 3:]),
        slam_pressure=pressure * (1.0 + 2.0 * moved[:, 3:]),
        slam_line_load=(craft.strips.force_coefficient[None] * speed**2 + 1.0) * (1.0 + 2.0 * moved[:, 3:]),
    )


def linear_cycles(craft: Responder, service: Service, peaks: LinearPeaks) -> tuple[Array, Array, Array]:
    """The range and the mean at each weld, and the cycles in a year, with the axes state, block and gauge."""
    amplitudes, cycles = peaks.first(service.stress_per_unit.size).cycles()
    crest, trough = (service.at_welds(craft, side * amplitudes) for side in (1.0, -1.0))
    return jnp.abs(crest - trough), 0.5 * (crest + trough), cycles


def linear_damage(craft: Responder, service: Service, peaks: LinearPeaks) -> Float[Array, "state counted"]:
    """In a year, by the narrow-band estimate."""
    (ranges, means, cycles), weld = linear_cycles(craft, service, peaks), service.weld
    if weld.mean_stress is not None:
        ranges = weld.mean_stress.equivalent_range(ranges, means)
    return jnp.sum(cycles * weld.curve.damage(ranges), axis=1)


def _passed_once(
    by_episode: Callable[[Array], Float[Array, "run episode channel"]],
    known: Callable[[Array], Float[Array, " channel"]],
    *,
    highest: Float[Array, " channel"],
) -> tuple[Float[Array, " channel"], Float[Array, "run channel"]]:
    """The level that the two kinds of peak pass once between them, and the share by which each run alone would move
    it, to first order."""

    def passes(level: Array) -> Array:
        return by_episode(level).sum(axis=(0, 1)) + known(level)

    level = jnp.maximum(where_it_falls_to_zero(lambda level: passes(level) - 1.0, 0.0 * highest, highest), 0.0)
    by_run = by_episode(level).sum(axis=1)
    steepness = jnp.log(passes(_LOWER_LEVEL * level) / (passes(level) + _NIL) + _NIL) / -np.log(_LOWER_LEVEL)
    share = by_run / (passes(level) + _NIL)[None]
    moved = (len(share) * share - share.sum(axis=0, keepdims=True)) / jnp.maximum(steepness, _GENTLEST_TAIL)[None]
    return level, jax.lax.stop_gradient(moved)
