"""The part of the chain that the ship and the catamaran share: from the seas of a service to a lifetime's loads.

hydrodynamics  strip theory's motions and forces, from which a vessel makes its `Responder`
drawing        the sea state and the wave group of each episode, and its weight
episodes       the slams and the whipping in it
counting       its peaks and its damage
lifetime       the linear `peaks` and all the episodes together
"""

import abc
import dataclasses
from collections.abc import Iterator
from typing import Any, ClassVar, NamedTuple, Self

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.batching import map_runs, runs_at_once
from jaxmarine._numerics.compiling import quick_jit, top_jit
from jaxmarine._numerics.derivatives import by_forward_jacobian
from jaxmarine.design.chain import Chain, Loads
from jaxmarine.design.sampling import Runs
from jaxmarine.design.seagoing.counting import Counted, Episode, Service, run_episodes
from jaxmarine.design.seagoing.drawing import Aims, choose_aims
from jaxmarine.design.seagoing.episodes import Responder, Timing
from jaxmarine.design.seagoing.lifetime import LifetimeLoads, lifetime_loads
from jaxmarine.design.seagoing.seas import Courses
from jaxmarine.seakeeping.strip.model import Theory

_RUNS_ON_AN_ACCELERATOR = 16


class Skeleton(eqx.Module):
    """All of a design that its loads depend on: a few numbers, however many scantlings there are."""

    @abc.abstractmethod
    def responder(self, courses: Courses, theory: Theory) -> Responder:
        """It is differentiable."""


class Voyage(NamedTuple):
    """A design as its episodes see it. A gauge's reading times its `scale` changes little with the scantlings."""

    skeleton: Skeleton
    courses: Courses
    service: Service
    scale: Float[Array, " gauge"]

    def scaled(self, loads: LifetimeLoads, power: float = 1.0) -> LifetimeLoads:
        """Loads that the optimiser can carry far, or with a `power` of -1, those turned back into readings."""
        scale, counted = self.scale**power, loads.damage.shape[-1]
        in_damage = (self.scale[:counted] / self.service.stress_per_unit) ** (power * self.service.weld.curve.slope)

        def times(values: Array, factor: Array) -> Array:
            return values * jnp.broadcast_to(factor, values.shape)

        return loads._replace(
            damage=times(loads.damage, in_damage),
            linear_damage=times(loads.linear_damage, in_damage),
            extremes=times(loads.extremes, scale),
            balance=times(loads.balance, scale),
            linear_extremes=times(loads.linear_extremes, scale),
        )


class SeagoingChain(Chain):
    """Each run is so many `episodes`, drawn from the whole service. Without `aims`, each design chooses its own.

    `with_proportions` adds the constraints on the stiffeners' shapes, which no load changes.
    """

    # Runs that happen to hold no hard slam understate both the load and its scatter, so the bootstrap is not enough.
    LEAST_SCATTER: ClassVar[float] = 0.02
    runs: Runs
    timing: Timing
    episodes: int = eqx.field(static=True)
    theory: Theory = eqx.field(static=True)
    aims: Aims | None = eqx.field(default=None, kw_only=True)
    with_proportions: bool = eqx.field(static=True, default=True, kw_only=True)

    @abc.abstractmethod
    def voyage(self, design: Any) -> Voyage:
        """It is differentiable, and cheap."""

    def record(self, design: Any, observed: "Observed") -> dict[str, Any]:
        """On the host: whatever the results need of the episodes, beyond the assessment."""
        return {}

    def lifetime(self, design: Any, loads: Loads) -> LifetimeLoads:
        """The pooled loads, as this design's own readings."""
        pooled = jax.tree.map(lambda leaf: leaf[0], loads.by_state)
        # A resample that leaves out the worst episodes can fall below linear theory.
        pooled = pooled._replace(damage=jnp.maximum(pooled.damage, 0.5 * pooled.linear_damage))
        return self.voyage(design).scaled(pooled, -1.0)

    def survey(self, design: Any) -> Aims:
        voyage = _voyage(self.without_seas, design)
        return _choose_aims(
            responder_of(voyage.skeleton, voyage.courses, self.theory), voyage.service.seas, voyage.service.years
        )

    def focused(self, survey: Aims | None) -> "SeagoingChain":
        return self if survey is None else dataclasses.replace(self, aims=survey)

    @property
    def without_seas(self) -> Self:
        """For the programs that read none of its runs, so that every chain of a case shares them."""
        return dataclasses.replace(self, runs=None, aims=None)  # type: ignore[arg-type]

    def sample_runs(self, design: Any) -> tuple[LifetimeLoads, Array]:
        voyage = self.voyage(design)

        def simulate(inputs: tuple, per_unit: tuple[Array]) -> LifetimeLoads:
            chain, skeleton, courses, service = inputs
            craft, service = skeleton.responder(courses, chain.theory), service._replace(stress_per_unit=per_unit[0][0])
            aims = choose_aims(craft, service.seas, service.years) if chain.aims is None else chain.aims
            episodes, _ = _run_all(
                craft, service, aims, chain.timing, chain.runs.keys, episodes=chain.episodes, sloped=True
            )
            found = lifetime_loads(craft, service, episodes)
            return found._replace(linear_damage=jax.lax.stop_gradient(found.linear_damage))

        inputs = (self, voyage.skeleton, voyage.courses, voyage.service._replace(stress_per_unit=None))  # type: ignore[arg-type]
        found = by_forward_jacobian(simulate, inputs, (voyage.service.stress_per_unit[None],), in_turn=False)
        return voyage.scaled(found), _status(found)

    def count(self, design: Any) -> tuple[LifetimeLoads, LifetimeLoads, Array, dict[str, Any]]:
        voyage = _voyage(self.without_seas, design)
        craft, service = responder_of(voyage.skeleton, voyage.courses, self.theory), voyage.service
        aims = _choose_aims(craft, service.seas, service.years) if self.aims is None else self.aims
        episodes, counted = zip(*self._each_batch(craft, service, aims), strict=True)
        every = jax.tree.map(lambda *leaves: np.concatenate(leaves)[: self.runs.state.size], *episodes)
        found, by_run, status = _tally(craft, voyage, every)
        record = self.record(design, Observed(craft, service, every, [one for one in counted if one], found))
        return by_run, by_run, status, record

    def _each_batch(self, craft: Responder, service: Service, aims: Aims) -> Iterator[tuple[Episode, Counted | None]]:
        keys, lanes = jax.random.key_data(self.runs.keys), runs_at_once(_RUNS_ON_AN_ACCELERATOR)
        for first in range(0, len(keys), lanes):
            chosen = np.asarray(keys)[np.minimum(first + np.arange(lanes), len(keys) - 1)]
            episodes, counted = jax.device_get(_run_batch(craft, service, aims, self.timing, chosen, self.episodes))
            kept = first * self.episodes < Observed.MOST_COUNTED
            yield episodes, jax.tree.map(lambda leaf: leaf.astype(np.float32), counted) if kept else None


@dataclasses.dataclass(frozen=True)
class Observed:
    """An evaluation's episodes on the host, and its `loads` by run. `counted` has the first runs, in batches."""

    MOST_COUNTED: ClassVar[int] = 1500  # Episodes.
    craft: Responder
    service: Service
    episodes: Episode
    counted: list[Counted]
    loads: LifetimeLoads


@top_jit
def responder_of(skeleton: Skeleton, courses: Courses, theory: Theory) -> Responder:
    """On the host. One program serves any courses of the same shape."""
    return skeleton.responder(courses, theory)


@quick_jit
def _voyage(chain: SeagoingChain, design: Any) -> Voyage:
    return chain.voyage(design)


_choose_aims = quick_jit(choose_aims)


def _run_all(
    craft: Responder, service: Service, aims: Aims, timing: Timing, keys: Array, *, episodes: int, sloped: bool
) -> tuple[Episode, Counted]:
    def run(shared: tuple[Responder, Service, Aims, Timing], key: Array) -> tuple[Episode, Counted]:
        return run_episodes(*shared, key, episodes=episodes, sloped=sloped)

    return map_runs(run, (craft, service, aims, timing), keys)


@top_jit
def _run_batch(
    craft: Responder, service: Service, aims: Aims, timing: Timing, key_data: np.ndarray, episodes: int
) -> tuple[Episode, Counted]:
    keys = jax.random.wrap_key_data(jnp.asarray(key_data))
    return _run_all(craft, service, aims, timing, keys, episodes=episodes, sloped=False)


@top_jit
def _tally(craft: Responder, voyage: Voyage, episodes: Episode) -> tuple[LifetimeLoads, LifetimeLoads, Array]:
    found = lifetime_loads(craft, voyage.service, episodes)
    return found, voyage.scaled(found), _status(found)


def _status(found: LifetimeLoads) -> Array:
    return (~jnp.isfinite(found.extremes).all(axis=(1, 2))).astype(int)
