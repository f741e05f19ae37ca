"""What whipping does at one weld, on the host: its cycles in a year, and the record of its worst slamming."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Complex

from jaxmarine._numerics.compiling import quick_jit, top_jit
from jaxmarine.design.seagoing.chain import Observed
from jaxmarine.design.seagoing.counting import Service
from jaxmarine.design.seagoing.episodes import Responder, Timing, histories, sum_waves
from jaxmarine.design.seagoing.lifetime import linear_cycles
from jaxmarine.design.seagoing.peaks import LinearPeaks
from jaxmarine.fatigue import Blocks, Cycles, block_table, rainflow

_RAREST = 1e-3  # Times in a lifetime. Rarer cycles would only stretch the table of blocks.


class Record(NamedTuple):
    """At every step and about still water: the wave at the CG, each gauge with and without the slams, and the slams."""

    step: np.ndarray
    elevation: np.ndarray
    whole: np.ndarray
    linear: np.ndarray
    slam: np.ndarray


def long_record(craft: Responder, course: int, amplitudes: np.ndarray, timing: Timing) -> Record:
    return jax.device_get(_long_record(craft, jnp.asarray(course), jnp.asarray(amplitudes), timing))


def worst_episode(observed: Observed, gauge: int) -> tuple[int, np.ndarray]:
    """The state and the waves of the episode that adds most to a year's damage, or with no slam of the worst one."""
    episodes = observed.episodes
    draw, reach = episodes.draw, np.asarray(episodes.peaks)[..., gauge].sum(axis=-1)
    yearly = np.asarray(draw.yearly)
    added = yearly * np.asarray(episodes.added_damage)[..., gauge]
    slams = added.sum() > 1e-3 * observed.loads.linear_damage[0, gauge] * added.size
    worst = np.unravel_index(np.argmax(added if slams else yearly * reach**3), added.shape)
    return int(draw.state[worst]), np.asarray(draw.amplitudes[worst])


def yearly_blocks(observed: Observed, gauge: int) -> tuple[Blocks, Blocks]:
    """With the slams, and without. The episodes' part is by the exact rainflow count."""
    service, weld = observed.service, observed.service.weld
    linear = Cycles(*(np.ravel(one[..., gauge]) for one in jax.device_get(_linear_cycles(observed.craft, service))))
    linear = Cycles(*(one[linear.counts * service.years >= min(_RAREST, linear.counts.max())] for one in linear))
    parts, yearly = [linear], np.ravel(observed.episodes.draw.yearly)
    by_kind = [np.concatenate([one[:, :, gauge] for one in batches]) for batches in zip(*observed.counted, strict=True)]
    for sign, by_run in zip((1.0, -1.0), by_kind, strict=True):
        records = np.nan_to_num(by_run.reshape(-1, by_run.shape[-1]))[: yearly.size]
        for record, times in zip(records, yearly[: len(records)] / len(records), strict=True):
            if times * service.years >= _RAREST:
                cycles = rainflow(record)
                parts.append(cycles._replace(counts=sign * times * cycles.counts))
    whole = block_table(
        Cycles(*map(np.concatenate, zip(*parts, strict=True))), weld.curve, mean_stress=weld.mean_stress
    )
    # A block that the slams all but empty can come out under nothing.
    whole = Blocks(whole.ranges, np.maximum(whole.counts, 0.0), np.maximum(whole.damage, 0.0))
    return whole, block_table(linear, weld.curve, mean_stress=weld.mean_stress)


@quick_jit
def _linear_cycles(craft: Responder, service: Service) -> tuple[Array, Array, Array]:
    return linear_cycles(craft, service, LinearPeaks.of(service.seas, craft.waves, craft.encounter))


@top_jit
def _long_record(craft: Responder, course: Array, amplitudes: Complex[Array, " frequency"], timing: Timing) -> Record:
    found = histories(craft, course, amplitudes, timing)
    whole, linear = found.readings(timing)
    elevation = timing.at_every_step(sum_waves(found.phases, amplitudes[:, None]))[:, 0]
    return Record(timing.step, elevation, whole, timing.at_every_step(linear), found.slam)  # type: ignore[arg-type]
