"""A ship or a catamaran in one sea state, for a sweep."""

import abc
from typing import Any

import jax
import jax.numpy as jnp

from jaxmarine._numerics.arrays import Scalar
from jaxmarine.design.chain import Assessment, Loads
from jaxmarine.design.seagoing.chain import SeagoingChain
from jaxmarine.design.seagoing.counting import Service, run_episodes
from jaxmarine.design.seagoing.drawing import choose_aims
from jaxmarine.design.seagoing.episodes import Responder
from jaxmarine.design.seagoing.lifetime import LifetimeLoads, lifetime_loads
from jaxmarine.design.sweep.model import Course, Sea, SeaModel, hourly_responses


class SeagoingInSea(SeaModel):
    """One run of `chain`. Strength is judged under the loads that are passed once in an hour."""

    chain: SeagoingChain

    @abc.abstractmethod
    def for_an_hour(self, design: Any, course: Course, sea: Sea) -> Any:
        """The design, with a life of one year that holds one hour in this sea, and no limit on its life or its mass."""

    @abc.abstractmethod
    def own_responses(self, design: Any, craft: Responder, service: Service, loads: LifetimeLoads) -> dict[str, Scalar]:
        """`loads` are those of the one run."""

    def assess(self, design: Any, loads: LifetimeLoads) -> Assessment:
        return self.chain.assess_loads(design, Loads(loads, {}))

    def prepare(self, design: Any, course: Course) -> Responder:
        one = jnp.ones(())
        voyage = self.chain.voyage(self.for_an_hour(design, course, Sea(one, one, one, jax.random.key(0))))
        return voyage.skeleton.responder(voyage.courses, self.chain.theory)

    def respond(self, design: Any, prepared: Responder, course: Course, sea: Sea) -> tuple[dict[str, Scalar], int]:
        chain, design = self.chain, self.for_an_hour(design, course, sea)
        voyage = chain.voyage(design)
        service = voyage.service
        aims = choose_aims(prepared, service.seas, service.years)
        episodes, _ = run_episodes(
            prepared, service, aims, chain.timing, sea.key, episodes=chain.episodes, sloped=False
        )
        loads = lifetime_loads(prepared, service, jax.tree.map(lambda leaf: leaf[None], episodes))
        own = self.own_responses(design, prepared, service, jax.tree.map(lambda leaf: leaf[0], loads))
        return own | hourly_responses(self.assess(design, voyage.scaled(loads))), 0
