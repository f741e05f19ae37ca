"""The planing craft's chain, from the seas of its service to its margins.

crew        the speed that is held in each sea state
survey      which sea states matter, and which wave groups load the boat most in each
histories   one episode's pressures and bending moments at every station
channels    the cycles counted in them
statistics  the weighted episodes of all runs together: `runs` with derivatives, or `counting` on the host
longterm    the loads of a lifetime, which `lifetime` defines
assessment  strength, the fatigue of `hot_spots`, and the `duty` of the boat
"""

import dataclasses
import functools
from typing import Any, ClassVar, Literal, get_args

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Int, PRNGKeyArray

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._numerics.derivatives import by_forward_jacobian
from jaxmarine.design.chain import Assessment, Chain, Loads
from jaxmarine.design.differences import with_wide_differences
from jaxmarine.design.planing.afloat import Afloat, Simulator, time_unit
from jaxmarine.design.planing.assessment import assess
from jaxmarine.design.planing.counting import count_runs
from jaxmarine.design.planing.craft import PlaningCraft
from jaxmarine.design.planing.duty import CalmWater, calm_water
from jaxmarine.design.planing.observer import Observer
from jaxmarine.design.planing.runs import Background, Campaign, Rig, sample
from jaxmarine.design.planing.scantlings import loaded_boat
from jaxmarine.design.planing.statistics import RunStatistics, with_common_slopes, with_steady_extremes
from jaxmarine.design.planing.survey import Survey, run_survey
from jaxmarine.design.planing.whole_hull.judge import HullVerdict, judge
from jaxmarine.design.rare.focus import Focus
from jaxmarine.design.sampling import Runs, share_runs
from jaxmarine.planing import Boat, Timing, choose_timing
from jaxmarine.planing.strips import STRIPS

Gradient = Literal["pulses", "exact", "damped", "differences"]

_RUN_LENGTH = 240.0  # In units of sqrt(beam / g), as are the next four.
_EPISODE_LENGTH = 16.0  # Of its record, and of its run-in.
_TRIAL_LENGTH = 96.0
_TRIAL_LENGTH_FOR_PEAKS = 288.0  # The highest tenth of a shorter trial would be two or three peaks.
_TANGENT_MEMORY = 2.0
_LEAST_EPISODES = 8  # In a run.
_FEW_STATES = 8
_TRIAL_SEED = 0


class PlaningChain(Chain):
    """The analysis of a `PlaningCraft` in a fixed set of random seas.

    Each run is so many `episodes`, whose grid is `timing`.
    """

    RESTARTS: ClassVar[int] = 2  # A whole number of frames or stringers is often a local optimum.
    COUNT_ERROR: ClassVar[float] = 0.02  # The rms difference of the episodes from a plain count of long seas.
    runs: Runs
    timing: Timing
    tangent_damping: Array | None
    strips: int = eqx.field(static=True)
    estimator: str = eqx.field(static=True)
    episodes: int = eqx.field(static=True)
    _trial_timing: Timing
    _state_of_each_speed: Int[Array, " speed"]
    _skin_slope: Array
    _focus: Focus | None
    _background: Background | None
    _wanted_runs: int = eqx.field(static=True)

    def __init__(
        self,
        craft: PlaningCraft,
        *,
        runs: int,
        key: PRNGKeyArray,
        run_length: float | None = None,
        step: float | None = None,
        strips: int = STRIPS,
        gradient: Gradient = "exact",
        surveyed: bool = True,
    ) -> None:
        """Plan `runs` runs for craft like this one. Each has about `run_length` seconds of record, in short episodes.

        It simulates a `survey` of the craft, unless `surveyed` is false. The chain must then be `focused` before use.

        Derivatives through the motions are by autodiff. "exact" is that of the sampled numbers, and "pulses", which
        scatters far less, holds the shape of each load's pulses. With "differences", those by the boat and the closure
        are wide differences in the same seas. With "damped" they forget the past (see `simulate`).
        """
        if gradient not in get_args(Gradient):
            raise ValueError(f'gradient is {gradient!r}; use "pulses", "exact", "damped" or "differences"')
        boat, service = craft.boat, craft.service
        fastest, unit = float(service.speed.max()), time_unit(boat)
        trial_length = _TRIAL_LENGTH if service.crew_limit_tenth is None else _TRIAL_LENGTH_FOR_PEAKS
        record = run_timing(boat, speed=fastest, run_length=_EPISODE_LENGTH * unit, step=step)
        self.runs = _shared_among_states(np.ones(service.hs.size), total=runs, key=key)
        self.timing = dataclasses.replace(record, lead=record.samples)
        self.tangent_damping = tangent_damping(boat, gradient)
        self.strips = strips
        self.estimator = gradient
        self.episodes = max(round((run_length or _RUN_LENGTH * unit) / (_EPISODE_LENGTH * unit)), _LEAST_EPISODES)
        self._trial_timing = run_timing(boat, speed=fastest, run_length=trial_length * unit, step=step)
        self._state_of_each_speed = jnp.asarray(np.unique(np.asarray(service.speed), return_index=True)[1])
        self._skin_slope = craft.structure.skin_fatigue.curve.slope
        self._focus = self._background = None
        self._wanted_runs = runs
        if surveyed:
            self.runs, self._focus, self._background = self._plan(self.survey(craft))

    def survey(self, design: PlaningCraft) -> Survey:
        """On the host: each sea state's part in the damage and the extreme loads, and the wave groups behind them."""
        return run_survey(Observer(*_prepare_roughly(self, design)), runs=self._wanted_runs)

    def focused(self, survey: Survey | None) -> "PlaningChain":
        """The runs shared among the sea states, and drawn about the wave groups, of a `survey` of the same service.

        Of many sea states, the mildest do almost nothing. Each keeps one run, which `count` simulates. The
        differentiable `assess` takes their episodes from the survey instead, as constants, so survey again for a craft
        that is far from the first.
        """
        if survey is None:
            return self
        return eqx.tree_at(
            lambda chain: (chain.runs, chain._focus, chain._background),
            self,
            self._plan(survey),
            is_leaf=lambda leaf: leaf is None,
        )

    def sample_runs(self, design: PlaningCraft) -> tuple[RunStatistics, Array]:
        afloat, campaign = _prepare(self, design)
        others = (campaign, self._surveyed_focus, self._background)
        run = functools.partial(_sample, whole_pulses=self.estimator == "pulses")
        if self.estimator == "differences":
            by_run, status = run(jax.lax.stop_gradient(afloat), others)
            by_run = with_wide_differences(by_run, run, afloat, others, campaign.runs)
        else:
            by_run, status = run(afloat, others)
        return by_run, status.astype(int)

    def sample_steady(self, design: PlaningCraft) -> CalmWater:
        service = design.service
        speeds = jnp.concatenate([service.top_speed[None], service.speed[self._state_of_each_speed]])
        inputs = (Afloat(loaded_boat(design), design.closure), speeds, service.propulsive_efficiency)
        return by_forward_jacobian(lambda moved, _: calm_water(*moved, strips=self.strips), inputs, in_turn=True)

    def assess_loads(self, design: PlaningCraft, loads: Loads) -> Assessment:
        return assess(design, loads)

    def modelled_slopes(self, loads: Loads, slopes: Loads) -> Loads:
        common = with_common_slopes(loads.by_state, slopes.by_state)
        return slopes._replace(by_state=with_steady_extremes(loads.by_state, common, self._skin_slope))

    def judge(self, design: PlaningCraft, assessment: Assessment) -> HullVerdict:
        return judge(design, assessment)

    def least_scatter(self, constraint: str) -> float:
        """Zero: the optimiser's margins for this craft come from the measured error alone."""
        return 0.0

    def count(self, design: PlaningCraft) -> tuple[RunStatistics, RunStatistics, Array, dict[str, Any]]:
        return count_runs(Observer(*_prepare_quickly(self, design)), self._surveyed_focus)

    @property
    def _surveyed_focus(self) -> Focus:
        if self._focus is None:
            raise ValueError("this chain has no survey; use chain.focused(chain.survey(craft))")
        return self._focus

    def _plan(self, survey: Survey) -> tuple[Runs, Focus, Background | None]:
        states, wanted, minor = self.runs.states, self._wanted_runs, survey.minor_states
        major = np.setdiff1d(np.arange(states), minor)
        total = max(wanted - minor.size, min(wanted, 2 * major.size))
        shared = _shared_among_states(survey.importance[major], total=total, key=self.runs.key)
        runs = Runs(jnp.asarray(np.concatenate([major[np.asarray(shared.state)], minor])), self.runs.key, states)
        return runs, jax.tree.map(jnp.asarray, survey.focus), survey.background()


def run_timing(boat: Boat, *, speed: float, run_length: float | None, step: float | None) -> Timing:
    return choose_timing(boat, speed=speed, duration=run_length or _RUN_LENGTH * time_unit(boat), step=step)


def tangent_damping(boat: Boat, estimator: str) -> Array | None:
    return jnp.asarray(1.0 / (_TANGENT_MEMORY * time_unit(boat))) if estimator == "damped" else None


def _shared_among_states(importance: np.ndarray, *, total: int, key: PRNGKeyArray) -> Runs:
    """Two runs show a state's scatter. Where there are many states and few runs, one each leaves more to share."""
    few_runs = importance.size > _FEW_STATES and total < 3 * importance.size
    return share_runs(importance, total=total, key=key, least=1 if few_runs else 2, even_share=0.05)


def _sample(afloat: Afloat, others: tuple, *, whole_pulses: bool) -> tuple[RunStatistics, Array]:
    return sample(afloat, *others, whole_pulses=whole_pulses)


def _prepare(chain: PlaningChain, craft: PlaningCraft) -> tuple[Afloat, Campaign]:
    campaign = Campaign(
        rig=Rig.of(craft, Simulator(chain.timing, chain.tangent_damping, chain.strips)),
        trials=Simulator(chain._trial_timing, chain.tangent_damping, chain.strips),
        service=craft.service,
        return_period_years=craft.limits.return_period_years,
        runs=chain.runs,
        trial_keys=jax.random.split(jax.random.key(_TRIAL_SEED), chain.runs.states),
        episodes=chain.episodes,
    )
    return Afloat(loaded_boat(craft), craft.closure), campaign


_prepare_quickly = quick_jit(_prepare)


@quick_jit
def _prepare_roughly(chain: PlaningChain, craft: PlaningCraft) -> tuple[Afloat, Campaign]:
    """With all that the scantlings decide rounded, so that designs which differ a little meet the very same seas."""

    def rounded(value: Array, per_doubling: int) -> Array:
        return jnp.exp2(jnp.round(per_doubling * jnp.log2(value)) / per_doubling)

    afloat, campaign = _prepare(chain, craft)
    elastic = campaign.rig.elastic
    rough = elastic._replace(
        frame_spacing=rounded(elastic.frame_spacing, 3),
        stringers=jnp.round(elastic.stringers),
        bending_stiffness=rounded(elastic.bending_stiffness, 1),
        shear_stiffness=rounded(elastic.shear_stiffness, 1),
    )
    boat = eqx.tree_at(lambda one: one.mass, afloat.boat, rounded(afloat.boat.mass, 12))
    return afloat._replace(boat=boat), campaign._replace(rig=campaign.rig._replace(elastic=rough))
