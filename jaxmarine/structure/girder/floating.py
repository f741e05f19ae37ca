"""The hull girder afloat: its wet modes, its still-water moment, and its transient response (Hicks 1985).

(m + added mass) y'' + (K + buoyancy stiffness) y = forces
"""

import diffrax
import equinox as eqx
import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Real, float_field
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._numerics.stepping import WholeSteps, march, refuse_lone_controller
from jaxmarine.structure.girder.beam import Girder, Modes, girder_modes, moment_arms, rigid_shapes
from jaxmarine.structure.girder.oscillators import forced_states

# The step is halved this often before its exponential is taken from a short series.
_HALVINGS = 26


class FloatingGirder(eqx.Module):
    """A `dry` girder, with each station's added and displaced mass in kg and its buoyancy spring in N/m."""

    dry: Girder
    added_mass: Float[Array, " station"] = float_field(kw_only=True)
    displaced_mass: Float[Array, " station"] = float_field(kw_only=True)
    buoyancy_stiffness: Float[Array, " station"] = float_field(kw_only=True)

    @property
    def wet(self) -> Girder:
        """The beam with the water that moves with it."""
        return eqx.tree_at(lambda girder: girder.mass, self.dry, self.dry.mass + self.added_mass)

    @property
    def mean_draught(self) -> Float[Array, " station"]:
        """Each section's immersed area over its waterline breadth."""
        afloat = self.buoyancy_stiffness > 0.0
        return jnp.where(afloat, GRAVITY * self.displaced_mass / jnp.where(afloat, self.buoyancy_stiffness, 1.0), 0.0)


class GirderResponse(eqx.Module):
    """Upward displacement and sagging moment at the stations, and the shear `dM/dx` in the beams between."""

    displacement: Float[Array, "*time station"]
    moment: Float[Array, "*time station"]
    shear: Float[Array, "*time station-1"]


def wet_modes(girder: FloatingGirder, *, count: int) -> tuple[Modes, Modes]:
    """The two lowest modes afloat, which are heave and pitch, and the `count` elastic ones that follow."""
    frequencies, basis = _free_modes(girder)
    # A barge heaves and pitches at one frequency, and a repeated eigenvalue has no eigenvector derivative.
    squares, vectors = jnp.linalg.eigh(_stiffness(girder, frequencies, basis).at[0, 0].multiply(1.0 + 1e-9))
    shapes = basis @ vectors[:, : count + 2]
    found = Modes(jnp.sqrt(jnp.abs(squares[: count + 2])), shapes * jnp.where(shapes[:1] < 0.0, -1.0, 1.0))
    return jax.tree.map(lambda leaf: leaf[..., :2], found), jax.tree.map(lambda leaf: leaf[..., 2:], found)


def still_water(girder: FloatingGirder) -> GirderResponse:
    """The rise, moment and shear of the rigid hull once it has sunk and trimmed to carry its weight."""
    lift = GRAVITY * (girder.displaced_mass - girder.dry.mass)
    rise, left = rigid_balance(girder.dry, lift, girder.buoyancy_stiffness)
    return under_forces(girder.dry, rise, left)


def girder_response(
    girder: FloatingGirder,
    forces: Float[Array, "time station"],
    *,
    step: Real,
    damping_ratio: Real,
    adjoint: diffrax.AbstractAdjoint | None = None,
    solver: diffrax.AbstractSolver | None = None,
    stepsize_controller: diffrax.AbstractStepSizeController | None = None,
) -> GirderResponse:
    """The response about still water to upward `forces`, which are linear between samples `step` seconds apart.

    Every mode takes part, and each step is exact, so the step need resolve only the load. The elastic modes have
    this `damping_ratio`, and heave and pitch none. The girder starts at rest, bent by the first forces.

    Any `solver` of diffrax's may replace the exact steps, as in `planing.simulate`. It must then follow the highest
    mode too, and its results are not finite from where it gives up.
    """
    refuse_lone_controller(solver, stepsize_controller)
    frequencies, basis = _free_modes(girder)
    size, loads = frequencies.size, forces @ basis
    # Each coordinate is scaled by its frequency, so that the matrix's norm is no more than the highest of them.
    scale = frequencies.at[:2].set(1.0)
    system = jnp.block(
        [
            [jnp.zeros((size, size)), jnp.diag(scale)],
            [-_stiffness(girder, frequencies, basis) / scale[None, :], jnp.diag(-2.0 * damping_ratio * frequencies)],
        ]
    )
    start = jnp.pad((loads[0] / scale)[2:], (2, size))
    if solver is None:
        scaled = _stepped_exactly(step * system, step * loads, start, adjoint)
    else:
        scaled = forced_states(
            step * system, step * loads, start, solver=solver, controller=stepsize_controller, adjoint=adjoint
        )[:, :size]
    elastic_forces = scaled @ (girder.wet.mass[:, None] * basis * frequencies[None, :]).T
    return under_forces(girder.dry, scaled @ (basis / scale[None, :]).T, elastic_forces)


def flow_forces(girder: FloatingGirder, flow: Float[Array, "time station"], *, step: Real) -> Array:
    """The forces `(added mass + displaced mass) u'` of water that starts at rest and has risen by `flow`.

    Second differences keep the whole impulse of a pulse that is shorter than the step. The forces lag by one step,
    so that the first is zero.
    """
    acceleration = jnp.diff(jnp.pad(flow, ((2, 0), (0, 0))), 2, axis=0) / step**2
    return (girder.added_mass + girder.displaced_mass)[None, :] * acceleration


def rigid_balance(girder: Girder, forces: Array, springs: Array) -> tuple[Array, Array]:
    """How far a rigid girder on `springs` rises under `forces`, and the forces that are then left to bend it.

    Both may be complex and have leading axes, as for the dynamic stiffness at many frequencies.
    """
    shapes = rigid_shapes(girder)
    heave, pitch = jnp.moveaxis(forces @ shapes, -1, 0)
    a, b, d = (springs @ (shapes[:, i] * shapes[:, j]) for i, j in [(0, 0), (0, 1), (1, 1)])
    rise = jnp.stack([d * heave - b * pitch, a * pitch - b * heave], axis=-1) / (a * d - b * b)[..., None] @ shapes.T
    return rise, forces - springs * rise


def under_forces(girder: Girder, displacement: Array, balanced: Array) -> GirderResponse:
    """The response with the moment and shear of these self-balanced forces."""
    return GirderResponse(displacement, balanced @ moment_arms(girder, girder.x).T, jnp.cumsum(balanced, -1)[..., :-1])


def _free_modes(girder: FloatingGirder) -> tuple[Array, Array]:
    """Every frequency and shape of the wet beam without its springs, heave and pitch first."""
    wet = girder.wet
    elastic = girder_modes(wet, count=wet.x.size - 2)
    return jnp.pad(elastic.frequencies, (2, 0)), jnp.hstack([rigid_shapes(wet), elastic.shapes])


def _stiffness(girder: FloatingGirder, frequencies: Array, basis: Array) -> Array:
    return jnp.diag(frequencies**2) + basis.T @ (girder.buoyancy_stiffness[:, None] * basis)


def _stepped_exactly(system: Array, loads: Array, start: Array, adjoint: diffrax.AbstractAdjoint | None) -> Array:
    """The first half of x at each sample, under `x' = system x + (0, loads)` with time in samples."""
    samples, size = loads.shape
    change, by_level, by_rise = _exact_step(system, jnp.eye(2 * size, size, -size))
    drive = loads @ by_level.T + jnp.diff(loads, axis=0, append=loads[-1:]) @ by_rise.T
    return march(
        lambda sample, state: (change @ state + drive[sample], state[:size]),
        start,
        samples=samples,
        solver=WholeSteps(),
        adjoint=adjoint,
    )


def _exact_step(system: Array, inputs: Array) -> tuple[Array, Array, Array]:
    """The change of x over unit time under `x' = system x + inputs (level + rise t)`, per x, level and rise.

    It scales and squares without LAPACK, and carries `exp - 1` so that slow modes keep their digits.
    """
    first = 0.5**_HALVINGS
    small, eye = first * system, jnp.eye(system.shape[0])
    second = 0.5 * eye + small @ (eye + small / 4.0) / 6.0
    mean = eye + small @ second

    def double(carry: tuple[Array, Array, Array], span: Array) -> tuple[tuple[Array, Array, Array], None]:
        change, level, rise = carry
        twice = 2.0 * eye + change
        return (twice @ change, twice @ level, twice @ rise + span * level), None

    start = (small @ mean, first * mean @ inputs, first**2 * second @ inputs)
    return jax.lax.scan(double, start, first * 2.0 ** jnp.arange(_HALVINGS))[0]
