"""A craft's motions on its courses and the water's force along its hull, by strip theory."""

import dataclasses
from typing import NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Complex, Float

from jaxmarine._numerics.arrays import Scalar
from jaxmarine._numerics.derivatives import by_forward_jacobian
from jaxmarine.design.seagoing.seas import Courses
from jaxmarine.hull import OffsetsHull, hydrostatics
from jaxmarine.loads.slamming import Relative
from jaxmarine.sea import Water
from jaxmarine.seakeeping import Loading, StripDamping
from jaxmarine.seakeeping.strip.forces import Wave
from jaxmarine.seakeeping.strip.model import Theory, solve_waves

SLICES, _PANELS = 40, 12  # As `strip_rao` has by default.
_MIRRORED_MODES = np.array([1.0, -1.0, 1.0, -1.0, 1.0, -1.0])
_USUAL_GM = 0.07  # In beams, for a hull whose VCG is not known.
_USUAL_ROLL_GYRADIUS = 0.35


class Floating(eqx.Module):
    """A hull afloat, by the few numbers that strip theory depends on. It weighs what it displaces.

    The `lines` are stretched to any `beam`. If they are `to_scale`, they stay as they are in height. Otherwise they are
    those of a hull with a draught of 1, and are stretched to this one.
    """

    lines: OffsetsHull
    to_scale: bool = eqx.field(static=True)
    density: Scalar
    draught: Scalar
    pitch_gyradius: Scalar | None = None
    trim: Scalar | None = None
    beam: Scalar | None = None
    spacing: Scalar | None = None
    vcg: Scalar | None = None
    roll_gyradius: Scalar | None = None

    @property
    def hull(self) -> OffsetsHull:
        lines = self.lines.stretched(beam=self.beam)
        return dataclasses.replace(
            lines,
            z=lines.z if self.to_scale else lines.z * self.draught,
            draught=self.draught,
            trim=jnp.zeros(()) if self.trim is None else self.trim,
            spacing=self.spacing,
        )

    @property
    def loading(self) -> Loading:
        assert self.pitch_gyradius is not None
        state, pitch = hydrostatics(self.hull), self.pitch_gyradius
        roll = _USUAL_ROLL_GYRADIUS * state.waterline_beam if self.roll_gyradius is None else self.roll_gyradius
        yaw = pitch if self.spacing is None else jnp.hypot(pitch, 0.5 * self.spacing)
        return Loading(
            mass=self.density * state.volume,
            lcg=state.lcb,
            vcg=state.transverse_metacentre - _USUAL_GM * state.waterline_beam if self.vcg is None else self.vcg,
            gyradii=jnp.stack([roll, pitch, yaw]),
        )


class Seakeeping(NamedTuple):
    """Per metre of wave amplitude: the motions of the `centre` of gravity, and `InWaves.on_slices`."""

    waves: Wave
    motions: Complex[Array, "course frequency 6"]
    on_slices: Complex[Array, "course frequency slice 6 parity"]
    centre: Float[Array, " 3"]

    def with_mirror_images(self) -> "Seakeeping":
        """After each course, the same with the waves from the other side."""
        images = (
            self.waves._replace(heading=-self.waves.heading),
            self.motions * _MIRRORED_MODES[None, None],
            self.on_slices * np.array([1.0, -1.0]).reshape(1, 1, 1, 1, 2),
        )
        both = jax.tree.map(lambda *pair: jnp.stack(pair, axis=1).reshape(-1, *pair[0].shape[1:]), self[:3], images)
        return Seakeeping(both[0], both[1], both[2], self.centre)

    def rise(self, x: Float[Array, " point"], y: Float[Array, " point"]) -> Complex[Array, "course frequency point"]:
        return self.motions[..., 2:5] @ jnp.stack([jnp.ones_like(x), y, self.centre[0] - x])

    def relative(self, x: Float[Array, " point"], y: Float[Array, " point"]) -> Relative:
        """To the undisturbed wave, each with the axes course, frequency and point."""
        waves = jax.tree.map(lambda leaf: leaf[..., None], self.waves)
        along, across = waves.number * jnp.cos(waves.heading), waves.number * jnp.sin(waves.heading)
        surface = jnp.exp(-1j * (along * (x - self.centre[0])[None, None] + across * y[None, None]))
        rise, pitch, rate = self.rise(x, y), self.motions[..., 4:5], 1j * waves.encounter
        return Relative(
            immersion=surface - rise,
            speed=1j * waves.frequency * surface - rate * rise - waves.speed * pitch,
            acceleration=-(waves.frequency**2) * surface - rate * (rate * rise + 2.0 * waves.speed * pitch),
            slope=pitch - 1j * along * surface,
        )


def seakeeping(craft: Floating, courses: Courses, theory: Theory) -> Seakeeping:
    """However many variables a design has, strip theory is differentiated by only the numbers of `craft`."""

    def solve(inputs: tuple[Floating, Wave], _: tuple) -> tuple[Array, Array, Array]:
        craft, waves = inputs
        loading, water = craft.loading, Water(density=craft.density)
        options = {"water": water, "damping": StripDamping(), "stations": SLICES + 1, "panels": _PANELS}
        found = solve_waves(craft.hull, loading, waves, theory=theory, **options)  # type: ignore[arg-type]
        return found.motions, found.on_slices, jnp.stack([loading.lcg, jnp.zeros(()), loading.vcg])

    waves = courses.waves
    motions, on_slices, centre = by_forward_jacobian(solve, (craft, waves), in_turn=True)
    by_course = jax.tree.map(lambda leaf: leaf.reshape(-1, *leaf.shape[2:]), (waves, motions, on_slices))
    return Seakeeping(by_course[0], by_course[1], by_course[2], centre)


def slice_middles(hull: OffsetsHull) -> Float[Array, " slice"]:
    return hull.x[0] + hull.length * (np.arange(SLICES) + 0.5) / SLICES
