"""The constraints on a planing craft's structure under its extreme loads.

The bottom's are named `zone.member_quantity`, and those of another part `part_quantity` or `part_member_quantity`.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, largest
from jaxmarine.design.planing.buckling import bottom_member_usage, girder_loads, plating_buckling_usage
from jaxmarine.design.planing.craft import PlaningCraft
from jaxmarine.design.planing.fields import FRAMES, STRINGERS
from jaxmarine.design.planing.influence import Influence
from jaxmarine.design.planing.parts import Part
from jaxmarine.design.planing.strength import ExtremeLoads, deflections, may_take_a_set, permanent_set, strength_usage
from jaxmarine.design.planing.upper import UpperUsage, upper_usage
from jaxmarine.design.problem import Constraint
from jaxmarine.structure import Sandwich

_NO_LOAD = 1e-12


class _Check(NamedTuple):
    """A row of places for each name."""

    names: list[str]
    quantity: str
    by_place: Float[Array, "name place"]


def extreme_constraints(craft: PlaningCraft, unit: Influence, loads: ExtremeLoads) -> dict[str, Constraint]:
    """Strength, deflection and buckling of every part, and the permanent set of metal plating if it may take one."""
    fields, girder = unit.fields, girder_loads(craft, loads)
    plating = plating_buckling_usage(fields, girder)

    def zones(member: str) -> list[str]:
        return [f"{zone.name}.{member}" for zone in craft.structure.zones]

    of_bottom = {
        "safety_factor": strength_usage(craft, unit, loads),
        "deflection_ratio": deflections(craft, unit, loads),
        "buckling_factor": {"panel": plating["bottom"]} | bottom_member_usage(fields, unit, loads),
    }
    checks = [
        _Check(zones(member), quantity, by_place)
        for quantity, by_member in of_bottom.items()
        for member, by_place in by_member.items()
    ]
    checks += [_Check([name], "buckling_factor", plating[name].reshape(1, -1)) for name in ("topsides", "deck")]
    for name, usage in upper_usage(craft, fields, unit, loads, girder).items():
        checks += _upper_checks(name, getattr(fields.parts, name), usage)

    constraints = {name: constraint for check in checks for name, constraint in _constraints(craft, check).items()}
    if may_take_a_set(craft) and (limit := craft.limits.permanent_set_ratio) is not None:
        for name, dent, used in zip(zones("permanent_set_ratio"), *permanent_set(craft, unit, loads), strict=True):
            constraints[name] = Constraint(dent, limit, used[None])
    return constraints


def _upper_checks(name: str, part: Part, usage: UpperUsage) -> list[_Check]:
    def check(member: str, quantity: str, by_place: Array) -> _Check:
        return _Check([f"{name}{member}"], quantity, by_place.reshape(1, -1))

    cored = isinstance(part.plating, Sandwich)
    checks = [
        check("", "safety_factor", usage.skin if cored else usage.skin[:, :2]),
        check("", "deflection_ratio", usage.panel_deflection),
    ]
    if cored:
        checks.append(check("_core_shear", "safety_factor", usage.core_shear))
    for member, axis, members in [("_frame", FRAMES, part.frames), ("_stringer", STRINGERS, part.stringers)]:
        if members is not None:
            checks += [
                check(member, "safety_factor", usage.member[:, axis]),
                check(member, "deflection_ratio", usage.member_deflection[:, axis]),
                check(member, "buckling_factor", usage.member_buckling[:, axis]),
            ]
    return checks


def _constraints(craft: PlaningCraft, check: _Check) -> dict[str, Constraint]:
    limit: Scalar = getattr(craft.limits, check.quantity)
    judge = _ratios if check.quantity == "deflection_ratio" else _factors
    return {
        f"{name}_{check.quantity}": Constraint(value, limit, usage)
        for name, value, usage in zip(check.names, *judge(check.by_place, limit), strict=True)
    }


@jax.jit
def _factors(load_over_capacity: Array, least: Scalar) -> tuple[Array, Array]:
    return 1.0 / (largest(load_over_capacity) + _NO_LOAD), load_over_capacity * least


@jax.jit
def _ratios(ratio: Array, most: Scalar) -> tuple[Array, Array]:
    return largest(ratio), jnp.abs(ratio) / most
