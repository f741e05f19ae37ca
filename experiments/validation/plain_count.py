"""A planing craft's loads by a plain rainflow count of long ordinary seas, which shares nothing with the episodes.

Each sea state is run for its own number of hours, and its cycles are scaled to its time in the return period. Every
history is cut at the levels that it passes once in that time, as the product's are.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.batching import map_runs
from jaxmarine._numerics.compiling import top_jit
from jaxmarine._numerics.constants import HOUR
from jaxmarine.design import PlaningCraft, loaded_boat
from jaxmarine.design.planing.afloat import Afloat, Encounter, Simulator, time_unit
from jaxmarine.design.planing.chain import run_timing
from jaxmarine.design.planing.channels import FRAME, MIXED, MOMENT, Order, load_histories, moment_scale
from jaxmarine.design.planing.crew import encounters
from jaxmarine.design.planing.runs import Rig
from jaxmarine.design.planing.statistics import RunStatistics
from jaxmarine.fatigue import rainflow
from jaxmarine.fatigue.miner import block_extremes

RUN_LENGTH = 960.0  # In units of sqrt(beam / g).
RUNS_PER_RECORD = 16  # They are joined and counted as one record, of about two hours.
EVENTS_PER_RUN = 64  # A level that is passed twice within so short a part of a run is passed once.
LARGE = 0.3  # Of a record's largest range. Smaller cycles are never cut, and are only summed.


class Record(NamedTuple):
    """One channel's large cycles, the sums of its small ones, and the highest and lowest load of each event."""

    high: np.ndarray
    low: np.ndarray
    counts: np.ndarray
    small_sums: np.ndarray
    peaks: np.ndarray
    troughs: np.ndarray


def plain_statistics(craft: PlaningCraft, like: RunStatistics, hours: np.ndarray) -> RunStatistics:
    """`like`, which is by sea state, with the sums and the extremes of a plain count of so many hours in each."""
    timing = run_timing(
        craft.boat, speed=float(craft.service.speed.max()), run_length=RUN_LENGTH * time_unit(craft.boat), step=None
    )
    rig, lifetime = Rig.of(craft, Simulator(timing, None, 32)), np.asarray(like.lifetime)
    powers, record_time = np.asarray(rig.powers), RUNS_PER_RECORD * float(timing.duration)
    total = np.tensordot(lifetime, like.loads.sums[..., Order.SKIN], 1)
    scale = (total[..., FRAME] / total[..., MOMENT]) ** (1.0 / powers[Order.SKIN])

    states = np.repeat(np.arange(hours.size), np.ceil(hours * HOUR / record_time).astype(int))
    records = [count_record(craft, rig, scale, state, jax.random.key(1000 + n)) for n, state in enumerate(states)]
    print(f"counted {states.size * record_time / HOUR:.0f} hours", flush=True)
    per_second = 1.0 / (np.bincount(states)[states] * record_time)
    by_channel = [cut_and_summed(own, states, per_second, lifetime, powers) for own in zip(*records, strict=True)]
    sums, levels = (np.reshape(part, (*scale.shape, -1, *part[0].shape)) for part in zip(*by_channel, strict=True))
    sums = np.moveaxis(sums, 3, 0) + 1e-40
    steady = np.tensordot(lifetime / lifetime.sum(), like.loads.mean, 1)
    reach = np.broadcast_to(levels - np.stack([steady, -steady], -1), like.loads.swing.shape)
    extremes = like.loads.extremes._replace(reach=reach, rate=np.full(reach.shape, 1.0 / lifetime.sum()))
    # The mixed channels were counted with the pressure and the moment of equal size. They go to the product's scale.
    ranges = sums ** (1.0 / powers)
    pressure, moment = ranges[..., FRAME, None, :], ranges[..., MOMENT, None, :]
    counted, wanted = (
        np.asarray(one)[None, :, :, None, None] * moment
        for one in (scale, moment_scale(craft.boat.hull, craft.structure.edges))
    )
    cross_term = (ranges[..., MIXED, :] ** 2 - pressure**2 - counted**2) * wanted / counted
    sums[..., MIXED, :] = np.maximum(pressure**2 + wanted**2 + cross_term, 1e-20) ** (0.5 * powers)
    return like._replace(loads=like.loads._replace(sums=sums, extremes=extremes))


def count_record(craft: PlaningCraft, rig: Rig, scale: np.ndarray, state: int, key: Array) -> list[Record]:
    """For each zone, station and channel."""
    keys = jax.random.split(key, RUNS_PER_RECORD)
    met = encounters(craft.service, None, jnp.full(RUNS_PER_RECORD, state), keys)
    *kinds, status = jax.device_get(turning_points(Afloat(loaded_boat(craft), craft.closure), rig, scale, met))
    if status.any():
        raise SystemExit(f"a run failed in sea state {state}")
    powers, records = np.asarray(rig.powers), []
    for zone, station in np.ndindex(scale.shape):
        for by_run in (kind[:, zone, station, channel] for kind in kinds for channel in range(kind.shape[3])):
            ranges, means, counts = rainflow(by_run.ravel())
            large = ranges > LARGE * ranges.max(initial=0.0)
            record, starts = by_run.ravel(), np.linspace(0, by_run.size, RUNS_PER_RECORD * EVENTS_PER_RUN + 1)[:-1]
            events = (extreme.reduceat(record, starts.astype(int)) for extreme in (np.maximum, np.minimum))
            small_sums = counts[~large] @ ranges[~large, None] ** powers
            ends = (means[large] + side * ranges[large] for side in (0.5, -0.5))
            records.append(Record(*ends, counts[large], small_sums, *events))
    return records


@top_jit
def turning_points(afloat: Afloat, rig: Rig, scale: np.ndarray, met: Encounter) -> tuple[Array, Array, Array]:
    def run(shared: tuple, encounter: Encounter) -> tuple[Array, Array, Array]:
        afloat, rig, scale = shared
        histories = rig.histories(afloat, encounter)
        loads = load_histories(histories, scale)
        return thinned(loads[:, :, :MOMENT], 16), thinned(loads[:, :, MOMENT:], 8), histories.status

    return map_runs(run, (afloat, rig, scale), met)


def thinned(histories: Array, block: int) -> Array:
    return jnp.vectorize(lambda history: block_extremes(history, block), signature="(t)->(k)")(histories)


def cut_and_summed(
    records: tuple[Record, ...], states: np.ndarray, per_second: np.ndarray, lifetime: np.ndarray, powers: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """One channel's sums in a second of each sea state, and its two levels. The lower is positive downwards."""
    count = np.repeat(per_second * lifetime[states], records[0].peaks.size)

    def passed_once(peaks: np.ndarray) -> float:
        falling = np.argsort(-peaks)
        return float(np.interp(1.0, np.cumsum(count[falling]) - 0.5 * count[falling], peaks[falling]))

    high = passed_once(np.concatenate([record.peaks for record in records]))
    low = -passed_once(-np.concatenate([record.troughs for record in records]))
    sums = np.zeros((lifetime.size, powers.size))
    for record, state, rate in zip(records, states, per_second, strict=True):
        ranges = np.clip(record.high, low, high) - np.clip(record.low, low, high)
        sums[state] += rate * (record.small_sums + record.counts @ ranges[:, None] ** powers)
    return sums, np.array([high, -low])
