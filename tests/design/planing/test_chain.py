import jax
import jax.numpy as jnp
import numpy as np
import pytest
from support import PATROL_BOAT, TWO_HEAD_SEAS

from jaxmarine.design import PlaningChain, structure_mass
from jaxmarine.design.planing.scantlings import girder_sections, mass_breakdown
from jaxmarine.io import build_craft, build_space, load_case

PRISM = ["hull.bow_length_m=0.01", "hull.bow_deadrise_deg=25"]


def test_a_prisms_mass_and_girder_are_as_by_hand():
    craft = build_craft(load_case(PATROL_BOAT, overrides=PRISM))
    parts, girth, rise = (
        mass_breakdown(craft.boat.hull, craft.structure),
        1.295 / np.cos(np.radians(25)),
        1.295 * np.tan(np.radians(25)),
    )
    plating = craft.structure.zones[0].plating
    assert parts["bottom_skins"] == pytest.approx(2 * girth * 13.73 * 0.009 * 1690)
    assert parts["deck"] == pytest.approx(2.59 * 13.73 * craft.structure.deck.areal_mass)
    assert parts["topsides"] == pytest.approx(2 * (1.53 - rise) * 13.73 * craft.structure.topsides.areal_mass)
    assert structure_mass(craft) == pytest.approx(sum(parts.values()))

    along, hat = (np.arange(2000) + 0.5) / 2000, craft.structure.zones[0].stringer
    shells = [
        (plating, girth, rise * along),
        (craft.structure.topsides, 1.53 - rise, rise + (1.53 - rise) * along),
        (craft.structure.deck, 1.295, 1.53 + 0 * along),
    ]
    weight = np.concatenate(
        [
            *(
                np.full(2000, s.laminate.moduli[0] * (s.outer_skin + s.inner_skin) * span / 1000)
                for s, span, _ in shells
            ),
            [4 * hat.laminate.moduli[0] * hat.area],
        ]
    )
    height = np.concatenate([*(z for *_, z in shells), [0.5 * (rise + hat.height)]])
    expected = weight @ (height - np.average(height, weights=weight)) ** 2
    assert girder_sections(craft).bending_stiffness[0] == pytest.approx(expected, rel=1e-5)


def test_the_whole_chain_takes_a_batch_of_designs():
    space = build_space(load_case(PATROL_BOAT, overrides=[TWO_HEAD_SEAS]))
    chain = PlaningChain(space.design(space.start), runs=2, key=jax.random.key(0), strips=16)
    lives = jax.vmap(lambda values: chain.assess(space.design(values)).life_years)
    assert jax.eval_shape(lives, jnp.stack([space.start, space.upper])).shape == (2,)
