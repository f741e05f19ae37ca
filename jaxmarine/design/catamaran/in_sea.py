"""A catamaran's run in one sea state."""

import dataclasses

import jax.numpy as jnp

from jaxmarine._numerics.arrays import Scalar
from jaxmarine._numerics.constants import HOUR
from jaxmarine.design.catamaran.craft import Catamaran, Limits, Profile
from jaxmarine.design.seagoing.counting import Service
from jaxmarine.design.seagoing.episodes import Responder
from jaxmarine.design.seagoing.in_sea import SeagoingInSea
from jaxmarine.design.seagoing.lifetime import LifetimeLoads
from jaxmarine.design.sweep.model import Course, Sea


class CatamaranInSea(SeagoingInSea):
    @property
    def record(self) -> tuple[int, float]:
        timing, episodes = self.chain.timing, self.chain.episodes
        return episodes * timing.samples, episodes * float(timing.duration)

    def for_an_hour(self, design: Catamaran, course: Course, sea: Sea) -> Catamaran:
        state = (sea.hs, sea.tp, sea.gamma, 0.0, course.speed, course.heading, HOUR)
        height, period, gamma, regular, speed, heading, exposure = jnp.array(state)[:, None]
        profile = Profile(
            height=height, period=period, gamma=gamma, regular=regular, speed=speed, heading=heading, exposure=exposure
        )
        given = design.limits
        limits = Limits(stress=given.stress, shear_stress=given.shear_stress, return_period_years=jnp.ones(()))
        return dataclasses.replace(design, profile=profile, limits=limits)

    def own_responses(
        self, design: Catamaran, craft: Responder, service: Service, loads: LifetimeLoads
    ) -> dict[str, Scalar]:
        return {"largest_wet_deck_force_n": loads.slam_force[0], "largest_bow_force_n": loads.slam_force[1]}
