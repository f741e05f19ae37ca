"""Which sea states deserve a planing craft's runs, and which wave groups load it most in each. Both are measured.

Every state gets one run, with guessed groups. Three more rounds go to the states that look worst, and the groups are
learnt again after each. It all runs on the host, in seas of its own, so that no episode is kept for being severe.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine.design.planing.afloat import Encounter, time_unit
from jaxmarine.design.planing.channels import Episode, Order
from jaxmarine.design.planing.crew import Passage
from jaxmarine.design.planing.observer import GROUPS_BY_LOAD, Observed, Observer, member, stacked
from jaxmarine.design.planing.runs import Background
from jaxmarine.design.planing.statistics import TELLING_FAILURES
from jaxmarine.design.rare import learning
from jaxmarine.design.rare.focus import GROUP_LINES, Draws, Focus, focus_radius, period_fraction
from jaxmarine.design.rare.learning import Elites, Trials
from jaxmarine.design.sampling import share_runs
from jaxmarine.planing import Timing
from jaxmarine.sea.components import WaveComponents
from jaxmarine.sea.waves import DrawnSea

_STREAM = 2**21  # Beyond those of any confirmation.
_ROUNDS = 3
_RUNS_PER_ROUND = (6, 40)  # The least and the most. Between them, it is a tenth of the chain's.
_ENCOUNTER = 4.0  # The usual time between waves, in units of sqrt(beam / g).
_EXTREME_POWER = 12.0  # The seas that give the sum of so high a power of the peaks also give the extreme.
_REACHED_POWER = 6.0
_CREW_SHARE = 0.2
_TRUST = 0.85  # A survey's shares are rough, so they are evened out by this power.
_MANY_STATES = 16
_MINOR_SHARE = 0.04  # Of that evened-out importance, for all minor states together.
# Two states share their groups if they differ by less than this in the beam Froude number along the waves, and in the
# sine of the heading.
_LIKE_SPEED, _LIKE_HEADING = 0.4, 0.3
_SHORTEST = 24.0  # Radians of wave along the hull, beyond which even a panel hardly feels it.
_FELT = 0.35  # A wave counts in full in a group if it slopes the water under the hull by this share of the most.


class Survey(NamedTuple):
    """`share` is each sea state's part in the damage and the extreme loads, and `focus` holds its wave groups.

    A state is `noteworthy` whatever its share if the crew slows down in it, or if ordinary seas made it fail.
    `episodes` and `weight` are those of one run in each state.
    """

    focus: Focus
    share: Float[np.ndarray, " state"]
    noteworthy: np.ndarray
    episodes: Episode
    weight: Float[np.ndarray, "state episode"]
    passage: Passage | None

    @property
    def importance(self) -> Float[np.ndarray, " state"]:
        return self.share**_TRUST

    @property
    def minor_states(self) -> np.ndarray:
        """The mildest states, if there are so many that simulating them all would be the greater part of the work."""
        mildest = np.argsort(self.share)
        mildest = mildest[~self.noteworthy[mildest]]
        minor = np.sort(mildest[np.cumsum(self.importance[mildest]) < _MINOR_SHARE * self.importance.sum()])
        return minor if self.share.size > _MANY_STATES else minor[:0]

    def background(self) -> Background | None:
        if not (minor := self.minor_states).size:
            return None
        major = np.setdiff1d(np.arange(self.share.size), minor)
        known = Background(major, member(self.episodes, minor), self.weight[minor], self.passage)  # type: ignore[arg-type]
        return jax.tree.map(jnp.asarray, known)


class _Run(NamedTuple):
    episodes: Episode
    trials: Trials  # With the episodes' weights in place of how often they are met.


class _Seen(NamedTuple):
    """The episodes of a state so far."""

    trials: Trials
    crew: Float[np.ndarray, " episode"]
    failed: np.ndarray


def run_survey(observer: Observer, *, runs: int) -> Survey:
    """For a chain of so many runs."""
    campaign, boat = observer.campaign, observer.afloat.boat
    states, key = campaign.runs.states, jax.random.fold_in(campaign.runs.key, _STREAM)
    groups, felt = _guessed_groups(observer)
    focus = Focus(groups, focus_radius(observer.lifetime / (_ENCOUNTER * time_unit(boat))))
    per_round, likeness = int(np.clip(runs // 10, *_RUNS_PER_ROUND)), _likeness(observer)

    by_state: list[list[_Run]] = [[] for _ in range(states)]
    planned = share_runs(np.ones(states), total=per_round, key=key, least=1)
    for stream in range(1 + _ROUNDS):
        for state, (draws, run) in zip(planned.state.tolist(), observer.each_run(planned, focus), strict=True):
            by_state[state].append(_Run(run.episode, _trials(draws, run, groups.shape[-1])))
        seen = [_gathered(own, time / observer.duration) for own, time in zip(by_state, observer.lifetime, strict=True)]
        focus = focus._replace(groups=_learnt_groups(seen, felt, likeness))
        share = _shares(seen, float(campaign.rig.powers[Order.SKIN]), with_crew=observer.passage is None)
        planned = share_runs(
            np.sqrt(share), total=per_round, key=jax.random.fold_in(key, stream), least=0, even_share=0.0
        )

    failing = np.array([one.trials.met @ one.failed / one.trials.met.sum() for one in seen]) > TELLING_FAILURES
    slows = observer.encounters.speed < np.asarray(campaign.service.speed)
    episodes, weight = stacked([(own[-1].episodes, own[-1].trials.met) for own in by_state])
    return Survey(focus, share, np.asarray(slows | failing), episodes, weight, observer.passage)


def sea_components(encounter: Encounter, timing: Timing, beam: Array) -> WaveComponents:
    """The waves of an episode."""
    assert encounter.noise is not None
    return DrawnSea(encounter.hs, encounter.tp, encounter.gamma, encounter.noise, half_period=True).components(
        speed=encounter.speed,
        heading=np.pi if encounter.heading is None else encounter.heading,
        step=timing.step,
        samples=timing.lead + timing.samples,
        shortest_wave=beam,
    )


def _trials(draws: Draws, run: Observed, lines: int) -> Trials:
    """A failed episode tells only of the pitch."""
    noise, peak = np.asarray(draws.noise)[:, :, :lines], np.array(run.peak)
    peak[run.episode.status != 0, :-1] = 0.0
    time = period_fraction(np.asarray(run.peak_sample), run.traces.crew_acceleration.shape[-1])
    return Trials(noise[..., 0] + 1j * noise[..., 1], peak + 1e-9, time, np.asarray(draws.weight))


def _gathered(runs: list[_Run], episodes_in_life: float) -> _Seen:
    parts = [_Seen(trials, np.asarray(episode.crew), np.asarray(episode.status != 0)) for episode, trials in runs]
    seen = jax.tree.map(lambda *leaves: np.concatenate(leaves), *parts)
    count = seen.trials.met * episodes_in_life / seen.crew.size + 1e-30
    return seen._replace(trials=seen.trials._replace(met=count))


def _learnt_groups(seen: list[_Seen], felt: np.ndarray, likeness: np.ndarray) -> np.ndarray:
    """Each state learns from its own severe seas and from those of the states like it."""
    by_load = []
    for load, kinds in enumerate(GROUPS_BY_LOAD):
        own = [learning.severe_seas(one.trials, load, its) for one, its in zip(seen, felt, strict=True)]
        waves, weight = (np.concatenate(parts) for parts in zip(*own, strict=True))
        shared = np.repeat(likeness, [elites.weight.size for elites in own], axis=1)
        by_load.append(
            [learning.kinds_of(Elites(waves[like > 0.1], (weight * like)[like > 0.1]), kinds) for like in shared]
        )
    return np.concatenate(by_load, axis=1)


def _shares(seen: list[_Seen], slope: float, *, with_crew: bool) -> Float[np.ndarray, " state"]:
    """Each state's share in the damage and the extremes of the watched loads, and perhaps in the crew's ride.

    A few episodes mostly understate a rare load. So the peaks that a state's groups reached also count, unweighted.
    """
    peaks, counts = [one.trials.peak[:, :-1] for one in seen], [one.trials.met for one in seen]
    level = learning.lifetime_peaks(np.concatenate(peaks), np.concatenate(counts))
    by_measure = [
        [count @ np.minimum(peak / level, 1.0) ** power for peak, count in zip(peaks, counts, strict=True)]
        for power in (slope, _EXTREME_POWER)
    ]
    by_measure.append([(np.quantile(peak, 0.8, axis=0) / level) ** _REACHED_POWER for peak in peaks])
    by_load = np.array(by_measure) + 1e-100
    share = np.mean(by_load / by_load.sum(axis=1, keepdims=True), axis=(0, 2))
    if not with_crew:
        return share
    ride = np.array([one.trials.met @ one.crew for one in seen]) + 1e-100
    return (1.0 - _CREW_SHARE) * share + _CREW_SHARE * ride / ride.sum()


def _guessed_groups(observer: Observer) -> tuple[np.ndarray, Float[np.ndarray, "state branch line"]]:
    """The steepest waves of about the hull's length, in several phases; and how far the boat feels each wave."""
    hull, rig, met = observer.afloat.boat.hull, observer.campaign.rig, observer.encounters
    ones = np.ones((1 if met.heading is None else 3, min(GROUP_LINES, rig.lines), 2))
    amplitude, number = jax.device_get(_spectra(met, ones, rig.simulator.timing, hull.beam))

    def slope(per_length: float) -> np.ndarray:
        return amplitude * number * np.exp(-((number * float(hull.length) / per_length) ** 2))

    phases = np.exp(2j * np.pi * np.linspace(0.0, 1.0, sum(GROUPS_BY_LOAD) // 2, endpoint=False))
    groups = np.stack([phase * slope(per_length) for per_length in (4.0, 8.0) for phase in phases], axis=1)
    felt = slope(_SHORTEST) + 1e-100
    return learning.unit_groups(groups), np.minimum(felt / (_FELT * felt.max(axis=(1, 2), keepdims=True)), 1.0)


def _likeness(observer: Observer) -> Float[np.ndarray, "state state"]:
    boat, met = observer.afloat.boat, observer.encounters
    heading = np.full(met.speed.size, np.pi) if met.heading is None else np.asarray(met.heading)
    froude = np.asarray(met.speed) * time_unit(boat) / float(boat.hull.beam)
    place = np.stack([froude * np.cos(heading) / _LIKE_SPEED, np.sin(heading) / _LIKE_HEADING], axis=1)
    return np.exp(-np.sum((place[:, None] - place[None]) ** 2, axis=-1))


@quick_jit
def _spectra(met: Encounter, ones: np.ndarray, timing: Timing, beam: Array) -> tuple[Array, Array]:
    def spectrum(one: Encounter) -> tuple[Array, Array]:
        waves = sea_components(one._replace(noise=jnp.asarray(ones)), timing, beam)
        return waves.amplitude.real[0], waves.number[0]

    return jax.vmap(spectrum)(met)
