"""A ship's girder in one sea state, with no bubble."""

import dataclasses

import jax.numpy as jnp

from jaxmarine._numerics.arrays import Scalar, as_float, largest
from jaxmarine._numerics.constants import HOUR
from jaxmarine._numerics.smoothing import safe_sqrt
from jaxmarine.design.seagoing.counting import Service
from jaxmarine.design.seagoing.episodes import Responder
from jaxmarine.design.seagoing.in_sea import SeagoingInSea
from jaxmarine.design.seagoing.lifetime import LifetimeLoads
from jaxmarine.design.ship.craft import Ship, ShipLimits, ShipService
from jaxmarine.design.sweep.model import Course, Sea
from jaxmarine.seakeeping import Seaway


class ShipInSea(SeagoingInSea):
    """Most of its load is linear, so a sweep has no axis of seeds, and every member has the same random numbers."""

    def for_an_hour(self, design: Ship, course: Course, sea: Sea) -> Ship:
        seaway = Seaway(sea.hs, sea.tp, gamma=sea.gamma)
        service = ShipService(seaway, exposure=as_float([HOUR]), speed=course.speed, headings=course.heading[None])
        given = design.limits
        limits = ShipLimits(stress=given.stress, shear_stress=given.shear_stress, return_period_years=jnp.ones(()))
        return dataclasses.replace(design, service=service, limits=limits, bubbles=None)

    def own_responses(
        self, design: Ship, craft: Responder, service: Service, loads: LifetimeLoads
    ) -> dict[str, Scalar]:
        variance = service.seas.variance(craft.waves[..., : loads.damage.size])
        return {
            "rms_bending_moment_nm": safe_sqrt(largest(variance.ravel())),
            "largest_slam_force_n": loads.slam_force[1],
        }
