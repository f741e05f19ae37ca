"""A run's episodes, and what is kept of each: its peaks and its damage, with the slams and without."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float, PRNGKeyArray

from jaxmarine._numerics.arrays import Scalar, largest
from jaxmarine._numerics.batching import map_members
from jaxmarine.design.seagoing.drawing import Aims, Draw, draw_run
from jaxmarine.design.seagoing.episodes import Histories, Responder, Timing, histories
from jaxmarine.design.seagoing.seas import Seas
from jaxmarine.design.welds import Weld
from jaxmarine.fatigue import smoothed_damage
from jaxmarine.fatigue.miner import block_extremes

_LEVELS = 20
_BLOCK = 6  # Samples. A cycle that fits inside so many is lost.


class Service(NamedTuple):
    """The first gauges have their cycles counted, and `stress_per_unit` turns them into nominal stress.

    An extreme is passed once in so many `years`.
    """

    seas: Seas
    years: Scalar
    weld: Weld
    stress_per_unit: Float[Array, " counted"]

    def at_welds(self, craft: Responder, readings: Float[Array, "*n counted"]) -> Float[Array, "*n counted"]:
        still = self.stress_per_unit * craft.still[: self.stress_per_unit.size]
        per_unit, still = (jnp.broadcast_to(one, readings.shape) for one in (self.stress_per_unit, still))
        return self.weld.counted_stress(per_unit * readings, still)


class Episode(NamedTuple):
    """The highest reading upwards and downwards with the slams and without, and the damage that the slams add.

    `slams` holds the three largest forces of `Histories.slam`, and then each strip's contact speed.
    """

    draw: Draw
    peaks: Float[Array, "*episode 2 gauge"]
    linear_peaks: Float[Array, "*episode 2 gauge"]
    slams: Float[Array, "*episode 3+strip"]
    added_damage: Float[Array, "*episode counted"]


class Counted(NamedTuple):
    """The stress at each weld where it turns, with the slams and without."""

    whole: Float[Array, "*episode counted point"]
    linear: Float[Array, "*episode counted wave_point"]


def run_episodes(
    craft: Responder, service: Service, aims: Aims, timing: Timing, key: PRNGKeyArray, *, episodes: int, sloped: bool
) -> tuple[Episode, Counted]:
    """With `sloped`, the values cost more and their derivatives far less. Neither changes."""

    def episode(draw: Draw) -> tuple[Episode, Counted]:
        found = histories(craft, draw.state // service.seas.exposure.shape[1], draw.amplitudes, timing)
        whole, linear = jax.lax.stop_gradient(found).readings(timing)
        # With the record's last wave time left out of both, the two counts are the same where there is no slam.
        whole, linear, counted = whole[: 1 - timing.stride or None], linear[:-1], service.stress_per_unit.size
        if sloped:
            added, stress = _added_damage(craft, service, whole[:, :counted], linear[:, :counted])
            added += _change_in_damage(craft, service, found, timing, whole[:, :counted], linear[:, :counted])
        else:
            with_slams, without = found._replace(
                waves=found.waves[:, :counted], effects=found.effects[:, :counted]
            ).readings(timing)
            added, stress = _added_damage(craft, service, with_slams[: len(whole)], without[:-1])
        slams = jnp.concatenate([largest(found.slam, axis=0), found.contact_speed])
        return Episode(draw, *_peaks(found, timing, whole, linear), slams, added), stress

    return map_members(episode, draw_run(craft, service.seas, aims, timing, key, episodes=episodes))


def _added_damage(craft: Responder, service: Service, whole: Array, linear: Array) -> tuple[Array, Counted]:
    def damage(history: Array) -> Scalar:
        return smoothed_damage(history, service.weld.curve, levels=_LEVELS, mean_stress=service.weld.mean_stress)

    turns = jnp.concatenate([whole[:1], jax.vmap(block_extremes, (1, None), 1)(whole, _BLOCK), whole[-1:]])
    stress = Counted(*(service.at_welds(craft, one).T for one in (turns, linear)))
    return jax.vmap(damage)(stress.whole) - jax.vmap(damage)(stress.linear), stress


def _change_in_damage(
    craft: Responder, service: Service, found: Histories, timing: Timing, whole: Array, linear: Array
) -> Float[Array, " counted"]:
    """Zero, with the derivative that the added damage has through the readings.

    One reverse pass finds what each sample is worth. The derivatives then never have to make a gauge's history.
    """
    craft, service = jax.lax.stop_gradient((craft, service))
    by_whole, by_linear = jax.grad(lambda *both: jnp.sum(_added_damage(craft, service, *both)[0]), (0, 1))(
        whole, linear
    )
    by_whole = jnp.pad(by_whole, ((0, timing.stride - 1), (0, 0)))
    by_linear = jnp.pad(by_linear, ((0, 1), (0, 0)))
    by_linear += jax.linear_transpose(timing.at_every_step, by_linear)(by_whole)[0]
    counted = slice(whole.shape[1])
    worth = jnp.sum((found.phases.T @ by_linear) * found.waves[:, counted], axis=0)
    worth += jnp.sum((found.causes.T @ by_whole) * found.effects[:, counted], axis=0)
    return worth - jax.lax.stop_gradient(worth)


def _peaks(found: Histories, timing: Timing, whole: Array, linear: Array) -> tuple[Array, Array]:
    """Each gauge is summed again at the one time of each peak, which alone has a derivative."""

    def summed(phases: Array) -> Array:
        return jnp.sum(phases * found.waves.T, axis=1)

    def whole_at(sample: Array) -> Array:
        time, beyond = jnp.divmod(sample, timing.stride)
        between = found.phases[time] + (beyond / timing.stride)[:, None] * (found.phases[time + 1] - found.phases[time])
        return summed(between) + jnp.sum(found.causes[sample] * found.effects.T, axis=1)

    return (
        jnp.stack([whole_at(jnp.argmax(whole, axis=0)), -whole_at(jnp.argmin(whole, axis=0))]),
        jnp.stack(
            [summed(found.phases[jnp.argmax(linear, axis=0)]), -summed(found.phases[jnp.argmin(linear, axis=0)])]
        ),
    )
