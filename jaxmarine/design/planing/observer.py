"""Episodes brought to the host a few at a time, for the survey, the exact count and the design waves."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.batching import map_members, map_runs, runs_at_once
from jaxmarine._numerics.compiling import quick_jit, top_jit
from jaxmarine.design.planing import channels
from jaxmarine.design.planing.afloat import Afloat, Encounter
from jaxmarine.design.planing.channels import Episode, TurningPoints
from jaxmarine.design.planing.crew import encounters, plan_passages
from jaxmarine.design.planing.histories import Attitude
from jaxmarine.design.planing.runs import Campaign, Rig, draw_seas
from jaxmarine.design.rare.focus import Draws, Focus
from jaxmarine.design.sampling import Runs
from jaxmarine.planing.dose import DoseRates, dose_rates

_QUARTERS = 4
# How many wave groups are sought for each load that is watched: the pressure in each quarter of the hull from aft, the
# sagging, the hogging, and last the pitch, which finds the flips. Slams forward come about in the most ways.
GROUPS_BY_LOAD = (2, 2, 4, 5, 4, 2, 1)
_RUNS_ON_AN_ACCELERATOR = 16


class Traces(NamedTuple):
    """Histories to plot. The pressure and the moment are those of the panel and the station that peak most."""

    panel_pressure: Float[Array, "*episode zone time"]
    moment: Float[Array, "*episode zone time"]
    crew_acceleration: Float[Array, "*episode time"]
    attitude: Attitude


class Observed(NamedTuple):
    """A run's episodes, along the leading axis.

    `peak` is each watched load's highest excursion from its mean, and `peak_sample` its time. See `Histories` for
    `clearance`.
    """

    episode: Episode
    points: TurningPoints
    traces: Traces
    peak: Float[Array, "*episode watched"]
    peak_sample: Array
    dose: DoseRates
    clearance: Array


class Observer:
    """One boat in its service, with the speeds that its crew holds. One program serves any number of runs."""

    def __init__(self, afloat: Afloat, campaign: Campaign) -> None:
        self.afloat = afloat
        self.campaign = campaign
        self.passage = jax.device_get(_plan_passages(afloat, campaign.service, campaign.trials, campaign.trial_keys))
        self.lifetime = np.asarray(_lifetime(campaign, self.passage))
        self.encounters: Encounter = jax.device_get(_each_encounter(campaign, self.passage))
        self._lanes = runs_at_once(_RUNS_ON_AN_ACCELERATOR)

    @property
    def duration(self) -> float:
        """Of an episode's record, in seconds."""
        return float(self.campaign.rig.simulator.timing.duration)

    def each_run(self, runs: Runs, focus: Focus) -> Iterator[tuple[Draws, Observed]]:
        """Every run in turn, with the seas that were drawn for it."""
        states, keys, focus = np.asarray(runs.state), np.asarray(jax.random.key_data(runs.keys)), jax.device_put(focus)

        def launch(first: int) -> tuple[Draws, Observed]:
            chosen = np.minimum(first + np.arange(self._lanes), states.size - 1)
            draws = _draw_seas(self.campaign, focus, states[chosen], keys[chosen])
            return draws, self._observe(states[chosen], draws.noise)

        upcoming = launch(0)
        for first in range(0, states.size, self._lanes):
            several = jax.device_get(upcoming)
            if first + self._lanes < states.size:  # The devices work on the next few while the host counts these.
                upcoming = launch(first + self._lanes)
            for index in range(min(self._lanes, states.size - first)):
                yield member(several, index)

    def in_seas(self, state: int, noise: Float[np.ndarray, "episode branch line 2"]) -> Observed:
        """A run's worth of episodes in seas of the caller's choice."""
        in_each_lane = np.broadcast_to(noise, (self._lanes, *noise.shape))
        return member(jax.device_get(self._observe(np.full(self._lanes, state), jnp.asarray(in_each_lane))), 0)

    def _observe(self, states: np.ndarray, noise: Array) -> Observed:
        return _observe(self.afloat, self.campaign.rig, member(self.encounters, states)._replace(noise=noise))


def member(tree: Any, index: int | np.ndarray) -> Any:
    """Along the leading axis of every array."""
    return jax.tree.map(lambda leaf: leaf[index], tree)


def stacked(members: list[Any]) -> Any:
    """On the host: one pytree with a new leading axis."""
    return jax.tree.map(lambda *leaves: np.stack(leaves), *members)


@top_jit
def _observe(afloat: Afloat, rig: Rig, several: Encounter) -> Observed:
    def run(shared: tuple[Afloat, Rig], encounter: Encounter) -> Observed:
        afloat, rig = shared
        return map_members(lambda noise: _observed(afloat, rig, encounter._replace(noise=noise)), encounter.noise)

    return map_runs(run, (afloat, rig), several)


def _observed(afloat: Afloat, rig: Rig, encounter: Encounter) -> Observed:
    run = rig.histories(afloat, encounter)
    episode, points = channels.summarise(run, rig.powers, rig.moment_scale(afloat), whole_pulses=False)
    zones, samples = run.moment.shape[0], run.moment.shape[-1]
    panels, moments = run.panel_pressure.reshape(-1, samples), run.moment.reshape(-1, samples)
    loads = episode.loads
    rise, fall = loads.peak - loads.mean, loads.mean - loads.trough

    def worst(histories: Array, size: Array, parts: int) -> Array:
        """The history of the largest `size` in each of so many lengths of the hull."""
        places = np.array_split(np.arange(len(histories)), parts)
        return histories[jnp.stack([along[0] + jnp.argmax(size.ravel()[along]) for along in places])]

    watched = jnp.concatenate(
        [
            worst(panels, rise[..., channels.PANELS], _QUARTERS),
            worst(moments, rise[..., channels.MOMENT], 1),
            -worst(moments, fall[..., channels.MOMENT], 1),
            jnp.abs(run.attitude.pitch)[None],
        ]
    )
    watched = jnp.nan_to_num(watched - jnp.mean(watched, axis=1, keepdims=True), posinf=0.0, neginf=0.0)
    traces = Traces(
        panel_pressure=worst(panels, loads.peak[..., channels.PANELS], zones),
        moment=worst(moments, loads.peak[..., channels.MOMENT], zones),
        crew_acceleration=run.crew_acceleration,
        attitude=run.attitude,
    )
    dose = dose_rates(run.crew_acceleration, rig.simulator.timing.step)
    return Observed(episode, points, traces, watched.max(axis=1), watched.argmax(axis=1), dose, run.clearance)


@top_jit
def _draw_seas(campaign: Campaign, focus: Focus, states: np.ndarray, key_data: np.ndarray) -> Draws:
    return draw_seas(campaign, focus, jnp.asarray(states), jax.random.wrap_key_data(jnp.asarray(key_data)))


@quick_jit
def _each_encounter(campaign: Campaign, passage: Any) -> Encounter:
    """An episode's sea has no key, so a number stands in for it."""
    states = jnp.arange(campaign.runs.states)
    return encounters(campaign.service, passage, states, states)


_plan_passages = top_jit(plan_passages)
_lifetime = quick_jit(Campaign.lifetime)
