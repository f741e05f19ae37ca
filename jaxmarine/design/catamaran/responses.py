"""What the waves and the slams do to a catamaran's gauges, as influence and transfer functions."""

import dataclasses
from typing import NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._numerics.linear import solve_positive
from jaxmarine.design.catamaran.layout import ACCELERATIONS, INNER
from jaxmarine.design.catamaran.structure import Equivalent, HalfStructure, on_cross_deck
from jaxmarine.design.seagoing.chain import Skeleton
from jaxmarine.design.seagoing.episodes import Responder
from jaxmarine.design.seagoing.hydrodynamics import SLICES, Floating, seakeeping, slice_middles
from jaxmarine.design.seagoing.seas import Courses
from jaxmarine.hull.offsets import immersed_areas
from jaxmarine.loads.slamming import RigidBody, SlamStrips, deck_strips, hull_strips
from jaxmarine.seakeeping.equation import lever
from jaxmarine.seakeeping.strip.model import Theory

DECK_STRIPS, HULL_STRIPS = 10, 10  # The wet deck's come first, and then the port and the starboard hull's.
_MODES = 5  # Of each parity.
_HEAVE = 2


class Influence(NamedTuple):
    """The readings of one parity, for loads on the port half: a unit of each force and moment about the CG on each
    slice, and a unit upward force on each strip of the wet deck and of that hull."""

    by_slice: Float[Array, "slice 6 gauge"]
    by_strip: Float[Array, "strip gauge"]
    modal_force: Float[Array, "strip mode"]
    by_mode: Float[Array, "mode gauge"]
    frequencies: Float[Array, " mode"]


class CatamaranSkeleton(Skeleton):
    """The gauges are on the port side."""

    craft: Equivalent

    def responder(self, courses: Courses, theory: Theory) -> Responder:
        craft, half = self.craft, self.craft.half()
        afloat = seakeeping(floating(craft, half), courses, theory).with_mirror_images()
        strips, deck = slam_strips(craft), craft.wet_deck
        even, odd = (influence(craft, half, strips, afloat.centre, even=parity) for parity in (True, False))
        mass = 2.0 * jnp.sum(half.mass)
        body = RigidBody.of(strips, mass * jnp.append(1.0, half.gyradii**2), afloat.centre[0])

        def on_both_sides(by_even: Array, by_odd: Array) -> Array:
            """From a unit force on the port half and on its image, to one on each strip alone."""
            on_hull = by_odd[DECK_STRIPS:]
            alike = jnp.concatenate([by_even, by_even[DECK_STRIPS:]])
            return 0.5 * jnp.stack([alike, jnp.concatenate([0.0 * by_odd[:DECK_STRIPS], on_hull, -on_hull])])

        x, y = jnp.stack([afloat.centre[0], deck.end]), jnp.zeros(len(ACCELERATIONS))
        accelerations = -(afloat.waves.encounter[..., None] ** 2) * afloat.rise(x, y)
        accelerated = (body.rise / body.inertia[None]) @ jnp.stack([jnp.ones_like(x), y, afloat.centre[0] - x])
        by_slice = jnp.stack([even.by_slice, odd.by_slice], axis=2).reshape(SLICES * 6 * 2, -1)
        on_slices = afloat.on_slices.reshape(*afloat.motions.shape[:2], -1)
        waves = jax.lax.complex(on_slices.real @ by_slice, on_slices.imag @ by_slice)
        relative = afloat.relative(strips.x, strips.y)
        foremost = DECK_STRIPS - 1
        return Responder(
            encounter=afloat.waves.encounter,
            speed=afloat.waves.speed[:, 0],
            waves=jnp.concatenate([waves, accelerations], axis=-1),
            relative=relative,
            watched=jnp.stack(
                [relative.immersion[..., foremost], relative.speed[..., foremost], relative.immersion[..., 1]], axis=-1
            ),
            strips=strips,
            on_wet_deck=jnp.asarray(np.arange(strips.x.size) < DECK_STRIPS, float),
            body=body,
            water_density=craft.water_density,
            by_force=jnp.hstack([on_both_sides(even.by_strip, odd.by_strip).sum(axis=0), accelerated]),
            modal_force=jnp.hstack([*on_both_sides(even.modal_force, odd.modal_force)]),
            by_mode=jnp.pad(jnp.concatenate([even.by_mode, odd.by_mode]), ((0, 0), (0, len(ACCELERATIONS)))),
            frequencies=jnp.concatenate([even.frequencies, odd.frequencies]),
            damping_ratio=craft.metal.damping_ratio,
            still=jnp.pad(still_water(craft, even, afloat.centre), (0, len(ACCELERATIONS))),
        )


def floating(craft: Equivalent, half: HalfStructure) -> Floating:
    roll, pitch = half.gyradii
    hull = craft.hulls.floating(craft.draught, craft.water_density)
    return dataclasses.replace(hull, vcg=half.centre[2], roll_gyradius=roll, pitch_gyradius=pitch)


def slam_strips(craft: Equivalent) -> SlamStrips:
    hulls, deck, density = craft.hulls, craft.wet_deck, craft.water_density
    between = deck_strips(
        count=DECK_STRIPS,
        start=deck.start,
        end=deck.end,
        clearance=deck.clearance,
        half_breadth=0.5 * hulls.span,
        deadrise=deck.deadrise,
        depth=hulls.deck_height,
        hull_length=hulls.length,
        density=density,
    )
    port = hull_strips(
        craft.hull,
        count=HULL_STRIPS,
        deck=craft.wet_deck_level + hulls.deck_height,
        density=density,
        y=0.5 * hulls.spacing,
        least_deadrise=hulls.least_deadrise,
    )
    return SlamStrips.joined(between, port, eqx.tree_at(lambda one: one.y, port, -port.y))


def influence(craft: Equivalent, half: HalfStructure, strips: SlamStrips, centre: Array, *, even: bool) -> Influence:
    membranes, wet_mass = half.membranes, half.mass[:, None] + half.water
    on_hull = slice(DECK_STRIPS, DECK_STRIPS + HULL_STRIPS)
    spread = _on_hull(half, jnp.concatenate([slice_middles(craft.hull), strips.x[on_hull]]), centre)
    upwards = lever(jnp.stack([strips.x - centre[0], strips.y, 0.0 * strips.x], axis=1)[on_hull])[:, _HEAVE]
    on_deck = on_cross_deck(half, strips.x[:DECK_STRIPS], half.layout.levels[0])[..., None] * np.eye(3)[None, None, 2]
    by_strip = [even * on_deck.reshape(DECK_STRIPS, -1), jnp.einsum("sm,smf->sf", upwards, spread[SLICES:])]
    loads = jnp.concatenate([spread[:SLICES].reshape(SLICES * 6, -1), *by_strip]).T
    loads = membranes.balanced(loads, half.mass, even=even)
    modes = membranes.modes(wet_mass, even=even, count=_MODES)
    moves = jnp.hstack([membranes.deflection(modes, loads), modes.shapes / modes.frequencies[None] ** 2])
    forces = jnp.hstack([loads, wet_mass.reshape(-1, 1) * modes.shapes])
    readings = jnp.concatenate([stresses(craft, half, moves), _global_loads(craft, half, centre, even=even) @ forces]).T
    by_slice, on_strips, by_mode = jnp.split(readings, [SLICES * 6, loads.shape[1]])
    modal_force = loads[:, SLICES * 6 :].T @ modes.shapes
    return Influence(by_slice.reshape(SLICES, 6, -1), on_strips, modal_force, by_mode, modes.frequencies)


def stresses(craft: Equivalent, half: HalfStructure, moves: Float[Array, "freedom case"]) -> Float[Array, "gauge case"]:
    gauges, metal = half.layout.gauges, craft.metal
    moduli = jnp.full(5, metal.youngs_modulus).at[2].set(metal.shear_modulus)
    strains = half.membranes.strains(moves)[gauges.membranes]
    return jnp.einsum("gms,gmsc->gc", gauges.weights * moduli[None, None], strains)


def still_water(craft: Equivalent, even: Influence, centre: Array) -> Float[Array, " gauge"]:
    """Weight is the inertia that balances the buoyancy."""
    x = slice_middles(craft.hull)
    lift = craft.water_density * GRAVITY * immersed_areas(craft.hull, x) * craft.hulls.length / SLICES
    upwards = lever(jnp.stack([x - centre[0], jnp.full(SLICES, 0.5 * craft.hulls.spacing), 0.0 * x], axis=1))[:, _HEAVE]
    return jnp.einsum("s,sm,smg->g", lift, upwards, even.by_slice)


def _on_hull(half: HalfStructure, x: Float[Array, " point"], centre: Array) -> Float[Array, "point 6 freedom"]:
    """The least forces on the hull's two lowest levels near each x that add up to a unit load about the CG."""
    _, line, level = half.layout.nodes.T
    shares = jnp.repeat(half.along_hull(x) * ((line >= INNER) * np.array([1.0, 0.5, 0.0, 0.0])[level])[None], 3, axis=1)
    rigid = half.membranes.rigid_motions(centre)

    def near(share: Array) -> Array:
        moved = share[:, None] * rigid
        return jax.vmap(solve_positive, (None, 0))(rigid.T @ moved, jnp.eye(6)) @ moved.T

    return jax.vmap(near)(shares)


def _global_loads(craft: Equivalent, half: HalfStructure, centre: Array, *, even: bool) -> Float[Array, "4 freedom"]:
    """What turns the port half's balanced forces into `GLOBAL_LOADS`, as `strip_rao` defines them."""
    x, y, z = half.membranes.points.T
    ahead, nothing = x - 0.5 * craft.hulls.length, jnp.zeros_like(x)
    by_load = [
        (2.0 * (ahead > 0.0) * (centre[2] - z), nothing, 2.0 * jnp.maximum(ahead, 0.0)),
        (nothing, craft.cross_deck_axis - z, y),
        (z - centre[2], nothing, centre[0] - x),
        (nothing, nothing, nothing + 1.0),
    ]
    rows = jnp.stack([jnp.stack(by_axis, axis=1).ravel() for by_axis in by_load])
    return rows * (np.array([True, True, False, False]) == even)[:, None]
