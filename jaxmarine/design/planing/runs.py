"""A planing craft's runs, each of a few short episodes: their statistics, with derivatives, on the devices."""

from collections.abc import Callable
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float, Int

from jaxmarine._numerics.batching import map_members, map_runs
from jaxmarine._numerics.derivatives import by_forward_jacobian
from jaxmarine.design.planing.afloat import Afloat, Encounter, Simulator
from jaxmarine.design.planing.channels import Episode, moment_scale, powers, summarise
from jaxmarine.design.planing.craft import PlaningCraft
from jaxmarine.design.planing.crew import Passage, encounters, plan_passages, time_at_sea
from jaxmarine.design.planing.histories import ElasticHull, Histories, run_histories
from jaxmarine.design.planing.service import Service
from jaxmarine.design.planing.statistics import BY_STATION, Ensemble, RunStatistics, run_statistics, with_least_share
from jaxmarine.design.rare.focus import EPISODES_PER_PERIOD, Draws, Focus
from jaxmarine.design.sampling import Runs
from jaxmarine.sea.waves import resolved_lines


class Background(NamedTuple):
    """A survey's episodes in the minor sea states. They stand for a chain's last runs, one to a state.

    `passage` is the survey's, in every state.
    """

    major_states: Int[Array, " major"]
    episodes: Episode
    weight: Float[Array, "minor episode"]
    passage: Passage | None


class Rig(NamedTuple):
    """What is the same in every episode, apart from the boat afloat."""

    simulator: Simulator
    elastic: ElasticHull
    crew_x: Array
    powers: Float[Array, " power"]

    @classmethod
    def of(cls, craft: PlaningCraft, simulator: Simulator) -> "Rig":
        return cls(simulator, ElasticHull.of(craft), craft.service.crew_x, powers(craft.structure))

    @property
    def lines(self) -> int:
        """The harmonics in an episode's sea."""
        timing = self.simulator.timing
        return resolved_lines(EPISODES_PER_PERIOD * (timing.lead + timing.samples))

    def moment_scale(self, afloat: Afloat) -> Float[Array, "zone station"]:
        return moment_scale(afloat.boat.hull, self.elastic.edges)

    def histories(self, afloat: Afloat, encounter: Encounter) -> Histories:
        return run_histories(self.simulator, afloat, self.elastic, self.crew_x, encounter)


class Campaign(NamedTuple):
    """All that the runs depend on, apart from the boat afloat.

    A run has so many `episodes`. The crew's speed trials have the grid `trials`, and the waves of `trial_keys`,
    one to each sea state.
    """

    rig: Rig
    trials: Simulator
    service: Service
    return_period_years: Array
    runs: Runs
    trial_keys: Array
    episodes: int

    def lifetime(self, passage: Passage | None) -> Float[Array, " state"]:
        return time_at_sea(self.service, passage) * self.return_period_years


def sample(
    afloat: Afloat, campaign: Campaign, focus: Focus, background: Background | None, *, whole_pulses: bool
) -> tuple[RunStatistics, Float[Array, " run"]]:
    """Let the crew choose its speeds, and simulate every run: their statistics, and their status.

    See `channels.summarise` for `whole_pulses`.
    """

    def every_run(afloat: Afloat, rig: Rig, others: tuple) -> tuple[RunStatistics, Array]:
        campaign, focus, background = others
        return _every_run(afloat, campaign._replace(rig=rig), focus, background, whole_pulses)

    unrigged = campaign._replace(rig=None)  # type: ignore[arg-type]
    return with_few_columns(every_run, afloat, campaign.rig, (unrigged, focus, background))


def with_few_columns(
    simulate: Callable[[Afloat, Rig, Any], tuple[RunStatistics, Array]], afloat: Afloat, rig: Rig, others: Any
) -> tuple[RunStatistics, Float[Array, " run"]]:
    """`simulate`, with a least share for every panel, and differentiated by only the few numbers that loads depend on.

    A zone's frame spacing changes only that zone's statistics, so one derivative serves all zones.
    """

    def spaced(rig: Rig, spacing: Array) -> Rig:
        return rig._replace(elastic=rig.elastic._replace(frame_spacing=spacing.ravel()))

    spacing = rig.elastic.frame_spacing
    by_run, status = by_forward_jacobian(
        lambda inputs, by_zone: simulate(inputs[0], spaced(inputs[1], by_zone[0]), inputs[2]),
        (afloat, spaced(rig, jnp.zeros(spacing.shape)), others),
        (spacing[:, None, None, None],),
        in_turn=False,
        lined_up=BY_STATION,
    )
    return with_least_share(by_run, rig.powers), status


def weighed(
    episodes: Episode, weight: Float[Array, "run episode"], campaign: Campaign, passage: Passage | None
) -> tuple[RunStatistics, Array]:
    """The statistics and the status of the campaign's runs, from all their episodes."""
    runs, rig = campaign.runs, campaign.rig
    ensemble = Ensemble(runs, weight, campaign.lifetime(passage), rig.simulator.timing.duration)
    by_run, status = run_statistics(episodes, ensemble, rig.powers)
    return by_run._replace(passage=jax.tree.map(lambda by_state: by_state[runs.state], passage)), status


def draw_seas(campaign: Campaign, focus: Focus, states: Array, keys: Array) -> Draws:
    """The episodes of runs in these sea states."""

    def of_run(state: Array, key: Array) -> Draws:
        return focus.of_states(state).draw(key, episodes=campaign.episodes, lines=campaign.rig.lines)

    return jax.lax.map(lambda run: of_run(*run), (states, keys))


def _every_run(
    afloat: Afloat, campaign: Campaign, focus: Focus, background: Background | None, whole_pulses: bool
) -> tuple[RunStatistics, Array]:
    passage = _passages(afloat, campaign, background)
    simulated = slice(None if background is None else -len(background.weight))
    states, keys = campaign.runs.state[simulated], campaign.runs.keys[simulated]

    def run(shared: tuple[Afloat, Rig], member: tuple[Encounter, Focus]) -> tuple[Episode, Array]:
        (afloat, rig), (encounter, own_focus) = shared, member
        draws = own_focus.draw(encounter.key, episodes=campaign.episodes, lines=rig.lines)

        def episode(noise: Array) -> Episode:
            histories = rig.histories(afloat, encounter._replace(noise=noise))
            return summarise(histories, rig.powers, rig.moment_scale(afloat), whole_pulses=whole_pulses)[0]

        return map_members(episode, draws.noise), draws.weight

    members = encounters(campaign.service, passage, states, keys), focus.of_states(states)
    found = map_runs(run, (afloat, campaign.rig), members)
    if background is not None:
        found = jax.tree.map(lambda *parts: jnp.concatenate(parts), found, (background.episodes, background.weight))
    episodes, weight = found
    return weighed(episodes, weight, campaign, passage)


def _passages(afloat: Afloat, campaign: Campaign, background: Background | None) -> Passage | None:
    service, keys = campaign.service, campaign.trial_keys
    if background is not None:
        service, keys = service.in_states(background.major_states), keys[background.major_states]
    planned = (afloat, service, campaign.trials, keys)
    passage = by_forward_jacobian(lambda moved, _: plan_passages(*moved), planned, in_turn=True)
    if background is None:
        return passage
    return jax.tree.map(lambda known, new: known.at[background.major_states].set(new), background.passage, passage)
