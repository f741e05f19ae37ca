"""Fatigue of a welded metal structure, as a chain's assessment states it."""

import equinox as eqx
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, float_field, largest
from jaxmarine.design.chain import YEARLY_CYCLES
from jaxmarine.design.problem import Constraint
from jaxmarine.fatigue import SNCurve
from jaxmarine.fatigue.mean_stress import MeanStress

_REFERENCE_THICKNESS = 0.025


class Weld(eqx.Module):
    """An S-N curve, the stress at the weld over the nominal stress, and any corrections for mean and thickness."""

    curve: SNCurve
    stress_concentration: Scalar = float_field(default=1.0, kw_only=True)
    mean_stress: MeanStress | None = eqx.field(default=None, kw_only=True)
    thickness_exponent: Scalar = float_field(default=0.0, kw_only=True)

    def counted_stress(self, nominal: Array, still_water: Array) -> Array:
        """The stress at the weld, from nominal stresses about still water and in it. Tension is positive."""
        if self.mean_stress is None:
            return self.stress_concentration * nominal
        return self.mean_stress.within_reach(self.stress_concentration * (nominal + still_water))

    def thickness_factor(self, plate: Array) -> Array:
        """How many times its stress counts in a plate this thick."""
        return jnp.maximum(plate / _REFERENCE_THICKNESS, 1.0) ** self.thickness_exponent


def judge_fatigue(
    spots: dict[str, Float[Array, "place state"]], curve: SNCurve, life_years: Scalar | None
) -> tuple[dict[str, Array], dict[str, Scalar], dict[str, Constraint]]:
    """From the yearly damage at each hot spot's places: an assessment's damage, equivalent stress and constraints."""
    damage, stress, constraints = {}, {}, {}
    for name, by_place in spots.items():
        yearly = jnp.sum(by_place, axis=1) + 1e-30
        damage[name] = by_place[jnp.argmax(yearly)] + 1e-30 / by_place.shape[1]
        stress[name] = curve.range_for(largest(yearly) / YEARLY_CYCLES)
        if life_years is not None:
            usage = (yearly * life_years) ** (1.0 / curve.slope)
            constraints[f"{name}_life_years"] = Constraint(1.0 / largest(yearly), life_years, usage, hot_spot=name)
    return damage, stress, constraints
