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
        state = {"height": sea.hs, "period": sea.tp, "gamma": sea.gamma, "regular": 0.0, "exposure": HOUR}
        profile = Profile(**{name: jnp.atleast_1d(value) for name, value in (state | course._asdict()).items()})  # type: ignore[arg-type]
        given = design.limits
        limits = Limits(stress=given.stress, shear_stress=given.shear_stress, return_period_years=jnp.ones(()))
        return dataclasses.replace(design, profile=profile, limits=limits)

    def own_responses(
        self, design: Catamaran, craft: Responder, service: Service, loads: LifetimeLoads
    ) -> dict[str, Scalar]:
        return {"largest_wet_deck_force_n": loads.slam_force[0], "largest_bow_force_n": loads.slam_force[1]}
