"""An evaluation's runs on the host: their exact rainflow count, and what is noted of them beside their statistics."""

from typing import Any, NamedTuple, get_args

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.compiling import top_jit
from jaxmarine.design.chain import Samples, pool
from jaxmarine.design.planing.channels import Episode
from jaxmarine.design.planing.crew import Passage
from jaxmarine.design.planing.design_wave import LoadName, design_wave
from jaxmarine.design.planing.longterm import extreme_levels
from jaxmarine.design.planing.observer import Observed, Observer, stacked
from jaxmarine.design.planing.runs import Campaign, weighed
from jaxmarine.design.planing.statistics import RunStatistics, with_least_share
from jaxmarine.design.rare.focus import Focus
from jaxmarine.fatigue.rainflow import range_power_sums
from jaxmarine.planing.dose import DoseRates


class Count(NamedTuple):
    """What `Chain.count` gives. The `record` is by sea state, but for its `design_waves`."""

    exact: RunStatistics
    smoothed: RunStatistics
    status: Array
    record: dict[str, Any]


class Notes(NamedTuple):
    """Of each episode."""

    weight: Float[np.ndarray, "*run episode"]
    smoothed: Episode
    exact_sums: np.ndarray
    dose: DoseRates
    airborne: np.ndarray | Array

    @property
    def exact(self) -> Episode:
        return self.smoothed._replace(loads=self.smoothed.loads._replace(sums=self.exact_sums))  # type: ignore[arg-type]


class Tally(NamedTuple):
    """`passes` is how often each sea state passes the upward `levels` in a lifetime."""

    by_run: RunStatistics
    status: Array
    levels: Float[Array, "zone station channel"]
    passes: Float[Array, "state zone station channel"]


def count_runs(observer: Observer, focus: Focus) -> Count:
    campaign, notes = observer.campaign, note_episodes(observer, focus)
    exact, smoothed = (tally(one, notes.weight, campaign, observer.passage) for one in (notes.exact, notes.smoothed))
    levels, passes = jax.device_get((exact.levels, exact.passes))
    names = get_args(LoadName) if np.isfinite(levels).all() else ()
    waves = [design_wave(observer, focus, name, levels, passes) for name in names]
    record = _by_state(notes, np.asarray(campaign.runs.state), observer.duration)
    record |= {"lifetime_s": observer.lifetime, "design_waves": waves}
    return Count(exact.by_run, smoothed.by_run, exact.status.astype(int), record)


def note_episodes(observer: Observer, focus: Focus) -> Notes:
    """Simulate and count every episode of the observer's campaign."""
    powers = np.asarray(observer.campaign.rig.powers)
    return stacked(
        [
            Notes(np.asarray(draws.weight), run.episode, _exact_sums(run, powers), run.dose, run.clearance > 0.0)
            for draws, run in observer.each_run(observer.campaign.runs, focus)
        ]
    )


def _exact_sums(run: Observed, powers: np.ndarray) -> np.ndarray:
    completed = np.expand_dims(run.episode.status == 0, (1, 2, 3, 4))
    return np.concatenate([range_power_sums(np.where(completed, one, 0.0), powers) for one in run.points], axis=3)


def _by_state(notes: Notes, states: np.ndarray, duration: float) -> dict[str, Any]:
    """A flight or a flip is counted once in an episode."""
    runs, completed = np.bincount(states), notes.smoothed.status == 0

    def mean(values: np.ndarray | Array) -> np.ndarray:
        return np.bincount(states, np.mean(notes.weight * values, axis=1)) / runs

    flights_in_a_run = np.sum(notes.weight * notes.airborne, axis=1)
    return {
        "runs": runs,
        "airborne_runs": np.round(np.bincount(states, np.minimum(flights_in_a_run, 1.0))).astype(int),
        "flights_per_s": mean(notes.airborne) / duration,
        "flips_per_s": mean(~completed) / duration,
        "dose_rates": DoseRates(*(mean(np.where(completed, one, 0.0)) / mean(np.ones(1)) for one in notes.dose)),
    }


@top_jit
def tally(episodes: Episode, weight: np.ndarray, campaign: Campaign, passage: Passage | None) -> Tally:
    by_run, status = weighed(episodes, jnp.asarray(weight), campaign, passage)
    by_run = with_least_share(by_run, campaign.rig.powers)
    by_state = pool(campaign.runs, Samples(by_run, {}, status.astype(int))).by_state
    passes = by_state.lifetime[:, None, None, None] * by_state.loads.extremes.rate[..., 0]
    return Tally(by_run, status, extreme_levels(by_state.loads, by_state.lifetime)[..., 0], passes)
