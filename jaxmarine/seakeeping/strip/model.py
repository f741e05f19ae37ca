"""Motions and loads of a displacement monohull or catamaran, by strip theory."""

from collections.abc import Callable
from functools import partial, reduce
from typing import Literal, NamedTuple, TypeAlias, TypeVar, get_args

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Complex

from jaxmarine._numerics.arrays import Real, Scalar
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._numerics.elimination import solve_general
from jaxmarine._numerics.smoothing import smooth_step
from jaxmarine.hull import OffsetsHull
from jaxmarine.sea import Water
from jaxmarine.seakeeping.equation import Coefficients, rigid_mass
from jaxmarine.seakeeping.grid import WaveGrid
from jaxmarine.seakeeping.rao import Rao
from jaxmarine.seakeeping.strip.forces import (
    Disturbance,
    HalfHull,
    Reaction,
    Wave,
    both_halves,
    buoyancy,
    half_hull,
    wave_forces,
)
from jaxmarine.seakeeping.strip.high_speed import high_speed_flow
from jaxmarine.seakeeping.strip.loading import Loading
from jaxmarine.seakeeping.strip.loads import HalfMass, half_mass, on_slices, structural_loads
from jaxmarine.seakeeping.strip.ordinary import ordinary_flow
from jaxmarine.seakeeping.strip.surface import free_surface
from jaxmarine.seakeeping.strip.viscous import StripDamping, cross_flow, cross_flow_force, cross_flow_rate, roll_damping

Theory: TypeAlias = Literal["auto", "ordinary", "high_speed"]
Result = TypeVar("Result")

# The Froude numbers over which "auto" changes theory, by the number of hulls. Ordinary strip theory keeps a
# catamaran's waves between its hulls, where speed soon sweeps them astern.
HANDOVER = {1: (0.15, 0.3), 2: (0.1, 0.2)}
_SLOWEST_MARCH = 0.1
_TABLE_FREQUENCIES = 28
_DRAG_ITERATIONS, _RELAXATION = 12, 0.6
# Weight and buoyancy balance in surge, sway and yaw, even if the given mass is not quite the displacement.
_RESTORED = np.outer(*[np.array([0.0, 0.0, 1.0, 1.0, 1.0, 0.0])] * 2)


class InWaves(NamedTuple):
    """`forces` are the water's for each cause, less buoyancy, and `stiffness` is that of the buoyancy.

    `on_slices` is all that the water does to the port half between each station and the next, about the CG and in the
    hull's axes. Its last axis parts what is even about the centre plane from what is odd.
    """

    forces: Complex[Array, "speed heading frequency 6 8"]
    motions: Complex[Array, "speed heading frequency 6"]
    loads: dict[str, Array]
    on_slices: Complex[Array, "speed heading frequency slice 6 parity"]
    stiffness: Array
    stations: Array


def strip_rao(
    hull: OffsetsHull,
    loading: Loading,
    grid: WaveGrid,
    *,
    water: Water | None = None,
    damping: StripDamping | None = None,
    theory: Theory = "auto",
    stations: int = 41,
    panels: int = 12,
    cross_deck_height: Real | None = None,
) -> Rao:
    """Six motions and the structural loads in deep water, about the hull's waterline.

    `theory="auto"` passes smoothly from ordinary strip theory to the high-speed form as the Froude number rises.
    Naming one of them saves compiling the other. The hull is cut at `stations` even steps, with `panels` on
    each side of a section. A catamaran's cross-deck bends about `cross_deck_height` above the baseline, or else
    about the height of the centre of gravity. `strip_warnings` says when the result is not to be trusted.
    """
    if theory not in get_args(Theory):
        raise ValueError(f"there is no theory {theory!r}; the theories are {', '.join(get_args(Theory))}")
    grid.require_deep_water("strip theory")
    found = solve_waves(
        hull,
        loading,
        Wave(grid.speed, grid.heading, grid.frequency, grid.solved_frequency),
        water=water or Water(),
        damping=damping or StripDamping(),
        theory=theory,
        stations=stations,
        panels=panels,
        cross_deck_height=cross_deck_height,
    )
    frequency = grid.solved_frequency[..., None, None]
    coefficients = Coefficients(
        grid,
        mass=rigid_mass(loading.mass, loading.gyradii),
        added_mass=found.forces[..., :6].real / frequency**2,
        damping=-found.forces[..., :6].imag / frequency,
        stiffness=found.stiffness,
        excitation=found.forces[..., 6:].sum(axis=-1),
    )
    return Rao(
        coefficients,
        found.motions,
        centre=jnp.stack([loading.lcg, jnp.zeros(()), loading.vcg]),
        waterline=hull.waterline(loading.lcg),
        loads=found.loads,
        stations=found.stations,
    )


def solve_waves(
    hull: OffsetsHull,
    loading: Loading,
    waves: Wave,
    *,
    water: Water,
    damping: StripDamping,
    theory: Theory,
    stations: int,
    panels: int,
    cross_deck_height: Real | None = None,
) -> InWaves:
    """`strip_rao` in waves with the axes speed, heading and frequency. Each speed may have its own of the other two."""
    half = half_hull(hull, loading, water.density, stations=stations, panels=panels)
    mass = rigid_mass(loading.mass, loading.gyradii)
    deck = jnp.asarray(0.0 if cross_deck_height is None else cross_deck_height - loading.vcg)
    still = buoyancy(half)
    stiffness = -half.whole(still)[:, :6] * _RESTORED
    body = (half, half_mass(half, loading, still), mass, still, stiffness, damping)
    respond = partial(_respond, *body, None if hull.spacing is None else deck)

    speeds = waves.speed[:, 0, 0]
    shares = high_speed_share(hull, speeds) if theory == "auto" else jnp.full(speeds.shape, theory != "ordinary", float)
    if theory != "high_speed":
        count = _TABLE_FREQUENCIES * hull.hull_count
        ordinary = _only_if(jnp.any(shares < 1.0), lambda: ordinary_flow(half.strips, hull.length, frequencies=count))
    if theory != "ordinary":
        surface = _only_if(jnp.any(shares > 0.0), lambda: free_surface(half))

    def at_speed(inputs: tuple[Scalar, Wave]) -> tuple:
        share, waves = inputs
        flows: list[tuple[Scalar, Reaction]] = [] if theory == "high_speed" else [(1.0 - share, ordinary.react)]
        if theory != "ordinary":
            speed = jnp.maximum(waves.speed[0, 0], _SLOWEST_MARCH * jnp.sqrt(GRAVITY * hull.length))
            flows.append((share, _only_if(share > 0.0, lambda: high_speed_flow(surface, half.x, speed)).react))

        def react(causes: Disturbance) -> Array:
            return reduce(jnp.add, [weight * _only_if(weight > 0.0, partial(flow, causes)) for weight, flow in flows])

        return jax.lax.map(jax.checkpoint(jax.vmap(partial(respond, react))), waves)

    forces, motions, loads, slices = jax.lax.map(at_speed, (shares, waves))
    return InWaves(forces, motions, loads, slices, stiffness, half.x + loading.lcg)


def least_theory(hull_count: int, froude_numbers: np.ndarray) -> Theory:
    """The theory that gives the results of "auto" at these speeds, with the least to compile."""
    low, high = HANDOVER[hull_count]
    if np.all(froude_numbers >= high):
        return "high_speed"
    return "ordinary" if np.all(froude_numbers <= low) else "auto"


def high_speed_share(hull: OffsetsHull, speed: Real) -> Array:
    """The weight of the high-speed form in `theory="auto"`."""
    low, high = HANDOVER[hull.hull_count]
    return smooth_step(speed / jnp.sqrt(GRAVITY * hull.length) - 0.5 * (low + high), 0.5 * (high - low))


def _only_if(needed: Array, work: Callable[[], Result]) -> Result:
    """The result of some work, or ones in its shape if it is not needed."""
    work = jax.jit(work)  # It is then traced once.
    blank = jax.eval_shape(work)
    return jax.lax.cond(needed, work, lambda: jax.tree.map(jnp.ones_like, blank))


def _respond(
    half: HalfHull,
    spread: HalfMass,
    mass: Array,
    still: Array,
    stiffness: Array,
    damping: StripDamping,
    deck: Scalar | None,
    react: Reaction,
    wave: Wave,
) -> tuple[Array, Array, dict[str, Array], Array]:
    """The first four fields of `InWaves`, in one wave."""
    line, cut = wave_forces(half, wave, react)
    ideal = half.whole(line) + both_halves(cut[0])
    inertia = mass[3, 3] + ideal[3, 3].real / wave.encounter**2
    rolling = -1j * wave.encounter * roll_damping(damping, stiffness=stiffness[3, 3], inertia=inertia)
    flow = cross_flow(half, wave)

    def solve(rate: Array) -> tuple[Array, Array]:
        force = ideal.at[3, 3].add(rolling) + half.whole(cross_flow_force(half, rate, flow))
        impedance = stiffness - wave.encounter**2 * mass - force[:, :6]
        return force, jnp.append(solve_general(impedance, force[:, 6:].sum(axis=1, keepdims=True))[:, 0], jnp.ones(2))

    def improve(_: int, rate: Array) -> Array:
        wanted = cross_flow_rate(half, wave, damping, flow * solve(rate)[1][None, :])
        return rate + _RELAXATION * (wanted - rate)

    rate = cross_flow_rate(half, wave, damping, flow * (jnp.arange(8) >= 6)[None, :])
    if damping.drag is not None:
        rate = jax.lax.fori_loop(0, _DRAG_ITERATIONS, improve, rate)
    force, response = solve(rate)
    water = (line + still + cross_flow_force(half, rate, flow)).at[:, 3, 3].add(rolling * spread.share)
    net = water + wave.encounter**2 * spread.inertia + spread.weight
    loads = structural_loads(half, net, cut, response, deck=deck)
    return force, response[:6], loads, on_slices(half, water, cut, response)
