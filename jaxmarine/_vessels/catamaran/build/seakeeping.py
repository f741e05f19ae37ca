"""A catamaran as the floating body that `rao` takes."""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._vessels.catamaran.schema.case import CatamaranSchema
from jaxmarine._vessels.metal.seakeeping import floating_body
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.design.catamaran.responses import floating
from jaxmarine.design.catamaran.structure import Equivalent
from jaxmarine.design.seagoing.hydrodynamics import Floating


def seakeeping_case(tables: CatamaranSchema, craft: Catamaran) -> dict[str, Any]:
    """With the service's random seas, and a point under each end of the wet deck."""
    body, masses, half_mass_offset, axis = jax.device_get(as_floating_body(craft))
    seas, deck = tables.service.seas, tables.wet_deck
    speeds, headings = [sea.speed for sea in seas], [sea.heading_deg for sea in seas]
    case = floating_body(body, masses, tables.rao, speeds=speeds, headings=headings)
    case["loading"]["half_mass_offset_m"] = half_mass_offset
    random = sorted({(sea.hs_m, sea.tp_s) for sea in seas if sea.hs_m and sea.tp_s and sea.gamma == seas[0].gamma})[:73]
    ends = {"wet_deck_aft": deck.start_x_m, "wet_deck_forward": deck.end_x_m}
    return case | {
        "name": tables.name,
        "assumptions": tables.assumptions,
        "strip": {"cross_deck_height_m": axis},
        "points": {name: {"x_m": x, "z_m": body.draught + deck.clearance_m} for name, x in ends.items()},
        "sea": dict(zip(("hs_m", "tp_s"), np.transpose(random), strict=True), gamma=seas[0].gamma) if random else None,
    }


@quick_jit
def as_floating_body(craft: Catamaran) -> tuple[Floating, tuple[Array, Array], Array, Array]:
    """With its stations and their masses, the distance to each half's centre of mass, and the cross-deck's axis."""
    equivalent = Equivalent.of(craft)
    half = equivalent.half()
    by_station = jnp.zeros_like(half.stations).at[half.layout.nodes[:, 0]].add(2.0 * half.mass)
    offset = half.mass @ half.membranes.points[:, 1] / jnp.sum(half.mass)
    return floating(equivalent, half), (half.stations, by_station), offset, equivalent.cross_deck_axis
